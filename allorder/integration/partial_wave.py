"""One multipole of the loop's photon: its poles, its radial grid, its contour, and its value."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from allorder.diagrams.loop_rings import Wave, build_rings
from allorder.diagrams.loops import Loop
from allorder.integration import contour, tuning
from allorder.integration.loops import Loops
from allorder.integration.refinement import Piece, Refinable
from allorder.integration.wave_contour import is_resolved, low_levels, next_shell, vertical_part
from allorder.integration.wave_grid import TERM_DIGITS, wave_grid
from allorder.radial.grid import Grid
from allorder.radial.integrand import Integrand
from allorder.radial.rings import Branch, Kind

__all__: list[str] = []


class PartialWave(Refinable):
    def __init__(self, loops: Loops, wave: Wave) -> None:
        self.loops = loops
        self.wave = wave
        self.binding = loops.space.binding
        self.coupling = self.binding.coupling
        self.integrand = self._integrand(loops.real)
        lines = [(line.energy, line.kappa) for line in self.integrand.rings.lines if line.kind == Kind.BOUND]
        poles = {energy - level for energy, kappa in lines for level in low_levels(loops.space, kappa)}
        # All higher shells, and the continuum, lie at ω ≤ −gap.
        self.gap = next_shell(loops.space) - max(energy for energy, _ in lines)
        resolved = [pole for pole in sorted(poles) if is_resolved(self.binding, pole)]
        self.poles = [*resolved, -self.gap]
        # Without a pole at or near ω ≥ 0, the contour is the imaginary axis alone.
        self.has_low_part = any(pole > -tuning.NEAR_POLE * self.gap for pole in poles)
        # Near the nucleus, where a singular operator acts, a magnetic wave is as large as an electric one.
        sized_as = wave._replace(magnetic=False) if loops.space.singularity else wave
        self._spared_digits = tuning.spared_digits(sized_as, self.coupling, self.has_low_part)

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

    @property
    def _corner(self) -> float:
        least = tuning.LEAST_CORNER * self.binding.outer_coupling
        return max(tuning.CORNER_OVER_POLE * max(self.poles), least) if self.has_low_part else 0.0

    def grid(self, digits: float) -> Grid:
        excess = tuning.loop_excess(self.wave, self.coupling, min(map(abs, self.poles)))
        # Where 2s reaches much further than 1s, one λ suits neither, and the tail needs all of its panels.
        alike = (self.binding.outer_coupling / self.coupling) ** 2
        smooth = tuning.smooth_digits(self.wave.J, self.coupling)
        spared = alike * min(self._spared_digits + smooth, tuning.MOST_SPARED)
        # Only an orbital above n = 2 is wide enough to span many of the photon's wavelengths.
        frequency = self._corner if self.loops.space.highest_shell > 2 else 0.0
        return wave_grid(
            self.loops.space, self.wave.J, digits - spared, excess, frequency, self.loops.space.largest_j
        )

    def _high_part(self, corner: float, digits: float) -> contour.Rule:
        distance = corner - max(*self.poles, 0.0) if corner else -max(self.poles)
        size = tuning.loop_size(self.wave.J, self.coupling, None if corner else self.loops.first_smooth + 1)
        return vertical_part(self.loops.space, self.wave.J, corner, distance, digits, size)

    def pieces(self, digits: float, corner_factor: float) -> Iterator[Piece]:
        digits -= self._spared_digits
        if self.loops.first_smooth + 1 >= self.wave.J:
            digits += tuning.MAGNETIC_POLE_DIGITS if self.wave.magnetic else tuning.ELECTRIC_POLE_DIGITS
        corner, tolerance = corner_factor * self._corner, 10 ** (TERM_DIGITS - digits)
        if corner:
            reach = self.binding.outer_coupling / 2
            deepest = tuning.DEEPEST * reach / self.loops.space.highest_shell
            low = contour.low_part(self.poles, corner, reach, tolerance, deepest=deepest)
            yield Piece(self.integrand, (Branch.STANDING,), low)
        yield Piece(self.integrand, (Branch.OUTGOING,), self._high_part(corner, digits))
        for centre, distance in contour.clusters(self.poles):
            if self.loops.imaginary:
                rule = contour.residue_rule(centre, distance, 10**tuning.RESIDUE_SPARED * tolerance)
                yield Piece(self._imaginary_integrand, (Branch.STANDING,), rule)
