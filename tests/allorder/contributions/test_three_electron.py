"""The terms of second order without a loop, against finite differences in a potential."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allorder import Atom
from allorder.contributions.one_photon import one_photon
from allorder.contributions.pairs import LithiumLike
from allorder.contributions.three_electron import SecondOrder
from allorder.orbitals.photon import Exchange
from allorder.orbitals.screened_atom import in_potential
from allorder.orbitals.space import Space, scalar_operator
from allorder.orbitals.states import Profile
from allorder.orbitals.variation import Variation

STEP = 0.02


def charge(x):
    return 1 - np.exp(-x)


class Perturbed:
    """An ion whose potential holds `strength` times a screening potential U."""

    def __init__(self, Z, strength, gauge="feynman"):
        atom = Atom(Z)
        self.space = space = Space(in_potential(atom, lambda r: (0.5 + strength) * charge(Z * r)), 20)
        self.U = scalar_operator(Profile(atom.alpha * charge(atom.coupling * space.grid.r) / space.grid.r))
        self.photons = [Exchange(space, gauge, imaginary=part, highest_rank=2) for part in (False, True)]
        self.in_U, self.in_field = (
            SecondOrder(Variation(space, V), *self.photons) for V in (self.U, space.zeeman)
        )


perturbed = cache(Perturbed)


def slope(quantity, Z, gauge="feynman"):
    far_left, left, right, far_right = (quantity(perturbed(Z, n * STEP, gauge)) for n in (-2, -1, 1, 2))
    return (8 * (right - left) - (far_right - far_left)) / (12 * STEP)


@pytest.mark.parametrize("gauge", ["feynman", "coulomb"])
@pytest.mark.parametrize("term", [SecondOrder.three_electron, SecondOrder.core_poles])
def test_the_slope_in_a_scalar_potential_is_that_of_the_energy(term, gauge):
    expected = slope(lambda ion: term(ion.in_U).value, 80, gauge)
    assert term(perturbed(80, 0.0, gauge).in_U).slope == pytest.approx(expected, rel=1e-7, abs=0)


def test_the_counterterms_are_derivatives_of_the_lower_orders():
    def exchange(ion):
        return one_photon(LithiumLike(ion.space, ion.photons[0], ion.space.zeeman))

    here = perturbed(80, 0.0, "feynman")
    ion, U = here.in_field, here.U
    assert ion.photon_and_potential(U).slope == pytest.approx(slope(exchange, 80), rel=1e-7, abs=0)
    dirac = slope(lambda other: other.in_field.ion.g(other.in_field.valence), 80)
    assert ion.potential_once(U).slope == pytest.approx(dirac, rel=1e-8, abs=0)
    once = slope(lambda other: other.in_field.potential_once(other.U).slope, 80)
    assert 2 * ion.potential_twice(U).slope == pytest.approx(once, rel=1e-7, abs=0)
    once = slope(lambda other: other.in_field.potential_once(other.U).value, 80)
    assert 2 * ion.potential_twice(U).value == pytest.approx(once, rel=1e-7, abs=0)


@settings(max_examples=3, deadline=None, derandomize=True)
@given(Z=st.floats(3, 100))
def test_the_photon_with_a_potential_does_not_depend_on_the_gauge(Z):
    feynman, coulomb = (
        (ion := Perturbed(Z, 0.0, gauge)).in_field.photon_and_potential(ion.U)
        for gauge in ("feynman", "coulomb")
    )
    assert (coulomb.value, coulomb.slope) == pytest.approx((feynman.value, feynman.slope), rel=1e-8, abs=0)
