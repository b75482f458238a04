"""What the tables hold."""

import json
import math

import pytest

import gscreen
from gscreen.budgets.silicon import EFFECTS
from gscreen.literature.published import TABLE_II, TABLE_IV
from gscreen.records.uncertain import deviation
from nrqed.constants import ALPHA


def test_a_comparison_has_the_published_value_where_there_is_one(invoke):
    listed, unlisted = json.loads(invoke("table 2 14,15 --compare --json").stdout)
    entry, ours = listed["diagnostics"]["published"]["dver"], listed["results"]["dver"]
    assert (entry["value"], entry["source"]) == (TABLE_II[14]["dver"].value, "literature")
    assert entry["sigma"] == pytest.approx((ours["value"] + 18.3974e-6) / 0.0006e-6, rel=1e-3)
    assert unlisted["diagnostics"]["published"] == {}
    assert "-0.2520(6)" in invoke("table 2 14,15 --compare").stdout
    assert "-0.2520(6)" not in invoke("table 2 14,15").stdout


def test_table_iv_computes_ten_rows_and_cites_the_others(idle):
    table = gscreen.table(4, executor=idle)
    (results,) = (record.results for record in table.records)
    own = [key for key in EFFECTS if "Table IV" not in (results[key].citation or "")]
    assert len(own) == 10
    for key, tolerance in (
        ("one_loop_0", 3e-12),
        ("recoil_0", 1e-11),
        ("recoil_1", 1e-11),
        ("recoil_2", 5e-11),
    ):
        assert results[key].value == pytest.approx(TABLE_IV[EFFECTS[key]].value, abs=tolerance)
    assert set(EFFECTS.values()) == set(TABLE_IV)
    assert all(abs(deviation(results[key], TABLE_IV[EFFECTS[key]])) < 2 for key in own)
    assert results["total"].value == pytest.approx(
        math.fsum(results[key].value for key in EFFECTS), abs=1e-17
    )
    assert results["dirac"].value == pytest.approx(
        2 / 3 * (1 + math.sqrt(2 + 2 * math.sqrt(1 - (14 * ALPHA) ** 2))) - 2, abs=1e-14
    )
    assert table.frame().loc["theory_2022", "value"] == pytest.approx(-1429.4120e-6, abs=1e-10)
