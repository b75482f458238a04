"""A screening charge N(r), tabulated on panels. Its potential is U(r) = α N(r)/r, in units of m = 1."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.radial.grid import Grid, graded_edges
from allorder.radial.transform import BesselTransform
from nrqed.errors import InputError

__all__: list[str] = []

TABLE_ORDER = 20
_TABLE_RANGE = (1e-17, 1e7)  # of a user's function, in units of 1/(Zα)
_ROUGHEST = 1e-5  # How far a user's function may stray from its table, and from its last value.


class ScreeningCharge:
    """N between the nodes of `grid`, and constant beyond them. `scale` is the inverse size of the core."""

    def __init__(self, grid: Grid, values: Real, scale: float) -> None:
        self.grid = grid
        self.values = values
        self._scale = scale
        first, last = values[0], values[-1]
        rest = values - last - (first - last) * np.exp(-scale * grid.r)
        self._rest = BesselTransform(grid, grid.r * rest, 0)

    def __call__(self, r: Real) -> Real:
        inside = np.clip(r, self.grid.r[0], self.grid.r[-1])
        return self.grid.interpolator(inside.ravel())(self.values).reshape(r.shape)

    def form_factor(self, q: Real) -> Real:
        """q ∫ N(r) sin(qr) dr. An exponential from N(0) to N(∞) is done in closed form, and the rest by FFTLog."""
        first, last = self.values[0], self.values[-1]
        return (last * self._scale**2 + first * q**2) / (self._scale**2 + q**2) + q**2 * self._rest(q)


@dataclass(frozen=True)
class SampledCharge:
    """A user's N(r) by its values, so that equal functions are equal, and any function can go to another process."""

    values: tuple[float, ...]

    def table(self, atom: Atom) -> ScreeningCharge:
        return ScreeningCharge(_sampling_grid(atom.coupling), np.array(self.values), atom.coupling)


@lru_cache(maxsize=8)
def _sampling_grid(coupling: float) -> Grid:
    def density(r: Real) -> Real:
        """Panels per unit of ln r: most where the orbitals are."""
        x = coupling * r
        return 0.5 + 4 * np.sqrt(x / (1 + x)) / (1 + x / 300)

    innermost, outermost = (end / coupling for end in _TABLE_RANGE)
    return Grid(graded_edges(innermost, outermost, density), TABLE_ORDER)


def _evaluate(function: Callable[[Real], Real], bohr: Real, name: str) -> Real:
    with np.errstate(all="ignore"):
        try:
            values = np.asarray(function(bohr.copy()))
        except (TypeError, ValueError) as error:
            raise InputError(f"{name} must take an array of radii: {error}") from error
    if values.dtype.kind not in "iuf" or values.shape not in ((), bohr.shape):
        raise InputError(f"{name} must return one real number for each radius")
    values = np.broadcast_to(values, bohr.shape).astype(float)
    if not np.isfinite(values).all():
        raise InputError(f"{name} is not finite at r = {bohr[~np.isfinite(values)][0]:.3g} bohr")
    return values


def _sample(atom: Atom, function: Callable[[Real], Real], name: str) -> tuple[SampledCharge, float]:
    """The table, and how far the function strays from it."""
    grid = _sampling_grid(atom.coupling)
    sampled = SampledCharge(tuple(_evaluate(function, atom.alpha * grid.r, name).tolist()))
    if np.ptp(sampled.values[-TABLE_ORDER:]) > _ROUGHEST:
        raise InputError(f"{name} does not tend to a constant at large r")
    between = np.sqrt(grid.r[1:] * grid.r[:-1])
    stray = np.abs(sampled.table(atom)(between) - _evaluate(function, atom.alpha * between, name))
    if stray.max() > _ROUGHEST:
        raise InputError(f"{name} is not smooth near r = {atom.alpha * between[stray.argmax()]:.3g} bohr")
    return sampled, float(stray.max())


def sample_charge(atom: Atom, function: Callable[[Real], Real]) -> SampledCharge:
    """Tabulate N(r), a function of an array of radii in bohr. It must be finite and smooth, and level off."""
    return _sample(atom, function, "the potential N(r)")[0]


def sample_shape(atom: Atom, potential: Callable[[Real], Real]) -> tuple[SampledCharge, float, float]:
    """For a potential X(r) of any strength s = max |rX|: the table of rX/s, that s, and the table's error."""
    name, bohr = "the potential X(r)", atom.alpha * _sampling_grid(atom.coupling).r
    charge = bohr * _evaluate(potential, bohr, name)
    if not (strength := float(np.abs(charge).max())):
        raise InputError(f"{name} is zero everywhere")
    if np.ptp(charge[:TABLE_ORDER]) > _ROUGHEST * strength:
        raise InputError(f"{name} is more singular than 1/r at the origin")
    shape, stray = _sample(atom, lambda r: r * _evaluate(potential, r, name) / strength, "r·X(r)")
    return shape, strength, stray
