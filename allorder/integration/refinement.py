"""A wave's integrals over a radial grid and a contour, and their errors from refining each."""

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

COARSER_DIGITS = 1.0


class Piece(NamedTuple):
    """A part of a contour, with a branch for each photon."""

    integrand: Integrand
    branches: tuple[Branch, ...]
    rule: Rule


class Integrals(NamedTuple):
    """A wave's share of each term, and the sum of the sizes of what was added up for it."""

    values: Real
    sizes: Real


def _along(grid: Grid, *contours: list[Piece]) -> list[Integrals]:
    """Pieces with one integrand share a sweep, so that fewer of its lanes are idle."""
    groups: dict[tuple[Integrand, tuple[Branch, ...]], list[tuple[int, Rule]]] = {}
    for place, pieces in enumerate(contours):
        for integrand, branches, rule in pieces:
            groups.setdefault((integrand, branches), []).append((place, rule))
    summands: list[list[Complex]] = [[] for _ in contours]
    for (integrand, branches), rules in groups.items():
        values = integrand(grid, np.concatenate([rule.nodes for _, rule in rules]), *branches)
        for place, (_, weights) in rules:
            summands[place].append(weights[:, None] * values[: len(weights)])
            values = values[len(weights) :]
    return [Integrals(each.real.sum(axis=0), np.abs(each).sum(axis=0)) for each in map(np.vstack, summands)]


class Refinable(ABC):
    """A grid and a contour each aim at an error of 10^−digits. No result depends on `corner_factor`."""

    @abstractmethod
    def grid(self, digits: float) -> Grid: ...

    @abstractmethod
    def pieces(self, digits: float, corner_factor: float) -> Iterable[Piece]: ...

    def integrals(self, grid: Grid, digits: float, corner_factor: float = 1.0) -> Integrals:
        return _along(grid, list(self.pieces(digits, corner_factor)))[0]

    def refined(self, digits: float, corner_factor: float = 1.0) -> dict[str, Real]:
        """The values, and what refining the radial grid and the contour, each alone, changed."""
        coarse, fine = (list(self.pieces(each, corner_factor)) for each in (digits - COARSER_DIGITS, digits))
        rough, finer_contour = _along(self.grid(digits - COARSER_DIGITS), coarse, fine)
        (finer_grid,) = _along(self.grid(digits), coarse)
        radial, contour = finer_grid.values - rough.values, finer_contour.values - rough.values
        value = rough.values + radial + contour
        return {"value": value, "radial": radial, "contour": contour, "size": finer_contour.sizes}
