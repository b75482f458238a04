"""A closed loop in fields that vary slowly over a Compton wavelength: Euler and Heisenberg's energy

    W = −(1/360π²) ∫ d³r [(E² − B²)² + 7 (E·B)²],

in units of m = 1, where E and B hold the electron's charge. A perturbation Φ + α·a with the time dependence
exp(−iωt) has E = −∇Φ − iωa and B = −∇ × a. The nuclear field fills the places that a loop's legs leave free.
"""

import math
from functools import partial
from itertools import product

import numpy as np
from scipy.integrate import lebedev_rule

from allorder.diagrams.closed_loops import ClosedLoop, invariant
from allorder.numerics.arrays import Complex, Real
from allorder.orbitals.states import Field
from allorder.radial.grid import Grid

__all__: list[str] = []

_DEGREE = 7  # of the product of four fields in the direction of r, at most
_PAIRINGS = ((0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2))
_UNIT_VECTORS = {
    0: np.array([0, 0, 1 + 0j]),
    1: np.array([-1, -1j, 0]) / math.sqrt(2),
    -1: np.array([1, -1j, 0]) / math.sqrt(2),
}

_Strengths = tuple[Complex, Complex]  # E and B, as [radius, direction, Cartesian component]


def _slope(grid: Grid, values: Real) -> Real:
    """d/dr of the polynomial on each panel."""
    nodes = np.polynomial.legendre.leggauss(grid.order)[0]
    series = np.polynomial.legendre.legfit(nodes, values.reshape(-1, grid.order).T, grid.order - 1)
    return np.polynomial.legendre.legval(nodes, np.polynomial.legendre.legder(series)).ravel() / grid.jacobian


def _strengths(grid: Grid, directions: Real, field: Field, projection: int, frequency: float) -> _Strengths:
    """A monopole is Φ = its profile p. A magnetic dipole is a = f e_q × n with f = p/√2, along the direction n."""
    ((component, profile),) = field.profiles.items()
    if (field.rank, component) not in ((0, (0, False)), (1, (1, True))):
        raise NotImplementedError("the closed loop knows only the fields between s states")
    r, values, slope = (x[:, None, None] for x in (grid.r, profile.values, _slope(grid, profile.values)))
    if field.rank == 0:
        return (-slope * directions).astype(complex), np.zeros((len(r), *directions.shape), dtype=complex)
    axis = _UNIT_VECTORS[projection] / math.sqrt(2)
    along = (directions @ axis)[:, None] * directions
    curl = 2 * values / r * along + (values / r + slope) * (axis - along)
    return -1j * frequency * values * np.cross(axis, directions), -curl


def _quartic(four: list[_Strengths]) -> Complex:
    """The part of (E² − B²)² + 7 (E·B)² that is linear in each of four fields."""
    E, B = zip(*four, strict=True)
    dot = partial(np.einsum, "rdi,rdi->rd")

    def scalar(i: int, j: int) -> Complex:
        return dot(E[i], E[j]) - dot(B[i], B[j])

    def pseudoscalar(i: int, j: int) -> Complex:
        return (dot(E[i], B[j]) + dot(B[i], E[j])) / 2

    products = [
        scalar(i, j) * scalar(k, l) + 7 * pseudoscalar(i, j) * pseudoscalar(k, l) for i, j, k, l in _PAIRINGS
    ]
    return 8 * np.sum(products, axis=0)


def energy_density(loop: ClosedLoop, grid: Grid, coupling: float) -> Real:
    """The integrand over r of a loop whose profiles are on `grid`, around a point charge with V = −`coupling`/r."""
    if loop.derivative:  # W is quadratic in the frequency, so a central difference is exact.
        above, below = (loop._replace(frequency=loop.frequency + step, derivative=False) for step in (1, -1))
        return (energy_density(above, grid, coupling) - energy_density(below, grid, coupling)) / 2
    points, weights = lebedev_rule(_DEGREE)
    directions, ranks = points.T, [leg.rank for leg in loop.legs]
    projections = max(product(*(range(-k, k + 1) for k in ranks)), key=lambda q: abs(invariant(ranks, q)))
    frequencies = (-loop.frequency, loop.frequency, 0.0)
    legs = [
        _strengths(grid, directions, *leg) for leg in zip(loop.legs, projections, frequencies, strict=False)
    ]
    nuclear = -coupling / grid.r[:, None, None] ** 2 * directions + 0j
    potentials = 4 - len(legs)
    quartic = _quartic(legs + [(nuclear, 0 * nuclear)] * potentials).real / math.factorial(potentials)
    return -(grid.r**2) * (quartic @ weights) / (360 * np.pi**2 * invariant(ranks, projections))
