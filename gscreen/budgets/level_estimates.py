"""The terms of a level's energy that have a closed form, or are only estimated. The unit is mc², and x = Zα."""

import math

from allorder.numerics.angular import orbital_l
from gscreen.literature.energies import TWO_LOOP_CURVE, TWO_LOOP_SERIES
from gscreen.literature.g_factors import FREE_ELECTRON
from nrqed.constants import COMPTON_WAVELENGTH_FM
from nrqed.expansion.higher_loops import Estimate

__all__: list[str] = []

_LAST_Z_OF_SERIES = 10
_CURVE_ACCURACY = 0.4
_SERIES_ACCURACY = 35.0  # in B/x². At Z = 10 it meets the accuracy of the curve.
_MUON_MASS = 206.768283
_WITH_HADRONS = 1.671  # over the muon's loop alone


def point_level(x: float, n: int, kappa: int) -> float:
    """Sommerfeld's energy at a point nucleus, without the rest energy."""
    return math.expm1(-0.5 * math.log1p((x / (n - abs(kappa) + math.sqrt(kappa**2 - x**2))) ** 2))


def _two_loop_function(Z: float, alpha: float) -> Estimate:
    """B of 1s. Its uncertainty is at least α/π, which stands for three loops."""
    if Z > _LAST_Z_OF_SERIES:
        start, rise, length = TWO_LOOP_CURVE
        value = start + rise * math.sqrt((Z - _LAST_Z_OF_SERIES) / length)
        return Estimate(value, _CURVE_ACCURACY * abs(value))
    x = Z * alpha
    L = -2 * math.log(x)
    value = sum(
        coefficient * x**power * L**logarithms for (power, logarithms), coefficient in TWO_LOOP_SERIES.items()
    )
    return Estimate(value, math.hypot(_SERIES_ACCURACY * x**2, alpha / math.pi))


def two_loops(Z: float, alpha: float, n: int, kappa: int) -> tuple[Estimate, float]:
    """The shift (α/π)² x⁴ B/n³ with the error that all levels share, and the error of this level alone.

    An s level takes the B of 1s. Any other has the anomalous moment's B = −C₄/[κ(2l + 1)], and p₁/₂ also a share of
    the B of 1s, since its small component reaches the nucleus.
    """
    x, of_1s = Z * alpha, _two_loop_function(Z, alpha)
    unit, gamma = (alpha / math.pi) ** 2 * x**4 / n**3, math.sqrt(1 - x**2)
    if kappa == -1:
        return Estimate(unit * of_1s.value, unit * of_1s.uncertainty), (n > 1) * unit * of_1s.uncertainty / 2
    anomaly = -FREE_ELECTRON.coefficients[1] / (kappa * (2 * orbital_l(kappa) + 1))
    contact = (kappa == 1) * (1 - 1 / n**2) * (1 - gamma) / (1 + gamma)
    # The next terms are taken as 2x of the anomaly's, and as x² L²/9, the leading logarithm of 2p.
    own = math.hypot(2 * x * anomaly, (2 * x * math.log(x)) ** 2 / 9, contact * of_1s.value, alpha / math.pi)
    return Estimate(unit * (anomaly + contact * of_1s.value), unit * contact * of_1s.uncertainty), unit * own


def heavy_loops(x: float, alpha: float, radius_fm: float, finite_size: float) -> Estimate:
    """The loops of muons and hadrons. A loop of mass m adds −(2/5)(α/π)/m² to the square of the nuclear radius.

    A nucleus that is no larger than the loop's range does not quite follow that rule, so a third is the uncertainty.
    """
    squared = -0.4 * alpha / math.pi * _WITH_HADRONS * (COMPTON_WAVELENGTH_FM / _MUON_MASS) ** 2
    value = math.sqrt(1 - x**2) * finite_size * squared / radius_fm**2
    return Estimate(value, abs(value) / 3)
