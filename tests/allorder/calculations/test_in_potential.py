"""The screening in a screening potential: its limits, and what it may not depend on."""

import math

import numpy as np
import pytest

import allorder
from allorder import Atom, FermiNucleus
from nrqed.constants import ALPHA

slow = pytest.mark.slow
SUMMED = ("zeroth", "total", "counterterm", "through_first_order")


def agree(one, other):
    return abs(one.n - other.n) < one.s + other.s


def test_the_uehling_screening_tends_to_that_of_the_coulomb_potential():
    """The three terms hold the first order in U between them, so what is left of it is smaller by 1/Z."""
    coulomb = allorder.uehling_screening(Atom(40), precision="quick").values["uehling"].n
    weak = allorder.uehling_screening(Atom(40), precision="quick", potential=lambda r: 1e-3 * np.tanh(40 * r))
    assert abs(weak.values["zeroth"].n) > 1e-4 * coulomb
    assert weak.values["all_orders"].n == pytest.approx(coulomb, abs=0.2 * abs(weak.values["zeroth"].n))


@slow
def test_no_potential_gives_the_order_one_over_z(screening):
    values = allorder.screening(Atom(14), precision="quick", potential=lambda r: 0).values
    assert all(agree(values[key], value) for key, value in screening(14).values.items())
    assert values["zeroth"].n == pytest.approx(0, abs=1e-12)
    assert values["counterterm"].n == 0


@slow
def test_the_two_gauges_agree():
    feynman, coulomb = (
        allorder.screening(Atom(83), potential="kohn-sham", gauge=gauge).values
        for gauge in ("feynman", "coulomb")
    )
    assert agree(feynman["total"], coulomb["total"])
    assert feynman["one_photon"].n == pytest.approx(coulomb["one_photon"].n, abs=1e-14)
    assert abs(feynman["po"].n - coulomb["po"].n) > 10 * feynman["po"].s


@slow
def test_q1_is_what_the_three_terms_hold_at_leading_order():
    """At a tenth of α, the orders α⁵ and higher are 3% of the difference between Q1 and its Coulomb value."""
    alpha, Z = ALPHA / 10, 6
    values = allorder.screening(Atom(Z, alpha), precision="high", potential="core-hartree").values
    held = values["through_first_order"].n * math.pi / alpha**3 + Z**2 / 24
    coulomb = Z**2 / 24 - 274 / 2187 * Z
    assert held == pytest.approx(values["Q1"].n, abs=0.03 * (values["Q1"].n - coulomb))


@slow
@pytest.mark.parametrize(
    ("atom", "potential"),
    [(Atom(3), "kohn-sham"), (Atom(47, nucleus=FermiNucleus(4.5)), "dirac-slater")],
    ids=repr,
)
def test_the_error_bars_hold(atom, potential):
    quick, standard = (
        allorder.screening(atom, precision=precision, potential=potential)
        for precision in ("quick", "standard")
    )
    assert not quick.missed
    assert not standard.missed
    for key in SUMMED:
        assert abs(quick.values[key].n - standard.values[key].n) < quick.values[key].s, key
