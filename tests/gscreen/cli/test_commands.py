"""What lies between the command line and the engine, for which a known formula stands in."""

import json
import socket
import subprocess
import sys

import pandas as pd
import pytest
from click.testing import CliRunner
from uncertainties import ufloat

import allorder
import gscreen
from gscreen.cli import main


@pytest.fixture
def calls(monkeypatch):
    """total = (Z + R²) 1e-6 and G = 2 total, with an offset at `quick`. Lead misses its target."""
    calls = []

    def engine(atom, *, executor, **settings):
        calls.append((atom, settings))
        offset = 1e-7 * (settings["precision"] == "quick")
        total = ufloat((atom.Z + getattr(atom.nucleus, "radius_fm", 0) ** 2) * 1e-6 + offset, 2e-11)
        return allorder.Result(
            values={"total": total, "G": 2 * total},
            budget=pd.DataFrame({"grid": [2e-11, 4e-11]}, index=["total", "G"]),
            subterms=pd.DataFrame(),
            partial_waves=pd.DataFrame(),
            missed={"total": 1e-12} if atom.Z == 82 else {},
        )

    monkeypatch.setattr("allorder.screening", engine, raising=False)
    monkeypatch.setattr(
        "gscreen.calculations.hydrogenic._all_results",
        lambda asked, executor: engine(
            asked.atom, executor=executor, precision=asked.precision, **asked.settings
        ),
    )
    return calls


def invoke(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def test_help_loads_no_numerical_library():
    script = (
        "import sys; from gscreen.cli import main\n"
        "try: main(['--help'])\n"
        "finally: assert not {'numpy', 'numba', 'sympy', 'pandas', 'scipy'} & set(sys.modules)"
    )
    assert "screening" in subprocess.check_output([sys.executable, "-c", script], text=True)


def test_json_has_a_record_for_each_ion_and_names_no_machine(calls):
    result = invoke("screening 6,Si --json --gauge coulomb --alpha-inverse 140")
    records = json.loads(result.stdout)
    assert [(record["format"], record["Z"]) for record in records] == [(1, 6), (1, 14)]
    total = {"value": 14e-6, "uncertainty": 2e-11, "source": "computed", "budget": {"grid": 2e-11}}
    (owners,) = records[1]["results"]["total"].pop("components").values()
    assert list(owners.values()) == [2e-11]
    assert records[1]["results"]["total"] == total
    assert (calls[0][0].alpha, calls[0][1]) == (
        1 / 140,
        {"gauge": "coulomb", "potential": "coulomb", "precision": "standard"}
        | {"observable": "g", "configuration": "1s2 2s"},
    )
    assert "/" not in result.stdout
    assert socket.gethostname() not in records[0]["provenance"].values()


def test_text_is_in_the_units_of_the_paper(calls):
    assert "14.000000(20)" in invoke("screening Si").stdout
    invoke("hydrogenic Si13+ --state 2s")
    assert calls[-1][1] == {"state": "2s", "precision": "standard"}


def test_a_missed_target_prints_the_result_and_exits_1(calls):
    result = invoke("screening Pb U --json")
    assert result.exit_code == 1
    assert [record["results"]["total"].get("missed_target") for record in json.loads(result.stdout)] == [
        1e-12,
        None,
    ]
    assert "Pb79+ total has ±2.0e-11, not ±1.0e-12" in result.stderr


@pytest.mark.parametrize(("precision", "runs"), [("standard", 3), ("quick", 2)])
def test_the_uncertainty_of_the_radius_is_carried_through(calls, precision, runs):
    result = gscreen.screening("28Si", nucleus="fermi", precision=precision)
    assert len(calls) == runs
    assert result.results["total"].uncertainty == pytest.approx(2 * 3.1224 * 0.0024e-6, rel=0.015)
    assert result.budget.loc["G", "nuclear_radius"] == pytest.approx(
        result.results["G"].uncertainty, rel=1e-5
    )
    assert (result.values["G"] - 2 * result.values["total"]).std_dev < 1e-20


def test_a_given_radius_is_exact_unless_it_has_an_uncertainty(calls):
    assert gscreen.screening(14.5, nucleus="sphere", radius=3.0).results["total"].uncertainty == 2e-11
    for radius in ("3.00(1)", ufloat(3, 0.01)):
        result = gscreen.hydrogenic(14, nucleus="sphere", radius=radius)
        assert result.results["total"].uncertainty == pytest.approx(6e-8, rel=0.015)


def test_an_estimated_radius_is_called_so(calls):
    assert "fm (estimate [1])" in invoke("screening Tc --nucleus fermi").stdout
    assert "\n[1] Angeli" in invoke("screening Ca --nucleus fermi").stdout


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("screening Si Xx", "unknown element"),
        ("screening Si13+", "does not fit"),
        ("hydrogenic Si11+", "does not fit"),
        ("screening Si --radius 3", "point nucleus"),
        ("screening Si --nucleus sphere --radius -3", "positive"),
        ("screening Si --nucleus sphere --radius nan", "number of fm"),
        ("screening Si Ca --nucleus sphere --radius 3", "one ion"),
        ("screening Si 5Li --nucleus sphere", "give the radius"),
        ("screening Si --alpha-inverse 0", "positive"),
        ("screening Si --alpha-inverse nan", "positive"),
        ("screening Si --workers 0", "at least 1"),
        ("screening Si --workers 2 --scheduler 127.0.0.1:1", "does not apply"),
        ("screening Si --state 1s", "occupied"),
        ("hydrogenic Si --gauge coulomb", "--gauge"),
        ("screening Si --precision best", "best"),
        ("screening", "ION"),
        ("options", "no such command"),
        ("screening Si U --alpha-inverse 100", "0.75"),
        ("screening Si --nucleus fermi --radius 3000", "20 fm"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2_before_any_work(calls, line, cause):
    result = invoke(line)
    assert (result.exit_code, result.stdout, calls) == (2, "", [])
    assert cause in result.stderr
    assert result.stderr.count("\n") == 1
