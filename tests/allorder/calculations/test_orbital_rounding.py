from dataclasses import replace

import numpy as np
import pytest

import allorder
from allorder.calculations import precisions
from allorder.calculations.uehling import uehling_problem
from allorder.orbitals.space import Space


@pytest.mark.parametrize("Z", [1, 5, 27])
def test_the_rounding_error_covers_the_spread_over_the_orders_of_the_grid(Z):
    atom = allorder.Atom(Z)
    runs = [uehling_problem(atom).without_loop(Space(atom, order), 13) for order in range(18, 23)]
    stated = allorder.uehling_screening(atom).budget["rounding"]
    spreads = {
        "uehling": np.std([run["perturbed_orbitals"] + run["exchanged_photon"] for run in runs]),
        "one_photon": np.std([run["one_photon"] for run in runs]),
    }
    for key, spread in spreads.items():
        assert spread < stated[key] < 300 * spread


@pytest.mark.parametrize("Z", [1, 5, 27])
def test_the_rounding_error_covers_grids_that_the_run_has_not_seen(Z):
    atom = allorder.Atom(Z)
    runs = [uehling_problem(atom).without_loop(Space(atom, order), 13) for order in (23, 24, 25)]
    result = allorder.uehling_screening(atom).values["one_photon"]
    assert abs(np.median([run["one_photon"] for run in runs]) - result.n) < 3 * result.s


@pytest.mark.parametrize(
    ("calculation", "resolutions", "atom", "precision"),
    [
        (allorder.closed_loop, precisions.CLOSED_LOOP, allorder.Atom(1, 1e-4), "quick"),
        pytest.param(
            allorder.screening, precisions.RESOLUTIONS, allorder.Atom(1), "high", marks=pytest.mark.slow
        ),
    ],
)
def test_the_bars_hold_where_the_orbitals_are_noisiest(
    monkeypatch, calculation, resolutions, atom, precision
):
    usual = calculation(atom, precision=precision).values
    monkeypatch.setitem(resolutions, precision, replace(resolutions[precision], orbital_order=23))
    for key, other in calculation(atom, precision=precision).values.items():
        assert abs(other.n - usual[key].n) < 2 * np.hypot(usual[key].s, other.s), key
        assert other.s < 30 * usual[key].s, key
