"""The rounding errors of the terms without a loop, which come from the perturbed orbitals.

Such a term has converged to its noise. The change between two orders of the grid is then one sample of that noise, and
can be small by chance. So the noise counts too, as a share a + b/(Zα)³ of the term. The shares are the spread of each
kind of term when the order of the grid, or that of the elimination, changes.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from allorder.orbitals.atom import Binding
from allorder.result import Sums

__all__: list[str] = []


class Noise(NamedTuple):
    a: float
    b: float


EXCHANGE = Noise(2e-12, 5e-15)
UEHLING = Noise(5e-11, 6e-14)
# These two are taken at a vanishing α.
FERMI_ELEMENT = Noise(2e-9, 5e-15)
SPLITTING = Noise(1e-7, 5e-15)


def with_noise(sums: Sums, binding: Binding, noise: Noise, terms: Iterable[str]) -> Sums:
    sizes = np.abs(np.sum(list(sums.parts.values()), axis=0)) * (
        noise.a + noise.b / binding.outer_coupling**3
    )
    rows = np.diag(sizes)[[sums.terms.index(term) for term in terms]]
    return sums._replace(errors={**sums.errors, "rounding": np.vstack([sums.errors["rounding"], rows])})
