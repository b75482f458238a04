"""gscreen fermi and gscreen.fermi, on the real solver with a small basis."""

import json
import subprocess
import sys
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor

import pandas as pd
import pytest
from click.testing import CliRunner

from gscreen import Record, Run, fermi
from gscreen.cli import main
from gscreen.solvers import hylleraas as ground_states
from nrqed.hylleraas import solver
from nrqed.hylleraas.layout import make_basis


@pytest.fixture
def solved(monkeypatch):
    """The workers of each run of the solver, which gets a small basis and a target for `quick` to match."""
    calls = []
    small = {"pair": (1.0, 1.0, 0.5), "near triplet": (4.0, 1.0, 0.5)}
    monkeypatch.setattr(solver, "make_basis", lambda Z, order, level: make_basis(Z, 5, small))
    monkeypatch.setitem(ground_states._TARGETS, "quick", 0.1)
    monkeypatch.setattr(solver, "_check_memory", lambda basis, order, workers: calls.append(workers))
    return calls


def invoke(line, store):
    return CliRunner().invoke(main, ["fermi", *line.split(), "--store", str(store)], catch_exceptions=False)


def test_a_run_is_stored_and_resumed_whatever_the_workers(solved, tmp_path):
    first = invoke("Sn 60 --precision quick --json --workers 3", tmp_path)
    assert first.exit_code == 0
    assert "Sn47+: factorisation" in first.stderr
    assert "Nd57+: properties" in first.stderr
    tin, _ = map(Record.from_dict, json.loads(first.stdout))
    assert (tin.command, tin.Z, list(tin.results)) == ("fermi", 50, ["energy", "delta", "q3", "g2"])
    assert pd.DataFrame(tin.diagnostics["sequence"])["delta"].iloc[-1] == tin.results["delta"].value
    assert tin.diagnostics["delta_direct"]["value"] == pytest.approx(tin.results["delta"].value, rel=1e-2)

    assert invoke("Sn 60 --precision quick --json --workers 1", tmp_path).stdout == first.stdout
    with Run(store=tmp_path) as run:
        assert fermi("Sn47+", precision="quick", executor=run) == tin
    assert solved == [3, 3]

    text = invoke("Sn --precision quick --fresh --workers 1", tmp_path).stdout
    assert solved == [3, 3, 1]
    assert "Sn47+ (Z = 50)" in text
    assert "⟨Σ δ³(r)⟩_F" in text


def test_a_missed_target_is_printed_and_fails(solved, tmp_path):
    result = invoke("Li --precision high --json", tmp_path)
    assert result.exit_code == 1
    assert "the target accuracy was missed" in result.stderr
    delta = json.loads(result.stdout)[0]["results"]["delta"]
    assert delta["uncertainty"] > delta["missed_target"] == pytest.approx(2e-7 * delta["value"])


@pytest.mark.parametrize(
    ("ions", "cause"), [("Li He", "Z from 3 to 100"), ("Li+", "charge"), ("101", "range")]
)
def test_a_bad_ion_is_refused_before_any_work(solved, tmp_path, ions, cause):
    result = invoke(ions, tmp_path)
    assert (result.exit_code, result.stdout, solved) == (2, "", [])
    assert cause in result.stderr
    assert len(result.stderr.splitlines()) == 1


def test_any_executor_and_any_real_charge_will_do(solved):
    with ThreadPoolExecutor(1) as executor:
        assert fermi(40.5, precision="quick", executor=executor).Z == 40.5


def test_an_interrupt_stops_the_thread_of_the_task(solved):
    interrupted, futures = threading.Event(), []

    def interrupt():
        raise KeyboardInterrupt

    class Interrupted(ThreadPoolExecutor):
        def submit(self, *task):
            futures.append(super().submit(*task))
            futures[0].result = interrupt
            return futures[0]

    with Interrupted(1) as executor:
        with pytest.raises(KeyboardInterrupt):
            fermi(30, executor=executor, progress=lambda *_: interrupted.wait(60))
        interrupted.set()
    assert isinstance(futures[0].exception(), CancelledError)


def test_help_does_not_load_numba():
    script = (
        "import sys; from gscreen.cli import main\n"
        "try: main(['fermi', '--help'])\n"
        "finally: assert 'numba' not in sys.modules"
    )
    assert "Hylleraas" in subprocess.check_output([sys.executable, "-c", script], text=True)


@pytest.mark.slow
def test_a_dask_worker_gives_the_same_record(tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster:
        remote = invoke(f"C --precision quick --json --scheduler {cluster.scheduler_address}", tmp_path / "a")
    assert remote.exit_code == 0
    assert remote.stdout == invoke("C --precision quick --json", tmp_path / "b").stdout
