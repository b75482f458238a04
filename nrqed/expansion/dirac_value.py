"""The Dirac g factor of an s electron, and how the whole g factor moves with α and with the nuclear radius."""

import math

from nrqed.nuclear_size import size_exponent

__all__: list[str] = []

# How far the slope of the Dirac value in the radius may be from that of the power law, within a factor 3 of the radius
# from which it starts. Other electrons screen the shift as they do ⟨δ⟩_F, within a share of that screening.
_POWER_LAW_SHARE = 0.03
_SCREENING_SHARE = 0.25


def point_g(z_alpha: float, n: int) -> float:
    """Breit's g = (2/3)(1 + 2ε) of the state ns at a point nucleus, with Sommerfeld's ε in units of mc²."""
    gamma = math.sqrt(1 - z_alpha**2)
    return 2 + 4 / 3 * math.expm1(-0.5 * math.log1p((z_alpha / (n - 1 + gamma)) ** 2))


def alpha_slope(Z: float, n: int, alpha: float) -> float:
    """dg/d ln α from the two largest terms, α/π and the binding, which goes as α²."""
    return alpha / math.pi + 2 * (point_g(Z * alpha, n) - 2)


def size_growth(z_alpha: float, radius_ratio: float) -> float:
    """The relative change of a finite-size shift when the radius is multiplied by the ratio."""
    return math.expm1(size_exponent(z_alpha) * math.log(radius_ratio))


def size_shares(density: float) -> tuple[float, float]:
    """The errors of the power law and of its screening, as shares of the change of one Dirac electron's shift.

    `density` is the ion's ⟨δ⟩_F over that electron's.
    """
    return _POWER_LAW_SHARE, _SCREENING_SHARE * (density - 1)
