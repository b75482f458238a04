"""One multipole of the loop's photon: its poles, its radial grid, its contour, and its value.

Grids and contours take `digits`, and aim at an error of 10^−digits in a screening correction to g. The tuned
numbers only share the work out well among the waves: errors are measured, by changing `digits`.
`benchmarks/tuning.py` shows what each one buys.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

from allorder.diagrams.loop_rings import Wave, build_rings
from allorder.diagrams.loops import Loop
from allorder.integration import contour
from allorder.integration.loops import Loops
from allorder.integration.refinement import Piece, Refinable
from allorder.integration.wave_contour import (
    CORNER_OVER_POLE,
    HIGHEST_SHELL,
    is_resolved,
    low_levels,
    next_shell,
    vertical_part,
)
from allorder.integration.wave_grid import TERM_DIGITS, wave_grid
from allorder.orbitals.space import Space
from allorder.radial.grid import Grid
from allorder.radial.integrand import Integrand
from allorder.radial.rings import Branch, Kind

__all__: list[str] = []

_NEAR_POLE = 0.25  # A pole within this share of the gap below ω = 0 calls for a low part.

# How much larger than a term the rings are.
_MONOPOLE_EXCESS = 10  # over Zα
_DIPOLE_EXCESS = 3
_PINCH_EXCESS = 1e-3  # times (Zα)² over the distance of the nearest pole
_PLAIN_EXCESS = 0.05

# The digits that a small wave can spare. A magnetic one is smaller than the electric one by a power of J Zα,
_MAGNETIC_RISE = 1.5
_MAGNETIC_EQUAL = 4  # until J Zα is this,
_MAGNETIC_DIPOLE = 6  # and its dipole, which has poles, counts as this J.
_FAR_WAVES = 25  # Beyond this J Zα the waves fall faster than their weights rise,
_FAR_FALL = 1.3  # by this power.
_SMOOTH_DIGITS = 0.7  # From J = 2 the grid spares these too,
_SMOOTH_FALL = 1.1  # and this power of J,
_HEAVY_FALL = 0.7  # which rises by this much
_HEAVY_COUPLING = 0.36  # until Zα is this.
_MOST_SPARED = 3.3  # Coarser grids and contours would not converge regularly.
_MOST_SPARED_NEAR_POLES = 1.5  # in a wave with a low part

_LEAST_CORNER = 0.3  # Δ over Zα
# Up to this J, poles lie on the contour's way or beside it. It then takes further digits, but not for a residue.
_LAST_NEAR_POLES = 4
_ELECTRIC_POLE_DIGITS = 0.35
_MAGNETIC_POLE_DIGITS = 0.9
_RESIDUE_SPARED = 3

# The size of the integrand of the vertical part, which sets its relative tolerance.
_WAVE_SIZE = 1e-5
_WAVE_SIZE_SLOPE = 3e-4  # times Zα
_STATIC_SIZE_AT_CORNER = 0.02  # over J + ½
_STATIC_SIZE_ON_AXIS = (
    3e-4  # over (Zα)², at the first J + ½ without a corner, and falling as a power from there
)
_FIRST_ON_AXIS = 4.5
_STATIC_FALL = 8


def _check_shell(space: Space, energy: float) -> None:
    """The contours know the poles of the lowest shells alone, so they would pass a higher one on the wrong side."""
    shell = (kappa for kappa in range(-HIGHEST_SHELL, HIGHEST_SHELL) if kappa)
    if energy > space.level(HIGHEST_SHELL, -1)[0] and all(
        energy > space.level(HIGHEST_SHELL, kappa)[0] for kappa in shell
    ):
        raise NotImplementedError(f"a self-energy loop takes reference states with n ≤ {HIGHEST_SHELL} only")


class PartialWave(Refinable):
    def __init__(self, loops: Loops, wave: Wave) -> None:
        self.loops = loops
        self.wave = wave
        self.binding = loops.space.binding
        self.coupling = self.binding.coupling
        self.integrand = self._integrand(loops.real)
        lines = [(line.energy, line.kappa) for line in self.integrand.rings.lines if line.kind == Kind.BOUND]
        highest = max(energy for energy, _ in lines)
        _check_shell(loops.space, highest)
        poles = {energy - level for energy, kappa in lines for level in low_levels(loops.space, kappa)}
        # All higher shells, and the continuum, lie at ω ≤ −gap.
        self.gap = next_shell(loops.space) - highest
        resolved = [pole for pole in sorted(poles) if is_resolved(self.binding, pole)]
        self.poles = [*resolved, -self.gap]
        # Without a pole at or near ω ≥ 0, the contour is the imaginary axis alone.
        self.has_low_part = any(pole > -_NEAR_POLE * self.gap for pole in poles)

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

    @cached_property
    def _spared_digits(self) -> float:
        J, magnetic = self.wave
        spared = _FAR_FALL * math.log10(1 + J * self.coupling / _FAR_WAVES)
        if magnetic:
            share = (J if J > 1 else _MAGNETIC_DIPOLE) * self.coupling / _MAGNETIC_EQUAL
            spared -= _MAGNETIC_RISE * math.log10(min(share, 1))
        return min(spared, _MOST_SPARED_NEAR_POLES if self.has_low_part else _MOST_SPARED)

    def _smoothness(self) -> float:
        """The digits that the grid can spare, but not the contour."""
        if (J := self.wave.J) < 2:
            return 0.0
        fall = _SMOOTH_FALL + _HEAVY_FALL * min(self.coupling / _HEAVY_COUPLING, 1)
        return _SMOOTH_DIGITS + fall * math.log10(J)

    def grid(self, digits: float) -> Grid:
        # A ring is larger than its integral over ω by the inverse distance of the poles that pinch the contour.
        if self.wave.J == 0:
            excess = _MONOPOLE_EXCESS / self.coupling
        elif self.wave.J == 1 and not self.wave.magnetic:
            excess = _DIPOLE_EXCESS + _PINCH_EXCESS * self.coupling**2 / min(map(abs, self.poles))
        else:
            excess = _PLAIN_EXCESS
        # Where 2s reaches much further than 1s, one λ suits neither, and the tail needs all of its panels.
        alike = (self.binding.outer_coupling / self.coupling) ** 2
        spared = alike * min(self._spared_digits + self._smoothness(), _MOST_SPARED)
        return wave_grid(self.binding, self.wave.J, digits - spared, excess)

    def _high_part(self, corner: float, digits: float) -> contour.Rule:
        J = self.wave.J + 0.5
        # The static Coulomb photon integrates to almost nothing, but is large near the poles.
        if corner:
            static = _STATIC_SIZE_AT_CORNER / J
        else:
            static = _STATIC_SIZE_ON_AXIS * (_FIRST_ON_AXIS / J) ** _STATIC_FALL / self.coupling**2
        distance = corner - max(*self.poles, 0.0) if corner else -max(self.poles)
        size = _WAVE_SIZE + _WAVE_SIZE_SLOPE * self.coupling + static
        return vertical_part(self.binding, self.wave.J, corner, distance, digits, size)

    def pieces(self, digits: float, corner_factor: float) -> Iterator[Piece]:
        digits -= self._spared_digits
        if self.wave.J <= _LAST_NEAR_POLES:
            digits += _MAGNETIC_POLE_DIGITS if self.wave.magnetic else _ELECTRIC_POLE_DIGITS
        corner, tolerance = 0.0, 10 ** (TERM_DIGITS - digits)
        if self.has_low_part:
            outer = self.binding.outer_coupling
            corner = corner_factor * max(CORNER_OVER_POLE * max(self.poles), _LEAST_CORNER * outer)
            yield Piece(
                self.integrand, (Branch.STANDING,), contour.low_part(self.poles, corner, outer / 2, tolerance)
            )
        yield Piece(self.integrand, (Branch.OUTGOING,), self._high_part(corner, digits))
        for pole in self.poles:
            if pole > 0 and self.loops.imaginary:
                distance = min(abs(pole - other) for other in [0.0, *self.poles] if other != pole)
                rule = contour.residue_rule(pole, distance, 10**_RESIDUE_SPARED * tolerance)
                yield Piece(self._imaginary_integrand, (Branch.STANDING,), rule)
