"""The radial grid of one partial wave. It aims at an error of 10^−digits in a screening correction to g.

The tuned numbers only share out the work: errors are measured, by changing `digits`. `benchmarks/tuning.py` shows
what each one buys.
"""

import math

import numpy as np

from allorder.numerics.arrays import Real
from allorder.orbitals.space import Space
from allorder.radial.grid import Grid, graded_edges
from allorder.radial.panel import NODES

__all__: list[str] = []

TERM_DIGITS = 4  # A term is about 10^−4, so it needs that many relative digits fewer.
_ORIGIN_DIGITS = 3.5  # the same, for what lies inside the first edge
_UNIT_FINENESS_DIGITS = 8  # the relative digits that the densities below give as they stand
# The grid ends at Zαr = _RANGE + _RANGE_PER_DIGIT · (relative digits).
_RANGE = 23
_RANGE_PER_DIGIT = 2.6
# Panels per unit of ln r. The floor keeps those near the origin narrow enough for the powers of r in the lines.
_FLOOR = 0.18
_FLOOR_PER_J = (
    0.3  # Those powers grow with the j of the orbitals, and a wider panel would amplify its own error.
)
_FLOOR_PER_POWER = 0.15  # A singular operator gives those panels more weight.
_RELATIVISTIC_FLOOR = 0.2  # times (Zα)²
_ORIGIN_PANELS = 0.15  # The rest grow with the digits: at the origin,
_CORE_POWER = 0.4  # towards Zαr = 1, as this power of r in a light ion,
_DECAY_WIDTH = 3  # then one for each such step in Zαr,
_TAIL_PANELS = 8  # up to this many.
_PHASE_PANELS = 0.15  # More for each radian of a photon's phase,
_PHASE_RANGE = 20  # as far out as this Zαr.
# A line starts with a trace of the irregular solution. In these waves, only a narrow panel damps it enough.
_RUN_IN_WAVES = (8, 100)
_RUN_IN_WIDTH = 5  # in ln r, over J
_RUN_IN_ROOM = 10  # between the first edge and that of the orbitals


def innermost(space: Space, J: int, digits: float) -> float:
    """The first edge. What lies inside r falls as r^(2γ), less the singularity of the operator."""
    binding, tolerance = space.binding, 10 ** (_ORIGIN_DIGITS - digits)
    reach, power = min(J + 1, 1 / binding.coupling), 2 * math.sqrt(1 - binding.coupling**2)
    usual = reach * tolerance ** (1 / power)
    if not space.singularity:
        return usual
    # Inside a finite nucleus it falls as r² again. No edge may lie inside the orbitals' own grid.
    in_nucleus = min(binding.breaks(), default=0.0) * math.sqrt(tolerance)
    singular = reach * tolerance ** (1 / (power - space.singularity))
    return min(usual, max(singular, in_nucleus, _RUN_IN_ROOM * space.grid.r[0]))


def wave_grid(
    space: Space, J: int, digits: float, excess: float, frequency: float = 0.0, j: float = 0.5
) -> Grid:
    """For rings that are `excess` times larger than a term, because their integral over ω cancels.

    The panels also follow the oscillations of a photon of this `frequency`. `j` is the largest of the orbitals, if the
    rings have vertices of the nuclear potential.
    """
    floor = _FLOOR + _FLOOR_PER_J * (j - 0.5) + _FLOOR_PER_POWER * space.singularity
    binding = space.binding
    relative = digits - TERM_DIGITS + math.log10(excess)
    fineness = 10 ** ((relative - _UNIT_FINENESS_DIGITS) / (2 * NODES))

    def density(r: Real) -> Real:
        x, squared = binding.coupling * r, binding.coupling**2
        core = (x / (1 + x)) ** (_CORE_POWER - _CORE_POWER * squared)
        orbitals = _ORIGIN_PANELS + core + x / (_DECAY_WIDTH + x / _TAIL_PANELS)
        orbitals += _PHASE_PANELS * frequency * np.minimum(r, _PHASE_RANGE / binding.outer_coupling)
        return floor + _RELATIVISTIC_FLOOR * squared + fineness * orbitals

    outermost = (_RANGE + _RANGE_PER_DIGIT * relative) / binding.outer_coupling
    edges = graded_edges(innermost(space, J, digits), outermost, density, binding.breaks())
    if _RUN_IN_WAVES[0] <= J <= _RUN_IN_WAVES[1]:
        edges = np.append(edges[0] - _RUN_IN_WIDTH / J, edges)
    return Grid(edges, NODES)
