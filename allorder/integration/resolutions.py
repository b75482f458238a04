"""How finely each kind of calculation is computed. `allorder.calculations.precisions` chooses the numbers."""

from dataclasses import dataclass
from typing import NamedTuple

from allorder.integration.wave_sum import REACH

__all__: list[str] = []


@dataclass(frozen=True)
class Resolution:
    """How finely to compute.

    digits: the radial grids and the contours aim at an error of 10^−digits.
    wave_step: the step in ln J between the sampled partial waves.
    momentum_order, orbital_order: the Gauss orders in momentum space, and of the orbitals' grid.
    corner_factor: moves the contour's Δ, on which no result depends.
    wave_reach: the J Zα beyond which the sample of waves ends.
    """

    digits: float
    wave_step: float
    momentum_order: int
    orbital_order: int = 20
    corner_factor: float = 1.0
    wave_reach: float = REACH


@dataclass(frozen=True)
class ClosedResolution:
    """How finely to compute.

    digits: the radial grids and the frequencies aim at an error of 10^−digits of a loop.
    wave_step: the step in ln K between the sampled partial waves.
    window: the radius at which Euler and Heisenberg take over in a light ion, in units of ħ/mc.
    wave_scale: this over the window's radius takes the place of Zα in the sample. Less reaches further.
    momentum_order, orbital_order: as in `Resolution`.
    """

    digits: float
    wave_step: float
    window: float
    wave_scale: float
    momentum_order: int
    orbital_order: int = 20


class Fineness(NamedTuple):
    """The order of the radial grid, and the digits at which the contours aim."""

    order: int
    digits: float
