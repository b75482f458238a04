import numpy as np
import pytest

import allorder
from allorder.calculations.problems import UehlingScreening
from allorder.orbitals.space import Space


@pytest.mark.parametrize("Z", [1, 5, 27])
def test_the_rounding_error_covers_the_spread_over_the_orders_of_the_grid(Z):
    atom = allorder.Atom(Z)
    runs = [UehlingScreening(atom).without_loop(Space(atom, order), 9) for order in range(18, 23)]
    stated = allorder.uehling_screening(atom).budget["rounding"]
    spreads = {
        "uehling": np.std([run["perturbed_orbitals"] + run["exchanged_photon"] for run in runs]),
        "one_photon": np.std([run["one_photon"] for run in runs]),
    }
    for key, spread in spreads.items():
        assert spread < stated[key] < 300 * spread
