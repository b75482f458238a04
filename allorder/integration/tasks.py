"""The independent tasks of a calculation: pure functions of frozen inputs that return plain arrays."""

from dataclasses import dataclass

from allorder.diagrams.loop_rings import Wave
from allorder.free.terms import FreeTerms
from allorder.integration.loops import prepared
from allorder.integration.partial_wave import PartialWave
from allorder.integration.problem import Problem
from allorder.integration.wave_sum import REACH
from allorder.numerics.arrays import Real
from allorder.orbitals.space import Space

__all__: list[str] = []

_UEHLING_ORDER = 4  # above the momentum order: the integrals are one-dimensional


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


def direct_terms(problem: Problem, space: Space, momentum_order: int) -> dict[str, Real]:
    return {"direct": problem.in_order(problem.without_loop(space, momentum_order + _UEHLING_ORDER))}


def momentum_space(problem: Problem, orbital_order: int, momentum_order: int) -> dict[str, Real]:
    """All that is not a partial wave."""
    loops = prepared(problem, orbital_order)
    free = FreeTerms(loops.space, momentum_order)(loops.real, loops.terms)
    return {"free": free, **direct_terms(problem, loops.space, momentum_order)}


def without_loop(problem: Problem, orbital_order: int, momentum_order: int) -> dict[str, Real]:
    return direct_terms(problem, Space(problem.atom, orbital_order), momentum_order)


def partial_wave(problem: Problem, resolution: Resolution, multipole: Wave) -> dict[str, Real]:
    """A multipole's share of each term, with its errors."""
    wave = PartialWave(prepared(problem, resolution.orbital_order), multipole)
    return wave.refined(resolution.digits, resolution.corner_factor)
