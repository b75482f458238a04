"""The whole g factor. No test holds a Li-like ion against its measurement: that comparison is a result."""

import csv
import io
import json
import math

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import allorder
import gscreen
from allorder.orbitals.space import Space
from gscreen.budgets.whole_g import EFFECTS
from gscreen.inputs.ions import BY_CHARGE, Ion, parse_ions
from gscreen.literature.g_factors import G_FACTORS
from nrqed.constants import ALPHA
from nrqed.expansion.dirac_value import alpha_slope, point_g


@pytest.mark.parametrize("ion", ["H", "D", "3He+", "Li", "28Si11+", "48Ca", "Pb81+", "U"])
def test_the_rows_add_up_and_the_largest_error_is_named(ion, idle):
    record = gscreen.g(ion, executor=idle)
    values, total = {key: result.value for key, result in record.results.items()}, record.results["total"]
    assert math.fsum(values[effect] for effect in EFFECTS) == pytest.approx(total.value, abs=1e-15)
    for effect, terms in EFFECTS.items():
        if terms:
            assert math.fsum(values.get(term, 0) for term in terms) == pytest.approx(
                values[effect], abs=1e-17
            )
    assert math.hypot(*total.budget.values()) == pytest.approx(total.uncertainty, rel=1e-12)
    assert total.budget[record.diagnostics["largest_source"]] == max(total.budget.values())


def test_hydrogen_like_ions_against_theory_and_experiment(invoke):
    others = json.loads(invoke("g 12C5+ 16O7+ 28Si13+ 118Sn49+ --compare --json").stdout)
    (helium,) = json.loads(invoke("g 3He+ --alpha-inverse 137.035999084 --json").stdout)  # as in its theory
    assert helium["results"]["total"]["value"] == pytest.approx(
        G_FACTORS[2, 3, 1].theories[2022].value, abs=1e-12
    )
    for record in others:
        assert "experiment" in record["diagnostics"]["sigma"]
        assert all(abs(sigma) < 2 for sigma in record["diagnostics"]["sigma"].values())


@pytest.mark.parametrize(("Z", "best_in_print"), [(14, 1.5e-9), (20, 2.7e-9)])
def test_the_uncertainty_is_below_the_best_in_print(Z, best_in_print, idle):
    assert gscreen.g(Z, executor=idle).results["total"].uncertainty < best_in_print


def test_the_isotope_shift_of_calcium(invoke):
    """Köhler et al., Nat. Commun. 7, 10246 (2016), give 11.056(16)e-9; recalled, not seen in print."""
    first, second, shift = (
        each["results"]["total"] for each in json.loads(invoke("g 40Ca 48Ca --difference --json").stdout)
    )
    assert shift["value"] == pytest.approx(first["value"] - second["value"], abs=1e-15)
    assert shift["value"] == pytest.approx(11.056e-9, abs=2 * math.hypot(16e-12, shift["uncertainty"]))
    assert shift["uncertainty"] < first["uncertainty"] / 20
    assert "more_photons" not in shift["budget"]


def test_a_difference_of_two_charge_states_shares_the_nucleus(idle):
    record = gscreen.g("208Pb81+", difference="208Pb79+", executor=idle)
    one, three = (gscreen.g(ion, executor=idle).results["total"] for ion in ("208Pb81+", "208Pb79+"))
    errors = record.results["total"].budget
    assert record.results["interelectronic"].value < 0
    assert errors["nuclear_radius"] == pytest.approx(
        one.budget["nuclear_radius"] - three.budget["nuclear_radius"]
    )
    assert errors["more_photons"] == pytest.approx(three.budget["more_photons"])


@pytest.mark.parametrize(("Z", "radius"), [(30, 4.2), (92, 5.6)])
def test_the_shift_at_another_radius_is_that_of_the_dirac_equation(Z, radius, idle):
    space = Space(allorder.Atom(Z, nucleus=allorder.FermiNucleus(radius)), 20)
    state = space.state(1, -1, 0.5)
    direct = space.element(state, space.zeeman, state) - point_g(Z * ALPHA, 1)
    moved = gscreen.g(str(Ion(Z, 1)), radius=radius, executor=idle).results["finite_size"]
    assert moved.value == pytest.approx(direct, abs=moved.uncertainty)
    assert moved.uncertainty < 0.01 * direct


