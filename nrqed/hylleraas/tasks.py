"""Threads over kernels that release the GIL, and the reports of their progress."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate
from numbers import Integral
from typing import TypeVar

from nrqed.errors import InputError
from nrqed.runtime.machine import usable_cores

__all__: list[str] = []

Item = TypeVar("Item")
Result = TypeVar("Result")
Progress = Callable[[str, float], None]


@dataclass(frozen=True)
class Team:
    """Where the work runs, and who hears of it. Results keep their order, so sums ignore `workers`."""

    workers: int = 1
    pool: ThreadPoolExecutor | None = None
    progress: Progress | None = None

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        return map(function, items) if self.pool is None else self.pool.map(function, items)

    def report(self, stage: str, fraction: float) -> None:
        if self.progress is not None:
            self.progress(stage, fraction)

    def run(
        self, stage: str, function: Callable[[Item], Result], items: list[Item], cost: Callable[[Item], int]
    ) -> list[Result]:
        """Map, and report the share of the cost that is done."""
        results, done = [], list(accumulate(cost(item) for item in items))
        self.report(stage, 0.0)
        for result in self.map(function, items):
            results.append(result)
            self.report(stage, done[len(results) - 1] / done[-1])
        return results


def checked_workers(workers: int | None) -> int:
    """None stands for all cores."""
    if workers is None:
        return usable_cores()
    if not (isinstance(workers, Integral) and workers >= 1):
        raise InputError(f"the number of workers must be a whole number of at least 1, not {workers!r}")
    return int(workers)


@contextmanager
def team_of(workers: int | None, progress: Progress | None = None) -> Iterator[Team]:
    """A team whose waiting tasks are dropped when the caller is interrupted."""
    workers = checked_workers(workers)
    pool = ThreadPoolExecutor(workers, thread_name_prefix="hylleraas") if workers > 1 else None
    try:
        yield Team(workers, pool, progress)
    finally:
        if pool is not None:
            pool.shutdown(cancel_futures=True)
