"""How the loops beyond the electron's Uehling one depend on the nuclear radius."""

from nrqed.constants import COMPTON_WAVELENGTH_FM
from nrqed.nuclear_size import size_exponent

__all__: list[str] = []

_MARGIN = 1.25  # At Z = 100, the muon's loop is 12% steeper than the density.


def steepest_exponent(z_alpha: float, radius_fm: float) -> float:
    """A bound on d ln δg/d ln R, which is negative: 1.25 (2γ − 2) − R mc/ħ.

    A loop that lies within the nucleus follows the electron's density there, which goes as R^(2γ − 2), and one that
    reaches further changes less. The last term is for the share of the Wichmann–Kroll charge inside the nucleus.
    """
    return _MARGIN * (size_exponent(z_alpha) - 2) - radius_fm / COMPTON_WAVELENGTH_FM
