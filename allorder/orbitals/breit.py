"""Instantaneous interactions of two electrons, between the orbitals of a finite basis in a magnetic field.

Each is a sum of squares, ⟨pq|W|rs⟩ = Σ_x sign_x ⟨p|O_x|r⟩⟨s|O_x|q⟩. An array's first axis holds the value and its
slope in the field.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from allorder.numerics.angular import Component, electric_components, magnetic_components
from allorder.numerics.arrays import Real
from allorder.orbitals.finite_basis import FiniteBasis, Orbitals
from allorder.orbitals.sectors import angular
from allorder.radial.grid import Grid, graded_edges

__all__: list[str] = []

_INNERMOST = 5e-3  # of the grid, in units of the basis's r₀
_OUTERMOST = 16.0  # in units of its 1/ζ
_PANELS = 0.7  # per unit of ln r
_LOWEST_ORDER = 8


class BreitVertex(NamedTuple):
    elements: Real  # ⟨p|O_x|r⟩, as [2, p, r, x]
    signs: Real


StaticInteraction = Callable[[Orbitals, Orbitals], BreitVertex]


def direct(interaction: StaticInteraction, p: Orbitals, q: Orbitals, r: Orbitals, s: Orbitals) -> Real:
    """⟨pq|W|rs⟩ as [2, p, q, r, s], for sets whose projections and parities are conserved."""
    (first, signs), (second, _) = interaction(p, r), interaction(s, q)
    left, right = (first * signs).reshape(2, len(p) * len(r), -1), second.reshape(2, len(s) * len(q), -1)
    products = np.array([left[0] @ right[0].T, left[1] @ right[0].T + left[0] @ right[1].T])
    return products.reshape(2, len(p), len(r), len(s), len(q)).transpose(0, 1, 4, 2, 3)


def antisymmetrised(
    interaction: StaticInteraction, p: Orbitals, q: Orbitals, r: Orbitals, s: Orbitals
) -> Real:
    """⟨pq|W|rs⟩ − ⟨pq|W|sr⟩."""
    return direct(interaction, p, q, r, s) - direct(interaction, p, q, s, r).swapaxes(3, 4)


class CoulombBreit:
    """α [1/r₁₂ − (α₁·α₂ + α₁·r̂₁₂ α₂·r̂₁₂)/2r₁₂], through the highest Coulomb multipole between the basis's orbitals.

    Its grid is coarser than the basis's, on which the kinetic energy must not split the levels of one l.
    """

    def __init__(self, basis: FiniteBasis) -> None:
        self.alpha, self.highest_rank = basis.binding.alpha, 2 * basis.highest_l
        edges = graded_edges(
            _INNERMOST * basis.r0, _OUTERMOST / basis.zeta, lambda r: np.full_like(r, _PANELS)
        )
        self.grid = grid = Grid(edges, max(basis.size, _LOWEST_ORDER))
        self._interpolation = basis.grid.interpolator(grid.r)(np.eye(len(basis.grid.r)))
        self._below = grid.weights[:, None] * np.array([*map(grid.integral_below, np.eye(len(grid.r)))]).T
        self._factors = cache(self._factorise)
        self._states = cache(lambda orbitals: orbitals.states @ self._interpolation)
        self.vertex = cache(self._vertex)

    def _outside(self, power: int) -> Real:
        """The weights [r, r′] of ∫∫ r′^power/r^(power+1) over r′ < r."""
        r = self.grid.r
        return self._below * (r / r[:, None]) ** power / r[:, None]

    def kernel(self, rank: int, electric: bool) -> tuple[tuple[Component, ...], Real]:
        """The Breit interaction is −α₁·α₂/r₁₂ between the transverse parts of the two currents.

        A magnetic multipole is transverse. Of an electric one, the transverse part has the amplitudes
        √((k + 1)/(2k + 1)) and −√(k/(2k + 1)) in L = k − 1 and k + 1.
        """
        k = rank

        def static(L: int) -> Real:
            return self._outside(L) + self._outside(L).T

        if not electric:
            return magnetic_components(k), -static(k)
        if k == 0:
            return electric_components(0)[:1], static(0)
        strength = math.sqrt(k * (k + 1) * (2 * k - 1) * (2 * k + 3)) / 2
        mixed = -strength * (self._outside(k - 1) - self._outside(k + 1))
        currents = np.block([[(k + 1) * static(k - 1), mixed.T], [mixed, k * static(k + 1)]]) / (2 * k + 1)
        return electric_components(k), block_diag(static(k), -currents)

    def _factorise(self, rank: int, electric: bool) -> tuple[tuple[Component, ...], Real, Real]:
        components, kernel = self.kernel(rank, electric)
        values, vectors = np.linalg.eigh(self.alpha * kernel)
        return components, vectors * np.sqrt(np.abs(values)), np.sign(values)

    def _vertex(self, bra: Orbitals, ket: Orbitals) -> BreitVertex:
        left, right = self._states(bra).transpose(0, 3, 1, 2), self._states(ket).transpose(0, 3, 2, 1)
        elements, signs = [np.zeros((2, len(bra), len(ket), 0))], [np.zeros(0)]
        for rank in range(round(abs(bra.sector.mu - ket.sector.mu)), self.highest_rank + 1):
            electric = (rank + bra.sector.parity + ket.sector.parity) % 2 == 0
            if rank or electric:
                components, factor, sign = self._factors(rank, electric)
                acted = [angular(bra.sector, rank, component, ket.sector) @ right for component in components]
                value = np.concatenate([left[0] @ state[0] for state in acted])
                slope = np.concatenate([left[1] @ state[0] + left[0] @ state[1] for state in acted])
                elements.append(np.tensordot(np.array([value, slope]), factor, axes=(1, 0)))
                signs.append(sign)
        return BreitVertex(np.concatenate(elements, axis=-1), np.concatenate(signs))
