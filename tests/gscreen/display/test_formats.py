"""Tables in each format."""

import io
import json
import re

import pandas as pd
import pytest

import gscreen
from gscreen.records.notation import parse_concise


def test_all_formats_hold_the_same_numbers(invoke):
    records = json.loads(invoke("table 2 Si 37-38 --json").stdout)
    totals = [record["results"]["total"]["value"] for record in records]
    csv = pd.read_csv(
        io.StringIO(invoke("table 2 Si 37-38 --format csv").stdout), converters={"total": float}
    )
    assert (list(csv["Z"]), list(csv["total"]), set(csv["total_source"])) == (
        [14, 37, 38],
        totals,
        {"stored"},
    )
    for form in ("text", "markdown", "latex"):
        output = invoke(f"table II Si 37-38 --format {form}").stdout
        cells = re.findall(r"-?\d+\.\d+\(\d+\)", output)
        assert len(cells) == 3 * 8
        last = re.findall(r"(-?\d+\.\d+\(\d+\))\W*$", output, re.MULTILINE)[-3:]
        for cell, total in zip(last, totals, strict=True):
            value, uncertainty = parse_concise(cell)
            assert abs(value - total / 1e-6) < uncertainty
        assert "records that ship with gscreen" in output


def test_isotopes_keep_their_names(invoke):
    assert re.findall(r"20 +(\S+)", invoke("table 2 40Ca 48Ca --columns total").stdout) == [
        "40Ca17+",
        "48Ca17+",
    ]
    assert list(gscreen.table(1, ["40Ca", "48Ca"]).frame()["ion"]) == ["40Ca17+", "48Ca17+"]
    assert "$^{48}$Ca$^{17+}$" in invoke("table 2 40Ca 48Ca --format latex").stdout
    assert "Ion" not in invoke("table 2 Ca").stdout


def test_a_users_records_are_called_theirs(invoke, copied):
    for command in ("table 2 Si", "table 4", "qed Si"):
        words = "".join(invoke(f"{command} --records {copied}").stdout.split())
        assert f"therecordsin{copied}" in words
        assert "shipwith" not in words


def test_the_choice_of_digits_and_columns(idle):
    table = gscreen.table(3, "Si,U", executor=idle)
    header, _, silicon, uranium = table.render("markdown", digits=3, columns="total_paper, se_point").split(
        "\n"
    )[2:6]
    assert header == "| Z | total_paper | se_point |"
    assert silicon == "| 14 | -0.236(1) | -0.252 |"  # Table III of the paper has -0.2364(8) and -0.2520(6).
    assert re.fullmatch(r"\| 92 \| -\d\.\d+\(\d+\) \| -4.776 \|", uranium)
    assert table.render("csv", columns=["H0"]).startswith("Z,H0,H0_uncertainty,H0_source,ion\n")
    assert "[1]" not in gscreen.table(4, executor=idle).render(columns="value")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--columns po,sum", "column of Table II must be one of po, "),
        ("--columns ,", "no column"),
        ("--digits -1", "from 0 to 20"),
        ("--digits 4 --format csv", "CSV keeps every digit"),
        ("--digits 4 --json", "--digits or --json"),
        ("--width 510", "latex alone"),
        ("--width 17 --format latex", "at least 200"),
    ],
)
def test_a_bad_choice_is_refused_before_any_work(invoke, options, cause):
    result = invoke(f"table 2 Si --alpha-inverse 150 {options}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
