"""`gscreen fit`."""

import json
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from uncertainties import ufloat

import gscreen
from gscreen.cli import main
from gscreen.records.notation import concise

EXAMPLE = Path(__file__).parents[3] / "examples/published_screening.csv"
CLEAN = "Z,value [ppm],uncertainty\n6,-0.0979,0.0007\n54,-1.4139,0.0005\n"


def fit(*words, input=None):
    return CliRunner().invoke(main, ["fit", *map(str, words)], input=input, catch_exceptions=False)


def test_table_ii_gives_the_papers_delta_g50_of_about_0_2():
    *ions, free, _, fixed = json.loads(fit(EXAMPLE, "--unit", "1e-6", "--json").stdout)
    assert [ion["Z"] for ion in ions[:3]] == [6, 8, 10]
    assert abs(free["results"]["g30"]["value"] + 0.039880) < free["results"]["g30"]["uncertainty"] < 1e-3
    assert (
        abs(fixed["results"]["delta_g50"]["value"] - 0.2) < fixed["results"]["delta_g50"]["uncertainty"] < 0.1
    )
    text = fit(EXAMPLE, "--unit", "1e-6").stdout
    assert "delta_g50" in text
    assert "do not follow" not in text


def test_a_wrong_row_is_noticed(tmp_path):
    (path := tmp_path / "table.csv").write_text(EXAMPLE.read_text().replace("-0.2520", "-0.2620"))
    assert "do not follow" in fit(path, "--unit", "1e-6").stdout


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (CLEAN, "too few points"),
        (CLEAN + " " * 10_000_000, "10 MB"),
        (EXAMPLE.read_text(), "--unit"),
        (None, "cannot read"),
    ],
    ids=["few", "large", "no unit", "absent"],
)
def test_bad_files_exit_2(tmp_path, contents, cause):
    if contents:
        (tmp_path / "table.csv").write_text(contents)
    result = fit(tmp_path / "table.csv")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_our_own_table_through_a_pipe_names_the_g51_it_uses(idle):
    csv = gscreen.table(2, "1-100", executor=idle).render("csv")
    text = fit(input=csv).stdout
    assert "the column total" in text
    assert "paper's value, which gscreen's all-order results reject" in " ".join(text.split())
    assert max(map(len, text.splitlines())) <= 100
    last = json.loads(fit("-", "--coefficients", "complete", "--json", input=csv).stdout)[-1]
    assert last["inputs"]["fixed"]["g51"] == pytest.approx(-0.368351, abs=1e-6)
    excess = last["results"]["delta_g50"]
    assert f"delta_g50 = {concise(excess['value'], excess['uncertainty'])}" in " ".join(text.split())
    assert "complete value" in last["diagnostics"]["notes"][-1]


def test_a_frame_gives_what_its_file_gives():
    frame = pd.read_csv(EXAMPLE, comment="#")
    expected = gscreen.fit(EXAMPLE, unit=1e-6)
    frame = pd.DataFrame({"Z": frame["Z"], "value": list(map(ufloat, frame["value"], frame["uncertainty"]))})
    records = gscreen.fit(frame.set_index("Z"), unit=1e-6)
    assert records == expected
    assert records._repr_html_().count("<table>") == 4
    assert (records[-1].values["g50"] - records[-1].values["delta_g50"]).std_dev == 0
    with pytest.raises(gscreen.InputError, match="not list"):
        gscreen.fit([1, 2])


def test_a_unit_in_the_header_serves_unless_it_is_contradicted():
    table = EXAMPLE.read_text().replace("Z,value", "Z,value [ppm]")
    assert fit(input=table).stdout == fit("--unit", "1e-6", input=table).stdout != ""
    assert "but --unit is 1" in fit("--unit", "1", input=table).stderr
