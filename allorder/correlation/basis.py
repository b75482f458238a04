"""A small Dirac spectrum in Laguerre functions.

Lengths are in units of 1/(Zα mc), and energies in units of (Zα)² mc², so the speed of light is c = 1/(Zα).
As c → ∞, the two κ of one l share their large components, and the small components hold both σ·p and r × σ of
those. So the magnetic moment tends to L + 2S exactly, and the basis leaves no error of order α⁰ in g.
"""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import eval_genlaguerre, gammaln

from allorder.numerics.angular import Component, orbital_l, radial_matrix
from allorder.numerics.arrays import Real
from allorder.radial.grid import Grid, graded_edges

__all__: list[str] = []

_EXTRA_SMALL = 2  # How many more small components than large ones it takes to hold r × σ.
_EXPONENT, _EXPONENT_STEP = 0.75, 0.45  # The exponent of l is the first plus l steps; see `LaguerreBasis`.
_EXACT_ORDER, _PAIR_ORDER = 24, 8  # Gauss orders: one-electron integrals must be exact, others need not.
_EXACT_START, _PAIR_START = 1e-8, 2e-3
_MOMENT = Component(1, vector=True)


class BasisModel(NamedTuple):
    """The ion in these units, where two electrons repel as 1/(Z r₁₂)."""

    Z: float
    c: float
    nuclear: Callable[[Real], Real]  # V_nuc
    screening: Callable[[Real], Real]  # U
    reach: float  # the decay constant of the valence orbital, over that in the nuclear potential
    breaks: tuple[float, ...] = ()
    valence_l: int = 0


class BasisOrbitals(NamedTuple):
    """The states of one κ and one sign of the energy. Radial functions are arrays [P or Q, state, node]."""

    energies: Real
    exact: Real  # on `Basis.exact_grid`
    values: Real  # on `Basis.grid`


def _laguerre(l: float, exponent: float, count: int, r: Real) -> tuple[Real, Real]:
    """The orthonormal functions y^(l+1) exp(−y/2) L_n^(2l+2)(y) of y = 2·exponent·r, and their slopes."""
    n, y, a = np.arange(count)[:, None], 2 * exponent * r, 2 * l + 2
    envelope = math.sqrt(2 * exponent) * np.exp((gammaln(n + 1) - gammaln(n + a + 1) - y) / 2) * y ** (l + 1)
    values = envelope * eval_genlaguerre(n, a, y)
    lowered = np.where(n > 0, envelope * eval_genlaguerre(np.maximum(n - 1, 0), a + 1, y), 0)
    return values, 2 * exponent * (values * ((l + 1) / y - 0.5) - lowered)


def densities(bra: Real, kappa1: int, rank: int, component: Component, kappa2: int, ket: Real) -> Real:
    """The integrands over r of ⟨bra‖T‖ket⟩, as [bra state, ket state, node]."""
    total = np.zeros((bra.shape[1], *ket.shape[1:]))
    for i, j, factor in radial_matrix(kappa1, rank, component, kappa2):
        total += factor * bra[i][:, None] * ket[j]
    return total


