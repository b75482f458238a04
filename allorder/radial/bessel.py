"""Spherical Bessel functions of a complex argument, for the standing waves. SciPy's take eight times as long."""

import cmath

import numpy as np

from allorder.numerics.arrays import Complex
from nrqed.runtime.jit import kernel

__all__: list[str] = []


@kernel()
def bessel_pair(L: int, arguments: Complex) -> Complex:
    """[j_L, j_(L+1)] of each z, for |z| up to a few hundred, by Miller's downward recurrence.

    It runs on g_n = (2n + 1)!! j_n/zⁿ, which cannot overflow: g_(n−1) = g_n − z² g_(n+1)/((2n + 1)(2n + 3)).
    """
    values = np.empty((2, len(arguments)), np.complex128)
    for place, z in enumerate(arguments):
        size, square = abs(z), z * z
        above, here, wanted, following = 0j, 1 + 0j, 0j, 0j
        for n in range(L + 6 + int(size + 8 * size**0.5), 0, -1):
            above, here = here, here - square * above * (1 / ((2 * n + 1) * (2 * n + 3)))
            if n - 1 == L:
                wanted, following = here, above
        # j₀ and j₁ never vanish together, so the larger one gives the norm.
        if size < 1 or 3 * abs(here) > size * abs(above):
            norm = cmath.sin(z) / (z * here) if size else 1 / here
        else:
            norm = 3 * (cmath.sin(z) - z * cmath.cos(z)) / (z * square * above)
        for n in range(1, L + 1):
            norm *= z * (1 / (2 * n + 1))
        values[0, place], values[1, place] = norm * wanted, norm * following * z * (1 / (2 * L + 3))
    return values
