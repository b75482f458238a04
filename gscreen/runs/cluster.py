"""Workers on a Dask cluster. Only the client touches the store, so the workers need no shared disk."""

import concurrent.futures
import logging
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, InvalidStateError
from contextlib import suppress
from functools import cache, partial

import distributed

from gscreen.runs.kernels import one_blas_thread
from gscreen.runs.task import Arrays, Task
from nrqed.errors import InputError

__all__: list[str] = []

_CONNECT_SECONDS = 10
_CLIENT_LOGS = ("distributed.client", "distributed.utils", "distributed.batched")


_preparing = threading.Lock()


@cache
def _prepare_worker() -> None:
    one_blas_thread()


def _compute_on_worker(task: Task, description: str) -> Arrays:
    if task.describe() != description:
        raise InputError("a Dask worker has other code than this command; install one version on all of them")
    with _preparing:
        _prepare_worker()
    return task.compute()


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
        if not self._client.nthreads():
            report(f"the scheduler at {address} has no workers yet; waiting for them")

    def submit(self, task: Task, keep: Callable[[Arrays], None]) -> Future[Arrays]:
        future: Future[Arrays] = Future()
        try:
            remote = self._client.submit(partial(_compute_on_worker, task, task.describe()), pure=False)
        except distributed.client.ClosedClientError as error:
            raise self._lost() from error
        self._pending[future] = remote
        future.add_done_callback(self._forget)
        remote.add_done_callback(partial(self._deliver, future, keep))
        return future

    def shutdown(self, wait: bool, cancel_futures: bool) -> None:
        if wait and not cancel_futures:
            concurrent.futures.wait(list(self._pending))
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
                keep(arrays := remote.result())
            except distributed.KilledWorker:
                future.set_exception(ChildProcessError("a task killed every Dask worker that tried it"))
            except (CancelledError, distributed.comm.CommClosedError):
                future.set_exception(self._lost())
            except Exception as error:
                future.set_exception(error)
            else:
                future.set_result(arrays)

    def _forget(self, future: Future[Arrays]) -> None:
        self._pending.pop(future).release()
        if future.cancelled():
            future.set_running_or_notify_cancel()  # Wakes those who `wait` for it.

    def _lost(self) -> ConnectionError:
        return ConnectionError(
            f"lost the Dask scheduler at {self._address}; the same command resumes the run"
        )
