"""Every combination of calculation, configuration and observable that is served, and the refusal of the others."""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import allorder
from allorder import Atom, FermiNucleus, LocalPotential
from allorder.calculations.one_electron import hydrogenic_problem
from allorder.observables.local_potential import sampled
from allorder.orbitals.configuration import one_electron
from allorder.orbitals.space import Space
from allorder.tested import TESTED
from nrqed.constants import ALPHA, ELECTRON_ENERGY_EV
from nrqed.errors import InputError

slow = pytest.mark.slow
HARTREE = ALPHA**2 * ELECTRON_ENERGY_EV
URANIUM = Atom(92, nucleus=FermiNucleus(5.86))
Z, RANGE = 61, 90.0  # The Yukawa potential's inverse range, in 1/bohr.


def yukawa(r):
    return np.exp(-RANGE * r) / r


@dataclass(frozen=True)
class WithYukawa(Atom):
    strength: float = 0.0

    def potential(self, r):
        return super().potential(r) + self.strength * ALPHA * np.exp(-RANGE * ALPHA * r) / r

    def source(self, q):
        return super().source(q) + self.strength * ALPHA * q**2 / (q**2 + (RANGE * ALPHA) ** 2)


def screening_charge(r):
    return 2 * (1 - (1 + 55 * r) * np.exp(-110 * r))


def assert_is_the_slope(shift, at_strength, keys, step=0.003):
    """The step must split 2s and 2p₁/₂ less than the nuclear size does, since the loops hold a logarithm of that."""
    up, down = (
        at_strength(WithYukawa(Z, nucleus=FermiNucleus(5.0), strength=h)).values for h in (step, -step)
    )
    for key, of in keys.items():
        assert shift[key].n == pytest.approx((up[of].n - down[of].n) / (2 * step), rel=1e-5), key


@pytest.mark.parametrize(
    ("state", "shifts"),
    [
        ("1s", "energy"),
        ("2s", "g"),
        pytest.param("2s", "energy", marks=slow),
        pytest.param("1s", "g", marks=slow),
        pytest.param("2p3/2", "g", marks=slow),
        pytest.param("2p1/2", "energy", marks=slow),
    ],
)
def test_a_potential_shifts_one_electron_as_a_finite_difference_says(state, shifts):
    atom, keys = Atom(Z, nucleus=FermiNucleus(5.0)), ("dirac", "self_energy", "uehling")
    shift = allorder.hydrogenic(
        atom, state, observable=LocalPotential(yukawa, shifts), precision="quick"
    ).values
    names = dict(zip(keys, keys if shifts == "energy" else ("g_dirac", "g_se", "g_uehling"), strict=True))
    assert_is_the_slope(
        shift, lambda atom: allorder.hydrogenic(atom, state, observable=shifts, precision="quick"), names
    )


_KEYS = {
    "screening": (
        ("total", "one_photon"),
        ("zeroth", "counterterm", "one_photon_zeroth", "one_photon_counterterm"),
    ),
    "uehling_screening": (("uehling",), ("zeroth", "counterterm")),
    "two_photon_exchange": (("one_photon", "two_photon"), ("zeroth",)),
}


@pytest.mark.parametrize(
    ("name", "configuration", "potential"),
    [
        pytest.param(
            name,
            *case,
            marks=[slow] * (name != "uehling_screening" and (name, case[0]) != ("screening", "1s2")),
        )
        for name in _KEYS
        for case in (
            ("1s2", "coulomb"),
            ("1s2 2s", "coulomb"),
            ("1s2 2s", screening_charge),
            ("1s2 2p3/2", "coulomb"),
            ("1s2 2s2 2p1/2", screening_charge),
        )
    ],
)
def test_a_potential_shifts_several_electrons_as_a_finite_difference_says(name, configuration, potential):
    def compute(atom, observable="energy"):
        precision = "quick" if "p" in configuration and name == "two_photon_exchange" else "standard"
        return getattr(allorder, name)(
            atom, configuration=configuration, potential=potential, observable=observable, precision=precision
        )

    shift = compute(Atom(Z, nucleus=FermiNucleus(5.0)), LocalPotential(yukawa)).values
    always, screened = _KEYS[name]
    assert_is_the_slope(shift, compute, {key: key for key in always + screened * callable(potential)})


