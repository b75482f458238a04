"""Differences, measurements and radii in a budget, and the command trap."""

import csv
import io
import json
import math
import runpy
from pathlib import Path

import pytest
from scipy.constants import physical_constants

import gscreen
from gscreen.archive.lookup import open_archive
from gscreen.budgets.alpha_slopes import moved_to_alpha
from gscreen.budgets.element_terms import ElementTerms
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.whole_g import EFFECTS
from gscreen.records.uncertain import summary
from nrqed.constants import ALPHA, ALPHA_INVERSE

CARBON = "4376.21050087(12)"
TIN = "g 118Sn47+ --given 118Sn49+"


def total(ion, **settings):
    return gscreen.g(ion, **settings).values["total"]


def words(outcome):
    return " ".join(outcome.stdout.split())


def test_hydrogen_like_tin_sharpens_lithium_like_tin():
    record = gscreen.g("118Sn47+", given="118Sn49+")
    results, alone, other = record.results, total("118Sn47+"), total("118Sn49+")
    assert results["total"].uncertainty < 8e-9 < alone.s / 10
    # A contact term of 2s is an eighth of that of 1s, but for relativity and screening, which nearly cancel.
    assert results["total"].value - alone.n == pytest.approx((1.910562059 - other.n) / 8, rel=0.05)
    assert math.fsum(results[effect].value for effect in EFFECTS) == pytest.approx(
        results["total"].value, abs=1e-14
    )
    assert "measurement" in results["two_loops"].citation
    assert results["dirac"].citation is None
    same = total("118Sn47+", given={"Sn49+": "1.910 562 059(1)"})
    assert (same - record.values["total"]).s < 1e-15


@pytest.mark.parametrize(
    "form", ["", "--details", "--json", *(f"--format {f}" for f in ("text", "csv", "latex", "markdown"))]
)
def test_a_result_that_rests_on_a_measurement_says_so(invoke, form):
    shown = words(invoke(f"{TIN} {form}"))
    assert "rests_on_measurement" in shown if "csv" in form else "rest on a measurement" in shown
    assert "1.910562059(1)" in shown
    assert "on a measurement" not in words(invoke(f"g 118Sn47+ {form}"))


def test_a_result_is_never_compared_with_the_measurement_in_it(invoke):
    same, other = json.loads(invoke("g 118Sn49+ 118Sn47+ --given Sn49+ --compare --json").stdout)
    assert "experiment" not in {*same["results"], *same["diagnostics"]["sigma"]}
    assert not same["diagnostics"]["sigma_from_experiment"]
    assert "experiment" in other["diagnostics"]["sigma"]
    assert same["results"]["total"]["uncertainty"] == pytest.approx(1e-9, rel=1e-3)


def test_a_measurement_that_strains_theory_is_flagged(invoke):
    theory = total("Sn49+")
    assert "may be too small" in words(invoke(f"g Sn --given Sn49+={theory.n + 4 * theory.s:.9f}(1)"))


@pytest.mark.parametrize(("element", "Z"), [("Si", 14), ("Ca", 20), ("Sn", 50)])
def test_the_nuclear_weight_cancels_the_radius(element, Z):
    ions = [element, f"{element}{Z - 1}+"]
    lithium_like, hydrogen_like, difference = gscreen.g(ions, difference=True, weight="nuclear")
    weight, found, alone = (
        difference.results["weight"].value,
        difference.results["total"],
        lithium_like.results["total"],
    )
    assert found.budget["nuclear_radius"] < 0.01 * alone.budget["nuclear_radius"]
    assert found.uncertainty < alone.uncertainty
    assert found.value == pytest.approx(
        alone.value - weight * hydrogen_like.results["total"].value, abs=1e-14
    )
    wider = 1.05 * lithium_like.inputs["radius_fm"]["value"]
    moved, _, still = (
        each.results["total"].value for each in gscreen.g(ions, difference=True, weight=weight, radius=wider)
    )
    assert abs(still - found.value) < 0.01 * abs(moved - alone.value)


