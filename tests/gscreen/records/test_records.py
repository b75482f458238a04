"""Records, the 1.234(5) form, and the sums that guard the published tables against typing errors."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from uncertainties import ufloat

from gscreen import Quantity, Record
from gscreen.display.text import render
from gscreen.literature import published
from gscreen.records.notation import concise, parse_concise
from gscreen.records.uncertain import summary
from nrqed.errors import InputError, NumericalError
from nrqed.runtime.sources import modules_behind

FORMAT_1 = """{"format": 1, "command": "qed", "Z": 14, "ion": "Si11+", "inputs": {"nucleus": "point"},
 "provenance": {}, "diagnostics": {}, "results": {
  "total": {"value": -2.52e-07, "uncertainty": 6e-10, "source": "computed", "budget": {"grid": 6e-10}},
  "vp": {"value": 6e-09, "uncertainty": 5e-11, "source": "literature", "citation": "A book"}}}"""


def test_format_1_reads_writes_and_renders():
    record = Record.from_dict(json.loads(FORMAT_1))
    assert record.to_dict() == json.loads(FORMAT_1)
    assert "-0.2520(6)   × 1e-6" in render(record)
    assert "literature [1]" in render(record)
    assert render(record).endswith("\n[1] A book.")


@pytest.mark.parametrize("data", [{"format": 2}, {"format": 1, "results": {}}])
def test_other_records_are_refused(data):
    with pytest.raises(InputError):
        Record.from_dict(data)


@pytest.mark.parametrize("numbers", [(math.nan, 1), (1, math.nan), (math.inf, 1), (1, -1)])
def test_a_result_is_finite(numbers):
    with pytest.raises(NumericalError):
        Quantity(*numbers)


@settings(derandomize=True, deadline=None)
@given(st.floats(-1e3, 1e3), st.floats(1e-12, 10))
def test_the_concise_form_reads_back(value, uncertainty):
    read, error = parse_concise(concise(value, uncertainty))
    assert abs(read - value) <= 0.2 * uncertainty
    assert error == pytest.approx(uncertainty, rel=0.15)


def assert_adds_up(parts, total):
    assert abs(sum(part.value for part in parts) - total.value) < total.uncertainty / 2


def test_the_published_tables_add_up():
    for Z, row in published.TABLE_II.items():
        assert_adds_up([part for key, part in row.items() if key != "total"], row["total"])
        whole = published.TABLE_III[Z]
        assert_adds_up([part for key, part in whole.items() if "total" not in key], whole["total"])
        assert whole["se_point"].value == row["total"].value
    assert_adds_up(published.TABLE_IV.values(), published.TABLE_IV_TOTALS["Theory (2020)"])
    for name in ("Theory (2020)", "Experiment"):
        assert_adds_up(
            [published.FREE_ELECTRON_G, published.TABLE_IV_TOTALS[name]], published.TOTAL_G[14][name]
        )


def test_a_budget_is_the_same_with_the_property_of_uncertainties_4():
    x, y = ufloat(0, 1, "grid"), ufloat(0, 1, "tail")

    class Version4:
        nominal_value = 1.0
        error_components = property(lambda self: {x: -0.3, y: 0.4})

    expected = Quantity(1.0, 0.5, budget={"grid": 0.3, "tail": 0.4})
    assert summary(Version4(), "computed") == summary(1 - 0.3 * x + 0.4 * y, "computed") == expected


def test_a_record_shows_itself_without_importing_the_display():
    assert not any(name.startswith("gscreen.display") for name in modules_behind(Record.__module__))
    assert "<table>" in Record.from_dict(json.loads(FORMAT_1))._repr_html_()