class LaguerreBasis:
    """`size` states of positive energy for each κ up to `highest_l`, and the negative ones that the field reaches.

    The exponents grow with l beyond the valence electron's, because higher waves correlate the electrons at shorter
    range. They shrink with the root of `reach`, to lie between those of 1s and 2s.
    """

    def __init__(self, model: BasisModel, size: int, highest_l: int) -> None:
        self.model, self.size = model, size
        self.exact_grid = self._grid(_EXACT_START, 2.0, _EXACT_ORDER, model.breaks)
        self.grid = self._grid(_PAIR_START, 1.0, _PAIR_ORDER, ())
        self._potential = model.nuclear(self.exact_grid.r) + model.screening(self.exact_grid.r)
        held = [kappa for kappa in range(-highest_l - 1, highest_l + 1) if kappa]
        self._spectra = {kappa: self._spectrum(kappa) for kappa in held}
        self.positive = {kappa: spectrum[0] for kappa, spectrum in self._spectra.items()}

    @cached_property
    def negative(self) -> dict[int, BasisOrbitals]:
        """The field couples κ to itself, to −κ − 1 and to 1 − κ."""
        reached = {other for kappa in self.positive for other in (kappa, -kappa - 1, 1 - kappa) if other}
        return {kappa: (self._spectra.get(kappa) or self._spectrum(kappa))[1] for kappa in sorted(reached)}

    def _exponent(self, l: int) -> float:
        return math.sqrt(self.model.reach) * (_EXPONENT + _EXPONENT_STEP * max(l - self.model.valence_l, 0))

    def _grid(self, start: float, stretch: float, order: int, breaks: tuple[float, ...]) -> Grid:
        """The last Laguerre function turns at y = 4·size, and has died out at 25 more."""
        scale = self._exponent(0)
        end = stretch * (2 * self.size + 15) / scale

        def density(r: Real) -> Real:
            return 0.4 + 0.35 * np.sqrt(self.size * scale * r / (1 + scale * r / self.size))

        return Grid(graded_edges(start, end, density, breaks), order)

    def _spectrum(self, kappa: int) -> tuple[BasisOrbitals, BasisOrbitals]:
        """H = [[V, c D†], [c D, V − 2c²]] with D = d/dr + κ/r, between the Laguerre functions."""
        l, c, weights = orbital_l(kappa), self.model.c, self.exact_grid.weights
        r = np.concatenate([self.exact_grid.r, self.grid.r])
        exact, small_count = slice(len(weights)), self.size + _EXTRA_SMALL
        # Near a point nucleus the orbitals go as r^γ, not r^|κ|. Whole powers would converge slowly in heavy ions.
        shift = math.sqrt(kappa**2 - c**-2) - abs(kappa)
        large, slopes = _laguerre(l + shift, self._exponent(l), self.size, r)
        small, _ = _laguerre(abs(kappa) - 1 + shift, self._exponent(l), small_count, r)
        P, Q = large[:, exact], small[:, exact]
        coupling = c * (Q * weights) @ (slopes + kappa * large / r)[:, exact].T
        upper = (P * weights * self._potential) @ P.T
        lower = (Q * weights * self._potential) @ Q.T - 2 * c**2 * np.eye(small_count)
        energies, vectors = np.linalg.eigh(np.block([[upper, coupling.T], [coupling, lower]]))
        # The moment multiplies the small components by c, so they need their own last digits, not those of P.
        for state in range(small_count, len(energies)):
            gap = energies[state] * np.eye(small_count) - lower
            vectors[self.size :, state] = np.linalg.solve(gap, coupling @ vectors[: self.size, state])
        vectors /= np.linalg.norm(vectors, axis=0)
        values = np.array([vectors[: self.size].T @ large, vectors[self.size :].T @ small])
        positive, negative = (
            BasisOrbitals(energies[part], values[:, part, exact], values[:, part, exact.stop :])
            for part in (slice(small_count, None), slice(small_count))
        )
        return positive, negative

    def moments(self, bras: dict[int, BasisOrbitals]) -> dict[tuple[int, int], Real]:
        """⟨bra‖r × α‖ket⟩ in Bohr magnetons, for kets of positive energy. r × α = −i√2 r [C¹ ⊗ α]¹."""
        weights = math.sqrt(2) * self.model.c * self.exact_grid.r * self.exact_grid.weights
        return {
            (kappa1, kappa2): densities(bra.exact, kappa1, 1, _MOMENT, kappa2, ket.exact) @ weights
            for (kappa1, bra), (kappa2, ket) in product(bras.items(), self.positive.items())
            if radial_matrix(kappa1, 1, _MOMENT, kappa2)
        }
