"""The Bethe logarithms as sums over the p spectrum in a B-spline basis. Atomic units.

The integral over the photon's energy is done first, in closed form. With ωₐ = Eₐ − E and the dipole elements dₐ,

    ln k₀ = (n³/2) Σₐ dₐ² ωₐ³ ln|2ωₐ|,
    ln k₃ = (n³/4) Σₐ Σ_b dₐ ⟨a|r⁻³|b⟩ d_b (ωₐ² ln|2ωₐ| − ω_b² ln|2ω_b|)/(ωₐ − ω_b).
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy.interpolate import BSpline
from scipy.linalg import cholesky, solve_triangular
from scipy.linalg.lapack import dgejsv

__all__: list[str] = []

_DEGREE = 9
_FIRST_KNOT = 1e-11  # The logarithms miss about five times this.


def _spectrum(overlap: NDArray, hamiltonian: NDArray) -> tuple[NDArray, NDArray]:
    """The energies span 24 decades. Jacobi's method, unlike the usual ones, keeps the digits of the small ones."""
    root = cholesky(overlap, lower=True)
    factor = solve_triangular(root, cholesky(hamiltonian + overlap, lower=True), lower=True)
    singular, _, vectors, work, _, _ = dgejsv(factor.T, joba=2, jobr=0, jobp=0)
    energies = (singular * work[0] / work[1]) ** 2 - 1
    return energies[::-1], solve_triangular(root.T, vectors)[:, ::-1]


@cache
def bethe_logarithms(n: int) -> tuple[float, float]:
    edges = [0.0, _FIRST_KNOT]
    while edges[-1] < 2 * n**2 + 30 * n:
        edges.append(edges[-1] + 1 / (3 / edges[-1] + 3 / np.sqrt(edges[-1])))
    x, weights = legendre.leggauss(_DEGREE + 6)
    halves = np.diff(edges)[:, None] / 2
    r, weights = (np.array(edges[:-1])[:, None] + halves * (x + 1)).ravel(), (halves * weights).ravel()
    knots = np.pad(edges, _DEGREE, mode="edge")
    splines = BSpline(knots, np.eye(len(knots) - _DEGREE - 1), _DEGREE)

    def states(l: int) -> tuple[NDArray, NDArray]:
        # From the outside in: the other order loses the digits of the low states near the nucleus.
        B, slopes = (splines(r, order)[:, -2:l:-1] for order in (0, 1))
        potential = l * (l + 1) / (2 * r**2) - 1 / r
        energies, vectors = _spectrum(
            B.T * weights @ B, slopes.T * weights @ slopes / 2 + B.T * (weights * potential) @ B
        )
        return energies, (B @ vectors).T

    (s_energies, s), (p_energies, p) = states(0), states(1)
    omega = p_energies - s_energies[n - 1]
    # The length form has no digits left at high energies.
    dipole = np.where(
        omega < 1, p @ (weights * s[n - 1] * r), p @ (weights * s[n - 1] / r**2) / (omega**2 + 1e-99)
    )
    logarithm = np.log(2 * np.abs(omega) + 1e-99)
    f, gaps = omega**2 * logarithm, omega[:, None] - omega + np.eye(len(omega))
    divided = (f[:, None] - f) / gaps + np.diag(omega * (2 * logarithm + 1))
    return (
        float(n**3 / 2 * dipole**2 @ (omega * f)),
        float(n**3 / 4 * dipole @ (p * (weights / r**3) @ p.T * divided) @ dipole),
    )
