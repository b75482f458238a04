"""Each row of the g factor is true by itself at any radius. The reference is the engine, run at that radius."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from uncertainties import ufloat

import allorder
import gscreen
from fits.radius import change_with_radius
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import default_radius
from nrqed.constants import ALPHA, ALPHA_INVERSE

ONE_ELECTRON = {
    "se_one_electron": "g_se",
    "vp_uehling": "g_uehling",
    "vp_wichmann_kroll": "g_wichmann_kroll",
    "vp_magnetic_loop": "g_magnetic_loop",
}
slow = pytest.mark.slow


def atom(Z, radius):
    return allorder.Atom(Z, nucleus=(allorder.FermiNucleus if Z > 2 else allorder.SphereNucleus)(radius))


def agrees(moved, direct):
    return abs(moved.n - direct.n) < 1.5 * math.hypot(moved.s, direct.s)


@pytest.mark.parametrize(
    ("Z", "electrons", "ratio"),
    [
        (92, 1, 1.11),
        *(
            pytest.param(*case, marks=slow)
            for case in [
                (92, 1, 0.35),
                (100, 3, 2.9),
                (61, 3, 0.5),
                (30, 1, 2.9),
                (14, 1, 2),
                (6, 1, 2.5),
                (1, 1, 2.5),
            ]
        ),
    ],
)
def test_the_terms_of_one_electron_at_another_radius(Z, electrons, ratio, idle):
    radius, state = ratio * default_radius(Ion(Z)).value, "1s" if electrons == 1 else "2s"
    rows = gscreen.g(Ion(Z, electrons), radius=radius, alpha_inverse=ALPHA_INVERSE, executor=idle).values
    direct = allorder.hydrogenic(atom(Z, radius), state, precision="quick").values
    direct |= allorder.closed_loop(atom(Z, radius), state, precision="quick").values
    for row, key in ONE_ELECTRON.items():
        assert agrees(rows[row], direct[key]), row
    assert agrees(rows["vp_heavy_loops"], direct["g_muon_loop"] + direct["g_hadron_loop"])
    assert agrees(rows["dirac"] + rows["finite_size"], direct["g_dirac"])
    if ratio == 1.11:  # The bars are far below the change that they cover.
        default = gscreen.g(Ion(Z, electrons), executor=idle).values
        assert all(rows[row].s < 0.02 * abs(rows[row].n - default[row].n) for row in ONE_ELECTRON)


@slow
@pytest.mark.parametrize(("Z", "ratio"), [(92, 0.4), (54, 2.5), (20, 2)])
def test_the_screening_at_another_radius(Z, ratio, idle):
    """In another potential than the one that measures the change."""
    default = default_radius(Ion(Z)).value
    there, here = (gscreen.g(Z, radius=x * default, executor=idle).values for x in (ratio, 1))
    for row, function, key in (
        ("se_screening", allorder.screening, "through_first_order"),
        ("vp_screening", allorder.uehling_screening, "all_orders"),
    ):
        far, near = (
            function(atom(Z, x * default), potential="core-hartree", precision="quick").values[key]
            for x in (ratio, 1)
        )
        assert agrees(there[row] - here[row], far - near), row


def test_the_qed_part_of_an_isotope_shift_and_of_an_unknown_radius(idle):
    """The figures are differences of two runs of the engine, at the radii of the two isotopes."""
    shift = gscreen.g("238U91+", difference="235U91+", executor=idle).results
    assert shift["se_one_electron"].value == pytest.approx(-1.46e-7, abs=0.01e-7)
    assert shift["vp_uehling"].value == pytest.approx(1.28e-7, abs=0.01e-7)

    record = gscreen.g("Pm60+", executor=idle)
    radius = record.inputs["radius_fm"]
    wider = allorder.hydrogenic(atom(61, radius["value"] + radius["uncertainty"]), precision="quick").values[
        "g_se"
    ]
    row = record.results["se_one_electron"]
    assert row.uncertainty == pytest.approx(abs(wider.n - row.value), rel=0.01)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(x=st.floats(0.34, 2.9), coupling=st.floats(0.1, 0.75), a=st.floats(-3, 3), b=st.floats(-1, 1))
def test_a_power_with_a_logarithm_is_moved_exactly(x, coupling, a, b):
    def change(x):
        return (x ** (2 * math.sqrt(1 - coupling**2)) - 1) * (a + b * math.log(x))

    nearby = {each: change(each) + 0 * ufloat(0, 1) for each in (1 / 1.2, 1.2)}
    assert change_with_radius(coupling, ALPHA, 1.0, nearby, x).value.n == pytest.approx(change(x), abs=1e-12)
