"""The α² term of g order by order, against exact and published coefficients."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nrqed.expansion.g2_orders import g2_orders, leading_g2
from nrqed.expansion.radial_splines import Splines

SECOND_ORDER_ENERGY = -0.408166165  # Yan, Tambasco and Drake, Phys. Rev. A 57, 1652


def in_constant_charge(Z, N):
    return g2_orders(Z, lambda r: np.full_like(r, N), Z - N, intervals=40, highest_l=6)


@pytest.fixture(scope="module")
def coulomb():
    return in_constant_charge(1.0, 0.0)


def test_the_coulomb_series_has_the_known_coefficients(coulomb):
    assert coulomb.energy[:2] == pytest.approx([-9 / 8, 5965 / 5832], abs=1e-11)
    assert coulomb.energy[2] == pytest.approx(SECOND_ORDER_ENERGY, abs=2e-5)
    assert coulomb.g2[:2] == pytest.approx([-1 / 6, 940 / 2187], abs=1e-11)
    assert coulomb.g2[2] == pytest.approx(-0.128204, abs=9e-6)  # Phys. Rev. A 102, 022815
    assert leading_g2(1.0) == pytest.approx(coulomb.g2[:2].sum(), abs=1e-11)


@settings(max_examples=3, deadline=None, derandomize=True)
@given(Z=st.floats(3, 100), N=st.floats(0.5, 2))
def test_a_constant_screening_charge_only_rearranges_the_series(coulomb, Z, N):
    """With U = N/r, the nucleus has the charge Z − N + λN, and the repulsion is λ."""
    charge, repulsion = np.polynomial.Polynomial([Z - N, N]), np.polynomial.Polynomial([0, 1])
    expected = -(charge**2) / 6 + 940 / 2187 * charge * repulsion + coulomb.g2[2] * repulsion**2
    assert in_constant_charge(Z, N).g2 == pytest.approx(expected.coef, abs=3e-6)


def test_the_slater_integrals_of_hydrogen():
    splines = Splines(1.0, 60.0, 40)
    r = splines.r[:, None]
    s, p = 2 * r * np.exp(-r), r**2 * np.exp(-r / 2) / np.sqrt(24)
    assert splines.slater(0, s * s, s * s).item() == pytest.approx(5 / 8, abs=1e-12)
    assert splines.slater(1, s * p, s * p).item() == pytest.approx(112 / 2187, abs=1e-12)
    assert splines.slater(2, p * p, p * p).item() == pytest.approx(45 / 512, abs=1e-12)
