"""One partial wave of closed loops: its radial grid, its frequencies, and its value.

As for a self-energy wave, `digits` steers the grids, and the errors are measured by changing it. Here the aim is an
error of 10^−digits of a loop's value.
"""

import math
from collections.abc import Iterator

import numpy as np

from allorder.diagrams.closed_loops import ClosedLoop
from allorder.diagrams.closed_rings import closed_rings
from allorder.integration.closed_window import Window
from allorder.integration.contour import Rule
from allorder.integration.refinement import Piece, Refinable
from allorder.numerics.arrays import Complex, Real
from allorder.orbitals.atom import Atom
from allorder.radial.grid import Grid, graded_edges
from allorder.radial.integrand import Integrand
from allorder.radial.panel import NODES

__all__: list[str] = []

_CANCELLED_DIGITS = 6  # between the frequencies of a wave, and between the waves
_NEAREST_POLE = 0.5  # A lower bound on the distance of the 1s pole from the contour, in units of mc².
# Panels per unit of ln r, at six digits: at the origin, more towards r = ħ/mc, and more where the window falls.
_PANEL_FLOOR = 0.35
_LOOP_PANELS = 0.8
_EDGE_PANELS = 2.0
_PHASE_PANELS = 0.25  # more for each radian of ωr, as far out as twice the window's radius


class ClosedWave(Refinable):
    """The wave K of `loops`, whose profiles are on `profiles` and vanish beyond `window`."""

    def __init__(
        self,
        atom: Atom,
        loops: list[ClosedLoop],
        terms: tuple[str, ...],
        profiles: Grid,
        window: Window,
        K: int,
    ) -> None:
        self.atom = atom
        self.window = window
        self.K = K
        self.frequency = max(abs(loop.frequency) for loop in loops)
        self.integrand = Integrand(
            closed_rings(loops, terms, profiles, atom.potential, K), K, atom.potential, 1.0
        )

    def _innermost(self, digits: float) -> float:
        """What lies inside r falls as r^(2γ)."""
        return 10 ** (-(digits + 2) / (2 * math.sqrt(1 - self.atom.coupling**2)))

    def grid(self, digits: float) -> Grid:
        fineness = 10 ** ((digits - 6) / (2 * NODES))

        def density(r: Real) -> Real:
            edge = (3 * r / self.window.radius) ** 2
            phase = self.frequency * np.minimum(r, 2 * self.window.radius)
            smooth = _PANEL_FLOOR + _LOOP_PANELS * (r / (1 + r)) ** 0.3 + _EDGE_PANELS * edge / (1 + edge)
            return fineness * (smooth + _PHASE_PANELS * phase)

        return Grid(
            graded_edges(self._innermost(digits), self.window.end, density, self.atom.breaks()), NODES
        )

    def pieces(self, digits: float, corner_factor: float) -> Iterator[Piece]:
        """(1/2π) ∫ dy along ω = iy, of a function whose real part is even: midpoints in t, for y = s sinh t.

        The singularities lie at imaginary y beyond s, which the centrifugal barrier moves out.
        """
        scale = math.hypot(_NEAREST_POLE, self.K / self.window.end)
        step = np.pi**2 / (math.log(10) * (digits + _CANCELLED_DIGITS))
        top = math.asinh(self.K / self._innermost(digits) / scale)
        t = step * (np.arange(math.ceil(top / step)) + 0.5)
        nodes, weights = np.array([1j * scale * np.sinh(t), step * scale * np.cosh(t) / np.pi])
        yield Piece(self.integrand, (), Rule(nodes, weights))

    def _sizes(self, summands: Complex) -> Real:
        """The large imaginary part falls only as 1/y, but never mixes with the real one."""
        return np.abs(summands.real)
