"""Recoil beyond the first order in m/M, and recoil with a loop, in the g factor of an s electron.

Both are the published leading terms in x = Zα. They are recalled, and give the rows of Table IV of Phys. Rev. A 102,
022815 (2020). `screening` is the share by which other electrons change the recoil of first order. It is applied to
these terms too, and its whole effect counts as an uncertainty.
"""

import math

from nrqed.expansion.higher_loops import Electron, Estimate, self_energy_contact

__all__: list[str] = []

_MASS_POWER = 3  # A contact term grows as the cube of the reduced mass.
_RELATIVISTIC = 2  # times x², the share of the orders beyond x²: at first order in m/M it stays below that


def _screened(value: float, omitted: float, screening: float) -> Estimate:
    return Estimate(value * (1 + screening), math.hypot(omitted, value * screening))


def radiative_recoil(electron: Electron, mass_ratio: float, g_se: float, screening: float = 0.0) -> Estimate:
    """−(α/3π) (x/n)² m/M. `g_se` is the one-loop self-energy of the electron alone.

    The orders from x⁴ on are unknown. They are estimated by the reduced mass in the self-energy's contact terms.
    """
    value = -electron.alpha / (3 * math.pi) * (electron.coupling / electron.n) ** 2 * mass_ratio
    omitted = _MASS_POWER * mass_ratio * electron.density * self_energy_contact(electron, g_se)
    return _screened(value, omitted, screening)


def quadratic_recoil(electron: Electron, mass_ratio: float, screening: float = 0.0) -> Estimate:
    """−(1 + Z) (x/n)² (m/M)². Further orders in x, m/M and α/π make the uncertainty."""
    x, charges = electron.coupling, 1 + electron.Z
    value = -charges * (x / electron.n * mass_ratio) ** 2
    share = _RELATIVISTIC * x**2 + charges * mass_ratio + electron.alpha / math.pi
    return _screened(value, share * value, screening)
