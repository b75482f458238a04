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
from collections.abc import Callable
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
_BYTES_PER_PROCESS = 0.5e9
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

    @property
    def is_usable(self) -> bool:
        waited = time.monotonic() - self._last_used
        return self._parent == os.getpid() and waited < IDLE_SECONDS / 2 and self._child.poll() is None

    def compute(self, order: Order, report: Callable[[str], None]) -> Arrays | None:
        orders, replies = cast("tuple[IO[bytes], IO[bytes]]", (self._child.stdin, self._child.stdout))
        pickle.dump(order, orders)
        orders.flush()
        reply: Reply
        while isinstance(reply := pickle.load(replies), str):
            report(reply)
        self._last_used = time.monotonic()
        return reply

    def end(self) -> None:
        if self._parent == os.getpid():  # A fork of this process must leave its workers alone.
            with suppress(OSError), self._child:
                self._child.kill()


_idle: list[_Process] = []


@atexit.register
def end_idle_processes() -> None:
    with suppress(IndexError):
        while True:
            _idle.pop().end()


def _any_process() -> _Process:
    with suppress(IndexError):
        while not (process := _idle.pop()).is_usable:
            process.end()
        return process
    return _Process()


class _Job(NamedTuple):
    order: Order
    future: "Future[Arrays]"
    done: Callable[[], None]
    compute_here: Callable[[], Arrays]


class Processes:
    """Up to `count` processes, each fed by a thread. Where one fails, its thread computes the tasks."""

    def __init__(self, count: int, report: Callable[[str], None]) -> None:
        self._most = max(1, min(count, int(available_bytes() / _BYTES_PER_PROCESS) + len(_idle)))
        self._report, self._said = report, set[str]()
        self._backlog: Backlog[_Job] = Backlog()
        self._changed = threading.Condition()
        self._feeders: list[threading.Thread] = []
        self._closed = False
        with self._changed:
            self._grow(FIRST_PROCESSES)

    def submit(
        self, order: Order, done: Callable[[], None], compute_here: Callable[[], Arrays]
    ) -> "Future[Arrays]":
        """`done` is called when a process has computed and stored the task, and `compute_here` when none can."""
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
        for feeder in self._feeders if wait else ():
            feeder.join()

    def _grow(self, count: int) -> None:
        while len(self._feeders) < min(count, self._most):
            self._feeders.append(threading.Thread(target=self._feed, name="gscreen-feeder", daemon=True))
            self._feeders[-1].start()

    def _say_once(self, message: str) -> None:
        with self._changed:
            if message not in self._said:
                self._said.add(message)
                self._report(message)

    def _next(self) -> _Job | None:
        with self._changed:
            self._changed.wait_for(lambda: self._backlog or self._closed)
            return self._backlog.take(threading.get_ident()) if self._backlog else None

    def _feed(self) -> None:
        process = self._started()
        while job := self._next():
            if not job.future.set_running_or_notify_cancel():
                continue
            if process and not process.is_usable:
                process.end()
                process = self._started()
            try:
                arrays = process.compute(job.order, self._say_once) if process else None
            except (OSError, EOFError, pickle.PickleError):
                self._say_once("a worker process has ended; a thread takes its place")
                assert process
                process.end()
                process = arrays = None
            try:
                if arrays is None:
                    arrays = job.compute_here()
                else:
                    job.done()
            except BaseException as error:
                job.future.set_exception(error)
            else:
                job.future.set_result(arrays)
        if process:
            _idle.append(process)

    def _started(self) -> _Process | None:
        try:
            return _any_process()
        except OSError as error:
            self._say_once(f"cannot start a worker process ({error.strerror}); a thread takes its place")
            return None
