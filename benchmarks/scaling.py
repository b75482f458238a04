"""How `screening` scales with the cores and with the number of ions.

    python benchmarks/scaling.py

The figures for two cores and for long lists are measured. Those for more cores are a SIMULATION: the tasks are timed on
one core, and replayed through the executor's own queue. In it, the workers have started, each makes an ion's orbitals
for itself, and one lock serves all that the main process does. Cores do not slow each other, which real ones do.
It takes about eight minutes, and wants an idle machine.
"""

import heapq
import itertools
import math
import pickle
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import Any, NamedTuple

from commands import ROOT, gigabytes
from commands import seconds as command_seconds

import gscreen
from allorder.integration.loops import prepared
from gscreen.display.text import render
from gscreen.runs.backlog import Backlog
from gscreen.runs.kernels import one_blas_thread
from gscreen.runs.processes import MOST_BESIDE_OWN, TASKS_PER_PROCESS
from gscreen.runs.side_by_side import most_at_once
from gscreen.runs.store import Store
from gscreen.runs.subprocesses import FIRST_PROCESSES
from gscreen.runs.task import Task
from gscreen.runs.worker import Order
from nrqed.runtime.garbage import collect_rarely

IONS = (6, 50, 92)
LIST = range(1, 101)
MEASURED_OF_LIST = (4, 12, 25, 40, 60, 80, 96)  # Each ion of the list is replayed as the nearest of these.
_fresh_atoms = itertools.count(1)
_PIPE_SECONDS = 1e-4  # of the main process, for the system calls and the waking of threads that a task costs


class Timed(NamedTuple):
    """Seconds of a worker, of the orbitals that it needs first, and of the main process."""

    work: float
    orbitals: tuple[int, float]
    handing_out: float


class Ion(NamedTuple):
    tasks: list[Timed]
    summing: float

    @property
    def on_one_core(self) -> float:
        orbitals = dict(task.orbitals for task in self.tasks)
        return (
            sum(task.work + task.handing_out for task in self.tasks) + sum(orbitals.values()) + self.summing
        )


def timed(function: Callable[[], Any]) -> tuple[Any, float]:
    start = time.thread_time()
    return function(), time.thread_time() - start


class Stopwatch(Executor):
    """Does at once, and times, what the main process and a worker do for each task."""

    def __init__(self, folder: Path) -> None:
        self.tasks: list[Timed] = []
        self.inside = 0.0
        self._store, self._orbitals = Store(folder, print), dict[int, float]()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        start, task = time.thread_time(), Task(fn, args)
        order = args[1] if isinstance(args[1], int) else args[1].orbital_order
        self._orbitals.setdefault(order, timed(lambda: prepared(args[0], order).real)[1])

        def hand_out() -> bytes:
            self._store.load(text := task.describe().text)
            return pickle.dumps(Order(task, text, None))

        def work() -> bytes:
            arrays = pickle.loads(sent).task.compute()
            self._store.save(task.describe().text, arrays)
            return pickle.dumps(arrays)

        sent, sending = timed(hand_out)
        reply, working = timed(work)
        arrays, receiving = timed(lambda: pickle.loads(reply))
        self.tasks.append(Timed(working, (order, self._orbitals[order]), sending + receiving + _PIPE_SECONDS))
        self.inside += time.thread_time() - start
        future: Future[Any] = Future()
        future.set_result(arrays)
        return future


def measured(Z: float) -> Ion:
    """The fastest of three runs of each task. Atoms that differ in the last digits share no orbitals."""
    runs = []
    for step in range(3):
        with tempfile.TemporaryDirectory() as folder:
            watch = Stopwatch(Path(folder))
            _, total = timed(lambda: render(gscreen.screening(Z + 1e-9 * step, executor=watch)))  # noqa: B023
        runs.append(Ion(watch.tasks, total - watch.inside))
    tasks = [
        Timed(*map(min, zip(*same, strict=True))) for same in zip(*(run.tasks for run in runs), strict=True)
    ]
    return Ion(tasks, min(run.summing for run in runs))


