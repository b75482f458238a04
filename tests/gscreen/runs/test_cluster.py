"""A real Dask scheduler and real workers, on loopback."""

import json
import queue
import signal
import socket
import subprocess
from contextlib import suppress

import pytest

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
NOTEBOOK = """
import dataclasses, sys, threading, gscreen, numpy as np

@dataclasses.dataclass(frozen=True)
class Problem:
    potential: object

def task(problem):
    return {"x": problem.potential(2.0)}

with gscreen.Run(scheduler=sys.argv[1], store="notebook", progress=True) as run:
    for charges in (np.ones(2), np.ones(2), np.ones(3)):
        with run.stage("cell"):
            print(run.submit(task, Problem(lambda r: r * charges.sum())).result()["x"])
    try:
        run.submit(task, Problem(threading.Lock()))
    except gscreen.InputError as error:
        print(error)
"""
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def start_scheduler(lab, **settings):
    file = lab.folder / "scheduler.json"
    process = lab.python(
        "-m", "dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file, **QUIET, **settings
    )

    def address():
        with suppress(OSError, ValueError):
            return json.loads(file.read_text())["address"]

    lab.wait_for(address)
    return process, address()


def start_worker(lab, address, **settings):
    words = [*LOOPBACK, "--no-nanny", "--nthreads", 1, "--local-directory", lab.folder]
    return lab.python("-m", "dask", "worker", address, *words, **QUIET, **settings)


def without_gscreen(lab):
    """An environment in which our packages cannot be imported, wherever they are installed."""
    (folder := lab.folder / "bare").mkdir(exist_ok=True)
    for package in ("gscreen", "nrqed"):
        (folder / f"{package}.py").write_text(f'raise ModuleNotFoundError("No module named {package!r}")')
    return {"PYTHONPATH": str(folder)}


def test_a_dask_run_survives_the_loss_of_a_worker_and_shares_the_store(lab):
    """The scheduler has no gscreen, and needs none."""
    _, address = start_scheduler(lab, env=without_gscreen(lab))
    doomed = start_worker(lab, address, env={"TOY_QUICK": "0"})
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(1, timeout=120)  # Else the run may never count it, and so never miss it.
    run = lab.start("--scheduler", address, "--seconds", 3600)
    lab.wait_for(lab.begun)
    doomed.kill()
    assert any("has lost its last worker" in line for line in run.stderr)
    start_worker(lab, address, env={"TOY_QUICK": "12"})
    assert lab.finish(run)[0] == lab.expected()
    assert lab.begun()[0][1] == doomed.pid
    assert sorted(task for task, _ in lab.begun()[1:]) == list(range(12))

    out, err = lab.run("--seconds", 3600)
    assert out == lab.expected()
    assert "12 from the store" in err

    assert "non-finite" in lab.run("--scheduler", address, "--function", "not_finite", status=1)[1]
    assert lab.run("--scheduler", address, "--function", "compiled", "--tasks", 4)[0] == (14.0).hex()

    out, err = lab.finish(lab.python("-c", NOTEBOOK, address))
    assert out.splitlines()[:3] == ["4.0", "4.0", "6.0"]
    assert "cannot be sent to a Dask worker" in out
    assert "1/1 tasks, 1 from the store" in err
    assert len(list((lab.folder / "notebook").rglob("*.npz"))) == 2


@pytest.mark.slow
def test_ctrl_c_a_worker_without_gscreen_and_a_lost_scheduler_end_a_dask_run(lab):
    scheduler, address = start_scheduler(lab)
    run = lab.start("--scheduler", address)
    assert "no workers yet" in run.stderr.readline()
    run.send_signal(signal.SIGINT)
    assert "interrupted" in lab.finish(run, -signal.SIGINT)[1]

    bare = start_worker(lab, address, env=without_gscreen(lab))
    assert (
        "worker cannot import a task (No module named 'gscreen')"
        in lab.run("--scheduler", address, status=2)[1]
    )
    bare.kill()

    start_worker(lab, address)
    run = lab.start("--scheduler", address, "--seconds", 3600)
    lab.wait_for(lab.begun)
    scheduler.kill()
    assert f"lost the Dask scheduler at {address}" in lab.finish(run, 1)[1]


def test_workers_that_a_batch_system_kills_get_a_message(monkeypatch):
    from gscreen.runs import cluster
    from gscreen.runs.task import Task

    def killed(*_):
        raise distributed.KilledWorker("task", None, 3)

    monkeypatch.setattr(cluster, "_SECONDS_BETWEEN_COUNTS", 0.05)
    messages = queue.Queue()
    settings = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, processes=False, **settings) as local:
        workers = cluster.Cluster(local.scheduler_address, messages.put)
        monkeypatch.setattr(workers, "_fetch", killed)
        with pytest.raises(ChildProcessError, match="limit of time or memory"):
            workers.submit(Task(dict, ()), print).result(timeout=60)
        local.scale(0)
        assert "lost its last worker" in messages.get(timeout=60)
        workers.shutdown(wait=False, cancel_futures=True)


def test_a_worker_with_other_code_is_refused():
    from gscreen.runs.cluster import _compute_on_worker
    from gscreen.runs.task import Task
    from nrqed.errors import InputError

    task = Task(start_worker, ())
    other = task.describe()._replace(imported=frozenset({"allorder.screening@another-version"}))
    with pytest.raises(InputError, match="other code"):
        _compute_on_worker(task, other)


@pytest.mark.slow
def test_an_unreachable_scheduler_gives_one_line(lab):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # Bound and not listening, so that nothing else can take the port.
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        _, err = lab.run("--scheduler", address, status=2)
    assert err.startswith(f"gscreen: cannot reach a Dask scheduler at {address}")
    assert err.count("\n") == 1
