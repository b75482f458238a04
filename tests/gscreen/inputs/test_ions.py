import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gscreen.inputs.ions import HYDROGEN_LIKE, LITHIUM_LIKE, Ion, parse_ion, parse_ions
from gscreen.inputs.radii import default_radius, mass_number
from nrqed.errors import InputError


@pytest.mark.parametrize("name", [14, 14.0, "14", "Si", "si", "SILICON", "Si11+", "Si+11", "Si 11+", " Si "])
def test_silicon(name):
    assert parse_ion(name) == Ion(14)


@pytest.mark.parametrize("name", ["28Si", "Si-28", "Si28", "silicon-28", "28Si11+", "²⁸Si¹¹⁺", "Si–28"])
def test_silicon_28(name):
    assert parse_ions([name]) == [Ion(14, mass_number=28)]


def test_lists_and_ranges():
    assert [ion.Z for ion in parse_ions(["6-9", "20,", "8,Ne", "Pb-Bi"])] == [6, 7, 8, 9, 20, 10, 82, 83]


@pytest.mark.parametrize("electrons", [HYDROGEN_LIKE, LITHIUM_LIKE])
def test_every_ion_reads_back_from_its_own_name(electrons):
    for Z in range(1, 101):
        ion = Ion(Z, electrons, mass_number(Ion(Z)))
        assert parse_ion(str(ion), electrons) == ion


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ("Si13+", "the Li-like ion is Si11"),
        ("Xx", "unknown element 'Xx'"),
        ("10Si", "no isotope 10"),
        ("Si-280", "no isotope 280"),
        ("0", "1 to 100"),
        ("Og", "1 to 100"),
        ("1-99999999999", "1 to 100"),
        ("9" * 400, "1 to 100|whole number"),
        ("14-6", "backwards"),
        ("14.5", "whole number"),
        ("28Si-28", "cannot read"),
        (",", "no ion"),
    ],
)
def test_refusals_name_the_cause(word, cause):
    with pytest.raises(InputError, match=cause):
        parse_ions([word])


def test_hydrogen_like_charges():
    assert parse_ion("Si13+", HYDROGEN_LIKE).Z == 14
    with pytest.raises(InputError, match="the hydrogen-like ion is Si13"):
        parse_ion("Si11+", HYDROGEN_LIKE)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("0123456789+-,. SiUHe²⁺٣", max_size=8))
def test_any_word_is_read_or_refused(word):
    try:
        ions = parse_ions([word])
    except InputError:
        return
    assert all(1 <= ion.Z <= 100 for ion in ions)


def test_default_radii():
    assert default_radius(parse_ion("Si")).value == 3.1224
    assert default_radius(parse_ion("48Ca")).uncertainty == 0.0020
    assert default_radius(parse_ion("32Si")).source == "estimate"
    assert default_radius(parse_ion("27Mg")).value == pytest.approx(0.836 * 3 + 0.570, abs=1e-12)
    assert all(0.8 < default_radius(Ion(Z)).value < 6 for Z in range(1, 101))
    assert default_radius(parse_ion("Fe")).value == 3.7377
    for ion in ("8Li", 14.5):
        with pytest.raises(InputError, match="give the radius"):
            default_radius(parse_ion(ion))


@pytest.mark.parametrize(("name", "A"), [("D", 2), ("deuterium", 2), ("2D", 2), ("T", 3), ("Tritium", 3)])
def test_the_isotopes_of_hydrogen_have_names(name, A):
    assert parse_ion(name, HYDROGEN_LIKE) == parse_ion(f"{A}H", HYDROGEN_LIKE) == Ion(1, HYDROGEN_LIKE, A)


def test_deuterium_has_its_own_radius_and_no_other_mass():
    assert default_radius(parse_ion("D", HYDROGEN_LIKE)).value == 2.12799
    with pytest.raises(InputError, match="mass number 2, not 3"):
        parse_ion("3D", HYDROGEN_LIKE)
