"""One-electron states of one projection and parity as plain arrays, and the tensor operators between them.

A state is an array [row, node]. Its rows are P and Q of the sector's first κ, then those of the second, and so on.
Further axes in front run over several states.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from allorder.numerics.angular import Component, orbital_l, radial_matrix, total_j, wigner_eckart
from allorder.numerics.arrays import Real, gauss
from allorder.orbitals.zeeman import COMPONENT, RANK, STRENGTH
from allorder.radial.grid import Grid, upwind_derivative

__all__: list[str] = []

DIRECTION = Component(1, vector=False)  # r̂


class ProjectionSector(NamedTuple):
    mu: float
    kappas: tuple[int, ...]

    @property
    def parity(self) -> int:
        return orbital_l(self.kappas[0]) % 2


def sector(mu: float, parity: int, highest_l: int) -> ProjectionSector:
    """All κ of that parity, up to `highest_l`, that have the projection μ."""
    kappas = (kappa for l in range(parity, highest_l + 1, 2) for kappa in (l, -l - 1) if kappa)
    return ProjectionSector(mu, tuple(kappa for kappa in kappas if total_j(kappa) >= abs(mu)))


@cache
def angular(bra: ProjectionSector, rank: int, component: Component, ket: ProjectionSector) -> Real:
    """The matrix between the rows of two sectors of the tensor's component q = μ_bra − μ_ket."""
    matrix = np.zeros((2 * len(bra.kappas), 2 * len(ket.kappas)))
    for i, left in enumerate(bra.kappas):
        for j, right in enumerate(ket.kappas):
            if weight := wigner_eckart(left, bra.mu, rank, right, ket.mu):
                for row, column, value in radial_matrix(left, rank, component, right):
                    matrix[2 * i + row, 2 * j + column] = weight * value
    return matrix


def radial_derivative(grid: Grid, values: Real) -> Real:
    """d/dr of the polynomial through the nodes of each panel."""
    upwind, inflow, _ = upwind_derivative(grid.order)
    derivative = upwind - np.outer(inflow, inflow * gauss(grid.order)[1])
    panels = values.reshape(*values.shape[:-1], grid.panels, grid.order)
    return ((panels - panels[..., :1]) @ derivative.T).reshape(values.shape) / grid.jacobian


def gradient(grid: Grid, bra: ProjectionSector, ket: ProjectionSector, states: Real) -> Real:
    """The part in `bra` of ∇_q on states of `ket`: r̂_q [d/dr + (l(l + 1) − l′(l′ + 1))/2r], from l to l′."""

    def barriers(rows: ProjectionSector) -> Real:
        return np.array([kappa * (kappa + sign) for kappa in rows.kappas for sign in (1, -1)], dtype=float)

    direction = angular(bra, 1, DIRECTION, ket)
    change = (barriers(ket) - barriers(bra)[:, None]) / 2
    return direction @ radial_derivative(grid, states) + (direction * change) @ states / grid.r


def zeeman(grid: Grid, rows: ProjectionSector, states: Real) -> Real:
    """V_g on states, within their sector."""
    return STRENGTH * angular(rows, RANK, COMPONENT, rows) @ states * grid.r


def overlaps(grid: Grid, bras: Real, kets: Real) -> Real:
    """⟨bra|ket⟩ for all bras and kets, without complex conjugation."""
    return np.tensordot(bras * grid.weights, kets, axes=([-2, -1], [-2, -1]))
