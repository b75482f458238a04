"""Angular integrals by quadrature over explicit spinors. Arrays of directions have the shape (points, 3)."""

from math import factorial, pi, prod, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation
from scipy.special import hyp1f1, roots_genlaguerre, sph_harm_y

__all__: list[str] = []

State = tuple[int, float]
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
DIRAC_ALPHA = np.array([np.kron(PAULI[0], sigma) for sigma in PAULI])
_SPHERICAL_BASIS = {
    1: -np.array([1, 1j, 0]) / sqrt(2),
    0: np.array([0, 0, 1]),
    -1: np.array([1, -1j, 0]) / sqrt(2),
}


def clebsch(j1: float, m1: float, j2: float, m2: float, j: float, m: float) -> float:
    """Racah's sum, in floating point."""
    outer = [j1 + j2 - j, j1 - j2 + j, j2 - j1 + j, j1 + m1, j1 - m1, j2 + m2, j2 - m2, j + m, j - m]
    if m1 + m2 != m or min(outer) < 0:
        return 0.0
    total = 0.0
    for k in range(round(j1 + j2 - j) + 1):
        inner = [k, j1 + j2 - j - k, j1 - m1 - k, j2 + m2 - k, j - j2 + m1 + k, j - j1 - m2 + k]
        if min(inner) >= 0:
            total += (-1) ** k / prod(factorial(round(n)) for n in inner)
    return total * sqrt(
        (2 * j + 1) * prod(factorial(round(n)) for n in outer) / factorial(round(j1 + j2 + j + 1))
    )


def harmonic(l: int, m: float, direction: NDArray) -> NDArray:
    if abs(m) > l:
        return np.zeros(len(direction), complex)
    x, y, z = direction.T
    return sph_harm_y(l, round(m), np.arctan2(np.hypot(x, y), z), np.arctan2(y, x))


def vector_harmonic(J: int, L: int, M: float, direction: NDArray) -> NDArray:
    terms = [
        clebsch(L, M - q, 1, q, J, M) * np.outer(harmonic(L, M - q, direction), e)
        for q, e in _SPHERICAL_BASIS.items()
    ]
    return np.sum(terms, axis=0)


def spinor(kappa: int, mu: float, direction: NDArray) -> NDArray:
    """χ_κμ, in its textbook form."""
    l = kappa if kappa > 0 else -kappa - 1
    up = -np.sign(kappa) * sqrt((kappa + 0.5 - mu) / (2 * kappa + 1))
    down = sqrt((kappa + 0.5 + mu) / (2 * kappa + 1))
    return np.stack([up * harmonic(l, mu - 0.5, direction), down * harmonic(l, mu + 0.5, direction)], axis=1)


def charge(bra: NDArray, ket: NDArray) -> NDArray:
    return np.sum(bra.conj() * ket, axis=1)


def current(bra: NDArray, ket: NDArray, matrices: NDArray = PAULI) -> NDArray:
    return np.einsum("ni,kij,nj->nk", bra.conj(), matrices, ket)


