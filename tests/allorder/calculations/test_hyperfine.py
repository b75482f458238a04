"""The hyperfine operator, in every diagram."""

import math
from functools import cache

import pytest

import allorder
from allorder import Atom, FermiNucleus
from allorder.observables.hyperfine import Hyperfine
from allorder.orbitals.configuration import Orbital
from nrqed.constants import ALPHA

slow = pytest.mark.slow
BISMUTH = Atom(83, nucleus=FermiNucleus(5.5211))
LOOP = ALPHA / math.pi


@cache
def shares(name, atom, *state, precision="quick"):
    return getattr(allorder, name)(atom, *state, observable="hyperfine", precision=precision).values


def dirac(atom, n):
    """In units of the nonrelativistic splitting of the same state."""
    return (
        1
        / Hyperfine(atom, Orbital(n, -1, 0.5)).unit
        / Hyperfine(Atom(1, 1e-8), Orbital(1, -1, 0.5)).unit ** -1
    )


def test_the_dirac_value_of_a_point_nucleus_is_breits():
    gamma = math.sqrt(1 - (50 * ALPHA) ** 2)
    assert dirac(Atom(50), 1) == pytest.approx(1 / (gamma * (2 * gamma - 1)), rel=1e-11)


def test_bismuth_against_the_written_out_formulas():
    assert dirac(BISMUTH, 2) / dirac(BISMUTH, 1) / 8 == pytest.approx(0.16273285, abs=5e-9)
    assert shares("hydrogenic", BISMUTH, "1s")["self_energy"].n / LOOP == pytest.approx(-5.143972, abs=2e-6)
    assert shares("uehling_screening", BISMUTH)["one_photon"].n == pytest.approx(-0.03550410, abs=5e-9)


@slow
def test_the_self_energy_of_lithium_like_bismuth_against_them():
    assert shares("hydrogenic", BISMUTH, "2s")["self_energy"].n / LOOP == pytest.approx(-5.321587, abs=2e-6)
    assert shares("screening", BISMUTH)["total"].n == pytest.approx(4.70103e-4, abs=5e-10)


@slow
@pytest.mark.parametrize(("Z", "published"), [(2, 0.373348), (5, 0.173679), (10, -0.161553)])
def test_the_self_energy_of_a_point_nucleus(Z, published):
    """Yerokhin and Jentschura, Phys. Rev. A 81, 012502 (2010), quoted from memory."""
    share = shares("hydrogenic", Atom(Z), "1s", precision="standard")["self_energy"] / LOOP
    print(Z, f"{share:.1uS}")
    assert share.s < 1e-6
    assert share.n == pytest.approx(published, abs=3e-6)


@slow
def test_the_loops_of_a_light_ion_tend_to_their_leading_terms():
    """α/2π + α Zα (ln 2 − 13/4) for the self-energy, and ¾ α Zα for the Uehling loop."""
    atom = Atom(1, ALPHA / 4)
    values, x = shares("hydrogenic", atom, "1s", precision="standard"), atom.coupling
    next_order = (x * math.log(x)) ** 2 * atom.alpha / math.pi
    leading = atom.alpha * (0.5 / math.pi + x * (math.log(2) - 13 / 4))
    assert values["self_energy"].n == pytest.approx(leading, abs=5 * next_order)
    assert values["uehling"].n == pytest.approx(0.75 * atom.alpha * x, abs=next_order)


@slow
def test_the_photons_of_a_light_ion_tend_to_the_spin_density():
    """⟨δ⟩_F = (Z³/8π)(1 − 2.655 7/Z + …) for 1s² 2s."""
    atom = Atom(6, ALPHA / 20, FermiNucleus(2.0))
    assert 6 * shares("two_photon_exchange", atom)["one_photon"].n == pytest.approx(-2.6557, abs=2e-4)


@slow
def test_the_magnetic_loop_does_not_depend_on_where_the_partial_waves_end():
    quick, standard = (shares("closed_loop", BISMUTH, "1s", precision=each) for each in ("quick", "standard"))
    for key in ("wichmann_kroll", "magnetic_loop"):
        assert abs(quick[key].n - standard[key].n) < quick[key].s < 1e-5 * abs(quick[key].n)


@slow
def test_the_screening_of_the_closed_loop_follows_the_density_at_the_nucleus():
    alone, screened = shares("closed_loop", BISMUTH, "2s"), shares("closed_loop_screening", BISMUTH)
    density = shares("uehling_screening", BISMUTH)["one_photon"].n
    for key in ("wichmann_kroll", "magnetic_loop"):
        assert screened[key].n / alone[key].n == pytest.approx(density, rel=0.08)
