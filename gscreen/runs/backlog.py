"""Which waiting task a worker takes next.

The tasks of one problem share its orbitals, which each process must make once. So a process keeps to its problem,
and joins another's only when none is left unattended. Within a problem, tasks keep their order.
"""

from collections import Counter, deque
from collections.abc import Hashable
from typing import Generic, TypeVar

__all__: list[str] = []

Item = TypeVar("Item")


class Backlog(Generic[Item]):
    def __init__(self) -> None:
        self._waiting: dict[Hashable, deque[Item]] = {}
        self._last_problem: dict[Hashable, Hashable] = {}
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(self, problem: Hashable, item: Item) -> None:
        self._waiting.setdefault(problem, deque()).append(item)
        self._count += 1

    def take(self, worker: Hashable) -> Item:
        if worker not in self._last_problem or self._last_problem[worker] not in self._waiting:
            self._last_problem[worker] = self._neediest()
        problem = self._last_problem[worker]
        item = self._waiting[problem].popleft()
        if not self._waiting[problem]:
            del self._waiting[problem]
        self._count -= 1
        return item

    def _neediest(self) -> Hashable:
        crews = Counter(self._last_problem.values())
        for problem in self._waiting:
            if not crews[problem]:
                return problem
        return max(self._waiting, key=lambda problem: len(self._waiting[problem]) / (crews[problem] + 1))
