"""Workers on a Dask cluster. Only the client touches the store, so the workers need no shared disk."""

import concurrent.futures
import logging
import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, InvalidStateError
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import cloudpickle
import distributed

from gscreen.runs.kernels import one_blas_thread
from gscreen.runs.task import OTHER_CODE, Arrays, Description, Task
from nrqed.errors import InputError

__all__: list[str] = []

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_COUNTS = 2.0  # of the workers
_KILLED = (
    "every Dask worker that tried a task died, perhaps at a batch system's limit of time or memory; "
    "the same command resumes the run"
)
_CLIENT_LOGS = ("distributed.client", "distributed.utils", "distributed.batched")


_preparing = threading.Lock()


@cache
def _prepare_worker() -> None:
    one_blas_thread()


def _compute_on_worker(task: Task, description: Description) -> Arrays:
    with _preparing:
        _prepare_worker()
    return task.compute_for(description)


@dataclass(frozen=True)
class _Parcel:
    """Unpickling this computes the task, so Dask is asked only to call `pickle.loads` on some bytes.

    Were Dask to unpickle the task itself, the scheduler would need gscreen, and a worker without it would hang.
    """

    task: Task

    def __reduce__(self) -> tuple[Any, ...]:
        return _compute_on_worker, (self.task, self.task.describe())


def _packed(task: Task) -> bytes:
    try:
        return cloudpickle.dumps(_Parcel(task))
    except (pickle.PicklingError, TypeError, ValueError) as error:
        raise InputError(f"a task cannot be sent to a Dask worker ({error}); run it on threads") from error


class Cluster:
    def __init__(self, address: str, report: Callable[[str], None]) -> None:
        self._address = address
        self._pending: dict[Future[Arrays], distributed.Future] = {}
        if not address.strip():
            raise InputError("the address of the Dask scheduler is empty")
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
        # The client logs a traceback for a lost connection, which `_lost` says in one line.
        self._log_levels = {log: log.level for log in map(logging.getLogger, _CLIENT_LOGS)}
        for log in self._log_levels:
            log.setLevel(logging.CRITICAL)
        if not (has_workers := bool(self._client.nthreads())):
            report(f"the scheduler at {address} has no workers yet; waiting for them")
        self._ended, self._fetching = threading.Event(), threading.Lock()
        threading.Thread(target=self._watch, args=(report, has_workers), daemon=True).start()

    def submit(self, task: Task, keep: Callable[[Arrays], None]) -> Future[Arrays]:
        future: Future[Arrays] = Future()
        parcel = _packed(task)
        try:
            remote = self._client.submit(pickle.loads, parcel, pure=False)
        except Exception as error:  # Older versions of Dask have no class for a closed client.
            if self._client.status == "running":
                raise
            raise self._lost() from error
        self._pending[future] = remote
        future.add_done_callback(self._forget)
        remote.add_done_callback(partial(self._deliver, future, keep))
        return future

    def shutdown(self, wait: bool, cancel_futures: bool) -> None:
        if wait and not cancel_futures:
            concurrent.futures.wait(list(self._pending))
        self._ended.set()
        if self._fetching.acquire(timeout=_CONNECT_SECONDS):
            self._fetching.release()
        for future in list(self._pending):
            future.cancel()
        with suppress(OSError):
            self._client.close(timeout=2)
        for log, level in self._log_levels.items():
            log.setLevel(level)

    def _deliver(
        self, future: Future[Arrays], keep: Callable[[Arrays], None], remote: distributed.Future
    ) -> None:
        with suppress(InvalidStateError):  # The future was cancelled meanwhile.
            try:
                keep(arrays := self._fetch(remote))
            except distributed.KilledWorker:
                future.set_exception(ChildProcessError(_KILLED))
            except (CancelledError, distributed.comm.CommClosedError):
                if not self._ended.is_set():  # Else `shutdown` cancels the future.
                    future.set_exception(self._lost())
            except ImportError as error:
                advice = "install gscreen, and any module of your own, on every worker"
                future.set_exception(InputError(f"a Dask worker cannot import a task ({error}); {advice}"))
            except AttributeError as error:
                unpickling = str(error).startswith("Can't get attribute")
                future.set_exception(InputError(f"{OTHER_CODE} ({error})") if unpickling else error)
            except Exception as error:
                future.set_exception(error)
            else:
                future.set_result(arrays)

    def _fetch(self, remote: distributed.Future) -> Arrays:
        """`shutdown` waits for this. A fetch from a client that closes never returns, and would hang the exit."""
        with self._fetching:
            if self._ended.is_set():
                raise CancelledError
            return remote.result()

    def _watch(self, report: Callable[[str], None], had_workers: bool) -> None:
        """Say so whenever the last worker has gone. A batch system may yet start another, so the run waits."""
        while not self._ended.wait(_SECONDS_BETWEEN_COUNTS):
            try:
                has_workers = bool(self._client.nthreads())
            except Exception:  # It is busy, or else lost, which the tasks report.
                continue
            if had_workers and not has_workers:
                now = time.strftime("%H:%M:%S")  # A notice is given only once, and this may happen again.
                report(
                    f"the scheduler at {self._address} has lost its last worker at {now}; waiting for another"
                )
            had_workers = has_workers

    def _forget(self, future: Future[Arrays]) -> None:
        self._pending.pop(future).release()
        if future.cancelled():
            future.set_running_or_notify_cancel()  # Wakes those who `wait` for it.

    def _lost(self) -> ConnectionError:
        return ConnectionError(
            f"lost the Dask scheduler at {self._address}; the same command resumes the run"
        )
