"""From results in screening potentials to the screening at all orders in 1/Z, and its uncertainty.

A calculation in a potential U holds the orders zero and one in Σ 1/r_ab − Σ U. The exact ⟨Q⟩_F and ⟨δ⟩_F, in atomic
units, supply some of the higher orders, and the uncertainty covers the others. Corrections to g are plain numbers.
"""

from collections.abc import Sequence
from math import pi

from uncertainties import UFloat, nominal_value, ufloat

from fits.remainders import Number
from nrqed.expansion.closed_forms import Q0

__all__: list[str] = []

# What a potential misses, over the screening divided by Z. It is about the largest share that any of the three
# misses of ⟨Q⟩_F, ⟨δ⟩_F or the α² term of g, for Z from 3 to 100, and twice the largest that their mean does.
MISSED_SHARE = 0.1
# U leaves out the Breit interaction, which no nonrelativistic test can show. The share grows by this many (Zα)².
_BREIT_ALLOWANCE = 2


def leading_rest(q: Number, q1: Number, *, alpha: float) -> Number:
    """The order α³ that a potential misses: (α³/π)(⟨Q⟩_F − Q₁), where Q₁ is what it holds of ⟨Q⟩_F."""
    return alpha**3 / pi * (q - q1)


def beyond_leading(Z: float, screening: Number, q: Number, *, alpha: float) -> Number:
    """The orders α⁵ and higher of a self-energy screening, whose order α³ is (α³/π)(⟨Q⟩_F − Z²/24)."""
    return screening - alpha**3 / pi * (q - Q0 * Z**2)


def contact_rest(Z: float, screening: Number, delta: Number, delta1: Number) -> Number:
    """What a potential misses of the screening of a short-ranged correction: the same share as of that of ⟨δ⟩_F."""
    return screening * (delta - delta1) / (delta1 - Z**3 / (8 * pi))


def spread(values: Sequence[Number]) -> float:
    """Half the range."""
    nominal = [nominal_value(value) for value in values]
    return float(max(nominal) - min(nominal)) / 2


def mean_of_potentials(values: Sequence[Number]) -> UFloat:
    """The mean, with the `spread` as a further uncertainty."""
    return sum(values) / len(values) + spread(values) * ufloat(0, 1, "potential")


def one_of_potentials(values: Sequence[Number], index: int) -> UFloat:
    """One of the values, with its distance from the farthest other as a further uncertainty."""
    distance = max(abs(nominal_value(value - values[index])) for value in values)
    return values[index] + distance * ufloat(0, 1, "potential")


def missed_correlation(Z: float, screening: Number, *, alpha: float) -> UFloat:
    """Zero, with the uncertainty for the second order that every potential misses of a screening correction."""
    share = MISSED_SHARE * (1 + _BREIT_ALLOWANCE * (Z * alpha) ** 2)
    return share * abs(nominal_value(screening)) / Z * ufloat(0, 1, "correlation")
