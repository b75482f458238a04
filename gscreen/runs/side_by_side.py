"""Several calculations at once, so that no core waits while one of them ends or begins."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from itertools import islice
from typing import TypeVar

from gscreen.runs.executor import Run

__all__: list[str] = []

Outcome = TypeVar("Outcome")
_ON_A_CLUSTER = 32  # whose size may change at any time


def most_at_once(workers: int) -> int:
    return 2 * workers


def side_by_side(executor: Executor, calculations: Iterable[Callable[[], Outcome]]) -> Iterator[Outcome]:
    """The outcomes in turn. Each calculation gets a thread, which only submits its tasks and waits for them.

    Load their modules first: libraries can fail when two threads import them at once.
    """
    if not isinstance(executor, Run) or (executor.threads == 1 and executor.scheduler is None):
        yield from (calculation() for calculation in calculations)
        return
    width = most_at_once(executor.threads) if executor.scheduler is None else _ON_A_CLUSTER
    drivers, waiting = ThreadPoolExecutor(width, "gscreen-driver"), iter(calculations)
    running: deque[Future[Outcome]] = deque()
    try:
        while True:
            running.extend(map(drivers.submit, islice(waiting, width - len(running))))
            if not running:
                return
            yield running.popleft().result()
    finally:
        drivers.shutdown(wait=False, cancel_futures=True)
