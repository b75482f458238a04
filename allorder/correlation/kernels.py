"""The radial kernels of the interaction Σ_k Σ_cc′ K_cc′(r₁, r₂) T^k_c(1)·T^k_c′(2), in the Coulomb gauge.

The components c are those of `numerics.angular`. The charge has K = r<^k/(Z r>^(k+1)). The transverse photon is
−(4π/Z) (α₁·α₂ − α₁·q̂ α₂·q̂)/(q² − ω²/c²), so with

    F_LL′ = √[(2L+1)(2L′+1)] (2/π) ∫ dq q² j_L(qr₁) j_L′(qr₂)/(q² − ω²/c²)

the magnetic current has ZK = −F_kk, and the electric currents have the projector on their transverse combination:

    (2k+1) ZK = [[(k+1) F_(k−1,k−1), −√(k(k+1)) F_(k−1,k+1)], [its transpose, k F_(k+1,k+1)]].

F at ω = 0 gives the Breit interaction, and its coefficient of ω²/c² gives the retardation.
A kernel is a matrix between the nodes of all components, and holds the weights of both integrals.
"""

import math

import numpy as np
from scipy.linalg import block_diag

from allorder.correlation.basis import LaguerreBasis
from allorder.numerics.angular import Component, electric_components, magnetic_components
from allorder.numerics.arrays import Real

__all__: list[str] = []


def components(k: int, parity: int) -> tuple[Component, ...]:
    """The components that a kernel couples. The monopole's current is longitudinal."""
    if k % 2 != parity:
        return magnetic_components(k)
    return electric_components(k) if k else electric_components(0)[:1]


class Kernels:
    def __init__(self, basis: LaguerreBasis, electrons: int) -> None:
        grid, self._partners = basis.grid, electrons - 1
        self._model, self._r, self._weights = basis.model, grid.r, grid.weights
        below = np.transpose([grid.integral_below(unit) for unit in np.eye(len(grid.r))])
        self._below = grid.weights[:, None] * below / basis.model.Z

    def _power(self, inner: int, outer: int) -> Real:
        """r₁^inner r₂^outer/Z where r₁ < r₂, and zero elsewhere."""
        return self._below.T * np.outer(self._r**inner, self._r**outer)

    def _static(self, L: int) -> Real:
        half = self._power(L, -L - 1)
        return half + half.T

    def _retarded(self, L: int) -> Real:
        half = self._power(L, 1 - L) / (4 * L - 2) - self._power(L + 2, -L - 1) / (4 * L + 6)
        return half + half.T

    @staticmethod
    def _electric(k: int, lower: Real, mixed: Real, upper: Real) -> Real:
        """From F_(k−1,k−1), F_(k−1,k+1) without its root, and F_(k+1,k+1)."""
        mixed = -math.sqrt(k * (k + 1) * (2 * k - 1) * (2 * k + 3)) * mixed
        return np.block([[(k + 1) * lower, mixed], [mixed.T, k * upper]]) / (2 * k + 1)

    def instantaneous(self, k: int, parity: int) -> Real:
        """Coulomb and Breit, less (U₁ + U₂)/(N − 1). Over all pairs, that takes away U once for each electron."""
        if k % 2 != parity:
            return -self._static(k)
        if k == 0:
            U = self._model.screening(self._r)
            return (
                self._static(0) - np.outer(self._weights, self._weights) * np.add.outer(U, U) / self._partners
            )
        mixed = (self._power(k - 1, -k) - self._power(k + 1, -k - 2)) / 2
        return block_diag(self._static(k), self._electric(k, self._static(k - 1), mixed, self._static(k + 1)))

    def retardation(self, k: int, parity: int) -> Real:
        """The coefficient of ω², between the currents alone."""
        if k % 2 != parity:
            return -self._retarded(k) / self._model.c**2
        if k == 0:
            return np.zeros((0, 0))
        mixed = (
            self._power(k - 1, 2 - k) / (8 * (2 * k - 1))
            - self._power(k + 1, -k) / (4 * (2 * k + 1))
            + self._power(k + 3, -k - 2) / (8 * (2 * k + 3))
            + self._power(k + 1, -k).T / ((2 * k - 1) * (2 * k + 1) * (2 * k + 3))
        )
        return self._electric(k, self._retarded(k - 1), mixed, self._retarded(k + 1)) / self._model.c**2
