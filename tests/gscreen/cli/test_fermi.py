"""gscreen fermi and gscreen.fermi, on the real solver with a small basis."""

import json
import subprocess
import sys
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor

import pandas as pd
import pytest
import sympy as sp
from click.testing import CliRunner

from gscreen import Record, Run, fermi
from gscreen.archive.lookup import open_archive
from gscreen.cli import main
from gscreen.solvers import hylleraas as ground_states
from nrqed.hylleraas import solver
from nrqed.hylleraas.layout import make_basis


@pytest.fixture
def solved(monkeypatch):
    """The workers of each run of the solver, which gets a small basis and a target for `quick` to match."""
    calls = []
    small = {"pair": (1.0, 1.0, 0.5), "near triplet": (4.0, 1.0, 0.5)}
    monkeypatch.setattr(
        solver,
        "make_basis",
        lambda Z, order, level: make_basis(
            Z, *((5, small) if level.electrons == 3 else (order, None)), level
        ),
    )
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
    ("ions", "cause"),
    [
        ("Li He-", "Z from 3 to 100"),
        ("He H --state 3S", "Z from 2 to 100"),
        ("Li2+", "charge"),
        ("101", "range"),
        ("Li --state 4f", "not supported"),
        ("Li --state 3S", "case of the letter"),
        ("Li+ --state 2p", "its states are 1S, 3S"),
        ("Li --operator r^-3", "diverges"),
        ("Li --operator delta(r)/r", "diverges"),
        ("Li --operator r^^2", "cannot read"),
        ("Li --operator=", "empty"),
        ("Li --operator sin(r)", "not supported"),
        ("Li --operator __import__('os').getpid()", "cannot read"),
    ],
)
def test_bad_input_is_refused_before_any_work(solved, tmp_path, ions, cause):
    result = invoke(ions, tmp_path)
    assert (result.exit_code, result.stdout, solved) == (2, "", [])
    assert cause in result.stderr
    assert len(result.stderr.splitlines()) == 1


@pytest.mark.parametrize(
    ("line", "ion", "state"),
    [
        ("He", "He", "1S"),
        ("Li+", "Li+", "1S"),
        ("3 --state 3S", "Li+", "3S"),
        ("Ne --state 1S", "Ne8+", "1S"),
    ],
)
def test_the_charge_or_the_state_chooses_two_electrons(solved, tmp_path, line, ion, state):
    (record,) = json.loads(invoke(f"{line} --precision quick --json", tmp_path).stdout)
    configuration = {"1S": "1s2", "3S": "1s 2s 3S"}[state]
    assert (record["format"], record["ion"], record["configuration"]) == (2, ion, configuration)
    assert (record["observable"], record["unit"]) == ("nonrelativistic", "a.u.")
    assert ("g2" in record["results"]) == (state == "3S") == (record["results"]["delta"]["value"] > 0)


def test_a_second_operator_takes_the_wave_function_from_the_store(solved, tmp_path):
    text = invoke("He --state 3S --precision quick --operator r^2 --workers 1", tmp_path).stdout
    assert "3S state, quick precision, O = r^2" in text
    assert "22.92864" in text
    with Run(store=tmp_path) as run:
        values = fermi(
            "He", state="3S", operator=sp.Symbol("p") ** 2 / 2, precision="quick", executor=run
        ).values
    assert solved == [1]
    assert values["operator"].n == pytest.approx(-values["energy"].n, rel=1e-10)
    assert values["operator_fermi"].n == pytest.approx(values["operator"].n / 2, rel=1e-12)


def test_the_mass_is_the_isotopes(solved, tmp_path):
    """The shift is (m/M)(−E + ⟨p1·p2⟩) to first order. The masses of the helion and the α are CODATA's."""
    (heavy,) = json.loads(invoke("He --operator p1.p2 --precision quick --json", tmp_path).stdout)
    energy, polarisation = (heavy["results"][key]["value"] for key in ("energy", "operator"))
    records = json.loads(invoke("3He He --mass --precision quick --json", tmp_path).stdout)
    for record, mass in zip(records, (5495.88528, 7294.29954), strict=True):
        assert record["inputs"]["nuclear_mass"] == pytest.approx(mass, rel=1e-8)
        assert record["results"]["energy"]["value"] - energy == pytest.approx(
            (polarisation - energy) / mass, rel=3e-4
        )
    with Run(store=tmp_path) as run:
        given = fermi("He", mass=record["inputs"]["nuclear_mass"], precision="quick", executor=run)
    assert given == Record.from_dict(record)


@pytest.mark.parametrize(
    ("flags", "plain"),
    [("--state 2s", True), ("--operator r", True), ("--mass", False), ("--state 3S", False)],
)
def test_only_the_plain_ground_state_answers_for_the_tables(solved, tmp_path, flags, plain):
    (tmp_path / "records").mkdir()
    printed = invoke(f"Sn {flags} --precision quick --json", tmp_path / "store").stdout
    (tmp_path / "records" / "tin.json").write_text(printed)
    assert json.loads(printed)[0]["format"] == (1 if plain else 2)
    with (
        Run(store=False) as run,
        open_archive("quick", records=tmp_path / "records", executor=run) as archive,
    ):
        assert (archive.find("fermi", 50) is not None) == plain


def test_a_list_gives_a_list_in_which_each_charge_counts(solved):
    with Run(store=False, workers=1) as run:
        records = fermi(["H-", "He", "Li+"], precision="quick", executor=run)
    assert [(record.ion, record.configuration) for record in records] == [
        (ion, "1s2") for ion in ("H-", "He", "Li+")
    ]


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
@pytest.mark.parametrize("line", ["C", "He Li+ --state 3S --operator r^2 --mass"])
def test_a_dask_worker_gives_the_same_record(tmp_path, line):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster:
        remote = invoke(
            f"{line} --precision quick --json --scheduler {cluster.scheduler_address}", tmp_path / "a"
        )
    assert remote.exit_code == 0
    assert remote.stdout == invoke(f"{line} --precision quick --json", tmp_path / "b").stdout
