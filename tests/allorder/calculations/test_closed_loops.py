"""The closed loops as a whole, against their limits and against published figures."""

import math
from functools import cache

import numpy as np
import pytest

import allorder
from allorder import Atom, FermiNucleus
from nrqed.errors import InputError
from nrqed.expansion.contact import d1, e1
from nrqed.expansion.series import c1

ELECTRON_MASS_EV = 510_998.95
MUON_MASS = 206.768283
ELECTRON_LOOP = ("F_wichmann_kroll", "g_wichmann_kroll", "g_magnetic_loop")
slow = pytest.mark.slow


@cache
def loops(atom, state, precision="quick"):
    return allorder.closed_loop(atom, state, precision=precision).values


def leading_terms(atom, n):
    """Wichmann and Kroll's first two terms, the magnetic loop of Karshenboim and Milstein, and a contact term."""
    x, unit = atom.coupling, atom.alpha / math.pi / n**3
    contact, second = 19 / 45 - math.pi**2 / 27, math.pi * (1 / 16 - 31 * math.pi**2 / 2880)
    return {
        "F_wichmann_kroll": (contact + second * x) * x**2,
        "g_wichmann_kroll": unit * (4 * contact + 16 / 3 * second * x) * x**6,
        "g_magnetic_loop": unit * 7 * math.pi / 216 * x**5,
        "g_muon_loop": -16 / 15 * unit * x**4 / MUON_MASS**2,
    }


@pytest.mark.parametrize("n", [pytest.param(1, marks=slow), 2])
def test_a_weak_field_gives_the_leading_terms(n):
    atom = Atom(1, alpha=3e-4)
    values, expected = loops(atom, f"{n}s"), leading_terms(atom, n)
    for key in ELECTRON_LOOP:
        assert values[key].nominal_value == pytest.approx(expected[key], rel=1e-3, abs=0), key


# The first two are from the fit of Fainshtein, Manakov and Nekipelov to the potential, which is good to 1e-3.
# The third has a free loop, and is off by up to 2(Zα)² of itself.
@pytest.mark.parametrize(
    ("Z", "state", "expected"),
    [
        pytest.param(6, "1s", (9.9105e-5, 3.275e-12, 3.802e-11), marks=slow),
        pytest.param(6, "2s", (9.9159e-5, 4.093e-13, 4.764e-12), marks=slow),
        pytest.param(14, "1s", (4.9046e-4, 4.616e-10, 2.535e-9), marks=slow),
        pytest.param(14, "2s", (4.9242e-4, 5.776e-11, 3.194e-10), marks=slow),
        pytest.param(54, "1s", (6.0453e-3, 1.047e-6, 1.766e-6), marks=slow),
        pytest.param(54, "2s", (6.5637e-3, 1.383e-7, 2.344e-7), marks=slow),
        pytest.param(92, "1s", (2.2447e-2, 2.706e-5, 2.242e-5), marks=slow),
        (92, "2s", (2.9846e-2, 4.260e-6, 3.185e-6)),
    ],
)
def test_published_approximations(Z, state, expected):
    atom = Atom(Z)
    tolerances = (1e-3, 1e-3, 2 * atom.coupling**2)
    for key, value, tolerance in zip(ELECTRON_LOOP, expected, tolerances, strict=True):
        assert loops(atom, state)[key].nominal_value == pytest.approx(value, rel=tolerance, abs=0), key


@pytest.mark.parametrize(
    ("Z", "radius", "shift"), [pytest.param(82, 5.5012, 2.29, marks=slow), (92, 5.8571, 4.98)]
)
def test_the_shift_of_the_ground_state_with_a_finite_nucleus(Z, radius, shift):
    atom = Atom(Z, nucleus=FermiNucleus(radius))
    F = loops(atom, "1s")["F_wichmann_kroll"].nominal_value
    assert atom.alpha / math.pi * atom.coupling**4 * F * ELECTRON_MASS_EV == pytest.approx(shift, abs=0.01)


def test_the_heavy_loops_are_contact_terms_in_hydrogen_and_not_in_uranium():
    muon = loops(Atom(1), "2s")["g_muon_loop"].nominal_value
    assert muon == pytest.approx(leading_terms(Atom(1), 2)["g_muon_loop"], rel=1e-3, abs=0)
    light, heavy = (loops(atom, "2s")["g_hadron_loop"] for atom in (Atom(1), Atom(92)))
    assert light.std_dev / abs(light.nominal_value) == pytest.approx(0.015 / 0.671, rel=1e-2, abs=0)
    assert heavy.std_dev > 0.3 * abs(heavy.nominal_value)


@slow
@pytest.mark.parametrize("seed", range(4))
def test_the_uncertainties_cover_a_finer_run(seed):
    random = np.random.default_rng(seed)
    nucleus = [allorder.PointNucleus(), allorder.SphereNucleus(random.uniform(1, 7))][seed % 2]
    atom = Atom(100 ** random.uniform(seed / 4, (seed + 1) / 4), 1 / random.uniform(135, 200), nucleus)
    quick, standard, high = (loops(atom, "2s", precision) for precision in ("quick", "standard", "high"))
    for key in ELECTRON_LOOP:
        assert standard[key].std_dev < 1e-4 * standard[key].nominal_value
        for coarse in (quick, standard):
            difference = coarse[key] - high[key]
            assert abs(difference.nominal_value) < 2 * difference.std_dev


def test_in_a_weak_field_the_screening_is_that_of_a_contact_term():
    atom = Atom(3, alpha=2e-4)
    values, leading = allorder.closed_loop_screening(atom, precision="quick").values, leading_terms(atom, 2)
    # A contact potential at the nucleus, the spin density there, and a contact potential between the electrons too.
    factors = {"wichmann_kroll": d1(), "magnetic_loop": c1(), "muon_loop": d1() + e1()}
    for key, factor in factors.items():
        expected = float(factor) / atom.Z * leading[f"g_{key}"]
        assert values[key].nominal_value == pytest.approx(expected, rel=3e-3, abs=0), key
    assert values["total"].nominal_value == pytest.approx(
        values["magnetic_loop"].nominal_value, rel=1e-2, abs=0
    )


@slow
def test_the_counterterm_takes_a_weak_potential_back():
    atom = Atom(60, nucleus=FermiNucleus(4.9))
    coulomb, screened = (
        allorder.closed_loop_screening(atom, precision="quick", potential=potential).values
        for potential in ("coulomb", lambda r: -0.02 * np.expm1(-60 * r))
    )
    assert screened["counterterm"].nominal_value == pytest.approx(
        -screened["zeroth"].nominal_value, rel=2e-3, abs=0
    )
    assert abs(screened["zeroth"].nominal_value) > 3e-3 * abs(coulomb["total"].nominal_value)
    for key, alone in (("all_orders", "total"), ("muon_loop", "muon_loop")):
        assert screened[key].nominal_value == pytest.approx(coulomb[alone].nominal_value, rel=1e-3, abs=0)


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="state"):
        allorder.closed_loop(Atom(6), "2p")
    with pytest.raises(InputError, match="precision"):
        allorder.closed_loop_screening(Atom(6), precision="best")
    with pytest.raises(InputError, match="potential"):
        allorder.closed_loop_screening(Atom(6), potential="yukawa")
