"""A 2p electron outside the closed shells of a Li-like or a B-like ion."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import allorder
from allorder import Atom, FermiNucleus
from allorder.calculations.precisions import box_resolution
from allorder.calculations.two_photon import exchange_problem, two_photon_results
from allorder.contributions.two_photon import holes
from allorder.diagrams.loop_rings import Wave
from allorder.integration.box_tasks import box_waves
from allorder.integration.engine import solve
from allorder.observables.observable import ENERGY
from allorder.orbitals.configuration import CONFIGURATIONS, Orbital
from allorder.orbitals.screened_atom import in_potential
from allorder.orbitals.space import Space
from allorder.result import make_result
from nrqed.errors import InputError

slow = pytest.mark.slow
exchange = cache(allorder.two_photon_exchange)
ARGON, URANIUM = Atom(18, nucleus=FermiNucleus(3.4274)), Atom(92, nucleus=FermiNucleus(5.86))
BORON_LIKE = "1s2 2s2 2p1/2"


def slater(zeta):
    return lambda r: 4 * (1 - (1 + zeta * r) * np.exp(-2 * zeta * r))


def refined(atom, name, precision, potential="coulomb", **changes):
    electrons = CONFIGURATIONS[name]
    problem = exchange_problem(in_potential(atom, potential, electrons), "feynman", electrons)
    sums = solve(problem, replace(box_resolution(precision), **changes), None)
    return make_result(sums, two_photon_results(atom.alpha), {}).values


def assert_agree(first, second):
    for key in ("two_photon", "two_photon_energy"):
        print(key, f"{first[key]:.2uS} {second[key]:.2uS}")
        assert abs(first[key].n - second[key].n) < math.hypot(first[key].s, second[key].s), key


# The figures of the next three tests come from the written-out formulas, at a lower precision.
@pytest.mark.parametrize(
    ("state", "one_photon", "self_energy"),
    [("2p1/2", 1676.155610, -1.977892), pytest.param("2p3/2", 1278.911111, -1.081777, marks=slow)],
)
def test_the_screened_self_energy_of_uranium(state, one_photon, self_energy):
    values = allorder.screening(URANIUM, configuration=f"1s2 {state}", observable="energy").values
    assert values["one_photon"].n == pytest.approx(one_photon, abs=5e-7)
    assert values["total"].n == pytest.approx(self_energy, abs=1e-6)


@slow
@pytest.mark.parametrize(
    ("potential", "expected"),
    [
        ("coulomb", {"one_photon": 552.055646 + 105.475472, "total": -0.75936 - 0.36012}),
        (
            slater(8),
            {
                "one_photon_zeroth": 664573.580865 - 663775.447321,
                "one_photon": 543.611464 + 127.709733,
                "one_photon_counterterm": -829.274533,
                "zeroth": -769.43974 + 768.37237,
                "total": -1.03898 - 0.42233,
                "counterterm": 1.42398,
            },
        ),
        (
            slater(6),
            {
                "one_photon_zeroth": 664396.144641 - 663775.447321,
                "one_photon": 567.736911 + 129.746473,
                "one_photon_counterterm": -665.469197,
                "zeroth": -769.11046 + 768.37237,
                "total": -1.01832 - 0.41854,
                "counterterm": 1.00242,
            },
        ),
    ],
)
def test_the_screening_of_boron_like_argon(potential, expected):
    values = allorder.screening(ARGON, configuration=BORON_LIKE, potential=potential).values
    for key, figure in expected.items():
        print(key, f"{1e6 * values[key].n - figure:+.1e}")
        assert 1e6 * values[key].n == pytest.approx(figure, abs=1.1e-6 if "photon" in key else 2.5e-5), key


@slow
def test_two_photons_in_the_energy_and_their_nonrelativistic_limit():
    """1s² 2p has −0.528 575 6 hartree at order Z⁰ (Yan, Tambasco and Drake 1998, quoted from memory)."""

    def energy(Z, state):
        values = exchange(
            Atom(Z), configuration=f"1s2 {state}", observable="energy", precision="quick"
        ).values
        return values["two_photon_energy"].n

    for state, at_four in (("2p1/2", -0.3715954), ("2p3/2", -0.3711706)):
        assert energy(4, state) == pytest.approx(at_four, abs=3e-7)
        assert (4 * energy(2, state) - energy(4, state)) / 3 == pytest.approx(
            -0.5285756 + 0.1576664, abs=5e-6
        )


@slow
@pytest.mark.parametrize("state", ["2p1/2", "2p3/2"])
@pytest.mark.parametrize("Z", [18, 50, 92])
def test_two_photons_in_g_converge(Z, state):
    values = exchange(Atom(Z), configuration=f"1s2 {state}").values
    print(Z, state, f"{1e6 * values['two_photon']:.2uS} {values['two_photon_energy']:.2uS}")
    assert values["two_photon"].s < 1e-10


@slow
@pytest.mark.parametrize(("Z", "state"), [(18, "2p1/2"), (92, "2p3/2")])
def test_a_refined_run_with_the_corner_moved_lands_inside(Z, state):
    name = f"1s2 {state}"
    finer = refined(Atom(Z), name, "high", orbital_order=22, corner_factor=1.2)
    assert_agree(finer, exchange(Atom(Z), configuration=name).values)


@slow
@pytest.mark.parametrize("state", ["2p1/2", "2p3/2"])
def test_two_photons_do_not_depend_on_the_gauge(state):
    coulomb = exchange(Atom(50), configuration=f"1s2 {state}", gauge="coulomb", precision="quick")
    assert_agree(coulomb.values, exchange(Atom(50), configuration=f"1s2 {state}").values)


@slow
def test_two_photons_of_a_boron_like_ion_do_not_move_with_the_contour():
    assert_agree(*(refined(ARGON, BORON_LIKE, "quick", "kohn-sham", corner_factor=f) for f in (1.0, 1.4)))


def test_no_wave_between_2p_and_2s_moves_with_the_corner():
    electrons = CONFIGURATIONS[BORON_LIKE]
    problem = exchange_problem(in_potential(ARGON, slater(8), electrons), "feynman", electrons, ENERGY)
    frames = box_waves(problem, 14, Wave(1, magnetic=False))
    assert len(frames) == 8  # ladder and crossed, direct and exchange, for each closed shell
    for frame in frames:
        here, there = (frame.integrals(frame.grid(12), 12, factor).values for factor in (1.0, 1.4))
        assert there == pytest.approx(here, abs=1e-11)
        assert abs(here).max() > 1e-8


@slow
def test_the_energy_is_smooth_where_an_empty_level_becomes_a_hole():
    """In heavier ions 2p₁/₂ lies below the mean of 2s and 2p₃/₂, and its poles are restored by other formulas."""
    name, charges = "1s2 2s2 2p3/2", (35, 38, 41, 44, 47)
    electrons, potential = CONFIGURATIONS[name], "core-hartree"
    spaces = (Space(in_potential(Atom(Z), potential, electrons), 12) for Z in (charges[1], charges[-2]))
    assert [len(holes(space, electrons.outer[0], electrons.core[-1])) for space in spaces] == [4, 6]
    settings = {"configuration": name, "potential": potential, "observable": "energy", "precision": "quick"}
    energies = [exchange(Atom(Z), **settings).values["two_photon_energy"].n for Z in charges]
    print(energies)
    assert abs(np.diff(energies, 4)[0]) < 2e-4


def test_a_pair_without_a_safe_contour_is_refused():
    outer, inner = Orbital(2, 1, 0.5), Orbital(2, -1, 0.5)
    with pytest.raises(InputError, match=r"no safe contour.*not the higher"):
        holes(Space(ARGON, 12), outer, inner)
    with pytest.raises(InputError, match=r"no safe contour.*mean energy"):
        holes(Space(in_potential(Atom(18), lambda r: 1e-7 * slater(8)(r)), 16), outer, inner)
    with pytest.raises(InputError, match="choose a screening potential"):
        allorder.two_photon_exchange(ARGON, configuration=BORON_LIKE)
