"""How a term of the g factor changes with the nuclear radius, from its values at one or two nearby radii."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from uncertainties import UFloat

from nrqed.expansion.dirac_value import size_growth

__all__: list[str] = []

# Over the last coefficient that is known. The muon's loop bends most, with 0.9 and 1.9; the screening has at most 0.5.
_NEXT_AFTER_TWO_RADII, _NEXT_AFTER_ONE_RADIUS = 2.0, 0.7
# In the light ions, where rounding hides the change, it is at most this many α/π of that of the Dirac value.
_LIGHT_ION_BOUND = 6.0


class Change(NamedTuple):
    """`omitted` is the size of what the interpolation leaves out. It has a sign, since it is smooth in the radius."""

    value: UFloat
    omitted: float


def change_with_radius(
    z_alpha: float, alpha: float, size_shift: float, nearby: Mapping[float, UFloat], ratio: float
) -> Change:
    """T(xR) − T(R) = (x^2γ − 1) (A + B ln x + …) at x = `ratio`, with γ² = 1 − (Zα)².

    The first factor is that of the nuclear size's shift of the Dirac value, which is `size_shift` at R. The second
    changes slowly, and passes through `nearby`, which has T(xR) − T(R) for one or two x.
    """
    growth, log = size_growth(z_alpha, ratio), math.log(ratio)
    factors = {math.log(x): change / size_growth(z_alpha, x) for x, change in nearby.items()}
    (first, A), *others = factors.items()
    bound = _LIGHT_ION_BOUND * alpha / math.pi * abs(size_shift)
    if A.std_dev > bound:
        return Change(0 * A, growth * bound)
    if not others:
        return Change(growth * A, growth * _NEXT_AFTER_ONE_RADIUS * A.nominal_value * (log - first))
    ((second, other),) = others
    B = (other - A) / (second - first)
    omitted = _NEXT_AFTER_TWO_RADII * B.nominal_value * (log - first) * (log - second)
    return Change(growth * (A + B * (log - first)), growth * omitted)
