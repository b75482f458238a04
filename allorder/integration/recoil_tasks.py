"""The independent tasks of the recoil correction: pure functions of frozen inputs that return plain arrays.

All results are corrections to g in units of m/M.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from allorder.contributions.recoil_breit import BreitRecoil
from allorder.contributions.recoil_correlation import correlated
from allorder.contributions.recoil_one_electron import OneElectronRecoil
from allorder.integration.contour import high_part
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Binding
from allorder.orbitals.breit import CoulombBreit
from allorder.orbitals.dirac import DiracSolver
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
_LOW_TOLERANCE = 1e-10


class Fineness(NamedTuple):
    """The order of the radial grid, and the digits at which the contours aim."""

    order: int
    digits: float


def _radial_grid(binding: Binding, n: int, order: int, innermost: float) -> Grid:
    outer = binding.outer_coupling

    def density(r: Real) -> Real:
        x = binding.coupling * r
        return 0.45 + 0.7 * (x / (1 + x)) ** 0.25 + outer * r / (8 + outer * r / 4)

    return Grid(graded_edges(innermost, _DECAY_LENGTHS * n / outer, density, binding.breaks()), order)


def _cut(binding: Binding, tolerance: float) -> float:
    """The highest frequency that counts. At a point nucleus the integrands fall only as ω^(−2γ)."""
    return float((_MARGIN * tolerance) ** (-1 / (2 * math.sqrt(1 - binding.coupling**2) - 1)))


def _electron(binding: Binding, n: int, order: int, top: float) -> OneElectronRecoil:
    return OneElectronRecoil(
        DiracSolver(binding, _radial_grid(binding, n, order, min(_MARGIN / top, _INNERMOST))), n
    )


def lower_part(binding: Binding, n: int, order: int) -> dict[str, Real]:
    """The lower-order part for the state ns."""
    return {"value": np.array(_electron(binding, n, order, _cut(binding, _LOW_TOLERANCE)).low())}


def higher_part(binding: Binding, n: int, fineness: Fineness) -> dict[str, Real]:
    """The higher-order part for the state ns."""
    coupling = binding.coupling
    # Each of the two contours gives a term of order (Zα)⁴, and those cancel.
    tolerance = coupling * 10**-fineness.digits
    top = _cut(binding, tolerance)
    electron = _electron(binding, n, fineness.order, top)
    bend = max(_BEND, _NUCLEAR_BEND / max(binding.breaks(), default=math.inf))

    def integral(integrand: Callable[[complex], complex], corner: float, smooth_below: float) -> float:
        rule = high_part(corner, smooth_below=smooth_below, bend=bend, top=top, tolerance=tolerance)
        return float((rule.weights @ [integrand(omega) for omega in rule.nodes]).real)

    smooth_below = _SMOOTH_1S * coupling**2 if n == 1 else _SMOOTH_2S * coupling**4
    high = integral(electron.static, _GAP, _SMOOTH_IN_GAP) + integral(electron.retarded, 0.0, smooth_below)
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
