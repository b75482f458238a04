"""A real Dask scheduler and real workers, on loopback."""

import json
import signal
import socket
import subprocess
from contextlib import suppress

import pytest

pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def start_scheduler(lab):
    file = lab.folder / "scheduler.json"
    process = lab.python("-m", "dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file, **QUIET)

    def address():
        with suppress(OSError, ValueError):
            return json.loads(file.read_text())["address"]

    lab.wait_for(address)
    return process, address()


def start_worker(lab, address, **settings):
    words = [*LOOPBACK, "--no-nanny", "--nthreads", 1, "--local-directory", lab.folder]
    return lab.python("-m", "dask", "worker", address, *words, **QUIET, **settings)


def test_a_dask_run_survives_the_loss_of_a_worker_and_shares_the_store(lab):
    _, address = start_scheduler(lab)
    doomed = start_worker(lab, address, env={"TOY_QUICK": "0"})
    run = lab.start("--scheduler", address, "--seconds", 3600)
    lab.wait_for(lab.begun)
    start_worker(lab, address, env={"TOY_QUICK": "12"})
    doomed.kill()
    assert lab.finish(run)[0] == lab.expected()
    assert lab.begun()[0][1] == doomed.pid
    assert sorted(task for task, _ in lab.begun()[1:]) == list(range(12))

    out, err = lab.run("--seconds", 3600)
    assert out == lab.expected()
    assert "12 from the store" in err

    assert "non-finite" in lab.run("--scheduler", address, "--function", "not_finite", status=1)[1]
    assert lab.run("--scheduler", address, "--function", "compiled", "--tasks", 4)[0] == (14.0).hex()


def test_ctrl_c_and_a_lost_scheduler_end_a_dask_run(lab):
    scheduler, address = start_scheduler(lab)
    run = lab.start("--scheduler", address)
    assert "no workers yet" in run.stderr.readline()
    run.send_signal(signal.SIGINT)
    assert "interrupted" in lab.finish(run, -signal.SIGINT)[1]

    start_worker(lab, address)
    run = lab.start("--scheduler", address, "--seconds", 3600)
    lab.wait_for(lab.begun)
    scheduler.kill()
    assert f"lost the Dask scheduler at {address}" in lab.finish(run, 1)[1]


def test_a_worker_with_other_code_is_refused():
    from gscreen.runs.cluster import _compute_on_worker
    from gscreen.runs.task import Task
    from nrqed.errors import InputError

    with pytest.raises(InputError, match="other code"):
        _compute_on_worker(Task(start_worker, ()), "the description that another version gave")


def test_an_unreachable_scheduler_gives_one_line(lab):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # Bound and not listening, so that nothing else can take the port.
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        _, err = lab.run("--scheduler", address, status=2)
    assert err.startswith(f"gscreen: cannot reach a Dask scheduler at {address}")
    assert err.count("\n") == 1
