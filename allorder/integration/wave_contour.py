"""What the contours of all partial waves share: the poles that they know, and the shape of their vertical part."""

import math

from allorder.integration import contour, tuning
from allorder.integration.wave_grid import innermost
from allorder.numerics.angular import orbital_l
from allorder.orbitals.atom import Binding
from allorder.orbitals.space import Space

__all__: list[str] = []

# In units of (Zα)². A pole closer to a branch point adds more rounding error than physics, and counts as lying there.
_DEGENERATE = 1e-9


def low_levels(space: Space, kappa: int) -> list[float]:
    """W of the levels of one κ, up to the highest shell of the reference states."""
    return [space.level(n, kappa)[0] for n in range(orbital_l(kappa) + 1, space.highest_shell + 1)]


def next_shell(space: Space) -> float:
    """W at which all other levels, and the continuum, begin."""
    return space.level(space.highest_shell + 1, -1)[0]


def is_resolved(binding: Binding, distance: float) -> bool:
    """Whether a pole at this distance from a branch point is told apart from it."""
    return abs(distance) > _DEGENERATE * binding.coupling**2


def vertical_part(
    space: Space, J: int, corner: float, distance: float, digits: float, size: float
) -> contour.Rule:
    """Upwards from a corner at `distance` from the nearest singularity, for an integrand of about the given size."""
    binding = space.binding
    # The centrifugal barrier moves the singularities that matter further out.
    barrier = (J + 0.5) * binding.outer_coupling / tuning.BARRIER_WAVES
    nuclear_size = max(binding.breaks(), default=math.inf)
    return contour.high_part(
        corner,
        smooth_below=tuning.SMOOTH_SHARE * (distance + min(barrier**2 / 2, barrier)),
        bend=tuning.BEND * (1 + (J + 0.5) * binding.coupling)
        + tuning.NUCLEAR_BEND * (J + 0.5) / nuclear_size,
        top=(J + 1.5) / innermost(space, J, digits),
        tolerance=10**-digits / size,
        # The rule's error oscillates with the shift. Neighbouring waves then never all hide theirs at once.
        shift=J % tuning.SHIFTS / tuning.SHIFTS,
    )
