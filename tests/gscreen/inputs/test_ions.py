import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gscreen.inputs.ions import BY_CHARGE, HYDROGEN_LIKE, LITHIUM_LIKE, Ion, doubts, parse_ion, parse_ions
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
        ("Si XI", "the Li-like ion is Si11"),
        ("S I", "the Li-like ion is S13"),
        ("Si IIX", "not the Roman number"),
        ("He-like Si", "the Li-like ion is Si11"),
        ("Li-like Si13+", "contradicts itself"),
        ("^{28}_{15}Si", "Z = 14, not 15"),
        ("Z=0", "1 to 100"),
        ("Li-like", "no ion"),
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
@given(st.text("0123456789+-,. SiUHe²⁺٣XIV_^{=Z(", max_size=8))
def test_any_word_is_read_or_refused(word):
    try:
        ions = parse_ions([word]) + parse_ions(word.split())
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
    for ion in ("5Li", 14.5):
        with pytest.raises(InputError, match="give the radius"):
            default_radius(parse_ion(ion))


@pytest.mark.parametrize(("name", "A"), [("D", 2), ("deuterium", 2), ("2D", 2), ("T", 3), ("Tritium", 3)])
def test_the_isotopes_of_hydrogen_have_names(name, A):
    assert parse_ion(name, HYDROGEN_LIKE) == parse_ion(f"{A}H", HYDROGEN_LIKE) == Ion(1, HYDROGEN_LIKE, A)


def test_deuterium_has_its_own_radius_and_no_other_mass():
    assert default_radius(parse_ion("D", HYDROGEN_LIKE)).value == 2.12799
    with pytest.raises(InputError, match="mass number 2, not 3"):
        parse_ion("3D", HYDROGEN_LIKE)


SPECTROSCOPIC = {
    "Si11+": "Si XII; si xii; SiXII; Si_XII; si_12; Li-like Si; lithium-like silicon; lithiumlike Si; Li like Si; "
    "Si^11+; Si^{11+}; Si 11+; Si +11; Si(11+); Si ¹¹⁺; Z=14; Z = 14; z =14; Li-like Z=14; Li-like Si 11+",
    "28Si11+": r"^{28}Si^{11+}; $^{28}$Si$^{11+}$; ^{28}_{14}\mathrm{Si}^{11+}; Si-28 11+; Si28 11+; 28Si XII; "
    "Si-28 XII; Si-28^11+",
    "Fe23+": "Fe XXIV; fe_24",
    "Be+": "Be II; Be +",
    "B2+": "B++; B III",
    "C3+": "CIV; C IV",
    "U91+": "U XCII; H-like U; hydrogen-like uranium; H-like 92",
}


@pytest.mark.parametrize("name", SPECTROSCOPIC)
def test_spectroscopists_names_as_one_word_and_as_the_shell_parts_them(name):
    for text in SPECTROSCOPIC[name].split("; "):
        (ion,) = parse_ions(text.split(), BY_CHARGE)
        assert (str(ion), parse_ion(text, BY_CHARGE), list(doubts(text.split()))) == (name, ion, []), text


def test_a_sequence_holds_for_the_ions_after_it():
    def names(*words):
        return " ".join(map(str, parse_ions(words, BY_CHARGE)))

    assert names("C", "H-like", "6-7,", "O", "Li-like", "Ne") == "C3+ C5+ N6+ O7+ Ne7+"
    assert names("H-like C, N", "O", "Si", "XIV,Ca") == "C5+ N6+ O5+ Si13+ Ca17+"


@pytest.mark.parametrize(
    ("text", "two", "one"), [("Li I", [3, 53], "Li"), ("N V", [7, 23], "N4+"), ("28 Si", [28, 14], "28Si11+")]
)
def test_two_words_that_each_name_an_ion_stay_two_and_the_command_says_so(invoke, text, two, one):
    assert str(parse_ion(text)) == one
    result = invoke(f"table 2 {text} --format csv")
    assert [int(row.partition(",")[0]) for row in result.stdout.splitlines()[1:]] == two
    assert result.stderr.startswith(f"gscreen: {text} is read as two ions, ")
    assert f"(Z = {two[1]}); for one" in result.stderr


def test_no_doubt_is_raised_where_the_words_cannot_be_one_ion():
    assert not list(doubts(["6", "C", "Si", "C", "Ca", "14", "14", "Li", "V", "Xx", "I"]))
