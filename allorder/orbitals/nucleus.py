"""Models of the nuclear charge. Radii are given in fm; all methods work in units of ħ/mc, for a unit charge."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import scipy  # Its submodules load on first use, so that reading records needs none.

from allorder.numerics.arrays import Real, gauss_panels
from allorder.radial.grid import Grid
from nrqed.constants import COMPTON_WAVELENGTH_FM
from nrqed.errors import InputError

__all__: list[str] = []

_SMALLEST_RADIUS_FM = 0.1
_LARGEST_RADIUS_FM = 20.0
SMALLEST_FERMI_RADIUS_FM = 2.0  # Below it, the skin alone is wider than the nucleus.
_DIFFUSENESS = 2.3 / (4 * math.log(3)) / COMPTON_WAVELENGTH_FM  # The density falls from 90% to 10% in 2.3 fm.


def _check_radius(radius_fm: float, smallest: float, model: str) -> None:
    if not smallest <= radius_fm <= _LARGEST_RADIUS_FM:
        raise InputError(
            f"the rms radius of a {model} nucleus must lie between {smallest:g} and {_LARGEST_RADIUS_FM:g} fm, "
            f"not {radius_fm:g}"
        )


@dataclass(frozen=True)
class PointNucleus:
    """A point charge.

    It is the default, so `Atom(14)` has one.
    """

    def coulomb(self, r: Real) -> Real:
        return 1 / r

    def form_factor(self, q: Real) -> Real:
        return np.ones_like(q)

    def breaks(self) -> tuple[float, ...]:
        return ()


@dataclass(frozen=True)
class SphereNucleus:
    """A uniformly charged sphere with the given rms radius.

    radius_fm is in fm, from 0.1 to 20, as in `Atom(2, nucleus=SphereNucleus(1.6755))`.
    """

    radius_fm: float

    def __post_init__(self) -> None:
        _check_radius(self.radius_fm, _SMALLEST_RADIUS_FM, "sphere")

    @property
    def _surface(self) -> float:
        return math.sqrt(5 / 3) * self.radius_fm / COMPTON_WAVELENGTH_FM

    def coulomb(self, r: Real) -> Real:
        return np.where(r < self._surface, (3 - (r / self._surface) ** 2) / (2 * self._surface), 1 / r)

    def form_factor(self, q: Real) -> Real:
        return 3 * scipy.special.spherical_jn(1, q * self._surface) / (q * self._surface)

    def breaks(self) -> tuple[float, ...]:
        return (self._surface / 2, self._surface, 2 * self._surface)


def _fermi_shells(centre: float) -> tuple[Real, Real]:
    """Radii, and r² dr/(1 + exp((r − c)/a)) at each, of a quadrature over the Fermi distribution."""
    r, weights = gauss_panels(np.linspace(0, centre + 40 * _DIFFUSENESS, 41), 16)
    return r, weights * r**2 * scipy.special.expit((centre - r) / _DIFFUSENESS)


@lru_cache(maxsize=8)  # Every matrix element of a calculation asks for the same momenta.
def _fermi_form_factor(centre: float, momenta: tuple[float, ...]) -> Real:
    """By quadrature. Where that cannot follow the oscillations, only the cusp of ρ at r = 0 is left."""
    q, (r, charges) = np.array(momenta), _fermi_shells(centre)
    a, n = _DIFFUSENESS, np.arange(1, 60)
    cusp = -2 * n * a**3 * (-np.exp(-centre / a)) ** n / (n**2 + (q[:, None] * a) ** 2) ** 2
    near = np.sinc(np.multiply.outer(q, r) / np.pi) @ charges
    return np.where(q * a < 10, near, cusp.sum(axis=-1)) / charges.sum()


@dataclass(frozen=True)
class FermiNucleus:
    """ρ(r) ∝ 1/(1 + exp((r − c)/a)), with a skin thickness of 2.3 fm and c set by the given rms radius.

    radius_fm is in fm, from 2 to 20, as in `Atom(92, nucleus=FermiNucleus(5.8571))`.
    """

    radius_fm: float

    def __post_init__(self) -> None:
        _check_radius(self.radius_fm, SMALLEST_FERMI_RADIUS_FM, "Fermi")

    @cached_property
    def _centre(self) -> float:
        radius = self.radius_fm / COMPTON_WAVELENGTH_FM

        def excess(centre: float) -> float:
            r, charges = _fermi_shells(centre)
            return float(charges @ r**2 / charges.sum()) - radius**2

        # ⟨r²⟩ grows with c. Halving to the last bit is quicker than importing a root finder.
        low, high = 0.0, 2 * radius
        while low < (middle := (low + high) / 2) < high:
            low, high = (low, middle) if excess(middle) > 0 else (middle, high)
        return middle

    @cached_property
    def _inner_potential(self) -> tuple[Grid, Real]:
        outer = np.linspace(_DIFFUSENESS, self._centre + 40 * _DIFFUSENESS, 41)
        grid = Grid(np.log([*(_DIFFUSENESS * 2.0 ** np.arange(-26, 0)), *outer]), 16)
        shell = grid.r**2 * scipy.special.expit((self._centre - grid.r) / _DIFFUSENESS)
        shell /= grid.weights @ shell
        return grid, grid.integral_below(shell) / grid.r + grid.integral_above(shell / grid.r)

    def coulomb(self, r: Real) -> Real:
        grid, potential = self._inner_potential
        inside = grid.interpolator(np.clip(r, grid.r[0], grid.r[-1]))(potential)
        return np.where(r < grid.r[-1], inside, 1 / r)

    def form_factor(self, q: Real) -> Real:
        return _fermi_form_factor(self._centre, tuple(q.ravel().tolist())).reshape(q.shape).copy()

    def breaks(self) -> tuple[float, ...]:
        radii = (self._centre + step * _DIFFUSENESS for step in (-7, -3, 0, 3, 7, 14))
        return tuple(r for r in radii if r > _DIFFUSENESS)


Nucleus = PointNucleus | SphereNucleus | FermiNucleus
