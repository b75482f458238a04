"""One multipole of the loop's photon: its poles, its radial grid, its contour, and its value.

Grids and contours take `digits`, and aim at an error of 10^−digits in a screening correction to g. The offsets
below only share the work out well among the waves: errors are measured, by changing `digits`.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from allorder.diagrams.loop_rings import Wave, build_rings
from allorder.diagrams.loops import Loop
from allorder.integration import contour
from allorder.integration.problem import Loops
from allorder.numerics.angular import orbital_l
from allorder.numerics.arrays import Complex, Real
from allorder.radial.grid import Grid, graded_edges
from allorder.radial.integrand import Integrand
from allorder.radial.panel import NODES
from allorder.radial.rings import Branch, Kind

__all__: list[str] = []

_HIGHEST_SHELL = 2  # of the reference states
# In units of (Zα)². A pole closer to ω = 0 adds more rounding error than physics, and counts as lying there.
_DEGENERATE = 1e-9


class PartialWave:
    def __init__(self, loops: Loops, wave: Wave) -> None:
        self.loops = loops
        self.wave = wave
        self.coupling = loops.space.binding.coupling
        self.integrand = self._integrand(loops.real)
        level = loops.space.level
        lines = [(line.energy, line.kappa) for line in self.integrand.rings.lines if line.kind == Kind.BOUND]
        poles = {
            energy - level(n, kappa)[0]
            for energy, kappa in lines
            for n in range(orbital_l(kappa) + 1, _HIGHEST_SHELL + 1)
        }
        # All higher shells, and the continuum, lie at ω ≤ −gap.
        self.gap = level(_HIGHEST_SHELL + 1, -1)[0] - max(energy for energy, _ in lines)
        resolved = [pole for pole in sorted(poles) if abs(pole) > _DEGENERATE * self.coupling**2]
        self.poles = [*resolved, -self.gap]
        # Without a pole at or near ω ≥ 0, the contour is the imaginary axis alone.
        self.has_low_part = any(pole > -self.gap / 4 for pole in poles)

    def _integrand(self, loops: Mapping[Loop, float]) -> Integrand:
        space, terms = self.loops.space, self.loops.terms
        return Integrand(
            build_rings(space, loops, terms, self.wave),
            self.wave.J,
            space.binding.potential,
            1 / self.coupling,
        )

    @cached_property
    def _imaginary_integrand(self) -> Integrand:
        return self._integrand(self.loops.imaginary)

    def _innermost(self, digits: float) -> float:
        """What lies inside r falls as r^(2γ)."""
        reach = min(self.wave.J + 1, 1 / self.coupling)
        return reach * 10 ** ((3.5 - digits) / (2 * math.sqrt(1 - self.coupling**2)))

    def grid(self, digits: float) -> Grid:
        # A ring is larger than its integral over ω by the inverse distance of the poles that pinch the contour.
        if self.wave.J == 0:
            excess = 10 / self.coupling
        elif self.wave.J == 1 and not self.wave.magnetic:
            excess = 3 + 1e-3 * self.coupling**2 / min(map(abs, self.poles))
        else:
            excess = 0.05
        relative = digits - 4 + math.log10(excess)
        fineness = 10 ** ((relative - 8) / (2 * NODES))

        def density(r: Real) -> Real:
            x, squared = self.coupling * r, self.coupling**2
            orbitals = 0.15 + (x / (1 + x)) ** (0.4 - 0.4 * squared) + x / (3 + x / 8)
            # The floor keeps the panels near the origin narrow enough for the powers of r in the lines.
            return 0.18 + 0.2 * squared + fineness * orbitals

        outermost, breaks = (23 + 2.6 * relative) / self.coupling, self.loops.space.binding.breaks()
        return Grid(graded_edges(self._innermost(digits), outermost, density, breaks), NODES)

    def _high_part(self, corner: float, digits: float) -> contour.Rule:
        J = self.wave.J + 0.5
        # The static Coulomb photon integrates to almost nothing, but is large near the poles.
        static = 0.02 / J if corner else 3e-4 * (4.5 / J) ** 8 / self.coupling**2
        # The centrifugal barrier moves the singularities that matter further out.
        barrier = J * self.coupling / 25
        distance = corner - max(*self.poles, 0.0) if corner else -max(self.poles)
        nuclear_size = max(self.loops.space.binding.breaks(), default=math.inf)
        return contour.high_part(
            corner,
            smooth_below=(distance + min(barrier**2 / 2, barrier)) / 2,
            bend=10 * (1 + J * self.coupling) + 5 * J / nuclear_size,
            top=(J + 1) / self._innermost(digits),
            tolerance=10**-digits / (1e-5 + 3e-4 * self.coupling + static),
            # The rule's error oscillates with the shift. Neighbouring waves then never all hide theirs at once.
            shift=self.wave.J % 4 / 4,
        )

    def _summands(self, grid: Grid, digits: float, corner_factor: float) -> Iterator[Complex]:
        """Weight times integrand, as [node, term], for each piece of the contour."""
        corner, tolerance = 0.0, 10 ** (4 - digits)
        if self.has_low_part:
            corner = corner_factor * max(1.7 * max(self.poles), 0.3 * self.coupling)
            nodes, weights = contour.low_part(self.poles, corner, self.coupling / 2, tolerance)
            yield weights[:, None] * self.integrand(grid, nodes, Branch.STANDING)
        nodes, weights = self._high_part(corner, digits)
        yield weights[:, None] * self.integrand(grid, nodes, Branch.OUTGOING)
        for pole in self.poles:
            if pole > 0 and self.loops.imaginary:
                distance = min(abs(pole - other) for other in [0.0, *self.poles] if other != pole)
                nodes, weights = contour.residue_rule(pole, distance, tolerance)
                yield weights[:, None] * self._imaginary_integrand(grid, nodes, Branch.STANDING)

    def integrals(self, grid: Grid, digits: float, corner_factor: float = 1.0) -> tuple[Real, Real]:
        """The wave's share of each term, and the sum of the sizes of what was added up for it."""
        summands = np.concatenate(list(self._summands(grid, digits, corner_factor)))
        return summands.real.sum(axis=0), np.abs(summands).sum(axis=0)
