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
from allorder.integration import contour
from allorder.integration.refinement import Piece, Refinable
from allorder.integration.wave_contour import (
    CORNER_OVER_POLE,
    is_resolved,
    low_levels,
    next_shell,
    vertical_part,
)
from allorder.integration.wave_grid import wave_grid
from allorder.orbitals.space import Space
from allorder.radial.grid import Grid
from allorder.radial.integrand import Integrand
from allorder.radial.rings import Branch, Rings

__all__: list[str] = []

# How much larger than a term the rings are. These numbers only share out the work: errors are measured.
_MONOPOLE_EXCESS = 30  # over Zα
_PLAIN_EXCESS = 0.01
# The sizes of the integrands, which set their relative tolerances. L is the lowest multipole of the wave's charges.
_VERTICAL_SIZE = 300  # times α², falling as a power of 2L + 1,
_VERTICAL_FALL = 4
_LEAST_VERTICAL_SIZE = 2e-7  # down to this
_JUMP_SIZE = 1  # times α², falling by the square of
_JUMP_RATIO = 0.25  # this times ε_2s − ε_1s over the momentum of 2s, for each L,
_LEAST_JUMP_SIZE = 1e-8  # down to this
_NEGLIGIBLE_JUMP = 0.01  # of the error that is aimed at


class BoxWave(Refinable):
    def __init__(self, space: Space, rings: Rings, wave: Wave, frame: Frame) -> None:
        self.binding = space.binding
        self.wave = wave
        self.frame = frame
        self.integrand = Integrand(rings, wave.J, self.binding.potential, 1 / self.binding.coupling)
        core, valence = low_levels(space, -1)
        self.excitation, self.momentum = valence - core, math.sqrt(-2 * valence)
        self.poles = {
            line.slope * (level - line.energy)
            for line in rings.lines
            if not line.is_photon
            for level in (*low_levels(space, line.kappa), next_shell(space))
        }
        # Beside a magnetic photon J, the other can be an electric one of J − 1.
        self.L = wave.J - wave.magnetic

    def grid(self, digits: float) -> Grid:
        excess = _PLAIN_EXCESS if self.wave.J else _MONOPOLE_EXCESS / self.binding.outer_coupling
        return wave_grid(self.binding, self.wave.J, digits, excess)

    def _corner(self, factor: float) -> float:
        """Between 0 and ε_2s − ε_1s, unless a crossed box has a 1s pole at the latter."""
        if self.frame.crossed and max(self.poles) > self.excitation / 2:
            return CORNER_OVER_POLE * factor * self.excitation
        return self.excitation * factor / (1 + factor)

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
        size = _VERTICAL_SIZE * alpha**2 * (2 * self.L + 1) ** -_VERTICAL_FALL + _LEAST_VERTICAL_SIZE
        vertical = vertical_part(self.binding, self.wave.J, corner, distance, digits, size)
        yield Piece(self.integrand, (Branch.OUTGOING, Branch.OUTGOING), vertical)

        size = _JUMP_SIZE * alpha**2 * (_JUMP_RATIO * self.excitation / self.momentum) ** (2 * self.L)
        if size > _NEGLIGIBLE_JUMP * 10**-digits:
            tolerance = 10**-digits / (size + _LEAST_JUMP_SIZE)
            yield Piece(
                self.integrand, (Branch.STANDING, Branch.INCOMING), self._jump(0.0, corner, tolerance)
            )
            second = self._jump(self.frame.transfer, corner, tolerance)
            # Below the axis, p₊ grows with r and cannot be solved for inwards. There it is p₋ plus its jump.
            below = corner > self.frame.transfer
            for branch in (Branch.INCOMING, Branch.STANDING) if below else (Branch.OUTGOING,):
                yield Piece(self.integrand, (branch, Branch.STANDING), second)
