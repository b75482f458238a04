"""The split of closed loops into a part near the nucleus, for the rings, and the rest, for Euler and Heisenberg.

At a radius r, partial waves up to K ≈ r count, and they cancel to one part in r³. So the fields of the outer
electrons are faded out by a window w(r) at a few tens of Compton wavelengths, and W[F] = W[wF] + (W[F] − W[wF]).
The bracket lies where all fields are smooth, and its error falls as 1/r² of itself.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import gammaincc, gammainccinv

from allorder.diagrams.closed_loops import ClosedLoop
from allorder.free.euler_heisenberg import energy_density
from allorder.numerics.arrays import Real
from allorder.orbitals.states import Field, Profile
from allorder.radial.grid import Grid, graded_edges

__all__: list[str] = []

_SHARPNESS = 16  # 1 − w rises as this power of r
_NEGLIGIBLE = 1e-12  # w where the rings' grids end
_OPEN_BELOW = 0.02  # 1 − w is below rounding inside this fraction of the radius
_EDGE_PANELS = 4  # per unit of ln r, where w falls


@dataclass(frozen=True)
class Window:
    """w(r) = Γ(n, nr/radius)/Γ(n). It is smooth in the whole half plane, and so the waves are smooth in K."""

    radius: float

    def __call__(self, r: Real) -> Real:
        return gammaincc(_SHARPNESS, _SHARPNESS * r / self.radius)

    @property
    def end(self) -> float:
        return self.radius * float(gammainccinv(_SHARPNESS, _NEGLIGIBLE)) / _SHARPNESS


def finer_grid(orbitals: Grid, window: Window) -> Grid:
    """The orbitals' grid, with more edges where the window falls."""
    added = graded_edges(0.1 * window.radius, window.end, lambda r: _EDGE_PANELS + 0 * r)
    return Grid(np.union1d(orbitals.edges, added[added < orbitals.edges[-1]]), orbitals.order)


def regridded(
    loops: list[ClosedLoop], old: Grid, new: Grid, window: Window | None = None
) -> list[ClosedLoop]:
    """The loops on another grid, with the window on the fields of electrons."""
    interpolate = old.interpolator(new.r)

    @cache
    def moved(field: Field, faded: bool) -> Field:
        factor = window(new.r) if window and faded else 1.0
        profiles = {part: Profile(factor * interpolate(each.values)) for part, each in field.profiles.items()}
        return Field(field.rank, profiles)

    return [
        loop._replace(
            fields=tuple(moved(field, faded=True) for field in loop.fields),
            uniform=loop.uniform and moved(loop.uniform, faded=False),
        )
        for loop in loops
    ]


def beyond_window(
    loops: list[ClosedLoop], terms: tuple[str, ...], orbitals: Grid, window: Window, coupling: float
) -> Real:
    """W[F] − W[wF] for each term, of loops on the orbitals' grid."""
    edges = finer_grid(orbitals, window).edges
    grid = Grid(edges[np.searchsorted(edges, np.log(_OPEN_BELOW * window.radius)) :], orbitals.order)
    totals = np.zeros(len(terms))
    for whole, near in zip(
        regridded(loops, orbitals, grid), regridded(loops, orbitals, grid, window), strict=True
    ):
        difference = energy_density(whole, grid, coupling) - energy_density(near, grid, coupling)
        totals[terms.index(whole.term)] += grid.weights @ difference
    return totals
