"""Tables in each format, and the figure."""

import io
import json
import math
import re

import numpy as np
import pandas as pd
import pytest

import gscreen
from gscreen.budgets.silicon import EFFECTS
from gscreen.literature.published import TABLE_II, TABLE_IV
from gscreen.records.notation import parse_concise
from gscreen.records.uncertain import deviation
from nrqed.constants import ALPHA


def test_all_formats_hold_the_same_numbers(invoke):
    records = json.loads(invoke("table 2 Si 37-38 --json").stdout)
    totals = [record["results"]["total"]["value"] for record in records]
    csv = pd.read_csv(io.StringIO(invoke("table 2 Si 37-38 --format csv").stdout))
    assert (list(csv["Z"]), list(csv["total"]), set(csv["total_source"])) == (
        [14, 37, 38],
        totals,
        {"stored"},
    )
    for form in ("text", "markdown", "latex"):
        output = invoke(f"table II Si 37-38 --format {form}").stdout
        cells = re.findall(r"-?\d+\.\d+\(\d+\)", output)
        assert len(cells) == 3 * 8
        for cell, total in zip(cells[7::8], totals, strict=True):
            value, uncertainty = parse_concise(cell)
            assert abs(value - total / 1e-6) < uncertainty
        assert "records that ship with gscreen" in output


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_latex_is_well_formed(idle, number):
    latex = gscreen.table(number, compare=True, executor=idle).render("latex")
    assert latex.isascii()
    assert latex.count("{") == latex.count("}")
    width = len(re.search(r"longtable}{([lr]+)}", latex)[1])
    for line in latex.splitlines()[1:]:
        assert line.count("$") % 2 == 0
        assert not re.search(r"(?<!\\)[_^%#]", re.sub(r"\$.*?\$", "", line)), line
        assert "&" not in line or line.count("&") == width - 1


def test_a_comparison_has_the_published_value_where_there_is_one(invoke):
    listed, unlisted = json.loads(invoke("table 2 14,15 --compare --json").stdout)
    entry, ours = listed["diagnostics"]["published"]["dver"], listed["results"]["dver"]
    assert (entry["value"], entry["source"]) == (TABLE_II[14]["dver"].value, "literature")
    assert entry["sigma"] == pytest.approx((ours["value"] + 18.3974e-6) / 0.0006e-6, rel=1e-3)
    assert unlisted["diagnostics"]["published"] == {}
    assert "-0.2520(6)" in invoke("table 2 14,15 --compare").stdout
    assert "-0.2520(6)" not in invoke("table 2 14,15").stdout


def test_table_iv_computes_seven_rows_and_cites_the_others(idle):
    table = gscreen.table(4, executor=idle)
    (results,) = (record.results for record in table.records)
    own = [key for key in EFFECTS if "Table IV" not in (results[key].citation or "")]
    assert len(own) == 7
    assert set(EFFECTS.values()) == set(TABLE_IV)
    assert all(abs(deviation(results[key], TABLE_IV[EFFECTS[key]])) < 2 for key in own)
    assert results["total"].value == pytest.approx(
        math.fsum(results[key].value for key in EFFECTS), abs=1e-17
    )
    assert results["dirac"].value == pytest.approx(
        2 / 3 * (1 + math.sqrt(2 + 2 * math.sqrt(1 - (14 * ALPHA) ** 2))) - 2, abs=1e-14
    )
    assert table.frame().loc["theory_2022", "value"] == pytest.approx(-1429.4120e-6, abs=1e-10)


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF"), ("svg", b"<?xml")])
def test_the_figure_is_written_in_the_format_of_its_name(invoke, tmp_path, suffix, start):
    assert invoke(f"plot 6-20 --output {tmp_path}/figure.{suffix}").exit_code == 0
    (file,) = tmp_path.iterdir()
    assert file.read_bytes().startswith(start)


def test_the_figure_shows_the_records_and_three_truncations(idle):
    top, bottom = gscreen.plot(executor=idle).axes
    Z, G = top.containers[0].lines[0].get_data()
    np.testing.assert_allclose(np.asarray(G, float), gscreen.table(2, "1-100").frame()["G"], rtol=1e-12)
    assert list(Z) == list(range(1, 101))
    curves = [line.get_data() for line in top.lines if line.get_linestyle() in (":", "--", "-.")]
    misses = [abs(np.interp(10, *curve) - G[9]) for curve in curves]
    assert len(misses) == 3
    assert misses[2] < min(misses[:2])
    # With the right g51 the remainder levels off, and with the paper's it goes on as a logarithm.
    paper, complete = (container.lines[0].get_ydata() for container in bottom.containers[:2])
    assert abs(complete[0] - complete[2]) < 0.2 * abs(paper[0] - paper[2])
