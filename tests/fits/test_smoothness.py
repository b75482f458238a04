"""The smoothness of finite-size shifts."""

import numpy as np

from fits.smoothness import shift_residuals


def test_uneven_radii_are_smooth_and_one_wrong_shift_is_not():
    Z = np.arange(3, 101)
    radii = Z ** (1 / 3) * np.random.default_rng(1).uniform(1.2, 1.3, len(Z))
    dirac = 1e-14 * Z**4 * radii**2
    shifts = 1e-2 * dirac / Z * (np.exp(Z / 100) + np.log(radii))
    assert abs(shift_residuals(Z, radii, dirac, shifts, 0 * Z)).max() < 0.01
    shifts[80] *= 1.01
    residuals = abs(shift_residuals(Z, radii, dirac, shifts, 0 * Z))
    assert (residuals.argmax(), residuals.max() > 1) == (80, True)
