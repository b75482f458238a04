"""A test that finite-size shifts vary smoothly from ion to ion, although nuclear radii do not."""

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import ArrayLike

__all__: list[str] = []

_DEGREE, _RADIUS_DEGREE = 8, 2
_ROUGHNESS, _SMALLEST_STEP = 1e-4, 1e-11  # of a shift about the curve: relative, and absolute in g


def shift_residuals(
    Z: ArrayLike, radii: ArrayLike, dirac_shifts: ArrayLike, shifts: ArrayLike, errors: ArrayLike
) -> np.ndarray:
    """How far each screening shift is from a smooth curve, in units of the scatter that is allowed.

    The curve is shift = (dirac_shift/Z) [P(Z) + Q(Z) ln R], where dirac_shift is that of the Dirac g factor, which
    takes out the fast growth with Z and R. The polynomials P and Q are fitted.
    """
    charges, y = np.asarray(Z, dtype=float), np.asarray(shifts)
    x = np.interp(charges, (charges.min(), charges.max()), (-1, 1))
    curves = np.column_stack([chebvander(x, _DEGREE), np.log(radii)[:, None] * chebvander(x, _RADIUS_DEGREE)])
    allowed = np.hypot(errors, np.hypot(_ROUGHNESS * y, _SMALLEST_STEP))
    design = curves * (np.asarray(dirac_shifts) / charges / allowed)[:, None]
    return y / allowed - design @ np.linalg.lstsq(design, y / allowed)[0]
