"""The sum of a series in 1/Z, between charges at which it is known."""

from collections.abc import Iterator, Mapping

import numpy as np
from uncertainties import UFloat, ufloat

__all__: list[str] = []


def _polynomials(x: float, nodes: np.ndarray, values: list[UFloat]) -> Iterator[UFloat]:
    """Lagrange's polynomials through the first one, two, … nodes, at x."""
    for count in range(1, len(nodes) + 1):
        others = (np.delete(nodes[:count], i) for i in range(count))
        yield sum(float(np.prod((x - rest) / (nodes[i] - rest))) * values[i] for i, rest in enumerate(others))


def interpolate_inverse_z(Z: float, known: Mapping[int, UFloat]) -> UFloat:
    """The polynomial in 1/Z through the nearest of at least three charges.

    Its uncertainty is that of the data, and the larger of the changes from one more and two more charges. The number
    of charges is the one that makes the uncertainty smallest.
    """
    charges = sorted(known, key=lambda charge: abs(1 / charge - 1 / Z))
    estimates = list(_polynomials(1 / Z, 1 / np.array(charges), [known[charge] for charge in charges]))
    candidates = []
    for count, estimate in enumerate(estimates[:-2], start=1):
        change = max(abs((longer - estimate).nominal_value) for longer in estimates[count : count + 2])
        candidates.append(estimate + change * ufloat(0, 1, "fit"))
    return min(candidates, key=lambda candidate: candidate.std_dev)
