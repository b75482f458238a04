"""The recoil of a level and the elements that screen it, against exact formulas and the Hylleraas solver."""

import math

import pytest

from allorder import Atom
from allorder.calculations.level_terms import level_elements, level_recoil
from gscreen import Run
from nrqed.constants import ELECTRON_ENERGY_EV
from nrqed.hylleraas import bound_state


@pytest.fixture
def run():
    with Run(workers=1) as opened:
        yield opened


@pytest.mark.parametrize(("state", "n", "kappa"), [("1s", 1, -1), ("2p1/2", 2, 1)])
def test_the_lower_part_of_the_recoil_is_the_exact_one(run, state, n, kappa):
    """At a point nucleus it is (1 − ε²)/2."""
    atom = Atom(61.5)
    values = level_recoil(atom, state, precision="quick", executor=run).values
    squared = 1 / (1 + (atom.coupling / (n - abs(kappa) + math.sqrt(kappa**2 - atom.coupling**2))) ** 2)
    lower = (values["recoil"] - values["recoil_high"]).n / ELECTRON_ENERGY_EV
    assert lower == pytest.approx((1 - squared) / 2, rel=1e-8)


def test_the_higher_part_of_the_recoil_tends_to_salpeters(run):
    """P = (2/3) ln(1/x) − (8/3) ln k₀ + 14/3 ln 2 + 62/9 + π (4 ln 2 − 7/2) x for 1s, up to x² ln² x."""
    atom = Atom(1)
    x, found = atom.coupling, level_recoil(atom, precision="quick", executor=run).values["recoil_high"]
    series = -2 / 3 * math.log(x) - 8 / 3 * 2.984128556 + 14 / 3 * math.log(2) + 62 / 9
    series += math.pi * (4 * math.log(2) - 3.5) * x
    assert math.pi * found.n / (ELECTRON_ENERGY_EV * x**5) == pytest.approx(series, abs=2e-3)


def test_two_electrons_have_the_hylleraas_elements(run):
    Z = 6.5
    atom, state = Atom(Z, alpha=0.02 / Z), bound_state(Z, "1s2", "quick", workers=1)
    values = level_elements(atom, configuration="1s2", precision="quick", executor=run).values
    polarisation = values["mass_polarisation"] / (ELECTRON_ENERGY_EV * atom.alpha**2)
    assert (
        abs(polarisation.n - state.expectation("p1*p2", workers=1).n) < polarisation.s < 0.1 * polarisation.n
    )
    # exp(−r) in units of ħ/mc, over its element in one 1s electron; and less the electron that stays behind.
    rate = 1 / atom.alpha
    density = state.expectation(f"exp(-{rate}*r)", workers=1).n * (1 + rate / (2 * Z)) ** 3 - 1
    assert values["s_density"].n == pytest.approx(density, abs=2e-3)


def test_a_p_electron_has_the_hydrogenic_mass_polarisation_in_a_heavy_ion(run):
    """The exchange with 1s gives −2⁹ Z²/3⁸ hartree, and the next order is about 3/Z of that."""
    atom = Atom(100, alpha=1e-4)
    values = level_elements(atom, configuration="1s2 2p3/2", precision="quick", executor=run).values
    in_hartree = values["mass_polarisation"].n / (ELECTRON_ENERGY_EV * atom.alpha**2)
    assert in_hartree == pytest.approx(-512 / 6561 * atom.Z**2, rel=0.05)
    assert values["valence_density"].n == pytest.approx(1, abs=0.1)
