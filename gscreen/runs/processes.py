"""Worker processes on this machine, for the engine's own tasks. Threads alone would queue for Python's lock.

They are plain subprocesses: `multiprocessing` would import the user's script again, or fork a process with threads.
An idle one waits a minute for the next run, so a script that calls gscreen many times starts them once.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from typing import IO, NamedTuple, cast

from gscreen.runs.backlog import Backlog
from gscreen.runs.task import Arrays
from gscreen.runs.worker import IDLE_SECONDS, Order, Reply
from nrqed.runtime.machine import available_bytes

__all__: list[str] = []

# So many start at once. Further ones are not worth their start until this many tasks wait for each.
FIRST_PROCESSES = 8
TASKS_PER_PROCESS = 3
MOST_BESIDE_OWN = 8  # With more workers, this process only hands out the tasks.
_BYTES_PER_PROCESS = 0.5e9
_LOST = (OSError, EOFError, pickle.PickleError)
_MAIN = "import sys; sys.path[:] = sys.argv[1:]; from gscreen.runs.worker import serve; serve()"
_ONE_BLAS_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class _Process:
    def __init__(self) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-c", _MAIN, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_BLAS_THREAD,
        )
        self._last_used, self._parent = time.monotonic(), os.getpid()
        self._orders, self._replies = cast("tuple[IO[bytes], ...]", (self._child.stdin, self._child.stdout))

    @property
    def is_usable(self) -> bool:
        waited = time.monotonic() - self._last_used
        return self._parent == os.getpid() and waited < IDLE_SECONDS / 2 and self._child.poll() is None

    def wait_until_ready(self) -> None:
        pickle.load(self._replies)
        self._last_used = time.monotonic()

    def compute(self, order: Order, report: Callable[[str], None]) -> Arrays | None:
        pickle.dump(order, self._orders)
        self._orders.flush()
        reply: Reply
        while isinstance(reply := pickle.load(self._replies), str):
            report(reply)
        self._last_used = time.monotonic()
        return reply

    def close(self) -> None:
        if self._parent == os.getpid():  # A fork of this process must leave its workers alone.
            self._child.kill()
            self._child.wait()
        for pipe in (self._orders, self._replies):
            with suppress(OSError):
                pipe.close()


_idle: list[_Process] = []


@atexit.register
def end_idle_processes() -> None:
    with suppress(IndexError):
        while True:
            _idle.pop().close()


def _ready_process() -> _Process:
    with suppress(IndexError):
        while not (process := _idle.pop()).is_usable:
            process.close()
        return process
    process = _Process()
    try:
        process.wait_until_ready()
    except BaseException:
        process.close()
        raise
    return process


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
        self._most = min(count, 1 + len(_idle) + int(available_bytes() / _BYTES_PER_PROCESS))
        self._report = report
        self._backlog: Backlog[_Job] = Backlog()
        self._changed = threading.Condition()
        self._feeders = self._running = 0
        self._closed = False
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
                except _LOST:
                    self._report("a worker process has ended; a thread takes its place")
                    process.close()
                    process = None
            _finish(job, arrays)
        if process:
            _idle.append(process)

    def _started(self) -> _Process | None:
        try:
            return _ready_process()
        except _LOST:
            if not self._closed:
                self._report("a worker process did not start; a thread takes its place")
            return None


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
