"""A row of Table III."""

import json
import math

import numpy as np
import pytest

import gscreen
from gscreen.literature.published import TABLE_III
from gscreen.records.uncertain import deviation
from nrqed.constants import ALPHA, ALPHA_INVERSE
from nrqed.expansion.one_loop import radiative_correction
from nrqed.expansion.series import c1


@pytest.fixture(scope="module")
def rows():
    return {record.Z: record.results for record in gscreen.table(3, "3-100").records}


@pytest.mark.parametrize("Z", TABLE_III)
def test_table_iii_within_its_printed_uncertainty(rows, Z):
    for ours, key in (
        ("se_point", "se_point"),
        ("higher_order_paper", "higher_order"),
        ("total_paper", "total"),
    ):
        assert abs(rows[Z][ours].value - TABLE_III[Z][key].value) <= TABLE_III[Z][key].uncertainty, key


@pytest.mark.parametrize("Z", [Z for Z in TABLE_III if Z <= 70])
def test_the_rule_gives_the_printed_uncertainty(rows, Z):
    """Beyond Z = 70 the two estimates feel the direct finite size."""
    printed = TABLE_III[Z]["higher_order"].uncertainty
    assert rows[Z]["higher_order_paper"].uncertainty == pytest.approx(printed, rel=0.1, abs=1e-10)


def test_the_parts_add_up(rows):
    for row in rows.values():
        value = {key: result.value for key, result in row.items()}
        parts = value["se_point"] + value["se_fns"] + value["vp"] + value["higher_order"]
        assert value["total"] == pytest.approx(parts, rel=1e-12, abs=0)
        assert value["total_paper"] - value["higher_order_paper"] == pytest.approx(
            value["total"] - value["higher_order"], rel=1e-12, abs=0
        )
        assert value["vp"] == pytest.approx(value["vp_uehling"] + value["vp_remainder"], rel=1e-12, abs=0)
        assert row["total"].uncertainty == pytest.approx(math.hypot(*row["total"].budget.values()), abs=0)


@pytest.mark.parametrize("Z", [3, 4, 5, 7])
def test_light_ions_agree_with_nrqed(rows, idle, Z):
    """NRQED holds all orders in 1/Z. Its orders 0 and 1 are taken off."""
    (state,) = gscreen.table(1, Z, executor=idle).records
    whole = radiative_correction(Z, state.results["q3"].value, state.results["delta"].value)
    two_orders = radiative_correction(Z, Z**2 / 24 - 274 / 2187 * Z, (Z + float(c1())) * Z**2 / (8 * math.pi))
    unknown = 0.2 * abs(whole.alpha5 - two_orders.alpha5)  # the paper's allowance for the screening of a40
    ours = rows[Z]["higher_order_paper"]
    assert abs(ours.value - (whole.value - two_orders.value)) < math.hypot(unknown, ours.uncertainty)


@pytest.mark.parametrize("Z", TABLE_III)
def test_our_own_vacuum_polarisation_gives_the_published_column(rows, Z):
    """Up to Z = 24 the column has no uncertainty but its rounding, and there the loop in the photon tips a digit."""
    row, published = rows[Z], TABLE_III[Z]["vp"]
    local = sum(row[key].value for key in ("vp_uehling", "vp_wichmann_kroll", "vp_magnetic_loop"))
    assert abs((local if Z == 24 else row["vp"].value) - published.value) <= published.uncertainty
    assert abs(row["vp"].value - local) < 0.1 * published.uncertainty
    assert row["vp"].uncertainty < 0.01 * published.uncertainty


def test_the_remainder_is_computed_for_every_ion_and_is_smooth(rows):
    assert {row["vp_remainder"].source for row in rows.values()} == {"stored"}
    scaled = [math.log(-rows[Z]["vp_remainder"].value / Z**4) for Z in rows]
    assert np.abs(np.diff(scaled, 2)).max() < 0.01


def test_the_command_labels_its_sources(invoke):
    (record,) = json.loads(invoke("qed 28Si11+ --json").stdout)
    sources = {key: result["source"] for key, result in record["results"].items()}
    assert list(sources)[:7] == ["se_point", "se_fns", "vp", "higher_order", "total", "H0", "H1"]
    assert [sources[key] for key in ("se_point", "se_fns", "vp_uehling")] == ["stored"] * 3
    assert [sources[key] for key in ("vp", "vp_remainder", "H0", "H1")] == ["stored"] * 4
    assert (sources["vp_hadrons"], sources["higher_order_paper"]) == ("estimate", "estimate")
    assert (sources["higher_order"], sources["total"]) == ("stored", "stored")
    assert "0.671(15)" in invoke("qed Fm").stdout


