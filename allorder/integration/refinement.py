"""A wave's integrals over a radial grid and a contour, and their errors from refining both."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from allorder.integration.contour import Rule
from allorder.numerics.arrays import Complex, Real
from allorder.radial.grid import Grid
from allorder.radial.integrand import Integrand
from allorder.radial.rings import Branch

__all__: list[str] = []

# What the coarser runs give up, in digits and in the order of the orbitals' grid.
COARSER_DIGITS = 1.0
COARSER_ORBITALS = 3
# A term without a loop has converged to the rounding noise of its orbitals, so one change can be small by chance. The
# noise depends on the processor. It is measured, by changing the order of the orbitals' grid by each of these.
NEARBY_ORDERS = (-2, -1, 1, 2)
ROUNDING = 2e-15  # of a ring's integral, and of a term, relative to its size


class Piece(NamedTuple):
    """A part of a contour, with a branch for each photon."""

    integrand: Integrand
    branches: tuple[Branch, ...]
    rule: Rule


class Integrals(NamedTuple):
    """A wave's share of each term, and the sum of the sizes of what was added up for it."""

    values: Real
    sizes: Real


class Refinable(ABC):
    """A grid and a contour each aim at an error of 10^−digits. No result depends on `corner_factor`."""

    @abstractmethod
    def grid(self, digits: float) -> Grid: ...

    @abstractmethod
    def pieces(self, digits: float, corner_factor: float) -> Iterable[Piece]: ...

    def integrals(self, grid: Grid, digits: float, corner_factor: float = 1.0) -> Integrals:
        summands = np.vstack(
            [
                rule.weights[:, None] * integrand(grid, rule.nodes, *branches)
                for integrand, branches, rule in self.pieces(digits, corner_factor)
            ]
        )
        return Integrals(summands.real.sum(axis=0), self._sizes(summands).sum(axis=0))

    def _sizes(self, summands: Complex) -> Real:
        """What the rounding errors are in proportion to."""
        return np.abs(summands)

    def refined(self, digits: float, corner_factor: float = 1.0) -> dict[str, Real]:
        """The values, and their change from a run with a coarser grid and a coarser contour."""
        coarse, fine = (
            self.integrals(self.grid(each), each, corner_factor) for each in (digits - COARSER_DIGITS, digits)
        )
        return {"value": fine.values, "change": fine.values - coarse.values, "size": fine.sizes}
