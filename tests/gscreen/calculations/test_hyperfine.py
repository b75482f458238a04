"""The whole hyperfine splitting."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gscreen
from allorder import Atom, FermiNucleus, SphereNucleus
from allorder.orbitals.magnetisation import dirac_splitting, point_splitting, single_particle_shape
from gscreen.catalogue.hyperfine import EFFECTS
from nrqed.constants import ALPHA, COMPTON_WAVELENGTH_FM

BISMUTH = {"difference": "209Bi82+", "radius": "5.5211(26)"}


@pytest.mark.parametrize(
    ("ion", "share"), [("H", 2e-5), ("3He+", 3e-5), ("7Li", 2e-4), ("Bi82+", 0.01), ("Bi80+", 0.01)]
)
def test_the_measured_splittings(idle, ion, share):
    record = gscreen.hyperfine(ion, compare=True, executor=idle)
    total = record.results["total"]
    assert abs(record.diagnostics["sigma"]["experiment"]) < 2
    assert total.uncertainty < share * abs(total.value)
    assert sum(record.results[key].value for key in EFFECTS) == pytest.approx(total.value, rel=1e-12)
    assert (record.unit, record.to_dict()["format"]) == ("eV", 2)


def test_the_weighted_difference_of_bismuth(idle):
    """Ullmann et al., Nat. Commun. 8, 15484 (2017), quoted from memory: −61.012(22) meV for the weight 0.16886."""
    own, published = (
        gscreen.hyperfine("Bi80+", weight=weight, executor=idle, **BISMUTH).results
        for weight in ("nuclear", 0.16886)
    )
    assert own["weight"].value == pytest.approx(0.16886, abs=1e-4)
    errors = own["total"].budget
    assert errors.get("magnetisation", 0) < 1e-9
    assert math.hypot(*(error for source, error in errors.items() if source != "nuclear_moment")) < 8e-6
    assert abs(published["total"].value + 61.012e-3) < 2 * math.hypot(published["total"].uncertainty, 22e-6)


def test_a_measurement_of_one_ion_removes_the_model_from_the_other(idle):
    totals = [
        gscreen.hyperfine("Bi80+", given="Bi82+", magnetisation=model, executor=idle).results["total"]
        for model in ("point", "ball", "single-particle")
    ]
    for total in totals:
        assert total.uncertainty < 5e-5
        assert total.value == pytest.approx(totals[0].value, abs=5e-6)


def test_the_splitting_follows_the_spin_and_the_moment(idle):
    listed, other = (
        gscreen.hyperfine("H", magnetisation="ball", executor=idle, **nucleus).results["total"].value
        for nucleus in ({"moment": 2.0}, {"spin": "3/2", "moment": -1.0})
    )
    assert other / listed == pytest.approx(-0.5 * (4 / 3) / 2, rel=1e-12)


@settings(max_examples=8, deadline=None, derandomize=True)
@given(Z=st.floats(1, 60), n=st.sampled_from([1, 2]))
def test_the_dirac_value_of_a_point_nucleus(Z, n):
    assert dirac_splitting(Atom(Z), n, 1.0).point_dipole == pytest.approx(
        point_splitting(Z * ALPHA, n), rel=1e-8
    )


def test_a_light_nucleus_gives_zemachs_term():
    """−2Zα⟨r⟩, where ⟨r⟩ = 36R/35 is the mean distance between two points of a ball."""
    splitting = dirac_splitting(Atom(1, nucleus=SphereNucleus(2.0)), 1, 2.0)
    zemach = -2 * ALPHA * 36 / 35 * math.sqrt(5 / 3) * 2.0 / COMPTON_WAVELENGTH_FM
    assert (splitting.point_dipole - splitting.ball) / point_splitting(ALPHA, 1) - 1 == pytest.approx(
        zemach, rel=2e-3
    )


def test_the_shape_of_a_single_particle():
    """An s nucleon has only its spin, which acts as a ball. A moment that is all orbital has b = 1."""
    assert single_particle_shape("neutron", 0.5, +1, -2.1) == 0
    assert single_particle_shape("proton", 2.5, +1, 2.0) == pytest.approx(1)
    assert single_particle_shape("proton", 4.5, 0, 4.092) == pytest.approx(
        single_particle_shape("proton", 4.5, -1, 4.092)
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("hyperfine 118Sn49+", "spin zero"),
        ("hyperfine 247Fm99+", "no moment is listed"),
        ("hyperfine H --spin 1", "must be 1/2, 3/2"),
        ("hyperfine H --spin 3/2", "give --moment too"),
        ("hyperfine H --moment 0", "must exceed its uncertainty"),
        ("hyperfine H 3He+ --moment 2", "one nucleus"),
        ("hyperfine Bi81+", "does not fit"),
    ],
)
def test_bad_input_gets_one_line(invoke, line, cause):
    result = invoke(line)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert cause in result.stderr


def test_the_output_names_the_levels_and_the_line(invoke):
    assert "F = 5 less F = 4" in (text := " ".join(invoke("hyperfine Bi82+").stdout.split()))
    assert "nm in vacuum" in text
    assert "1420.3" in invoke("hyperfine H --unit MHz --format csv").stdout


def test_g_of_a_nucleus_with_spin_says_what_it_gives(invoke):
    assert "g_J" in invoke("g 9Be+").stdout
    assert "g_J" not in invoke("g 28Si11+").stdout


@pytest.mark.slow
def test_the_estimate_for_another_radius_covers_a_computation_there(idle):
    import allorder

    near, far = (
        gscreen.hyperfine("Bi82+", radius=r, moment=4.0, executor=idle).results for r in (5.5211, 6.0)
    )
    there = allorder.hydrogenic(
        Atom(83, nucleus=FermiNucleus(6.0)), observable="hyperfine", precision="quick"
    ).values
    for row, key in (("se_one_electron", "self_energy"), ("vp_uehling", "uehling")):
        computed = there[key].n * (far["dirac"].value + far["finite_size"].value)
        assert 100 * near[row].uncertainty < abs(far[row].value - computed) < far[row].uncertainty