def test_the_weight_is_in_every_form(invoke):
    line = "g Si Si13+ --difference --weight 0.125"
    assert "28Si11+ − 0.125 × 28Si13+" in invoke(line).stdout
    assert list(csv.DictReader(io.StringIO(invoke(f"{line} --format csv").stdout)))[-1]["weight"] == "0.125"
    assert r"0.125 $\times$" in invoke(f"{line} --format latex").stdout


@pytest.mark.parametrize("pair", [("40Ca", "48Ca"), ("Sn", "Sn49+"), ("Si", "Ca")])
def test_separate_calls_and_saved_records_share_their_errors(pair):
    first, second = (gscreen.g(ion) for ion in pair)
    saved = gscreen.Record.from_dict(json.loads(json.dumps(second.to_dict())))
    at_once = total(pair[0], difference=pair[1])
    for other in (second, saved):
        assert (first.values["total"] - other.values["total"]).s == pytest.approx(at_once.s, rel=1e-9)
    assert (total(pair[0]) - first.values["total"]).s == 0
    assert total(pair[0], difference=pair[0]).s < 1e-25


def test_isotopes_share_a_part_of_their_structure_and_may_share_a_radius(invoke):
    light, heavy, shift = (
        each.results["total"] for each in gscreen.g(["118Sn49+", "120Sn49+"], difference=True)
    )
    for source in ("nuclear_shape", "nuclear_polarisation"):
        assert 0.3 < shift.budget[source] / math.hypot(light.budget[source], heavy.budget[source]) < 0.5
    line = "g 118Sn49+ 120Sn49+ --difference"
    assert "--radius-difference" in words(invoke(line))
    _, second, linked = json.loads(invoke(f"{line} --radius-difference -0.0126(2) --json").stdout)
    assert second["inputs"]["radius_fm"]["value"] == pytest.approx(4.6519)
    assert linked["results"]["total"]["value"] == pytest.approx(shift.value, rel=1e-6)
    per_fm = light.budget["nuclear_radius"] / 0.0019
    assert linked["results"]["total"]["budget"]["nuclear_radius"] == pytest.approx(0.0002 * per_fm, rel=0.02)
    *_, each = json.loads(invoke(f"{line} --radius 4.6393(3) --radius 4.6519(4) --json").stdout)
    assert each["results"]["total"]["budget"]["nuclear_radius"] == pytest.approx(0.0005 * per_fm, rel=0.02)


def test_the_totals_have_the_alpha_of_codata_2022_and_a_near_one_needs_no_work(invoke, idle):
    (record,) = json.loads(invoke("g H --json").stdout)
    assert record["inputs"]["alpha_inverse"] == 137.035999177
    assert gscreen.table(2, "Si").records[0].inputs["alpha_inverse"] == ALPHA_INVERSE
    old, rounded = (total("H", alpha_inverse=inverse, executor=idle) for inverse in (ALPHA_INVERSE, 137.036))
    slope = 1 / math.pi - 4 * ALPHA / 3 - 4 * 0.3285 * ALPHA / math.pi**2  # dg/dα
    assert record["results"]["total"]["value"] - old.n == pytest.approx(
        slope * (1 / 137.035999177 - ALPHA), rel=2e-3
    )
    assert rounded.n - old.n == pytest.approx(slope * (1 / 137.036 - ALPHA), rel=2e-3)
    assert "alpha" not in gscreen.g("H", alpha_inverse=137.036).results["total"].budget


@pytest.mark.slow
@pytest.mark.parametrize(("Z", "electrons"), [(92, 1), (6, 1), (50, 3)])
def test_the_slopes_in_alpha_are_those_of_the_engine(Z, electrons):
    """At a step that is 10⁴ times the largest for which they are used."""

    def element(alpha_inverse):
        with open_archive("quick", alpha_inverse) as archive:
            return ElementTerms(archive, FermiElements(archive), Z, electrons, "kohn-sham")

    here, there = element(ALPHA_INVERSE), element(ALPHA_INVERSE / 1.001)
    for key, term in moved_to_alpha(here, here.terms, 1.001 * ALPHA).items():
        doubt, true = (term.value - here.terms[key].value).s, there.terms[key].value
        noise = summary(true, "computed").budget.get("numerical", 0)
        assert term.value.n == pytest.approx(true.n, abs=doubt + 2 * noise + 1e-15), key


