"""The independent tasks of the recoil correction: pure functions of frozen inputs that return plain arrays.

All results are corrections to g in units of m/M. Unless `in_field`, they are shifts of the level, in (m/M) mc².
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from allorder.contributions.recoil_breit import BreitRecoil
from allorder.contributions.recoil_correlation import correlated
from allorder.contributions.recoil_one_electron import OneElectronRecoil
from allorder.integration import tuning
from allorder.integration.contour import Rule, high_part, low_part
from allorder.integration.resolutions import Fineness
from allorder.integration.wave_contour import is_resolved
from allorder.numerics.angular import orbital_l
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Binding
from allorder.orbitals.breit import CoulombBreit
from allorder.orbitals.dirac import DiracSolver, coulomb_energy
from allorder.orbitals.finite_basis import FiniteBasis, Span
from allorder.radial.grid import Grid, graded_edges

__all__: list[str] = []

_GAP = -1.0  # Re ω of the contour between the negative energies and the bound states
_BEND = 30.0  # the frequency beyond which the integrands are power laws
_NUCLEAR_BEND = 10.0  # the same for a finite nucleus, over its outer radius
_SMOOTH_IN_GAP = 0.2
_SMOOTH_1S = 0.03  # in units of (Zα)²: a tenth of the distance to 2p
_SMOOTH_2S = 3e-3  # in units of (Zα)⁴: a tenth of the fine structure
_MARGIN = 0.01  # between the tolerance and what a cut of the frequencies or the radii leaves out
_INNERMOST = 1e-12  # at most
_DECAY_LENGTHS = 35
_PHASE_PANELS = 0.1  # per unit of ln r, for each radian of the photon's phase
_LOW_TOLERANCE = 1e-10


def _radial_grid(binding: Binding, n: int, order: int, innermost: float, frequency: float) -> Grid:
    outer = binding.outer_coupling
    outermost = _DECAY_LENGTHS * min(n, 2) / outer

    def density(r: Real) -> Real:
        x = binding.coupling * r
        phase = _PHASE_PANELS * frequency * np.minimum(r, outermost / 3)
        return 0.45 + 0.7 * (x / (1 + x)) ** 0.25 + outer * r / (8 + outer * r / 4) + phase

    return Grid(graded_edges(innermost, outermost, density, binding.breaks()), order)


def _cut(binding: Binding, tolerance: float) -> float:
    """The highest frequency that counts. At a point nucleus the integrands fall only as ω^(−2γ)."""
    return float((_MARGIN * tolerance) ** (-1 / (2 * math.sqrt(1 - binding.coupling**2) - 1)))


def _electron(
    binding: Binding, n: int, kappa: int, order: int, top: float, in_field: bool, frequency: float = 0.0
) -> OneElectronRecoil:
    grid = _radial_grid(binding, n, order, min(_MARGIN / top, _INNERMOST), frequency)
    return OneElectronRecoil(DiracSolver(binding, grid), n, kappa, in_field)


def lower_part(
    binding: Binding, n: int, order: int, kappa: int = -1, in_field: bool = True
) -> dict[str, Real]:
    """The lower-order part for the state (n, κ)."""
    return {
        "value": np.array(_electron(binding, n, kappa, order, _cut(binding, _LOW_TOLERANCE), in_field).low())
    }


def _poles(electron: OneElectronRecoil, n: int) -> list[float]:
    """ε − ε_n of the levels that the photon can reach, up to the next shell."""
    levels = [(m, kappa) for kappa in electron.kappas for m in range(orbital_l(kappa) + 1, n + 2)]
    poles = [electron.energy - electron.solver.bound_state(*level)[0] for level in levels]
    return [pole for pole in poles if is_resolved(electron.solver.binding, pole)]


def higher_part(
    binding: Binding, n: int, fineness: Fineness, kappa: int = -1, in_field: bool = True
) -> dict[str, Real]:
    """The higher-order part for the state (n, κ)."""
    coupling = binding.coupling
    # Any state but 1s and 2s can emit a real photon. Its contour then has a low part, as that of the self-energy.
    decays = n > 2 or kappa != -1
    corner = tuning.CORNER_OVER_POLE * -coulomb_energy(coupling, 1, -1) if decays else 0.0
    # Each of the two contours gives a term of order (Zα)⁴, and those cancel.
    tolerance = coupling * 10**-fineness.digits
    top = _cut(binding, tolerance)
    electron = _electron(binding, n, kappa, fineness.order, top, in_field, corner)
    bend = max(_BEND, _NUCLEAR_BEND / max(binding.breaks(), default=math.inf))

    def integral(integrand: Callable[[complex], complex], rule: Rule) -> float:
        return float((rule.weights @ [integrand(omega) for omega in rule.nodes]).real)

    upwards = partial(high_part, bend=bend, top=top, tolerance=tolerance)
    smooth_below = _SMOOTH_1S * coupling**2 if n == 1 or decays else _SMOOTH_2S * coupling**4
    high = integral(electron.static, upwards(_GAP, smooth_below=_SMOOTH_IN_GAP))
    high += integral(electron.retarded, upwards(corner, smooth_below=smooth_below))
    if decays:
        reach = binding.outer_coupling / 2
        low = low_part(_poles(electron, n), corner, reach, tolerance, deepest=tuning.DEEPEST * reach / n)
        high += integral(lambda omega: electron.retarded(omega) - electron.retarded(omega, -1), low)
    return {"value": np.array(high)}


def breit_recoil(binding: Binding, span: Span) -> BreitRecoil:
    basis = FiniteBasis(binding, span)
    return BreitRecoil(basis, CoulombBreit(basis).vertex)


def first_order(binding: Binding, span: Span) -> dict[str, Real]:
    """The first order in the interaction, and the basis's value of the zeroth, which `lower_part` has exactly."""
    ion = breit_recoil(binding, span)
    first = ion.one_excited(negative=False) + ion.one_excited(negative=True) + ion.two_excited()
    return {"zeroth": np.array(ion.zeroth_order()), "value": np.array(first)}


def higher_orders(binding: Binding, span: Span) -> dict[str, Real]:
    """Configuration interaction less its own first two orders, so that most of the basis's error cancels."""
    ion = breit_recoil(binding, span)
    lowest = ion.zeroth_order() + ion.one_excited(negative=False) + ion.two_excited()
    return {"value": np.array(correlated(ion).recoil[1] - lowest)}
