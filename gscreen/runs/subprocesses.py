"""The start and the end of worker processes. This loads no numerical library, so that a command can begin with it.

They are plain subprocesses: `multiprocessing` would import the user's script again, or fork a process with threads.
An idle one waits a minute for the next run, so a script that calls gscreen many times starts them once.
"""

import atexit
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, TYPE_CHECKING, cast

from nrqed.runtime.machine import available_bytes, usable_cores

if TYPE_CHECKING:
    from gscreen.runs.task import Arrays
    from gscreen.runs.worker import Order, Reply

__all__: list[str] = []

IDLE_SECONDS = 60.0  # after which a process ends by itself
FIRST_PROCESSES = 8  # So many workers start at once, this process included.
_BYTES_PER_PROCESS = 0.5e9
_MAIN = "import sys; sys.path[:] = sys.argv[1:]; from gscreen.runs.worker import serve; serve()"
_ONE_BLAS_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class WorkerProcess:
    def __init__(self) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-c", _MAIN, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_BLAS_THREAD,
        )
        self._is_ready, self._last_used, self._parent = False, time.monotonic(), os.getpid()
        self._orders, self._replies = cast("tuple[IO[bytes], ...]", (self._child.stdin, self._child.stdout))

    @property
    def is_usable(self) -> bool:
        waited = time.monotonic() - self._last_used
        return self._parent == os.getpid() and waited < IDLE_SECONDS / 2 and self._child.poll() is None

    def wait_until_ready(self) -> None:
        if not self._is_ready:
            pickle.load(self._replies)
            self._is_ready, self._last_used = True, time.monotonic()

    def compute(self, order: "Order", report: Callable[[str], None]) -> "Arrays | None":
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


_idle: list[WorkerProcess] = []


@atexit.register
def end_idle_processes() -> None:
    with suppress(IndexError):
        while True:
            _idle.pop().close()


def ready_process() -> WorkerProcess:
    try:
        while not (process := _idle.pop()).is_usable:
            process.close()
    except IndexError:
        process = WorkerProcess()
    try:
        process.wait_until_ready()
    except BaseException:
        process.close()
        raise
    return process


def keep_for_later(process: WorkerProcess) -> None:
    _idle.append(process)


def affordable(workers: int) -> int:
    """How many of so many workers, this process included, can be had."""
    if getattr(sys, "frozen", False):  # A bundled program would start itself as a worker.
        return 1
    return min(workers, 1 + len(_idle) + int(available_bytes() / _BYTES_PER_PROCESS))


def start_ahead() -> None:
    """Start the processes of a run on all cores, so that they import the engine while this process does."""
    with suppress(OSError):  # The run tries again, and reports it.
        for _ in range(affordable(min(usable_cores(), FIRST_PROCESSES)) - 1 - len(_idle)):
            _idle.append(WorkerProcess())