def test_carbon_gives_the_electron_mass_of_codata_2018(invoke):
    (record,) = json.loads(invoke(f"trap 12C5+ --ratio {CARBON} --json").stdout)
    mass = record["results"]["electron_mass"]
    assert mass["value"] == pytest.approx(5.48579909065e-4, abs=0.00000000016e-4)
    assert mass["uncertainty"] < 5e-11 * mass["value"]
    assert mass["budget"]["ratio"] == pytest.approx(mass["value"] * 0.00000012 / 4376.21, rel=1e-3)
    assert "does not test g_theory" in words(invoke(f"trap 12C 5+ --ratio {CARBON}"))


def test_the_two_results_of_a_trap_are_each_others_inverse():
    record = gscreen.trap("28Si13+", ratio="3912.86606484(19)")
    assert record.results["g_measured"].value == pytest.approx(1.99534895754, abs=2e-11)
    exact = 3912.86606484 * record.results["g_theory"].value / record.results["g_measured"].value
    codata = physical_constants["electron mass in u"][0]
    assert gscreen.trap("28Si13+", ratio=exact).results["electron_mass"].value == pytest.approx(
        codata, rel=1e-13
    )
    heavier = gscreen.trap("28Si13+", ratio=3912.86606484, mass="27.9769365344(6)").results["g_measured"]
    assert heavier.value / record.results["g_measured"].value - 1 == pytest.approx(-1e-5 / 27.97, rel=1e-3)


def test_a_ratio_that_is_many_sigma_from_theory_is_flagged(invoke):
    assert "Warning: the ratio is" in words(invoke("trap 12C5+ --ratio 4376.21060087(12)"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("g Sn --given Xe53+", "lists no measured g factor of 132Xe53+; give yours"),
        ("g Be --given Be", "lists no measured"),
        ("g Sn --given Z=54", "lists no measured g factor of 132Xe51+"),
        ("g Sn --given Sn49+=1.910562", "needs a finite uncertainty"),
        ("g Sn --given Sn49+=1.910662059(1)", "128σ from theory"),
        ("g Sn --given Sn49+=many", "a number with its uncertainty"),
        ("g Sn --given Sn49+ --given 118Sn49+", "given twice"),
        ("g Sn --given Sn49+ --alpha-inverse 130", "physical α"),
        ("g Sn --weight 2", "add --difference"),
        ("g Si Ca --difference --weight nuclear", "two ions of one nucleus"),
        ("g Si Ca --difference --weight half", "a number, or nuclear"),
        ("g Si Ca --difference --weight 1e300", "at most 1e+06"),
        ("g Si Si13+ --radius 3.1 --radius 3.2", "two radii"),
        ("g Si Si13+ --radius-difference 0.1", "different nuclei"),
        ("g 28Si 30Si --radius-difference 9", "no radius"),
        ("g 28Si 30Si --radius 3 --radius 3 --radius-difference 0", "not both"),
        ("trap 12C5+ --ratio 0.000228508", "give the inverse"),
        ("trap 13C5+ --ratio 4376.2105", "check the isotope"),
        ("trap H --ratio 658", "not a positive ion"),
        ("trap 12C5+ --ratio -1", "must be positive"),
        (f"trap 12C5+ --ratio {CARBON} --mass 13", "about 12.0000 u"),
        (f"trap 12C5+ --ratio {CARBON} --given C5+", "holds the electron's mass already"),
    ],
)
def test_bad_input_gets_one_line(invoke, line, cause):
    outcome = invoke(line)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert cause in outcome.stderr


@pytest.mark.slow
@pytest.mark.parametrize("Z", [3, 4])
def test_the_expansion_in_alpha_gives_the_same_total(Z):
    ways = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks/light_ions.py"))["two_ways"](Z)
    for order in ("α⁴", "α⁵", "g"):
        expansion, whole = ways[order]
        assert abs(expansion.n - whole.n) < expansion.s < 1e-9
