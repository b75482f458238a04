"""The independent tasks of a calculation: pure functions of frozen inputs that return plain arrays."""

import threading
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np

from allorder.arrays import Real
from allorder.atom import Binding
from allorder.diagrams import Diagram, reduce_diagrams
from allorder.free.terms import FreeTerms
from allorder.partial_wave import Loops, PartialWave
from allorder.rings import Wave
from allorder.space import Space

__all__: list[str] = []

_COARSER_DIGITS = 1.0


class Problem(Hashable, Protocol):
    """What to compute, as a frozen dataclass. Its diagrams and its terms without a loop add up to `terms`."""

    @property
    def atom(self) -> Binding: ...

    @property
    def terms(self) -> tuple[str, ...]: ...

    def diagrams(self, space: Space, imaginary: bool) -> Iterable[Diagram]:
        """The self-energy loops, for the real or the imaginary part of the exchanged photon."""

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]: ...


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


class _Preparation:
    """Made by the first thread that asks for it, while the others wait."""

    def __init__(self, problem: Problem, orbital_order: int) -> None:
        self._problem = problem
        self._orbital_order = orbital_order
        self._lock = threading.Lock()
        self._loops: Loops | None = None

    def loops(self) -> Loops:
        with self._lock:
            if self._loops is None:
                space = Space(self._problem.atom, self._orbital_order)
                real, imaginary = (
                    reduce_diagrams(self._problem.diagrams(space, part)) for part in (False, True)
                )
                self._loops = Loops(space, real, imaginary, self._problem.terms)
            return self._loops


_preparation = lru_cache(maxsize=4)(_Preparation)


def prepared(problem: Problem, orbital_order: int) -> Loops:
    """The orbitals and loops, made once in a process for all of a problem's tasks."""
    return _preparation(problem, orbital_order).loops()


def momentum_space(problem: Problem, orbital_order: int, momentum_order: int) -> dict[str, Real]:
    """All that is not a partial wave."""
    space, real, _, terms = prepared(problem, orbital_order)
    direct = problem.without_loop(space, momentum_order)
    return {
        "free": FreeTerms(space, momentum_order)(real, terms),
        "direct": np.array([direct.get(term, 0.0) for term in terms]),
    }


def partial_wave(problem: Problem, resolution: Resolution, J: int) -> dict[str, Real]:
    """The multipole J of each term, with what refining the radial grid and the contour, each alone, changed."""
    loops = prepared(problem, resolution.orbital_order)
    fine, coarse = resolution.digits, resolution.digits - _COARSER_DIGITS
    start, radial, contour, size = np.zeros((4, len(loops.terms)))
    for magnetic in (False, True) if J else (False,):
        wave = PartialWave(loops, Wave(J, magnetic))
        grid = wave.grid(coarse)
        rough, _ = wave.integrals(grid, coarse, resolution.corner_factor)
        finer_grid, _ = wave.integrals(wave.grid(fine), coarse, resolution.corner_factor)
        finer_contour, sizes = wave.integrals(grid, fine, resolution.corner_factor)
        start += rough
        radial += finer_grid - rough
        contour += finer_contour - rough
        size += sizes
    return {"value": start + radial + contour, "radial": radial, "contour": contour, "size": size}
