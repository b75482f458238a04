"""A problem's orbitals and loops, made once in a process for all of its tasks."""

import threading
from collections.abc import Hashable, Iterable, Mapping
from functools import lru_cache
from typing import Protocol

from allorder.diagrams.loops import Diagram, Loop, reduce_diagrams
from allorder.orbitals.atom import Binding
from allorder.orbitals.space import Space

__all__: list[str] = []


class Problem(Hashable, Protocol):
    """What to compute, as a frozen dataclass. Its diagrams and its terms without a loop add up to `terms`."""

    @property
    def atom(self) -> Binding: ...

    @property
    def terms(self) -> tuple[str, ...]: ...

    def diagrams(self, space: Space, imaginary: bool) -> Iterable[Diagram]:
        """The self-energy loops, for the real or the imaginary part of the exchanged photon."""

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]: ...


class Loops:
    """The first thread that asks for a part makes it, while the others wait."""

    def __init__(self, problem: Problem, orbital_order: int) -> None:
        self.space = Space(problem.atom, orbital_order)
        self.terms = problem.terms
        self._problem = problem
        self._parts: dict[bool, Mapping[Loop, float]] = {}
        self._making = threading.Lock()

    def _part(self, imaginary: bool) -> Mapping[Loop, float]:
        if imaginary not in self._parts:
            with self._making:
                if imaginary not in self._parts:
                    self._parts[imaginary] = reduce_diagrams(self._problem.diagrams(self.space, imaginary))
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
