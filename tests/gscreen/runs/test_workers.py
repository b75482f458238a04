"""Worker processes, the order in which they take tasks, and calculations side by side."""

import subprocess
import sys
import threading
from collections import Counter
from concurrent.futures import CancelledError
from dataclasses import dataclass

import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import allorder
from allorder.calculations.one_electron import hydrogenic_problem
from allorder.calculations.precisions import RESOLUTIONS
from allorder.diagrams.loop_rings import Wave
from allorder.integration import tasks
from allorder.orbitals.configuration import one_electron
from gscreen.runs import Run, subprocesses, vigil
from gscreen.runs.backlog import Backlog
from gscreen.runs.side_by_side import side_by_side
from gscreen.runs.store import Store
from gscreen.runs.task import Order, Task


def wave_task(J=4, problem=None):
    problem = problem or hydrogenic_problem(allorder.Atom(40), one_electron(1))
    return Task(tasks.partial_wave, (problem, RESOLUTIONS["quick"], Wave(J, magnetic=False)))


def bits(arrays):
    return {name: array.tobytes() for name, array in arrays.items()}


@pytest.fixture(scope="module", autouse=True)
def _no_process_is_left():
    yield
    subprocesses.end_idle_processes()


@pytest.fixture
def worker():
    """A process that is ready, and that the next run finds."""
    subprocesses.keep_for_later(process := subprocesses.ready_process())
    return process


def test_a_process_gives_the_bits_of_a_thread_and_stores_them(worker, tmp_path):
    task, description = wave_task(), wave_task().describe()
    arrays = worker.compute(Order(task, description, tmp_path), print)
    assert bits(arrays) == bits(task.compute()) == bits(Store(tmp_path, print).load(description.text))


def test_a_process_declines_other_code_and_a_task_that_fails(worker):
    other = wave_task().describe()._replace(imported=frozenset({"allorder.screening@another-version"}))
    assert worker.compute(Order(wave_task(), other, None), print) is None
    too_high = wave_task(problem=hydrogenic_problem(allorder.Atom(40), one_electron(3)))
    assert worker.compute(Order(too_high, too_high.describe(), None), print) is None


def test_a_run_shares_out_the_tasks_and_raises_their_own_errors(worker, monkeypatch):
    here, compute = [], Task.compute
    monkeypatch.setattr(Task, "compute", lambda task: here.append(task) or compute(task))
    with Run(workers=2, processes=True, store=False) as run:
        shared = allorder.hydrogenic(allorder.Atom(40), precision="quick", executor=run)
        assert 0 < len(here) < 2 * len(shared.partial_waves)
        failing = wave_task(problem=hydrogenic_problem(allorder.Atom(40), one_electron(3)))
        for future in [run.submit(failing.function, *failing.arguments) for _ in range(4)]:
            with pytest.raises(NotImplementedError, match="grids end too soon"):
                future.result()
    assert (
        shared.values["g_se"].n == allorder.hydrogenic(allorder.Atom(40), precision="quick").values["g_se"].n
    )


def test_a_thread_takes_the_place_of_a_killed_process(worker, monkeypatch, capsys):
    send = worker.compute

    def die_first(order, report):
        worker._child.kill()
        return send(order, report)

    monkeypatch.setattr(worker, "compute", die_first)
    wanted = [wave_task(J) for J in range(4, 24)]
    with Run(workers=2, processes=True, store=False) as run:
        futures = [run.submit(task.function, *task.arguments) for task in wanted]
    assert [bits(future.result()) for future in futures] == [bits(task.compute()) for task in wanted]
    assert capsys.readouterr().err == "gscreen: a worker process has ended; a thread takes its place\n"


def test_a_run_takes_the_process_that_was_started_ahead():
    subprocesses.end_idle_processes()
    with Run(workers=2, processes=True, store=False) as run:
        run.warm_up()
        run.warm_up()
    (started,) = subprocesses._idle
    assert subprocesses.ready_process() is started
    assert bits(started.compute(Order(wave_task(), wave_task().describe(), None), print)) == bits(
        wave_task().compute()
    )
    started.close()


def test_runs_that_overlap_give_back_the_switch_interval(worker):
    usual, runs = sys.getswitchinterval(), [Run(workers=2, processes=True, store=False) for _ in range(2)]
    for run in runs:
        run.submit(wave_task().function, *wave_task().arguments).result()
    assert sys.getswitchinterval() < usual
    for run in runs:
        run.shutdown()
    assert sys.getswitchinterval() == pytest.approx(usual, abs=2e-6)


def test_an_error_drops_the_waiting_tasks():
    with pytest.raises(KeyError), Run(workers=2, processes=True, store=False) as run:  # noqa: PT012
        *_, last = [run.submit(task.function, *task.arguments) for task in map(wave_task, range(4, 200))]
        raise KeyError
    with pytest.raises(CancelledError):
        last.result(timeout=0)


