"""A problem's orbitals and self-energy loops, made once in a process for all of its tasks."""

import threading
from collections.abc import Mapping
from functools import lru_cache

from allorder.diagrams.loops import Loop, reduce_diagrams
from allorder.integration.problem import Problem

__all__: list[str] = []


class Loops:
    """The first thread that asks for a part makes it, while the others wait."""

    def __init__(self, problem: Problem, orbital_order: int) -> None:
        self.space = problem.space(orbital_order)
        self.terms = problem.terms
        self.first_smooth = problem.first_smooth
        self._problem = problem
        self._parts: dict[bool, Mapping[Loop, float]] = {}
        self._making = threading.Lock()

    def _part(self, imaginary: bool) -> Mapping[Loop, float]:
        if imaginary not in self._parts:
            with self._making:
                if imaginary not in self._parts:
                    self._parts[imaginary] = reduce_diagrams(
                        self._problem.diagrams("loop", self.space, imaginary)
                    )
        return self._parts[imaginary]

    @property
    def real(self) -> Mapping[Loop, float]:
        """The loops with the real part of the exchanged photon."""
        return self._part(imaginary=False)

    @property
    def imaginary(self) -> Mapping[Loop, float]:
        """The loops with its imaginary part, which matter only through the poles below the reference state."""
        return self._part(imaginary=True)


_remembered = lru_cache(maxsize=4)(Loops)
_looking_up = threading.Lock()


def prepared(problem: Problem, orbital_order: int) -> Loops:
    with _looking_up:
        return _remembered(problem, orbital_order)
