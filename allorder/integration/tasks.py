"""The independent tasks of a calculation: pure functions of frozen inputs that return plain arrays."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from allorder.diagrams.loop_rings import Wave
from allorder.free.terms import FreeTerms
from allorder.integration.partial_wave import PartialWave
from allorder.integration.problem import Problem, prepared
from allorder.numerics.arrays import Real
from allorder.radial.grid import Grid

__all__: list[str] = []

_COARSER_DIGITS = 1.0


@dataclass(frozen=True)
class Resolution:
    """How finely to compute.

    digits: the radial grids and the contours aim at an error of 10^−digits.
    wave_step: the step in ln J between the sampled partial waves.
    momentum_order, orbital_order: the Gauss orders in momentum space, and of the orbitals' grid.
    corner_factor: moves the contour's Δ, on which no result depends.
    """

    digits: float
    wave_step: float
    momentum_order: int
    orbital_order: int = 20
    corner_factor: float = 1.0


def momentum_space(problem: Problem, orbital_order: int, momentum_order: int) -> dict[str, Real]:
    """All that is not a partial wave."""
    loops = prepared(problem, orbital_order)
    direct = problem.without_loop(loops.space, momentum_order)
    return {
        "free": FreeTerms(loops.space, momentum_order)(loops.real, loops.terms),
        "direct": np.array([direct.get(term, 0.0) for term in loops.terms]),
    }


class Refinable(Protocol):
    """Integrals over a radial grid and a contour, each of which aims at an error of 10^−digits."""

    def grid(self, digits: float) -> Grid: ...

    def integrals(self, grid: Grid, digits: float, corner_factor: float) -> tuple[Real, Real]:
        """The values, and the sums of the sizes of what was added up for them."""


def refined(wave: Refinable, resolution: Resolution) -> dict[str, Real]:
    """The values, and what refining the radial grid and the contour, each alone, changed."""
    fine, coarse = resolution.digits, resolution.digits - _COARSER_DIGITS
    grid = wave.grid(coarse)
    rough, _ = wave.integrals(grid, coarse, resolution.corner_factor)
    finer_contour, size = wave.integrals(grid, fine, resolution.corner_factor)
    finer_grid, _ = wave.integrals(wave.grid(fine), coarse, resolution.corner_factor)
    radial, contour = finer_grid - rough, finer_contour - rough
    return {"value": rough + radial + contour, "radial": radial, "contour": contour, "size": size}


def partial_wave(problem: Problem, resolution: Resolution, multipole: Wave) -> dict[str, Real]:
    """A multipole's share of each term, with its errors."""
    return refined(PartialWave(prepared(problem, resolution.orbital_order), multipole), resolution)
