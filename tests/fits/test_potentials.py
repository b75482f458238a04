"""The rules for results in screening potentials, on cases that can be done by eye."""

import math

import pytest
from uncertainties import ufloat

from fits import potentials
from nrqed.expansion import degeneracy, soft_photons


def test_the_contact_rest_makes_the_screening_of_the_density_exact():
    Z, exact, held = 14, 88.967, 88.9
    bare = Z**3 / (8 * math.pi)
    screening = -3 * (held - bare)
    corrected = screening + potentials.contact_rest(Z, screening, exact, held)
    assert corrected == pytest.approx(-3 * (exact - bare), abs=1e-12)


def test_the_mean_reaches_both_ends_of_an_even_spread():
    mean = potentials.mean_of_potentials([ufloat(value, 1e-9) for value in (1.0, 5.0, 3.0)])
    assert (mean.nominal_value, mean.std_dev) == pytest.approx((3, 2), abs=1e-12)


def test_the_soft_photon_term_in_floats_is_the_derived_one():
    for Z, w in ((3, 0.07), (14, 0.9), (92, 7.0)):
        found = soft_photons.nonlinear_shift(Z, w, 1 / 137)
        assert found == pytest.approx(degeneracy.nonlinear_part(Z, w, 1 / 137), rel=1e-9, abs=0)


def test_the_curvature_is_half_the_second_difference():
    def shift(w):
        return soft_photons.nonlinear_shift(14, w, 1 / 137)

    second = shift(0.901) - 2 * shift(0.9) + shift(0.899)
    assert soft_photons.curvature(14, 0.9, 0.901, 1 / 137) == pytest.approx(second / 2, rel=1e-3, abs=0)
