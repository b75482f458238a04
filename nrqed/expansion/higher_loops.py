"""Two and more QED loops in the g factor of an s electron, from the published expansions in x = Zα.

With a = α/π, k loops add 2 C_2k a^k to the free electron's g. Binding multiplies any such anomaly by 1 + α² ⟨Q⟩_F,
which for one electron is 1 + x²/6n². Two loops also give a contact term,

    a² x⁴/n³ [(28/9) ln x⁻² + b₄₀ + (16 − 19π²)/108],

in which ⟨δ⟩_F stands for Z³/πn³ when there are more electrons. All that follows is left out, and estimated.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from nrqed.expansion.closed_forms import A40, A41

__all__: list[str] = []

# Cited, not derived: Pachucki, Czarnecki, Jentschura and Yerokhin, Phys. Rev. A 72, 022108 (2005), and for the
# scattering of light by light, Czarnecki and Szafron (2016). Both are recalled; docs/reference/inputs.md
# says how far they are checked.
B41, B40 = 28 / 9, {1: -16.436842, 2: -17.157237}
_LIGHT_BY_LIGHT = (16 - 19 * math.pi**2) / 108
_CONSTANTS = {n: b40 + _LIGHT_BY_LIGHT for n, b40 in B40.items()}
# The constant of the contact term is taken to be screened as ⟨δ⟩_F is, within this share. At one loop, the logarithm
# is so within 2% and the term in x⁵ within 12%.
CONTACT_SCREENING = 0.2
# A contact term of 2s, times n³, exceeds that of 1s by this share of the excess of its density, with this rms spread.
# Both are measured on the four one-loop terms, from Z = 10 to 100.
DENSITY_SHARE, DENSITY_SHARE_SPREAD = 0.6, 0.25


class Estimate(NamedTuple):
    """A correction to g, and the size of what its formula leaves out."""

    value: float
    uncertainty: float


class Loops(NamedTuple):
    """A correction to g. Of what its formula leaves out, all s states of one Z have the signed part `shared`."""

    value: float
    shared: float
    own: float

    @property
    def uncertainty(self) -> float:
        return math.hypot(self.shared, self.own)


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


def density_excess(x: float, n: int) -> float:
    """n³ times the Dirac density of ns at the nucleus, over that of 1s, less 1. It is about (7/8) x² for 2s."""
    if n == 1:
        return 0.0
    gamma = math.sqrt(1 - x**2)
    N = math.sqrt(2 + 2 * gamma)  # the apparent principal quantum number, which is 2ε
    components = (1 + N / 2) * N**2 + (1 - N / 2) * (N + 2) ** 2
    return float(2 * (2 * gamma + 1) * components / (N ** (2 * gamma + 2) * (N + 1)) - 1)


def leading_contact(
    electron: Electron, loops: int, logarithm: float, constants: Mapping[int, float]
) -> float:
    """The order x⁴ for the electron alone. Beyond 1s, it grows by the usual share of the `density_excess`."""
    growth = DENSITY_SHARE * density_excess(electron.coupling, electron.n)
    own, ground = (_fourth_order(electron, loops, logarithm, constants[n]) for n in (electron.n, 1))
    return own + growth * ground


def two_loops(electron: Electron, free: FreeElectron, g_se: float) -> Loops:
    """The binding correction at two loops. `g_se` is the one-loop self-energy of the electron alone.

    As by CODATA, the order x⁵ is estimated as 2a |C₄/C₂| times the one-loop self-energy beyond x⁴.
    """
    anomaly, density = free.loops(electron.alpha), electron.density
    value = anomaly[1] * electron.alpha**2 * electron.q3 + density * leading_contact(
        electron, 2, B41, _CONSTANTS
    )
    fifth_order = self_energy_contact(electron, g_se) - leading_contact(electron, 1, A41, A40)
    omitted = 2 * abs(anomaly[1] / anomaly[0]) * fifth_order
    ground, constant = (
        _fourth_order(electron, 2, B41, _CONSTANTS[1]),
        _fourth_order(electron, 2, 0, _CONSTANTS[electron.n]),
    )
    state = DENSITY_SHARE_SPREAD * density_excess(electron.coupling, electron.n) * math.hypot(ground, omitted)
    screening = CONTACT_SCREENING * (density - 1) * math.hypot(constant, omitted)
    return Loops(value, density * omitted, math.hypot(density * state, screening))


def more_loops(electron: Electron, free: FreeElectron) -> Loops:
    """The binding correction at three and more loops. The unknown order x⁴ is taken as a |C₆/C₄| times that at two."""
    anomaly = free.loops(electron.alpha)
    scale = abs(anomaly[2] / anomaly[1]) * electron.density
    contact, ground = (_fourth_order(electron, 2, B41, _CONSTANTS[n]) for n in (electron.n, 1))
    own = math.hypot(contact - ground, density_excess(electron.coupling, electron.n) * ground)
    value = free.beyond(2, electron.alpha) * electron.alpha**2 * electron.q3
    return Loops(value, scale * contact, scale * own)
