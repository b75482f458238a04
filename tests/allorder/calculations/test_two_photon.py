"""Two-photon exchange as a whole. With -s, the slow tests print the figures of docs/theory/exchange.md."""

import math
from dataclasses import replace
from functools import cache

import pytest

from allorder import Atom, FermiNucleus, SphereNucleus, two_photon_exchange
from allorder.calculations.precisions import box_resolution
from allorder.calculations.two_photon import exchange_problem, two_photon_results
from allorder.integration.engine import solve
from allorder.orbitals.screened_atom import in_potential
from allorder.result import make_result

KEYS = ("two_photon", "two_photon_energy")


@cache
def exchange(atom, potential="coulomb", gauge="feynman", precision="standard"):
    result = two_photon_exchange(atom, potential=potential, gauge=gauge, precision=precision)
    assert not result.missed
    print(atom, potential, gauge, precision, *(f"{result.values[key]:.2uS}" for key in KEYS))
    return result.values


def assert_agree(first, second):
    for key in KEYS:
        assert abs(first[key].n - second[key].n) < math.hypot(first[key].s, second[key].s)


def test_silicon_against_the_two_published_values():
    """−6.8760(5) is in Phys. Rev. A 102, 022815 (2020); its authors revised it to −6.8787(1) in 2021."""
    ours = 1e6 * exchange(Atom(14), precision="quick")["two_photon"]
    assert ours.s < 2e-4
    assert ours.n == pytest.approx(-6.8787, abs=2 * math.hypot(1e-4, ours.s), rel=0)
    assert abs(ours.n + 6.8760) > 5 * 5e-4


@pytest.mark.slow
@pytest.mark.parametrize("Z", [6, 50, 92])
def test_the_gauges_agree(Z):
    assert_agree(exchange(Atom(Z)), exchange(Atom(Z), gauge="coulomb"))


@pytest.mark.slow
def test_the_gauges_agree_in_a_screening_potential_with_a_finite_nucleus_at_another_alpha():
    atom = Atom(37.5, 1 / 90, SphereNucleus(4.3))
    assert_agree(*(exchange(atom, "dirac-slater", gauge, "quick") for gauge in ("feynman", "coulomb")))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("atom", "potential"),
    [(Atom(3), "core-hartree"), (Atom(50), "coulomb"), (Atom(100, nucleus=FermiNucleus(5.9)), "kohn-sham")],
)
def test_a_run_with_everything_refined_and_the_corner_moved_lands_inside(atom, potential):
    resolution = replace(box_resolution("high"), orbital_order=22, corner_factor=1.2)
    sums = solve(exchange_problem(in_potential(atom, potential), "feynman"), resolution, None)
    refined, standard = (
        make_result(sums, two_photon_results(atom.alpha), {}).values,
        exchange(atom, potential),
    )
    print("refined", *(f"{refined[key]:.2uS}" for key in KEYS))
    for key in KEYS:
        assert abs(refined[key].n - standard[key].n) < standard[key].s
