"""The sum of a series in 1/Z between known charges."""

import math

from hypothesis import given, settings
from hypothesis import strategies as st
from uncertainties import ufloat

from fits.interpolation import interpolate_inverse_z

CHARGES = (*range(3, 15), 20, 32, 54, 82, 100)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(Z=st.floats(10, 100), radius=st.floats(0.5, 2))
def test_the_uncertainty_is_small_and_covers_the_error(Z, radius):
    def exact(charge):
        return math.sqrt(1 - radius / charge)

    known = {charge: ufloat(exact(charge) + 1e-9 * (-1) ** charge, 2e-9) for charge in CHARGES}
    value = interpolate_inverse_z(Z, known)
    assert abs(value.n - exact(Z)) < 1.5 * value.s < 1e-7