def replay(ions: list[Ion], cores: int) -> float:
    """The wall time. The main process has a core of its own only where no worker computes in it."""
    events: list[tuple[float, int, Callable[[], None]]] = []
    backlog: Backlog[tuple[int, Timed]] = Backlog()
    left, made = [len(ion.tasks) for ion in ions], set[tuple[int, int, int]]()
    finished, order, idle = set[int](), itertools.count(), list[int]()
    now = main_free = 0.0
    begun = printed = workers = 0
    most = cores if cores <= MOST_BESIDE_OWN else cores - 1

    def at(moment: float, action: Callable[[], None]) -> None:
        heapq.heappush(events, (moment, next(order), action))

    def in_main(duration: float, action: Callable[[], None]) -> None:
        nonlocal main_free
        main_free = max(main_free, now) + duration
        at(main_free, action)

    def begin_ions() -> None:
        nonlocal begun
        while begun < min(len(ions), printed + most_at_once(cores)):
            submit(begun, iter(ions[begun].tasks))
            begun += 1

    def submit(ion: int, tasks: Iterator[Timed]) -> None:
        if task := next(tasks, None):
            in_main(task.handing_out, lambda: queue(ion, task, tasks))

    def queue(ion: int, task: Timed, later: Iterator[Timed]) -> None:
        backlog.add(ion, (ion, task))
        submit(ion, later)

    def end_task(worker: int, ion: int) -> None:
        idle.append(worker)
        left[ion] -= 1
        if not left[ion]:
            in_main(ions[ion].summing, lambda: end_ion(ion))

    def end_ion(ion: int) -> None:
        nonlocal printed
        finished.add(ion)
        while printed in finished:
            printed += 1
        begin_ions()

    begin_ions()
    while events:
        now, _, action = heapq.heappop(events)
        action()
        while workers < min(most, max(FIRST_PROCESSES, len(backlog) // TASKS_PER_PROCESS)):
            idle.append(workers := workers + 1)
        while idle and backlog:
            worker = idle.pop()
            ion, task = backlog.take(worker)
            duration = task.work + task.orbitals[1] * ((worker, ion, task.orbitals[0]) not in made)
            made.add((worker, ion, task.orbitals[0]))
            if most == cores:  # The main process then has no core of its own.
                duration += task.handing_out + ions[ion].summing / len(ions[ion].tasks)
            at(now + duration, lambda worker=worker, ion=ion: end_task(worker, ion))
    return now


def lock_share(Z: float) -> float:
    """The share of moments at which a thread that wants Python's lock has to wait for it."""
    waits, running = [], True

    def probe() -> None:
        while running:
            start = time.perf_counter()
            time.sleep(1e-3)
            waits.append(time.perf_counter() - start)

    with gscreen.Run(workers=1, store=False) as run:
        (thread := threading.Thread(target=probe)).start()
        gscreen.screening(Z, executor=run)
        running = False
        thread.join()
    return 1 - len(waits) * sorted(waits)[len(waits) // 10] / sum(waits)


def two_cores(Z: float, turns: int, **settings: Any) -> str:
    """The gain, with its standard error. A run on two cores stands between two on one, since the machine drifts."""

    def run(**settings: Any) -> float:
        with gscreen.Run(store=False, **settings) as executor:
            start = time.perf_counter()
            gscreen.screening(Z + 1e-8 * next(_fresh_atoms), executor=executor)
            return time.perf_counter() - start

    run(workers=2, **settings)  # This starts the worker process.
    one, two = [run(workers=1)], []
    for _ in range(turns):
        two.append(run(workers=2, **settings))
        one.append(run(workers=1))
    gains = [
        (before + after) / 2 / both
        for (before, after), both in zip(itertools.pairwise(one), two, strict=True)
    ]
    return f"{statistics.mean(gains):.2f} ± {statistics.stdev(gains) / math.sqrt(turns):.2f}"


def long_lists() -> None:
    with tempfile.TemporaryDirectory() as cache:
        command_seconds(ROOT, "screening 50 --precision quick", Path(cache))
        for ions in ("49-52", "31-70"):
            line, start = f"screening {ions} --fresh", time.perf_counter()
            memory = gigabytes(ROOT, line, Path(cache))
            print(f"gscreen {line}: {time.perf_counter() - start:.1f} s, {memory:.2f} GB")


def main() -> None:
    collect_rarely()
    with one_blas_thread():
        gscreen.screening(30, executor=gscreen.Run(workers=1, store=False))  # This loads the kernels.
        for Z in IONS:
            ion = measured(Z)
            serial = ion.summing + sum(task.handing_out for task in ion.tasks)
            print(f"Z = {Z}: {len(ion.tasks)} tasks, {ion.on_one_core:.2f} s on one core")
            print(
                f"  in the main process: {serial / ion.on_one_core:.1%}; under the lock: {lock_share(Z + 1e-7):.0%}"
            )
            default, threads = two_cores(Z, turns=16), two_cores(Z, turns=4, processes=False)
            print(
                f"  two real cores gain {default} with the default executor, and {threads} with threads alone"
            )
            gains = (f"{ion.on_one_core / replay([ion], cores):.1f} on {cores}" for cores in (2, 8, 16, 64))
            print(f"  simulated gain: {', '.join(gains)}", flush=True)
        samples = {Z: measured(Z) for Z in MEASURED_OF_LIST}
    ions = [samples[min(samples, key=lambda other: abs(other - Z))] for Z in LIST]
    for cores in (8, 16, 64):
        gain = sum(ion.on_one_core for ion in ions) / replay(ions, cores)
        print(
            f"{len(ions)} ions on {cores} cores, simulated: gain {gain:.1f}, or {gain / cores:.0%} of the cores"
        )
    long_lists()


if __name__ == "__main__":
    main()