def test_the_users_code_stays_in_this_process():
    @dataclass(frozen=True)
    class Own(allorder.Atom):
        pass

    assert wave_task().describe().is_the_engines
    assert not wave_task(problem=hydrogenic_problem(Own(40), one_electron(1))).describe().is_the_engines
    assert not Task(bits, ({},)).describe().is_the_engines


@settings(max_examples=50, deadline=None, derandomize=True)
@given(problems=st.lists(st.integers(0, 5), max_size=40), workers=st.integers(1, 6))
def test_every_task_is_taken_once_and_in_its_problems_order(problems, workers):
    backlog = Backlog()
    for place, problem in enumerate(problems):
        backlog.add(problem, place)
    taken = [backlog.take(turn % workers) for turn in range(len(backlog))]
    assert not backlog
    assert sorted(taken, key=problems.__getitem__) == sorted(range(len(problems)), key=problems.__getitem__)


def test_a_worker_keeps_to_its_problem_and_then_helps_the_neediest():
    backlog = Backlog()
    for problem in Counter(a=2, b=4, c=8).elements():
        backlog.add(problem, problem)
    assert "".join(backlog.take(turn % 3) for turn in range(9)) == "abcabccbc"


def test_calculations_overlap_and_come_back_in_turn():
    second_has_ended = threading.Event()

    def first():
        assert second_has_ended.wait(timeout=60)
        return "first"

    with Run(workers=2, store=False) as run:
        outcomes = side_by_side(run, [first, second_has_ended.set, lambda: 1 / 0])
        assert (next(outcomes), next(outcomes)) == ("first", None)
        with pytest.raises(ZeroDivisionError):
            next(outcomes)


def test_a_stopped_command_leaves_no_process(lab):
    command = lab.python("-m", "gscreen", "screening", "1-100", "--workers", 3, "--store", lab.store)
    parent = psutil.Process(command.pid)
    lab.wait_for(lambda: len(parent.children()) == 2)
    children = parent.children()
    command.kill()
    lab.wait_for(lambda: not any(map(is_alive, children)))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("before_the_hang", ["pass", "import os, pickle; os.write(1, pickle.dumps(None))"])
def test_a_worker_that_hangs_is_ended_and_a_thread_takes_its_place(monkeypatch, capsys, before_the_hang):
    """It hangs as it starts, or once it has said that it is ready."""
    subprocesses.end_idle_processes()
    monkeypatch.setattr(subprocesses, "_MAIN", f"{before_the_hang}; import time; time.sleep(3600)")
    monkeypatch.setattr(subprocesses, "STUCK_SECONDS", 1)
    both_workers = threading.Barrier(2, timeout=60)
    monkeypatch.setattr(Task, "compute", lambda task: {"x": both_workers.wait()})
    with Run(workers=2, processes=True, store=False) as run:
        futures = [run.submit(task.function, *task.arguments) for task in map(wave_task, (4, 5))]
    assert {future.result()["x"] for future in futures} == {0, 1}
    assert capsys.readouterr().err == (
        "gscreen: a worker process was ended, since it did nothing for 1 s; a thread takes its place\n"
    )


def test_a_busy_worker_is_left_to_work(monkeypatch):
    busy = "import os, pickle, time\nwhile time.process_time() < 1: pass\nos.write(1, pickle.dumps(None))"
    monkeypatch.setattr(subprocesses, "_MAIN", busy)
    monkeypatch.setattr(subprocesses, "STUCK_SECONDS", 0.4)
    process = subprocesses.WorkerProcess()
    process.wait_until_ready()
    assert process._is_ready
    process.close()


WATCHED_WORKER = """
import os, sys, threading
from gscreen.runs import worker
def report(thread):
    detached = os.path.samestat(os.fstat(0), os.stat(os.devnull))
    print("scipy.linalg" in sys.modules, detached, file=sys.stderr, flush=True)
    os._exit(0)
threading.Thread.start = report
worker.serve(60)
"""


@pytest.mark.posix
def test_no_thread_of_a_worker_reads_standard_input_or_starts_before_scipy_is_loaded():
    ended = subprocess.run([sys.executable, "-c", WATCHED_WORKER], input=b"", capture_output=True, check=True)
    assert ended.stderr.split() == [b"True", b"True"]


def test_a_worker_limits_apples_blas_too(worker):
    assert psutil.Process(worker._child.pid).environ()["VECLIB_MAXIMUM_THREADS"] == "1"


def test_a_run_that_stands_still_says_so_again_and_again(monkeypatch):
    monkeypatch.setattr(vigil, "FIRST_WORD_SECONDS", 0.06)
    said, thrice = [], threading.Event()

    def report(line):
        said.append(line)
        if len(said) == 3:
            thrice.set()

    monkeypatch.setattr("gscreen.runs.progress.say", report)
    with Run(workers=1, store=False) as run:
        assert run.submit(lambda: {"x": thrice.wait(60)}).result()["x"]
    for line, minutes in zip(said, (0.001, 0.002, 0.004), strict=False):
        assert f"no task has ended for {minutes} min, with 0 done and 1 to go" in line
