"""Several requests in one run."""

from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeVar

from gscreen.catalogue import CATALOGUE
from gscreen.runs import Run
from gscreen.runs.side_by_side import side_by_side

__all__: list[str] = []

Outcome = TypeVar("Outcome")


def stage(executor: Executor, title: str) -> AbstractContextManager[Any]:
    """Name the work in the progress display, if there is one."""
    return executor.stage(title) if isinstance(executor, Run) else nullcontext()


def all_at_once(
    executor: Executor, pending: Sequence[Callable[[], Outcome]], commands: Collection[str]
) -> Iterator[Outcome]:
    """The outcomes in turn. The functions of `commands` are loaded first, while the workers start."""
    if pending and isinstance(executor, Run):
        executor.warm_up()
    for command in commands:
        CATALOGUE[command].load()
    return side_by_side(executor, pending)
