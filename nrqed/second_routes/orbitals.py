"""The 1/Z series of 1s² ns in floating point, from a Legendre basis in a box.

It takes the two perturbations in the other order: the repulsion perturbs the orbitals, and the operator is
then averaged. So the singular response to δ³(r) never appears.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy.linalg import eigh

__all__: list[str] = []


class BoxedAtom:
    """The s spectrum of hydrogen, with u = r R on Gauss nodes, and the spin density of 1s² ns."""

    def __init__(self, n: int, mass: float = 1.0, charge: float = 1.0) -> None:
        size, self.box = 50 + 15 * n, 2.0 * n**2 + 30.0 * n
        x, weights = legendre.leggauss(size + 40)
        self.r, self.weights = self.box * (x + 1) / 2, self.box * weights / 2
        series = np.eye(size + 2, size) - np.eye(size + 2, size, -2)  # P_k − P_{k+2} vanishes at both ends
        slopes = legendre.legder(series) * 2 / self.box
        self.basis, gradient = legendre.legval(x, series), legendre.legval(x, slopes)
        self.stiffness = gradient * self.weights @ gradient.T
        overlap, attraction = (self.basis * (self.weights * f) @ self.basis.T for f in (1, 1 / self.r))
        self.energies, vectors = eigh(self.stiffness / (2 * mass) - charge * attraction, overlap)
        self.states, self.at_origin = vectors.T @ self.basis, vectors.T @ legendre.legval(-1, slopes)
        self.valence = n - 1

    def potential(self, density: NDArray) -> NDArray:
        """The solution Y of (r Y)″ = −density/r."""
        inside = np.linalg.solve(self.stiffness, self.basis @ (self.weights * density / self.r))
        return inside @ self.basis / self.r + self.weights @ density / self.box

    def response(self, level: int, source: NDArray) -> NDArray:
        gaps = self.energies[level] - self.energies
        gaps[level] = np.inf
        return self.states @ (self.weights * source) / gaps

    def one_body(self, matrix: NDArray) -> tuple[float, float]:
        """The two leading coefficients of ⟨f⟩_F, from the matrix of f in the spectrum."""
        c, v = self.states[0], self.states[self.valence]
        exchange = self.potential(c * v)
        valence = self.response(self.valence, 2 * self.potential(c * c) * v - exchange * c)
        polarised_core = self.response(0, -exchange * v)
        return matrix[self.valence, self.valence], 2 * (
            matrix[self.valence] @ valence + matrix[0] @ polarised_core
        )


@cache
def delta_series(n: int) -> tuple[float, float]:
    atom = BoxedAtom(n)
    return atom.one_body(np.outer(atom.at_origin, atom.at_origin) / (4 * np.pi))


@cache
def radial_series(k: int, n: int) -> tuple[float, float]:
    atom = BoxedAtom(n)
    return atom.one_body(atom.states * (atom.weights * atom.r**k) @ atom.states.T)


@cache
def q_series(n: int) -> tuple[float, float]:
    atom = BoxedAtom(n)
    c, v = atom.states[0], atom.states[atom.valence]
    zeroth, first = atom.one_body(np.diag(-atom.energies / 3))
    # Only the pair with parallel spins has a total σ_z, which is 2.
    triplet = atom.weights @ (v * v * atom.potential(c * c) - c * v * atom.potential(c * v))
    return zeroth, first - 2 * triplet / 3
