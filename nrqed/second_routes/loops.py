"""The free self-energy and vertex by quadrature over the loop momentum, with explicit Dirac matrices.

There are no Feynman parameters here. The loop's energy is imaginary, which needs |p⁰| < 1. Results are in
units of α/4π, and four-vectors have upper indices.
"""

from functools import cache

import mpmath
import numpy as np
from numpy.typing import NDArray

from nrqed.second_routes.spinors import PAULI, sphere

__all__: list[str] = []

METRIC = np.array([1.0, -1.0, -1.0, -1.0])
GAMMA = np.array([np.kron(PAULI[2], np.eye(2)), *(np.kron(1j * PAULI[1], sigma) for sigma in PAULI)])
_NUMERATOR_BASIS = np.array([*(GAMMA * METRIC[:, None, None]), np.eye(4)])  # p̸ + 1 has the components (p, 1)


def slash(p: NDArray) -> NDArray:
    return np.tensordot(p * METRIC, GAMMA, 1)


@cache
def _grid() -> tuple[NDArray, NDArray]:
    """Loop momenta k, and weights for −16π² i ∫ d⁴k/(2π)⁴ (1/k²) = −(1/π²) ∫ |k| d|k| dΩ₄."""
    x, radial = np.polynomial.legendre.leggauss(40)
    length, radial = (1 + x) / (1 - x), 2 * radial / (1 - x) ** 2
    angle = np.pi * np.arange(1, 21) / 21
    directions, solid = sphere(25)
    energy = np.repeat(1j * np.cos(angle), len(solid))
    unit = np.column_stack([energy, np.multiply.outer(np.sin(angle), directions).reshape(-1, 3)])
    weights = np.outer(-length * radial / np.pi**2, np.outer(np.pi / 21 * np.sin(angle) ** 2, solid))
    return np.multiply.outer(length, unit).reshape(-1, 4), weights.ravel()


def _propagator(p: NDArray) -> NDArray:
    """The five components of S(p − k) on the grid."""
    momentum = p - _grid()[0]
    return np.column_stack([momentum, np.ones(len(momentum))]) / (momentum**2 @ METRIC - 1)[:, None]


def _sandwich(matrices: NDArray) -> NDArray:
    return np.einsum("s,sij,...jk,skl->...il", METRIC, GAMMA, matrices, GAMMA)


def _cut_off_vertex(p: NDArray, p_prime: NDArray) -> NDArray:
    moments = _propagator(p).T * _grid()[1] @ _propagator(p_prime)
    return _sandwich(np.einsum("ab,aij,mjk,bkl->mil", moments, _NUMERATOR_BASIS, GAMMA, _NUMERATOR_BASIS))


@cache
def vertex_at_rest() -> float:
    """Γ_R^μ(0, 0)/γ^μ, from the radial integral in 4 − ε dimensions at a tiny ε."""
    with mpmath.workdps(40):
        epsilon = mpmath.mpf("1e-15")
        D = 4 - epsilon
        leading = (2 - D) ** 2 / D

        def rest(t: mpmath.mpf) -> mpmath.mpf:
            return t ** (-epsilon / 2) * (
                (leading * t + D - 2) / (t + 1) ** 2 - (leading / t if t > 1 else 0)
            )

        radial = mpmath.quad(rest, [0, 1, mpmath.inf]) + leading * 2 / epsilon
        pole = 2 / epsilon - mpmath.euler + mpmath.log(4 * mpmath.pi)
        return float((4 * mpmath.pi) ** (epsilon / 2) / mpmath.gamma(D / 2) * radial - pole)


def vertex(p: NDArray, p_prime: NDArray) -> NDArray:
    """Γ_R^μ(p, p′). Its difference from Γ_R^μ(0, 0) converges in four dimensions."""
    return _cut_off_vertex(p, p_prime) - _cut_off_vertex(0 * p, 0 * p) + vertex_at_rest() * GAMMA


def self_energy_change(p: NDArray) -> NDArray:
    """Σ_R(p) − Σ_R(0). Without its term linear in p it converges in four dimensions."""
    change = _sandwich(np.tensordot(_grid()[1] @ (_propagator(p) - _propagator(0 * p)), _NUMERATOR_BASIS, 1))
    # ∂S/∂p_μ = −S γ^μ S makes the linear term a vertex at zero momentum.
    return change + np.tensordot(p * METRIC, _cut_off_vertex(0 * p, 0 * p) - vertex_at_rest() * GAMMA, 1)
