"""`gscreen derive`, as a user runs it."""

import json
import subprocess
import sys

import pytest
import sympy as sp
from click.testing import CliRunner

from gscreen.cli import main
from nrqed.derivations import catalogue, derive
from nrqed.formulas import infrared


def run(line):
    return CliRunner().invoke(main, ["derive", *line.split()])


def test_without_a_name_it_lists_the_derivations():
    assert [line.split()[0] for line in run("").stdout.splitlines()] == list(catalogue())
    assert {item["name"]: item["title"] for item in json.loads(run("--json").stdout)} == catalogue()


def test_text_has_steps_result_and_check():
    result = run("J2 c1")
    assert result.exit_code == 0
    assert [result.stdout.count(word) for word in ("  1. ", "Result:", "Check passed")] == [2, 2, 2]
    assert "-2.65567684" in result.stdout


def test_latex():
    output = run("g30 --latex").stdout
    assert output.startswith(r"\subsection*{\texttt{g30}")
    assert r"\[ g_{30} = - \frac{274}{2187 \pi} \]" in output


def test_json():
    names = ["J2", "J3", "g30", "g51", "g50", "g60", "c1"]
    records = json.loads(run(f"{' '.join(names)} --json").stdout)
    assert [(record["name"], record["checked"]) for record in records] == [(name, True) for name in names]
    assert sp.sympify(records[2]["expression"]) == -274 / (2187 * sp.pi)
    assert "approximate" in records[4]["note"]


@pytest.mark.parametrize("flag", ["", "--json", "--latex"])
def test_a_failed_check_exits_1(monkeypatch, flag):
    right = infrared.J(2)
    monkeypatch.setattr(infrared, "J", lambda beta: -right)
    result = run(f"J2 g30 {flag}")
    assert result.exit_code == 1
    assert result.stderr == "gscreen: a check failed in J2\n"
    if flag == "--json":
        assert [record["checked"] for record in json.loads(result.stdout)] == [False, True]
    else:
        assert "FAILED" in result.stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("J2 g15", "the nearest is 'g5"),
        ("selfenergy", "the nearest is 'self_energy'"),
        ("J2 --json --latex", "not both"),
        ("J2 --all", "not both"),
        ("--latex", "needs a name"),
        ("--all --set n=3", "needs the name"),
        ("g30 --set n", "KEY=VALUE"),
        ("g30 --set n=3 --set n=4", "twice"),
        ("g30 J2 --set n=3", "J2 has no parameter n"),
        ("g30 --set n=2.5", "must be an integer"),
        ("g30 --set n=1", "n ≥ 2"),
        ("g30 --set complete=1", "true, false"),
        ("r_F --set k=10^50", "up to 100"),
        ("C_L --set L=100000", "up to 20"),
        ("t --set a=-1,3/2", "cannot be 3/2"),
        ("expectation --set f=1/r^3", "diverges at the nucleus"),
        ("expectation --set f=exp(-r", "cannot read"),
        ("expectation --set state=2s2", "not supported"),
    ],
)
def test_bad_input_exits_2_with_one_line(line, message):
    result = run(line)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


@pytest.mark.parametrize(
    ("line", "parameters"),
    [
        ("g51 --set n=3 --set complete=True", {"n": 3, "complete": True}),
        ("G --set order=g51 --set part=total", {"order": "g51", "part": "total"}),
        ("expectation --set f=r^2*exp(-1.5*r) --set state=1s2", {"f": "r^2*exp(-1.5*r)", "state": "1s2"}),
        ("t --set J=2 --set a=(-3,3/2) --set b=-2,-0.5", {"J": 2, "a": [-3, "3/2"], "b": [-2, "-1/2"]}),
        ("V_g --set kappas=-3", {"kappas": [-3]}),
    ],
)
def test_set_gives_the_parameters_of_the_python_function(line, parameters):
    (record,) = json.loads(run(f"{line} --json").stdout)
    assert (record["parameters"], record["checked"]) == (parameters, True)
    assert record == derive(line.split()[0], **parameters).to_dict()


@pytest.mark.parametrize("setting", ["expectation --set f", "c1 --set n", "t --set a"])
def test_a_setting_is_never_run(tmp_path, setting):
    result = run(f"{setting}=open({str(tmp_path / 'made')!r},'w')")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])


@pytest.mark.slow
def test_a_second_route_out_of_its_range_says_so():
    result = run("expectation --set f=exp(0.99*r)")
    assert result.exit_code == 1
    assert "neither confirms nor rejects" in " ".join(result.stdout.split())


def test_help_does_not_load_sympy():
    script = "import sys, gscreen.cli.derive; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.slow
def test_all():
    result = run("--all --json")
    assert result.exit_code == 0
    assert [(r["name"], r["checked"]) for r in json.loads(result.stdout)] == [(n, True) for n in catalogue()]
