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


def test_table_iii_asks_only_for_the_records_of_its_columns(invoke, copied):
    for path in copied.rglob("*.json"):
        if path.parts[-2:] not in (("screening", "point.json"), ("screening", "fermi.json")):
            path.unlink()
    line = "table 3 Si,U --columns se_point,se_fns --format csv"
    assert invoke(f"{line} --records {copied}").stdout == invoke(line).stdout


def test_table_ii_takes_a_nucleus(idle):
    (finite,), (row,) = (
        gscreen.table(number, "U", nucleus="fermi", executor=idle).records for number in (2, 3)
    )
    expected = row.results["se_point"].value + row.results["se_fns"].value
    assert finite.results["total"].value == pytest.approx(expected, rel=1e-12)
    text = " ".join(gscreen.Table(2, [finite]).render().split())
    assert "Fermi nucleus" in text
    assert "leave out that of the nuclear radius" in text


@pytest.mark.slow
def test_the_gauge_and_the_radius_reach_the_engine():
    settings = {"nucleus": "sphere", "radius": 6.5, "precision": "quick"}
    feynman, coulomb = (gscreen.table(2, "U", gauge=gauge, **settings) for gauge in ("feynman", "coulomb"))
    assert abs(deviation(*(table.records[0].results["total"] for table in (feynman, coulomb)))) < 3
    assert abs(deviation(*(table.records[0].results["po"] for table in (feynman, coulomb)))) > 3
    assert "The rms nuclear radius is 6.5 fm" in str(coulomb)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1 --nucleus fermi", "a nucleus does not apply to Table I"),
        ("3 --gauge coulomb", "a gauge does not apply to Table III"),
        ("3 --radius 3.1", "a radius applies to one ion, not to 14"),
        ("4 --radius 3.1", "add --whole"),
    ],
)
def test_a_setting_that_does_not_apply_is_refused(invoke, line, cause):
    result = invoke(f"table {line}")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr
