"""The radial kernels of the exchanged photon, applied to densities on the orbitals' grid.

They are products u_L(r<) v_L′(r>) of u_L = j_L(ωr)/ω^L and v_L = iω^(L+1) h_L(ωr). The operator D = ∂/∂(ω²/2) acts as
D u_L = −r u_(L+1) and D v_L = r v_(L−1), so derivatives in ω cancel no digits.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.special import gamma, jv, yv

from allorder.numerics.arrays import Real, gauss_panels
from allorder.radial.grid import Grid

__all__: list[str] = []

# For ∫₀¹ ds f(ωs), with ωr below about 10 wherever the orbitals are not negligible.
_RETARDATION_RULE = gauss_panels(np.array([0.0, 1.0]), 14)


def _derivative(power_of_D: Callable[[int], Real], omega: float, order: int) -> Real:
    """∂ⁿ/∂ωⁿ, for n ≤ 2, from the powers of D."""
    factors = ({0: 1.0}, {1: omega}, {1: 1.0, 2: omega**2})[order]
    return np.sum([factor * power_of_D(power) for power, factor in factors.items() if factor], axis=0)


class MultipoleKernels:
    """The real parts of the kernels, or their imaginary parts. Each method gives r ↦ ∫ dr′ kernel(r, r′) ρ(r′)."""

    def __init__(self, grid: Grid, imaginary: bool) -> None:
        self._grid = grid
        self._imaginary = imaginary
        self._bessel_pair = cache(self._make_bessel_pair)

    def _make_bessel_pair(self, L: int, omega: float) -> tuple[Real, Real]:
        r = self._grid.r
        if omega == 0:
            double_factorial = 2**L * gamma(L + 0.5) / math.sqrt(math.pi)  # (2L − 1)!!, also for L < 0
            return r**L / ((2 * L + 1) * double_factorial), double_factorial / r ** (L + 1)
        root = np.sqrt(np.pi / (2 * omega * r))
        regular = root * jv(L + 0.5, omega * r)
        outgoing = regular if self._imaginary else -root * yv(L + 0.5, omega * r)
        return regular / omega**L, outgoing * omega ** (L + 1)

    def _product(self, density: Real, inner: int, outer: int, omega: float, power: int, inside: bool) -> Real:
        """D^power of u_inner(r<) v_outer(r>), over the r′ that lie inside r, or over those outside it."""
        grid, values = self._grid, np.zeros_like(density)
        for on_u in range(power + 1):
            u = math.comb(power, on_u) * (-grid.r) ** on_u * self._bessel_pair(inner + on_u, omega)[0]
            v = grid.r ** (power - on_u) * self._bessel_pair(outer - power + on_u, omega)[1]
            values += v * grid.integral_below(u * density) if inside else u * grid.integral_above(v * density)
        return values

    def diagonal(self, density: Real, L: int, omega: float, derivative: int) -> Real:
        """∂ⁿ/∂ωⁿ of g_L = iω (2L+1) j_L(ωr<) h_L(ωr>)."""

        def power_of_D(power: int) -> Real:
            inside, outside = (self._product(density, L, L, omega, power, side) for side in (True, False))
            return (2 * L + 1) * (inside + outside)

        return _derivative(power_of_D, omega, derivative)

    def mixed(self, density: Real, L: int, rank: int, omega: float, derivative: int) -> Real:
        """∂ⁿ/∂ωⁿ of the Coulomb gauge's kernel from a current with L = k ± 1 to the one with k ∓ 1.

        It is ω² u_(k+1) v_(k−1) where the current k + 1 is the inner one. Otherwise it is u_(k−1) v_(k+1), less its
        static limit and over ω², which is taken without the subtraction as ∫₀¹ s ds D[u_(k−1) v_(k+1)](ωs).
        """

        def higher_inside(power: int) -> Real:
            return self._product(density, rank + 1, rank - 1, omega, power, inside=rank < L)

        def lower_inside(power: int, frequency: float) -> Real:
            return self._product(density, rank - 1, rank + 1, frequency, power, inside=rank > L)

        def power_of_D(power: int) -> Real:
            values = omega**2 * higher_inside(power) + (2 * power * higher_inside(power - 1) if power else 0)
            for s, weight in zip(*_RETARDATION_RULE, strict=True):
                values += weight * s ** (1 + 2 * power) * lower_inside(power + 1, omega * s)
            return values

        return _derivative(power_of_D, omega, derivative)
