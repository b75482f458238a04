"""The 1/Z series in floating point, from a Legendre basis in a box.

It takes the two perturbations in the other order than `nrqed.expansion.series`. The operator perturbs the orbitals, by
a sum over the spectrum of the box, and the result is the slope of their repulsion. The angular factors come from
quadrature over Legendre functions.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy.linalg import eigh

__all__: list[str] = []

Electrons = Sequence[tuple[int, int, int]]  # n, l and σ_z of each
_COMPLEX_STEP = 1e-150


class BoxedAtom:
    """The spectrum of hydrogen for one l, with u = r R on Gauss nodes. The box holds the shells up to n.

    `reach` widens the box, for an operator that grows with r.
    """

    def __init__(
        self, n: int, mass: float = 1.0, charge: float = 1.0, l: int = 0, reach: float = 1.0
    ) -> None:
        size, self.box = int((50 + 15 * n) * reach**0.5), (2.0 * n**2 + 30.0 * n) * reach
        x, weights = legendre.leggauss(size + 40)
        self.r, self.weights = self.box * (x + 1) / 2, self.box * weights / 2
        series = np.eye(size + 2, size) - np.eye(size + 2, size, -2)  # P_k − P_{k+2} vanishes at both ends
        slopes = legendre.legder(series) * 2 / self.box
        self.basis, gradient = legendre.legval(x, series), legendre.legval(x, slopes)
        self.stiffness = gradient * self.weights @ gradient.T
        overlap, attraction, self.barrier = (
            self.basis * (self.weights / self.r**k) @ self.basis.T for k in range(3)
        )
        kinetic = (self.stiffness + l * (l + 1) * self.barrier) / (2 * mass)
        self.energies, vectors = eigh(kinetic - charge * attraction, overlap)
        self.states, self.at_origin = vectors.T @ self.basis, vectors.T @ legendre.legval(-1, slopes)
        self._series = series @ vectors

    def potential(self, density: NDArray, k: int = 0) -> NDArray:
        """The solution Y of (r Y)″ − k(k + 1) Y/r = −(2k + 1) density/r."""
        source = (2 * k + 1) * self.basis @ (self.weights * density / self.r)
        inside = np.linalg.solve(self.stiffness + k * (k + 1) * self.barrier, source)
        scaled = (self.r / self.box) ** k
        return inside @ self.basis / self.r + scaled * (self.weights @ (density * scaled)) / self.box

    def inverse_gaps(self, level: int) -> NDArray:
        gaps = self.energies[level] - self.energies
        gaps[level] = np.inf
        return 1 / gaps

    def response(self, level: int, source: NDArray) -> NDArray:
        return self.states @ (self.weights * source) * self.inverse_gaps(level)

    def elements(self, level: int, f: Callable[[NDArray], Any]) -> NDArray:
        """⟨level|f|every state⟩. The tanh-sinh rule takes any power of r at the nucleus."""
        t = np.arange(-1400, 1000) / 320
        share = 1 / (1 + np.exp(-np.pi * np.sinh(t)))
        weights = self.box * np.pi * np.cosh(t) * share * (1 - share) / 320
        states = legendre.legval(2 * share - 1, self._series)
        # There the Legendre series has lost its digits, and u is still its leading term.
        states = np.where(share < 1e-11, np.outer(self.at_origin, self.box * share), states)
        return states @ (weights * states[level] * f(self.box * share))


def _exchange_factor(l_a: int, k: int, l_b: int) -> float:
    """⟨l_a 0|P_k|l_b 0⟩²."""
    x, weights = legendre.leggauss(l_a + k + l_b + 1)
    product = np.prod([legendre.Legendre.basis(l)(x) for l in (l_a, k, l_b)], axis=0)
    return float((2 * l_a + 1) * (2 * l_b + 1) * (weights @ product / 2) ** 2)


def _repulsion(grid: BoxedAtom, electrons: Electrons, u: Sequence[NDArray], pair: tuple[int, int]) -> Any:
    """Of one pair. Two electrons in different shells with opposite spins, and no third, form a singlet."""
    (a, b), ((n_a, l_a, spin_a), (n_b, l_b, spin_b)) = pair, (electrons[i] for i in pair)
    sign = -1 if spin_a == spin_b else int(len(electrons) == 2 and n_a != n_b)
    swapped = sum(
        _exchange_factor(l_a, k, l_b) * grid.potential(u[a] * u[b], k) for k in range(l_a + l_b + 1)
    )
    return grid.weights @ (u[a] ** 2 * grid.potential(u[b] ** 2) + sign * u[a] * u[b] * swapped)


_boxed = cache(BoxedAtom)


def _atoms(electrons: Electrons, reach: float = 1.0) -> list[tuple[BoxedAtom, int]]:
    """The spectrum of each electron, and its place in it."""
    highest = max(n for n, _, _ in electrons)
    return [(_boxed(highest, l=l, reach=reach), n - l - 1) for n, l, _ in electrons]


def _pairs(electrons: Electrons) -> list[tuple[int, int]]:
    return list(combinations(range(len(electrons)), 2))


def energy_series(electrons: Electrons) -> tuple[float, float]:
    atoms = _atoms(electrons)
    u = [atom.states[level] for atom, level in atoms]
    repulsion = sum(_repulsion(atoms[0][0], electrons, u, pair) for pair in _pairs(electrons))
    return sum(atom.energies[level] for atom, level in atoms), repulsion


def _reach(f: Callable[[NDArray], Any], n: int) -> float:
    """How much wider than usual the box must be, for f times the density of the shell n to have died out."""
    radii = np.linspace(0.01, 5, 500) * (2.0 * n**2 + 30.0 * n)
    with np.errstate(all="ignore"):
        size = np.nan_to_num(np.abs(f(radii)) * np.exp(2 * n * np.log(radii) - 2 * radii / n), posinf=0)
    return (
        max(1.0, float(np.ceil((np.flatnonzero(size >= 1e-14 * size.max())[-1] + 1) / 100)))
        if size.any()
        else 1.0
    )


def expectation(
    f: Callable[[NDArray], Any],
    electrons: Electrons,
    fermi: bool = False,
    contact: float = 0.0,
    wider: float = 1.0,
) -> tuple[float, float]:
    """The two leading coefficients of ⟨Σ f + contact δ³(r)⟩, or of its Fermi element. `wider` scales the box."""
    atoms, zeroth, u = _atoms(electrons, wider * _reach(f, max(n for n, _, _ in electrons))), 0.0, []
    for (atom, level), (_, l, spin) in zip(atoms, electrons, strict=True):
        row = atom.elements(level, f) + (l == 0) * contact * atom.at_origin[level] * atom.at_origin / (
            4 * np.pi
        )
        row *= spin / sum(each for _, _, each in electrons) if fermi else 1
        zeroth += row[level]
        u.append(atom.states[level] + 1j * _COMPLEX_STEP * (row * atom.inverse_gaps(level)) @ atom.states)
    slope = sum(_repulsion(atoms[0][0], electrons, u, pair) for pair in _pairs(electrons))
    return zeroth, np.imag(slope) / _COMPLEX_STEP


def lithium_like(n: int) -> Electrons:
    return (1, 0, 1), (1, 0, -1), (n, 0, 1)


@cache
def delta_series(n: int) -> tuple[float, float]:
    return expectation(np.zeros_like, lithium_like(n), fermi=True, contact=1.0)


@cache
def q_series(n: int) -> tuple[float, float]:
    """−h/3 moves no orbital. Of the pairs, only that with parallel spins has a total σ_z, which is 2."""
    electrons = lithium_like(n)
    atom, valence = _atoms(electrons)[2]
    u = [atom.states[level] for level in (0, 0, valence)]
    return -atom.energies[valence] / 3, -2 * _repulsion(atom, electrons, u, (0, 2)) / 3
