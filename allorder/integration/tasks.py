"""The independent tasks of a calculation: pure functions of frozen inputs that return plain arrays."""

from allorder.diagrams.loop_rings import Wave
from allorder.free.terms import FreeTerms
from allorder.integration.loops import prepared
from allorder.integration.partial_wave import PartialWave
from allorder.integration.problem import Problem
from allorder.integration.resolutions import Resolution
from allorder.numerics.arrays import Real
from allorder.orbitals.space import Space

__all__: list[str] = []

_UEHLING_ORDER = 4  # above the momentum order: the integrals are one-dimensional


def direct_terms(problem: Problem, space: Space, momentum_order: int) -> dict[str, Real]:
    return {"direct": problem.in_order(problem.without_loop(space, momentum_order + _UEHLING_ORDER))}


def momentum_space(problem: Problem, orbital_order: int, momentum_order: int) -> dict[str, Real]:
    """All that is not a partial wave."""
    loops = prepared(problem, orbital_order)
    free = FreeTerms(loops.space, momentum_order)(loops.real, loops.terms)
    return {"free": free, **direct_terms(problem, loops.space, momentum_order)}


def without_loop(problem: Problem, orbital_order: int, momentum_order: int) -> dict[str, Real]:
    return direct_terms(problem, problem.space(orbital_order), momentum_order)


def partial_wave(problem: Problem, resolution: Resolution, multipole: Wave) -> dict[str, Real]:
    """A multipole's share of each term, with its errors."""
    wave = PartialWave(prepared(problem, resolution.orbital_order), multipole)
    return wave.refined(resolution.digits, resolution.corner_factor)
