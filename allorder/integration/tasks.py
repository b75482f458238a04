"""The independent tasks of a calculation: pure functions of frozen inputs that return plain arrays."""

from dataclasses import dataclass

import numpy as np

from allorder.diagrams.loop_rings import Wave
from allorder.free.terms import FreeTerms
from allorder.integration.partial_wave import PartialWave
from allorder.integration.problem import Problem, prepared
from allorder.numerics.arrays import Real
from allorder.orbitals.space import Space

__all__: list[str] = []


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


def without_loop(problem: Problem, orbital_order: int, momentum_order: int) -> dict[str, Real]:
    direct = problem.without_loop(Space(problem.atom, orbital_order), momentum_order)
    return {"direct": np.array([direct.get(term, 0.0) for term in problem.terms])}


def partial_wave(problem: Problem, resolution: Resolution, multipole: Wave) -> dict[str, Real]:
    """A multipole's share of each term, with its errors."""
    wave = PartialWave(prepared(problem, resolution.orbital_order), multipole)
    return wave.refined(resolution.digits, resolution.corner_factor)
