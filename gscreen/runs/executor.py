"""The executor that every calculation submits its tasks to."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from gscreen.runs.processes import Processes
from gscreen.runs.progress import Reporter, Stage
from gscreen.runs.store import Store, default_folder
from gscreen.runs.subprocesses import start_ahead
from gscreen.runs.task import Arrays, Description, Order, Task
from gscreen.runs.vigil import Vigil
from nrqed.errors import InputError
from nrqed.runtime.machine import usable_cores

__all__: list[str] = []


class Workers(Protocol):
    def submit(self, task: Task, keep: Callable[[Arrays], None]) -> Future[Arrays]:
        """Compute a task, and hand its result to `keep` before the future has it."""

    def shutdown(self, wait: bool, cancel_futures: bool) -> None: ...


class Threads:
    """Workers in this process. The kernels release the GIL."""

    def __init__(self, count: int) -> None:
        from gscreen.runs.kernels import one_blas_thread

        self._blas = one_blas_thread()
        # A BLAS built on OpenMP keeps its limit for each thread apart.
        self._pool = ThreadPoolExecutor(count, "gscreen", initializer=one_blas_thread)

    def submit(self, task: Task, keep: Callable[[Arrays], None]) -> Future[Arrays]:
        def compute() -> Arrays:
            keep(arrays := task.compute())
            return arrays

        return self._pool.submit(compute)

    def shutdown(self, wait: bool, cancel_futures: bool) -> None:
        self._pool.shutdown(wait, cancel_futures=cancel_futures)
        self._blas.restore_original_limits()


class Run(Executor):
    """A `concurrent.futures.Executor` that keeps each finished task, and never computes it again.

    Use it in a `with` block, and pass it as `executor` to any calculation. A task is a pure function that
    returns a dict of numpy arrays. One whose arguments or code cannot be fingerprinted is computed, but not kept.

    workers: the number of cores to use; by default, all that are usable.
    processes: whether the engine's tasks may run in further processes. Your own always run in threads.
    scheduler: the address of a Dask scheduler, to use in place of this machine.
    store: a folder for finished tasks; True for one in the user's cache folder; False for none.
    fresh: compute every task, and replace what is stored.
    progress: show progress on standard error. Trouble with the store is reported there in any case.

    docs/reference/runs.md has examples.
    """

    def __init__(
        self,
        *,
        workers: int | None = None,
        processes: bool = True,
        scheduler: str | None = None,
        store: str | os.PathLike[str] | bool = True,
        fresh: bool = False,
        progress: bool = False,
    ) -> None:
        if workers is not None and workers < 1:
            raise InputError(f"the number of workers must be at least 1, not {workers}")
        if workers is not None and scheduler is not None:
            raise InputError("--workers does not apply with --scheduler: the cluster has its own workers")
        self.fresh = fresh
        self.scheduler = scheduler
        self.threads = workers or usable_cores()
        self._progress = Reporter(progress)
        self._vigil = Vigil(self._progress.notice)
        self._announces = progress
        folder = default_folder() if store is True else store
        self._folder = Path(folder).expanduser().absolute() if folder else None
        self._store = self._folder and Store(self._folder, self._progress.notice)
        self._uses_processes = processes and scheduler is None and self.threads > 1
        self._processes: Processes | None = None
        self._stages: dict[int, Stage] = {}  # by the thread that opened it
        self._outside_stages = Stage("gscreen")
        self._workers: Workers | None = None  # Started by the first task that is not in the store.
        self._lock = threading.Lock()
        self._first_gap = threading.Lock()  # Taken once and never released.
        self._closed = False
        self._cleanup = ExitStack()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """A future for fn(*args, **kwargs), which is read from the store if it is there."""
        self._require_open()
        self._listen_for_compilation()
        task = Task(fn, args, tuple(sorted(kwargs.items())))
        description = task.describe()
        resumable = not (self.fresh or description.gap)
        stored = self._store.load(description.text) if self._store and resumable else None
        stage = self._stages.get(threading.get_ident(), self._outside_stages)
        if stored is None:
            return self._vigil.watch(self._compute(task, description, stage))
        self._progress.submitted(stage)
        self._progress.finished(stage, resumed=True)
        future: Future[Arrays] = Future()
        future.set_result(stored)
        return future

    def warm_up(self) -> None:
        """Start the worker processes now, so that they load the engine while this process does."""
        with self._lock:
            if self._uses_processes and self._processes is None:
                start_ahead(self.threads)

    def notice(self, message: str) -> None:
        """A line on standard error that does not break the progress bar."""
        self._progress.notice(message)

    @contextmanager
    def stage(self, label: str) -> Iterator[None]:
        """Count the tasks of a block on their own, under a label such as the ion's name."""
        self._progress.end(self._outside_stages)
        self._outside_stages = Stage("gscreen")
        stage = self._stages[threading.get_ident()] = Stage(label)
        try:
            yield
        finally:
            self._stages.pop(threading.get_ident(), None)
            self._progress.end(stage)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the run, as leaving its `with` block does."""
        with self._lock:
            self._closed = True
        with self._cleanup:
            self._cleanup.callback(self._progress.end_all)
            if self._processes:
                self._processes.shutdown(wait, cancel_futures)
            if self._workers:
                self._workers.shutdown(wait, cancel_futures)

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        """After an error or Ctrl-C, drop the tasks that have not begun and do not wait for the others."""
        self.shutdown(wait=kind is None, cancel_futures=kind is not None)

    def _compute(self, task: Task, description: Description, stage: Stage) -> Future[Arrays]:
        keep, workers = partial(self._keep, task, description, stage), self._started_workers()
        self._progress.submitted(stage)
        if not (self._uses_processes and description.is_the_engines):
            return workers.submit(task, keep)
        order, done = (
            Order(task, description, self._folder),
            partial(self._progress.finished, stage, False),
        )
        return self._started_processes().submit(order, done, lambda: workers.submit(task, keep).result())

    def _keep(self, task: Task, description: Description, stage: Stage, arrays: Arrays) -> None:
        if self._store:
            gap = description.gap
            if not gap and task.describe().text != description.text:
                gap = "something that a task depends on changed while it ran"
            if not gap:
                self._store.save(description.text, arrays)
            elif self._first_gap.acquire(blocking=False):
                self.notice(f"results are computed but not stored, since {gap}")
        self._progress.finished(stage, resumed=False)

    def _listen_for_compilation(self) -> None:
        """This loads numba, so it waits until there is work: bad input is refused without it."""
        with self._lock:
            if self._announces:
                from gscreen.runs.kernels import announce_compilation

                self._cleanup.enter_context(announce_compilation(self._progress.notice))
                self._announces = False

    def _require_open(self) -> None:
        if self._closed:
            raise RuntimeError("cannot submit a task to a run that has ended")

    def _started_processes(self) -> Processes:
        with self._lock:
            self._require_open()
            self._processes = self._processes or Processes(self.threads, self._progress.notice)
            return self._processes

    def _started_workers(self) -> Workers:
        with self._lock:
            self._require_open()
            if self._workers is None:
                self._workers = Threads(self.threads) if self.scheduler is None else self._connect()
            return self._workers

    def _connect(self) -> Workers:
        try:
            from gscreen.runs.cluster import Cluster
        except ModuleNotFoundError as error:
            raise InputError("--scheduler needs Dask: install gscreen with its extra, [cluster]") from error
        return Cluster(str(self.scheduler), self._progress.notice)
