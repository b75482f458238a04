"""The terms of second order without a loop, against finite differences in a potential."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allorder import Atom
from allorder.contributions.one_photon import dirac, one_photon
from allorder.contributions.three_electron import core_poles, three_electron
from allorder.orbitals.configuration import LITHIUM_LIKE
from allorder.orbitals.screened_atom import in_potential
from allorder.orbitals.space import Space, scalar_operator
from allorder.orbitals.states import Profile
from allorder.rules.feynman import Photon, Rules
from allorder.rules.varied import Perturbation, vary

STEP = 0.02


def charge(x):
    return 1 - np.exp(-x)


class Perturbed:
    """An ion whose potential holds `strength` times a screening potential U."""

    def __init__(self, Z, strength, gauge="feynman"):
        atom = Atom(Z)
        self.space = space = Space(in_potential(atom, lambda r: (0.5 + strength) * charge(Z * r)), 20)
        U = scalar_operator(Profile(atom.alpha * charge(atom.coupling * space.grid.r) / space.grid.r))
        self.operators = {"U": Perturbation(U), "V": Perturbation(space.zeeman)}
        self.rules = Rules(space, LITHIUM_LIKE, gauge, Photon())

    def __call__(self, diagram, letters=""):
        """The derivative in each of U and V_g that is named."""
        return vary(diagram, self.rules, *map(self.operators.get, letters))


perturbed = cache(Perturbed)


def slope(quantity, Z, gauge="feynman"):
    far_left, left, right, far_right = (quantity(perturbed(Z, n * STEP, gauge)) for n in (-2, -1, 1, 2))
    return (8 * (right - left) - (far_right - far_left)) / (12 * STEP)


@pytest.mark.parametrize("gauge", ["feynman", "coulomb"])
@pytest.mark.parametrize("diagram", [three_electron, core_poles])
def test_the_slope_in_a_scalar_potential_is_that_of_the_energy(diagram, gauge):
    expected = slope(lambda ion: ion(diagram), 80, gauge)
    assert perturbed(80, 0.0, gauge)(diagram, "U") == pytest.approx(expected, rel=1e-7, abs=0)


@pytest.mark.parametrize(
    ("diagram", "letters", "tolerance"),
    [(one_photon, "V", 1e-7), (dirac, "V", 1e-8), (dirac, "UV", 1e-7), (dirac, "U", 1e-7)],
)
def test_the_counterterms_are_derivatives_of_the_lower_orders(diagram, letters, tolerance):
    expected = slope(lambda ion: ion(diagram, letters), 80)
    assert perturbed(80, 0.0, "feynman")(diagram, f"U{letters}") == pytest.approx(
        expected, rel=tolerance, abs=0
    )


@settings(max_examples=3, deadline=None, derandomize=True)
@given(Z=st.floats(3, 100))
def test_the_photon_with_a_potential_does_not_depend_on_the_gauge(Z):
    feynman, coulomb = (
        [ion(one_photon, letters) for letters in ("U", "UV")]
        for ion in (Perturbed(Z, 0.0, gauge) for gauge in ("feynman", "coulomb"))
    )
    assert coulomb == pytest.approx(feynman, rel=1e-8, abs=0)