@pytest.mark.slow
def test_a_point_nucleus_has_no_finite_size(rows):
    point = gscreen.qed(92, nucleus="point", precision="quick").results
    assert (point["se_fns"].value, point["se_fns"].uncertainty) == (0, 0)
    assert deviation(point["vp_uehling"], rows[92]["vp_uehling"]) > 100


def test_what_no_record_holds_is_computed(edit, rows):
    folder = edit("uehling_screening/fermi.json", 47, lambda record: False)
    with gscreen.Run(store=False) as run:
        mixed = gscreen.table(3, 47, columns="vp_uehling", records=folder, executor=run)
    assert mixed.records[0].results["vp_uehling"].source == "computed"
    assert "In part from the records" in str(mixed)
    edit("uehling_screening/point.json", 47, lambda record: False)
    with gscreen.Run(store=False) as run:
        row = gscreen.qed(47, records=folder, executor=run).results
    assert (row["vp_uehling"].source, row["se_point"].source) == ("computed", "stored")
    assert row["total"].value == pytest.approx(rows[47]["total"].value, rel=1e-8, abs=0)


@pytest.mark.slow
def test_the_uncertainty_of_the_radius_bounds_that_of_a_second_run(rows):
    """R^(2γ) is a bound: both shifts also hold a logarithm that falls as R grows."""
    with gscreen.Run(store=False) as run:
        moved = gscreen.qed(92, radius=1.01 * 5.8571, precision="quick", executor=run).results
    for key in ("se_fns", "vp_uehling"):
        actual = abs(moved[key].value - rows[92][key].value) / (0.01 * 5.8571) * 0.0033
        assert 1 < rows[92][key].budget["nuclear_radius"] / actual < 1.5
    for key in ("vp_remainder", "vp_muon"):
        actual = abs(moved[key].value - rows[92][key].value) / (0.01 * 5.8571) * 0.0033
        assert 1 < rows[92][key].budget["nuclear_radius"] / actual < 10


@pytest.mark.slow
def test_order_one_over_z_scales_with_alpha(rows):
    """At one Zα and one radius, a correction of order 1/Z goes as α²."""
    with gscreen.Run(store=False) as run:
        row = gscreen.qed(20, radius=4.2694, alpha_inverse=ALPHA_INVERSE / 2, precision="quick", executor=run)
    for key in ("se_point", "se_fns", "vp"):
        scaled = gscreen.Quantity(row.results[key].value / 4, row.results[key].uncertainty / 4)
        assert abs(deviation(scaled, rows[40][key])) < 2, key
    assert row.results["se_point"].source == "computed"
    assert row.inputs["alpha_inverse"] == pytest.approx(0.5 / ALPHA)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("qed Si He", "Z ≥ 3"),
        ("qed 101", "outside the range"),
        ("qed Si13+", "does not fit"),
        ("qed Si Ca --radius 3", "one ion"),
        ("qed Si --radius 1", "between 2 and 20 fm"),
        ("qed Si --nucleus point --radius 3", "point nucleus"),
        ("qed Si U --alpha-inverse 100", "0.75"),
        ("qed Si --alpha-inverse 0", "positive"),
        ("qed Si --gauge coulomb", "--gauge"),
        ("qed Si --records no-such-folder", "not a folder with records"),
        ("qed Si --records . --fresh", "does not apply"),
        ("table 5", "1, 2, 3 or 4"),
        ("table 1 He", "Z ≥ 3"),
        ("table 3 1-6", "Z ≥ 3"),
        ("table 4 Si Ca", "one ion, not of 2"),
        ("table 3 --whole", "Table IV alone"),
        ("table 2 Si U --alpha-inverse 100", "0.75"),
        ("table 2 --compare --alpha-inverse 140", "physical α"),
        ("table 1 --alpha-inverse 140", "does not depend"),
        ("table 2 --format csv --json", "not both"),
        ("table 2 --format html", "html"),
        ("plot --output figure.gif", ".png, .pdf or .svg"),
        ("plot --output no-such-folder/figure.png", "no folder"),
        ("plot figure.png", "--output"),
        ("check Si", "Si"),
        ("regenerate unused --keep-records --fresh", "both"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2_before_any_work(invoke, line, cause):
    result = invoke(line)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr
