"""Estimates of the vacuum polarisation beyond the Uehling potential: the Wichmann–Kroll and the magnetic loop."""

from bisect import bisect
from collections.abc import Sequence
from math import pi

import numpy as np
from uncertainties import UFloat, ufloat

__all__: list[str] = []

_NEXT_TERM = 2.5  # The next term of the Wichmann–Kroll potential is −2.4 Zα times the first.


def one_electron_remainder(z_alpha: float, alpha: float) -> UFloat:
    """The leading terms of the correction to the g factor of 2s, which are published results:

        (α/π) (Zα)⁵/8 [ 7π/216 + 4 Zα (19/45 − π²/27) ].

    The first is the magnetic loop: a₅₀ = 127π/216 less the Uehling 5π/9. The second is the contact term of the
    Wichmann–Kroll potential, with the factor 4 of `nrqed.expansion.contact`. The uncertainty is 2.5 Zα of the sum,
    and at most all of it.
    """
    terms = 7 * pi / 216 + 4 * z_alpha * (19 / 45 - pi**2 / 27)
    return alpha / pi * z_alpha**5 / 8 * terms * ufloat(1, min(_NEXT_TERM * z_alpha, 1), "vp_leading_terms")


def leading_screened_remainder(Z: float, c1: float, alpha: float) -> UFloat:
    """The screening of order 1/Z of those terms: c1/Z times them, as for a contact potential, and ±100%."""
    leading = one_electron_remainder(Z * alpha, alpha).nominal_value * c1 / Z
    return leading * ufloat(1, 1, "vp_leading_terms")


def neighbours(Z: float, listed: Sequence[int]) -> list[int]:
    """Of sorted charges, the two about Z (beyond the end, the last two), and then the one before or after them."""
    above = min(bisect(listed, Z), len(listed) - 1)
    return [listed[above - 1], listed[above], listed[above - 2 if above > 1 else 2]]


def interpolated_share(Z: float, charges: Sequence[int], shares: Sequence[tuple[float, float]]) -> UFloat:
    """The straight line through the first two `neighbours`, whose (value, uncertainty) are `shares`.

    Their uncertainties are taken as fully correlated. Between them, the line's own error is its distance from the
    parabola through all three. Beyond them, it is the whole change since the last one.
    """
    values, errors = np.transpose(shares)
    value, error = (np.polyval(np.polyfit(charges[:2], y[:2], 1), Z) for y in (values, errors))
    line = ufloat(value, error, "vp_literature")
    if charges[1] < Z:
        return line + abs(value - values[1]) * ufloat(0, 1, "vp_extrapolation")
    parabola = np.polyval(np.polyfit(charges, values, 2), Z)
    return line + abs(parabola - value) * ufloat(0, 1, "vp_interpolation")