@settings(max_examples=10, deadline=None, derandomize=True)
@given(Z=st.floats(1, 100), log_range=st.floats(-2, 3), log_strength=st.floats(-20, 3))
def test_the_first_order_of_a_yukawa_potential_in_closed_form(Z, log_range, log_strength):
    """For Dirac's 1s state, ⟨exp(−μr)/r⟩ = (Z/γ) (1 + μ/2Z)^(−2γ) in atomic units."""
    atom, mu, strength = Atom(Z), Z * 10**log_range, 10**log_strength
    asked = sampled(LocalPotential(lambda r: strength * np.exp(-mu * r) / r), atom)
    shift = (
        hydrogenic_problem(atom, one_electron(1), asked).without_loop(Space(atom, 20), 5)["dirac"]
        * asked.unit
    )
    gamma = math.sqrt(1 - atom.coupling**2)
    assert shift == pytest.approx(
        strength * HARTREE * Z / gamma * (1 + mu / (2 * Z)) ** (-2 * gamma), rel=1e-10
    )


@pytest.mark.parametrize(
    ("configuration", "one_photon", "self_energy"),
    [("1s2", 2265.882497, -9.781065), ("1s2 2s", 1307.321694, -3.501924)],
)
def test_the_screened_self_energy_of_uranium(configuration, one_photon, self_energy):
    """The figures, in eV, come from the written-out formula at `quick`, and are good to their last digit."""
    result = allorder.screening(URANIUM, configuration=configuration, observable="energy")
    assert not result.missed
    assert result.values["one_photon"].n == pytest.approx(one_photon, abs=5e-7)
    assert result.values["total"].n == pytest.approx(self_energy, abs=1e-6)
    assert (result.values["dver"].n, result.values["dver"].s) == (0, 0)


def test_the_photons_of_a_helium_like_ion_tend_to_the_series_in_one_over_Z():
    """E = −Z² + 5Z/8 − 0.157 666 429 + … hartree (Baker et al., Phys. Rev. A 41, 1247 (1990))."""
    light, lighter = (
        allorder.two_photon_exchange(
            Atom(Z), configuration="1s2", observable="energy", precision="quick"
        ).values
        for Z in (2, 1)
    )
    # The corrections go as (Zα)², and those of the two ions cancel here through that order.
    assert (4 * lighter["one_photon"].n - light["one_photon"].n / 2) / 3 == pytest.approx(
        0.625 * HARTREE, rel=1e-7
    )
    second = (4 * lighter["two_photon_energy"].n - light["two_photon_energy"].n) / 3
    assert second == pytest.approx(-0.157666429, abs=3e-6)
    assert light["two_photon"].n == pytest.approx(light["two_photon_energy"].n * HARTREE, rel=1e-12)


@pytest.mark.parametrize(("name", "key"), [("screening", "total"), ("two_photon_exchange", "two_photon")])
def test_the_energy_of_a_helium_like_ion_does_not_depend_on_the_gauge(name, key):
    feynman, coulomb = (
        getattr(allorder, name)(
            Atom(77.7), configuration="1s2", observable="energy", gauge=gauge, precision="quick"
        ).values[key]
        for gauge in ("feynman", "coulomb")
    )
    assert abs(feynman.n - coulomb.n) < math.hypot(feynman.s, coulomb.s) < 1e-4 * abs(feynman.n)


def test_an_untested_combination_is_refused():
    assert "g" not in TESTED["screening"]["1s2"][0]
    with pytest.raises(InputError, match="screening does not give g for 1s2; it gives energy"):
        allorder.screening(Atom(14), configuration="1s2")
    with pytest.raises(InputError, match="energy for 1s2 in a screening potential"):
        allorder.two_photon_exchange(
            Atom(14), configuration="1s2", observable="energy", potential="kohn-sham"
        )
    with pytest.raises(InputError, match="does not give a potential's shift of g"):
        allorder.screening(Atom(14), observable=LocalPotential(yukawa, "g"))
    with pytest.raises(InputError, match="does not give a potential's shift of energy"):
        allorder.closed_loop_screening(Atom(14), observable=LocalPotential(yukawa))


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda r: r**-2.0, "more singular than 1/r"),
        (lambda r: r, "does not tend to a constant"),
        (lambda r: 1.0 * (r < 0.1), "not smooth"),
        (lambda r: 0 * r, "zero everywhere"),
        (lambda r: np.nan * r, "not finite"),
        (math.exp, "must take an array"),
        ("exp(-r)", "takes a function"),
    ],
)
def test_a_potential_that_cannot_be_used_is_refused_with_its_cause(function, cause):
    with pytest.raises(InputError, match=cause):
        allorder.hydrogenic(Atom(14), observable=LocalPotential(function))
