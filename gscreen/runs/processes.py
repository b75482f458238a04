"""Workers on this machine, for the engine's own tasks. Threads alone would queue for Python's lock."""

import pickle
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import NamedTuple

from gscreen.runs.backlog import Backlog
from gscreen.runs.subprocesses import (
    FIRST_PROCESSES,
    WorkerProcess,
    affordable,
    keep_for_later,
    ready_process,
)
from gscreen.runs.task import Arrays, Order

__all__: list[str] = []

# After the first ones, a process is not worth its start until this many tasks wait for each.
TASKS_PER_PROCESS = 3
MOST_BESIDE_OWN = 8  # With more workers, this process only hands out the tasks.
# A process idles while its feeder waits for Python's lock, which is handed over only every 5 ms by default.
_SWITCH_SECONDS = 2e-4
_LOST = (OSError, EOFError, pickle.PickleError)


class _Job(NamedTuple):
    order: Order
    future: "Future[Arrays]"
    done: Callable[[], None]
    compute_here: Callable[[], Arrays]


class Processes:
    """`count` workers, each a thread that feeds a process. Where a process fails, its thread computes the tasks.

    The first worker computes in this process, so that a short run never waits for another to start.
    """

    def __init__(self, count: int, report: Callable[[str], None]) -> None:
        self._most = affordable(count)
        self._report = report
        self._backlog: Backlog[_Job] = Backlog()
        self._changed = threading.Condition()
        self._feeders = self._running = 0
        self._closed = False
        self._usual_switch = sys.getswitchinterval()
        sys.setswitchinterval(min(self._usual_switch, _SWITCH_SECONDS))
        with self._changed:
            self._grow(FIRST_PROCESSES)

    def submit(
        self, order: Order, done: Callable[[], None], compute_here: Callable[[], Arrays]
    ) -> "Future[Arrays]":
        """`done` is called when a process has computed and stored the task, and `compute_here` in its place."""
        future: Future[Arrays] = Future()
        with self._changed:
            if self._closed:
                raise RuntimeError("cannot submit a task after shutdown")
            self._backlog.add(order.task.arguments[:1], _Job(order, future, done, compute_here))
            self._grow(len(self._backlog) // TASKS_PER_PROCESS)
            self._changed.notify()
        return future

    def shutdown(self, wait: bool, cancel_futures: bool) -> None:
        # Of runs that overlap, the first has the usual interval, and it may end before the others.
        sys.setswitchinterval(max(self._usual_switch, sys.getswitchinterval()))
        with self._changed:
            self._closed = True
            while cancel_futures and self._backlog:
                future = self._backlog.take(None).future
                future.cancel()
                future.set_running_or_notify_cancel()  # Wakes those who `wait` for it.
            self._changed.notify_all()
            self._changed.wait_for(lambda: not (wait and (self._backlog or self._running)))

    def _grow(self, count: int) -> None:
        while self._feeders < min(count, self._most):
            threading.Thread(
                target=self._feed, args=(self._feeders == 0,), name="gscreen-feeder", daemon=True
            ).start()
            self._feeders += 1

    def _jobs(self) -> Iterator[_Job]:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._backlog or self._closed)
                if not self._backlog:
                    return
                job = self._backlog.take(threading.get_ident())
                self._running += 1
            if job.future.set_running_or_notify_cancel():
                yield job
            with self._changed:
                self._running -= 1
                if self._closed:
                    self._changed.notify_all()

    def _feed(self, is_first: bool) -> None:
        process = None if is_first else self._started()
        for job in self._jobs():
            if is_first and self._feeders > MOST_BESIDE_OWN:
                process, is_first = self._started(), False
            if process and not process.is_usable:
                process.close()
                process = self._started()
            arrays = None
            if process:
                try:
                    arrays = process.compute(job.order, self._report)
                except _LOST as error:
                    self._report(_replaced("has ended", error))
                    process.close()
                    process = None
            _finish(job, arrays)
        if process:
            keep_for_later(process)

    def _started(self) -> WorkerProcess | None:
        try:
            return ready_process()
        except _LOST as error:
            if isinstance(error, TimeoutError) or not self._closed:
                self._report(_replaced("did not start", error))
            return None


def _replaced(what_happened: str, error: Exception) -> str:
    cause = f"was ended, since {error}" if isinstance(error, TimeoutError) else what_happened
    return f"a worker process {cause}; a thread takes its place"


def _finish(job: _Job, arrays: Arrays | None) -> None:
    try:
        if arrays is None:
            arrays = job.compute_here()
        else:
            job.done()
    except BaseException as error:
        job.future.set_exception(error)
    else:
        job.future.set_result(arrays)
