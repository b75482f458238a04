"""The radial Schrödinger and Poisson equations in B-splines. Atomic units; a function is P(r) = r R(r)."""

import numpy as np
import scipy  # Its submodules load on first use, so that reading records needs none.

__all__: list[str] = []

_DEGREE = 7
_NODES = 12  # of the Gauss rule between two knots


class Splines:
    """Splines that vanish at 0 and at `box`. The knots are even inside `core`, and geometric outside it."""

    def __init__(self, core: float, box: float, intervals: int) -> None:
        edges = core * np.expm1(np.linspace(0, np.log1p(box / core), intervals + 1))
        nodes, weights = scipy.special.roots_legendre(_NODES)
        half = np.diff(edges)[:, None] / 2
        self.box = box
        self.r, self.weights = (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()
        splines = scipy.interpolate.BSpline(
            np.pad(edges, _DEGREE, mode="edge"), np.eye(intervals + _DEGREE)[:, 1:-1], _DEGREE
        )
        self.values, self._slopes = splines(self.r), splines(self.r, nu=1)  # [node, spline]
        self.overlap = self.matrix(np.ones_like(self.r))
        self._radial_momentum = self._slopes.T @ (self.weights[:, None] * self._slopes)
        self._centrifugal = self.matrix(self.r**-2)

    def matrix(self, potential: np.ndarray) -> np.ndarray:
        """The matrix of V(r)."""
        return self.values.T @ ((self.weights * potential)[:, None] * self.values)

    def virial(self, potential: np.ndarray) -> np.ndarray:
        """The matrix of r V′(r), by parts, so that V need not be differentiated."""
        half = self._slopes.T @ ((self.weights * self.r * potential)[:, None] * self.values)
        return -self.matrix(potential) - half - half.T

    def momentum_squared(self, l: int) -> np.ndarray:
        return self._radial_momentum + l * (l + 1) * self._centrifugal

    def spectrum(self, hamiltonian: np.ndarray, below: float) -> tuple[np.ndarray, np.ndarray]:
        """Rising energies, and the states as columns. Inverting about `below` keeps the digits of the lowest."""
        inverse, states = scipy.linalg.eigh(self.overlap, hamiltonian - below * self.overlap)
        return below + 1 / inverse[::-1], (states / np.sqrt(inverse))[:, ::-1]

    def slater(self, l: int, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """∫∫ ρ(r) r<^l/r>^(l+1) ρ′(r′) for each column ρ of `left` and ρ′ of `right`.

        The potential y/r of ρ′ solves −y″ + l(l+1) y/r² = (2l+1) ρ′/r. The splines give the y that vanishes at
        the box, and the multipole moment gives the rest.
        """
        sources, moments = self.values.T * (self.weights / self.r), self.weights * (self.r / self.box) ** l
        inside = (
            (sources @ left).T @ scipy.linalg.solve(self.momentum_squared(l), sources, assume_a="pos") @ right
        )
        return (2 * l + 1) * inside + np.outer(moments @ left, moments @ right) / self.box
