"""The derived coefficients as floats, for callers that should not wait for SymPy. Atomic units.

Each is the closed form that a derivation arrives at, and a test holds the two together. With x = Zα, the
self-energy screening of order 1/Z is α² x G, where

    G = g30 + x² [ g51 ln x⁻² + g50 + x g60 + … ].
"""

from collections.abc import Mapping
from math import log, pi
from typing import Any

from nrqed import uncertain

__all__: list[str] = []

ORDERS = ("g30", "g51", "g50", "g60")

# ⟨δ⟩_F = Z³/(8π) (1 + C1/Z + …) and ⟨Q⟩_F = Q0 Z² + Q1 Z + …, from `series`.
C1 = (4344 * log(3) - 768 * log(2) - 10048) / 2187
Q0, Q1 = 1 / 24, -274 / 2187
# The screening of a contact potential at the nucleus, and one between electrons, from `contact`.
D1 = (44736 * log(2) - 31368 * log(3) - 15256) / 6561
E1 = 4 / 243
# The Uehling potential is −(4/15) α³ times those two, so its g50 is this times D1 + E1.
UEHLING_G50 = 4 * (-4 / 15) / (8 * pi)
FIRST_ORDER_ENERGY = 5965 / 5832  # of 1s² 2s, over Z

# The one-electron self-energy. a₄₀, by n, is from `bethe`; `cited` names the sources of the other two.
A41, A40, A50 = 32 / 9, {1: -10.236524319, 2: -10.707715607}, 23.282005
_LAMB_SHARE_OF_A50 = 4 * pi * (139 / 32 - 2 * log(2))


def screening_coefficients(*, complete: bool) -> dict[str, float]:
    """The paper's coefficients of G, or the complete g51 and g60 in place of its own. g50 is approximate in both."""
    density = 1 / (8 * pi)
    paper = {
        "g30": Q1 / pi,
        "g51": density * A41 * C1,
        "g50": density * A40[2] * C1,
        "g60": density * A50 * C1,
    }
    if not complete:
        return paper
    return paper | {
        "g51": (30336 * log(2) - 23808 * log(3) - 2464) / (6561 * pi),
        "g60": paper["g60"] + density * _LAMB_SHARE_OF_A50 * (D1 - C1),
    }


def contact_level_shift(g_shift: float, alpha: float) -> float:
    """The shift of an s level by a contact potential that shifts its g factor so much: δg = 4α² δE."""
    return g_shift / (4 * alpha**2)


def series_of_G(x: Any, coefficients: Mapping[str, float]) -> Any:
    """G at x = Zα, a number of any kind or an array, with the terms that `coefficients` names."""
    powers = {"g30": x**0, "g51": -2 * x**2 * uncertain.log(x), "g50": x**2, "g60": x**3}
    return sum(coefficient * powers[name] for name, coefficient in coefficients.items())


def series_remainder(x: Any, G: Any, uncertainty: Any, coefficients: Mapping[str, float]) -> tuple[Any, Any]:
    """(G − series)/x² and its uncertainty. If g51 is right, this tends to the error of g50 as x → 0."""
    return (G - series_of_G(x, coefficients)) / x**2, uncertainty / x**2