@settings(max_examples=20, deadline=None, derandomize=True)
@given(Z=st.floats(1, 100), n=st.sampled_from([1, 2]))
def test_the_dirac_value_against_breit(Z, n):
    with mpmath.workdps(30):
        gamma = mpmath.sqrt(1 - mpmath.mpf(Z * ALPHA) ** 2)
        energy = gamma if n == 1 else mpmath.sqrt((1 + gamma) / 2)
        assert point_g(Z * ALPHA, n) == pytest.approx(float(2 * (1 + 2 * energy) / 3), abs=1e-15)


def test_the_slope_in_alpha():
    def g(alpha):
        return point_g(6 * alpha, 1) + alpha / math.pi

    assert alpha_slope(6, 1, ALPHA) == pytest.approx((g(1.001 * ALPHA) - g(0.999 * ALPHA)) / 0.002, rel=0.01)


def test_the_charge_tells_the_ions_apart():
    ions = parse_ions(["Si13+", "Si11+", "Ca", "H", "He+", "3-4"], BY_CHARGE)
    assert [(ion.Z, ion.electrons) for ion in ions] == [
        (14, 1),
        (14, 3),
        (20, 3),
        (1, 1),
        (2, 1),
        (3, 3),
        (4, 3),
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("g Si12+", "the hydrogen-like ion is Si13+, and the Li-like ion is Si11+"),
        ("g Si10+", "does not fit"),
        ("g He", "as in He+"),
        ("g 99Si", "no isotope 99"),
        ("g 5Li", "give the radius"),
        ("g Si --difference", "two different ions, not 1"),
        ("g Si Ca Ar --difference", "two different ions, not 3"),
        ("g Si Ca --radius 3", "one ion"),
        ("g Si --radius 15", "not within a factor"),
        ("g Si --compare --alpha-inverse 100", "physical α"),
        ("plot Ar --figure g-comparison", "no measured g factor"),
    ],
)
def test_bad_input_gets_one_line(line, cause, invoke):
    outcome = invoke(line)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert cause in outcome.stderr


def test_table_iv_of_any_ion_is_its_budget(invoke, idle):
    for words, ion in (("Ca", "Ca"), ("Si13+", "Si13+"), ("--whole", "Si")):
        rows = {
            row["key"]: row
            for row in csv.DictReader(io.StringIO(invoke(f"table 4 {words} --format csv").stdout))
        }
        results = gscreen.g(ion, executor=idle).results
        assert {key: float(row["value"]) for key, row in rows.items()} == {
            k: q.value for k, q in results.items()
        }
    assert "Theory 2022" in invoke("table 4 Ca --compare").stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("Z", "potential"),
    [
        (14, "core-hartree"),
        (14, "dirac-slater"),
        (20, "core-hartree"),
        (20, "dirac-slater"),
    ],
)
def test_the_total_is_the_same_in_every_potential(Z, potential):
    default, other = gscreen.g(Z).values["total"], gscreen.g(Z, potential=potential).values["total"]
    print(Z, potential, f"{other:.2uS}", f"{default:.2uS}")
    assert other.n == pytest.approx(default.n, abs=max(default.s, other.s))


@pytest.mark.slow
def test_an_ion_at_another_alpha_is_computed_and_follows_the_expansion():
    alpha, Z = 1 / 100, 4
    record = gscreen.g("9Be3+", alpha_inverse=100, precision="quick")
    x, ratio = Z * alpha, record.inputs["mass_ratio"]
    free = alpha / math.pi - 0.656957 * (alpha / math.pi) ** 2 + 2.3625 * (alpha / math.pi) ** 3
    contact = alpha / math.pi * x**4 * (-64 / 9 * math.log(x) - 10.236524 - 16 / 15 + x * 25.129)
    expected = point_g(x, 1) + free * (1 + x**2 / 6) + contact + ratio * x**2
    assert record.results["se_one_electron"].source == "computed"
    assert record.results["total"].value == pytest.approx(expected, abs=2e-9)
