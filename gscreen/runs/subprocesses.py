"""The start and the end of worker processes.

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
from contextlib import contextmanager, suppress
from typing import IO, TYPE_CHECKING, cast

from nrqed.runtime.machine import available_bytes

if TYPE_CHECKING:
    from gscreen.runs.task import Arrays, Order, Reply

__all__: list[str] = []

IDLE_SECONDS = 60.0  # after which a process ends by itself
STUCK_SECONDS = 90  # for which a process may owe a reply and use no processor time
_LOOKS = 10  # in that time. They are counted, since a clock would run on while the whole job is suspended.
FIRST_PROCESSES = 8  # So many workers start at once, this process included.
_BYTES_PER_PROCESS = 0.5e9
_MAIN = (
    "import sys; sys.path[:] = sys.argv[2:]; from gscreen.runs.worker import serve; serve(float(sys.argv[1]))"
)
# Apple's Accelerate reads its variable as it loads, and cannot be limited later as the others can.
ACCELERATE_THREADS = "VECLIB_MAXIMUM_THREADS"
_ONE_BLAS_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", ACCELERATE_THREADS), "1"
)


def _processor_seconds(pid: int) -> float | None:
    """With those of its children: on Windows, the Python of a virtual environment only starts the real one."""
    import psutil

    with suppress(psutil.Error):
        process = psutil.Process(pid)
        return sum(sum(each.cpu_times()[:2]) for each in (process, *process.children(recursive=True)))
    return None


class WorkerProcess:
    def __init__(self) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-c", _MAIN, str(IDLE_SECONDS), *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_BLAS_THREAD,
        )
        self._is_ready, self._last_used, self._parent = False, time.monotonic(), os.getpid()
        self._orders, self._replies = cast("tuple[IO[bytes], ...]", (self._child.stdin, self._child.stdout))
        self._owes_reply, self._closed = False, threading.Event()
        threading.Thread(target=self._end_if_stuck, name="gscreen-watchdog", daemon=True).start()

    @property
    def is_usable(self) -> bool:
        waited = time.monotonic() - self._last_used
        return self._parent == os.getpid() and waited < IDLE_SECONDS / 2 and self._child.poll() is None

    def wait_until_ready(self) -> None:
        if not self._is_ready:
            with self._watched():
                pickle.load(self._replies)
            self._is_ready, self._last_used = True, time.monotonic()

    def compute(self, order: "Order", report: Callable[[str], None]) -> "Arrays | None":
        reply: Reply
        with self._watched():
            pickle.dump(order, self._orders)
            self._orders.flush()
            while isinstance(reply := pickle.load(self._replies), str):
                report(reply)
        self._last_used = time.monotonic()
        return reply

    @contextmanager
    def _watched(self) -> Iterator[None]:
        self._owes_reply = True
        try:
            yield
        except (OSError, EOFError) as error:
            if self._closed.is_set():
                raise TimeoutError(f"it did nothing for {STUCK_SECONDS:g} s") from error
            raise
        finally:
            self._owes_reply = False

    def _end_if_stuck(self) -> None:
        """A task may take any time, but it keeps a core busy. Killing the process ends the wait for its pipe."""
        used, idle_looks = None, 0
        while not self._closed.wait(STUCK_SECONDS / _LOOKS) and self._child.poll() is None:
            before, used = used, _processor_seconds(self._child.pid) if self._owes_reply else None
            idle_looks = idle_looks + 1 if used is not None and used == before else 0
            if idle_looks == _LOOKS:
                self._closed.set()
                self._child.kill()

    def close(self) -> None:
        if self._parent == os.getpid():  # A fork of this process must leave its workers alone.
            self._closed.set()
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


def start_ahead(workers: int) -> None:
    """Start the processes of a run, so that they import the engine while this one does."""
    with suppress(OSError):  # The run tries again, and reports it.
        for _ in range(affordable(min(workers, FIRST_PROCESSES)) - 1 - len(_idle)):
            _idle.append(WorkerProcess())
