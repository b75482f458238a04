"""Two and more QED loops in the g factor of an s electron, from the published expansions in x = Zα.

With a = α/π, k loops add 2 C_2k a^k to the free electron's g. Binding multiplies any such anomaly by 1 + α² ⟨Q⟩_F,
which for one electron is 1 + x²/6n². Two loops also give a contact term,

    a² x⁴/n³ [(28/9) ln x⁻² + b₄₀ + (16 − 19π²)/108],

in which ⟨δ⟩_F stands for Z³/πn³ when there are more electrons. All that follows is left out, and estimated.
"""

import math
from typing import NamedTuple

from nrqed.expansion.closed_forms import A40, A41

__all__: list[str] = []

# Cited, not derived: Pachucki, Czarnecki, Jentschura and Yerokhin, Phys. Rev. A 72, 022108 (2005), and for the
# scattering of light by light, Czarnecki and Szafron (2016). Both are recalled; docs/reference/inputs.md
# says how far they are checked.
B41, B40 = 28 / 9, {1: -16.436842, 2: -17.157237}
_LIGHT_BY_LIGHT = (16 - 19 * math.pi**2) / 108
# The constant of the contact term is taken to be screened as ⟨δ⟩_F is, within this share. At one loop, the logarithm
# is so within 2% and the term in x⁵ within 12%.
_CONTACT_SCREENING = 0.2


class Estimate(NamedTuple):
    """A correction to g, and the size of what its formula leaves out."""

    value: float
    uncertainty: float


class FreeElectron(NamedTuple):
    """C₂, C₄, C₆, …, and what hadrons and the weak interaction add to g."""

    coefficients: tuple[float, ...]
    hadronic_and_weak: float

    def loops(self, alpha: float) -> list[float]:
        """What one loop adds to g, then two, and so on."""
        return [2 * C * (alpha / math.pi) ** k for k, C in enumerate(self.coefficients, 1)]

    def beyond(self, loops: int, alpha: float) -> float:
        """All of g − 2 but its first `loops` terms."""
        return math.fsum(self.loops(alpha)[loops:]) + self.hadronic_and_weak


class Electron(NamedTuple):
    """The unpaired electron in the shell n, with the ion's Fermi elements ⟨Q⟩_F and ⟨δ⟩_F in atomic units."""

    Z: float
    n: int
    alpha: float
    q3: float
    delta: float

    @property
    def coupling(self) -> float:
        return self.Z * self.alpha

    @property
    def density(self) -> float:
        """⟨δ⟩_F over its value without other electrons."""
        return self.delta / alone(self.Z, self.n, self.alpha).delta


def alone(Z: float, n: int, alpha: float) -> Electron:
    """The electron of a hydrogen-like ion."""
    return Electron(Z, n, alpha, q3=Z**2 / (6 * n**2), delta=Z**3 / (math.pi * n**3))


def self_energy_contact(electron: Electron, g_se: float) -> float:
    """The one-loop self-energy of order x⁴ and beyond. `g_se` is all of it, α/π included, for the electron alone."""
    return g_se - electron.alpha / math.pi * (1 + (electron.coupling / electron.n) ** 2 / 6)


def _fourth_order(electron: Electron, loops: int, logarithm: float, constant: float) -> float:
    """a^loops x⁴/n³ (logarithm · ln x⁻² + constant)."""
    x = electron.coupling
    return (
        (electron.alpha / math.pi) ** loops * x**4 / electron.n**3 * (constant - 2 * logarithm * math.log(x))
    )


def two_loops(electron: Electron, free: FreeElectron, g_se: float) -> Estimate:
    """The binding correction at two loops. `g_se` is the one-loop self-energy of the electron alone.

    As by CODATA, the order x⁵ is estimated as 2a |C₄/C₂| times the one-loop self-energy beyond x⁴.
    """
    constant = B40[electron.n] + _LIGHT_BY_LIGHT
    anomaly = free.loops(electron.alpha)
    value = anomaly[1] * electron.alpha**2 * electron.q3
    value += electron.density * _fourth_order(electron, 2, B41, constant)

    fifth_order = self_energy_contact(electron, g_se) - _fourth_order(electron, 1, A41, A40[electron.n])
    omitted = 2 * anomaly[1] / anomaly[0] * electron.density * fifth_order
    screening = _CONTACT_SCREENING * (electron.density - 1) * _fourth_order(electron, 2, 0.0, constant)
    return Estimate(value, math.hypot(omitted, screening))


def more_loops(electron: Electron, free: FreeElectron) -> Estimate:
    """The binding correction at three and more loops. The unknown order x⁴ is taken as a |C₆/C₄| times that at two."""
    anomaly = free.loops(electron.alpha)
    contact = electron.density * _fourth_order(electron, 2, B41, B40[electron.n] + _LIGHT_BY_LIGHT)
    value = free.beyond(2, electron.alpha) * electron.alpha**2 * electron.q3
    return Estimate(value, abs(anomaly[2] / anomaly[1] * contact))
