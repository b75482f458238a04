"""One multipole of the boxes of one frame: its contour and its value.

The first photon p has its branch point at ω = 0, and the second, q, at ω = Δ. Let p± and q± be their outgoing and
incoming branches, and C a corner with the poles of every line ε − ω on its left, and those of a line ε + ω on its
right. Then

    ∫ dω p q F = ∫₀^C (p₊ − p₋) q₋ F + ∫_Δ^C p₊ (q₊ − q₋) F + ∫_C^(C+i∞) p₊ q₊ F − ∫_C^(C−i∞) p₋ q₋ F.

The first two parts are the jumps across the cuts. They pass below the poles on their way to the right, and above them
on their way to the left. The last two parts are complex conjugates.
"""

import math
from collections.abc import Iterator

from allorder.diagrams.boxes import Frame
from allorder.diagrams.loop_rings import Wave
from allorder.integration import contour, tuning
from allorder.integration.refinement import Piece, Refinable
from allorder.integration.wave_contour import is_resolved, low_levels, next_shell, vertical_part
from allorder.integration.wave_grid import wave_grid
from allorder.orbitals.space import Space
from allorder.radial.grid import Grid
from allorder.radial.integrand import Integrand
from allorder.radial.rings import Branch, Rings

__all__: list[str] = []


class BoxWave(Refinable):
    def __init__(self, space: Space, rings: Rings, wave: Wave, frame: Frame) -> None:
        self.space = space
        self.binding = space.binding
        self.wave = wave
        self.frame = frame
        self.integrand = Integrand(rings, wave.J, self.binding.potential, 1 / self.binding.coupling)
        core, valence = low_levels(space, -1)[:2]
        self.excitation, self.momentum = valence - core, math.sqrt(-2 * valence)  # the atom's scales
        self.poles = {
            line.slope * (level - line.energy)
            for line in rings.lines
            if not line.is_photon
            for level in (*low_levels(space, line.kappa), next_shell(space))
        }
        # Beside a magnetic photon J, the other can be an electric one of J − 1. Each p orbital at a photon's two ends
        # lets one more multipole reach the poles.
        self.L = max(wave.J - wave.magnetic - 2 * space.largest_l, 0)

    def grid(self, digits: float) -> Grid:
        monopole = tuning.BOX_MONOPOLE_EXCESS / self.binding.outer_coupling
        return wave_grid(
            self.space, self.wave.J, digits, tuning.BOX_PLAIN_EXCESS if self.wave.J else monopole
        )

    def _corner(self, factor: float) -> float:
        """Beyond all poles of a crossed box. For a ladder, between the poles on either side of its holes' edge.

        That edge is where its two lines have one energy; see `allorder.contributions.two_photon.holes`.
        """
        if self.frame.crossed:
            beyond = tuning.CORNER_OVER_POLE * factor * max(self.poles)
            return max(beyond, self.excitation * factor / (1 + factor))
        span = (self.frame.energies[0] - self.frame.energies[1]) or self.excitation
        left = max([0.0, *(pole for pole in self.poles if pole < span / 2)])
        right = min([span, *(pole for pole in self.poles if pole > span / 2)])
        return left + (right - left) * factor / (1 + factor)

    def _jump(self, start: float, corner: float, tolerance: float) -> contour.Rule:
        """From a branch point to the corner. To the left, it is the rule to the right turned by half a circle."""
        direction = math.copysign(1, corner - start)
        poles = [direction * (pole - start) for pole in self.poles if is_resolved(self.binding, pole - start)]
        behind = [] if min(poles) < 0 else [-min(poles)]  # The rule wants a bound on either side.
        nodes, weights = contour.low_part(
            poles + behind, abs(corner - start), self.momentum, tolerance, folded=False
        )
        return contour.Rule(start + direction * nodes, direction * weights)

    def pieces(self, digits: float, corner_factor: float) -> Iterator[Piece]:
        alpha, corner = self.binding.alpha, self._corner(corner_factor)
        distance = min(abs(corner - pole) for pole in self.poles)
        size = (
            tuning.VERTICAL_SIZE * alpha**2 * (2 * self.L + 1) ** -tuning.VERTICAL_FALL
            + tuning.LEAST_VERTICAL_SIZE
        )
        if not self.frame.crossed:  # A ladder's poles may leave it only a narrow way between them.
            size *= max(1.0, self.excitation / (3 * distance)) ** 2
        vertical = vertical_part(self.space, self.wave.J, corner, distance, digits, size)
        yield Piece(self.integrand, (Branch.OUTGOING, Branch.OUTGOING), vertical)

        size = (
            tuning.JUMP_SIZE
            * alpha**2
            * (tuning.JUMP_RATIO * self.excitation / self.momentum) ** (2 * self.L)
        )
        if size > tuning.NEGLIGIBLE_JUMP * 10**-digits:
            tolerance = 10**-digits / (size + tuning.LEAST_JUMP_SIZE)
            yield Piece(
                self.integrand, (Branch.STANDING, Branch.INCOMING), self._jump(0.0, corner, tolerance)
            )
            second = self._jump(self.frame.transfer, corner, tolerance)
            # Below the axis, p₊ grows with r and cannot be solved for inwards. There it is p₋ plus its jump.
            below = corner > self.frame.transfer
            for branch in (Branch.INCOMING, Branch.STANDING) if below else (Branch.OUTGOING,):
                yield Piece(self.integrand, (branch, Branch.STANDING), second)