def rotations(degree: int) -> tuple[Rotation, NDArray]:
    """Rotations, and weights that average every Wigner function up to this degree exactly."""
    cosine, weight = np.polynomial.legendre.leggauss(degree // 2 + 1)
    turn = 2 * pi * np.arange(degree + 1) / (degree + 1)
    angles = np.stack(np.meshgrid(turn, np.arccos(cosine), turn, indexing="ij"), axis=-1).reshape(-1, 3)
    weights = np.broadcast_to(weight[:, None], (degree + 1, len(weight), degree + 1)).ravel()
    return Rotation.from_euler("ZYZ", angles), weights / weights.sum()


def sphere(degree: int) -> tuple[NDArray, NDArray]:
    """Directions, and weights that integrate every polynomial up to this degree exactly."""
    cosine, weight = np.polynomial.legendre.leggauss(degree // 2 + 1)
    z, phi = (grid.ravel() for grid in np.meshgrid(cosine, 2 * pi * np.arange(degree + 1) / (degree + 1)))
    directions = np.stack([np.sqrt(1 - z**2) * np.cos(phi), np.sqrt(1 - z**2) * np.sin(phi), z], axis=1)
    return directions, np.tile(weight, degree + 1) * 2 * pi / (degree + 1)


def harmonic_integral(*numbers: int) -> complex:
    """∫ Y* Y … Y, for the flat list l₁, m₁, l₂, m₂, …"""
    n, weights = sphere(sum(numbers[::2]))
    first, *others = (harmonic(l, m, n) for l, m in zip(numbers[::2], numbers[1::2], strict=True))
    return weights @ (first.conj() * np.prod(others, axis=0))


def multipole_weight(J: int, d: State, b: State) -> float:
    j_d, j_b = abs(d[0]) - 0.5, abs(b[0]) - 0.5
    return (-1) ** round(j_b - b[1]) * clebsch(j_d, d[1], j_b, -b[1], J, d[1] - b[1]) / sqrt(4 * pi)


def charge_multipole(J: int, b: State, d: State) -> complex:
    """The coefficient of Y_JM in χ†_b χ_d."""
    n, weights = sphere(J + abs(b[0]) + abs(d[0]))
    return weights @ (harmonic(J, d[1] - b[1], n).conj() * charge(spinor(*b, n), spinor(*d, n)))


def current_multipole(J: int, L: int, b: State, d: State) -> complex:
    """The coefficient of 𝐘_JLM in χ†_b σ χ_d."""
    n, weights = sphere(L + abs(b[0]) + abs(d[0]))
    return weights @ charge(vector_harmonic(J, L, d[1] - b[1], n), current(spinor(*b, n), spinor(*d, n)))


def zeeman(a: State, b: State) -> complex:
    """∫ dΩ ψ†_a 2 (r̂ × α)_z ψ_b over g_a f_b + f_a g_b, at arbitrary values of the four radial functions."""
    n, weights = sphere(1 + abs(a[0]) + abs(b[0]))
    (g_a, f_a), (g_b, f_b) = radial = (0.9, 0.3), (0.7, 1.1)
    bra, ket = (
        np.hstack([g * spinor(kappa, mu, n), 1j * f * spinor(-kappa, mu, n)])
        for (kappa, mu), (g, f) in zip((a, b), radial, strict=True)
    )
    return 2 * weights @ np.cross(n, current(bra, ket, DIRAC_ALPHA))[:, 2] / (g_a * f_b + f_a * g_b)


def dirac_coulomb(n: int, kappa: int, z_alpha: float) -> tuple[float, float]:
    """The energy and ⟨V_g⟩ of a bound state, by quadrature over its explicit wave function."""
    nodes, gamma = n - abs(kappa), sqrt(kappa**2 - z_alpha**2)
    apparent = sqrt((nodes + gamma) ** 2 + z_alpha**2)
    energy = (nodes + gamma) / apparent
    x, weights = roots_genlaguerre(nodes + 2, 2 * gamma)  # x = 2 Zα r/N
    first = (apparent - kappa) * hyp1f1(-nodes, 2 * gamma + 1, x)
    second = nodes * hyp1f1(1 - nodes, 2 * gamma + 1, x)
    g, f = sqrt(1 + energy) * (first - second), -sqrt(1 - energy) * (first + second)
    radial = weights @ (x * apparent / (2 * z_alpha) * 2 * g * f) / (weights @ (g**2 + f**2))
    return energy, zeeman((kappa, 0.5), (kappa, 0.5)).real * radial


def vertex_mean(
    operator: str, J: int, L: int, states: list[State], p1: float, p2: float, xi: float
) -> complex:
    """The mean of s^db_JM χ†_a(p̂₁) O χ_c(p̂₂) over rigid rotations of the two momenta."""
    a, b, c, d = states
    turned, weights = rotations(L + abs(a[0]) + abs(c[0]) + 1)
    n1, n2 = turned.apply([0, 0, 1]), turned.apply([sqrt(1 - xi**2), 0, xi])
    q, M, bra, ket = p1 * n1 - p2 * n2, d[1] - b[1], spinor(*a, n1), spinor(*c, n2)
    if operator == "1":
        values = harmonic(J, M, q) * charge(bra, ket)
    else:
        scalar = charge(bra, ket)[:, None]
        vector = {"sigma": current(bra, ket), "p1": n1 * scalar, "p2": n2 * scalar}[operator]
        values = np.sum(vector * vector_harmonic(J, L, M, q), axis=1)
    return multipole_weight(J, d, b) * (weights @ values)
