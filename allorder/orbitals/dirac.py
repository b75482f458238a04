"""Bound orbitals and reduced Green functions of the radial Dirac equation in a local potential.

Energies are counted from the electron's mass, W = ε − 1, which keeps their digits at low Z. One component is
differenced upwind and the other downwind, so the discrete Hamiltonian is symmetric, and the identities of
perturbation theory hold for it exactly.
"""

import math
from collections.abc import Callable, Iterable
from functools import cache

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.linalg.lapack import get_lapack_funcs
from scipy.sparse import dia_array
from scipy.special import eval_genlaguerre

from allorder.numerics.angular import orbital_l
from allorder.numerics.arrays import Index, Real, gauss
from allorder.orbitals.atom import Atom, Binding
from allorder.radial.grid import Grid, graded_edges, upwind_derivative
from nrqed.errors import NumericalError

__all__: list[str] = []

ORBITAL_RANGE = (1e-17, 100.0)  # in units of 1/(Zα)
# Panels per unit of ln r: everywhere, more towards Zαr = 1, and at most this many more where the orbitals decay.
_PANEL_FLOOR = 0.4
_CORE_PANELS = 0.8
_TAIL_PANELS = 6
_DECAY_WIDTH = 4  # of a panel in Zαr, until the tail's density levels off

# A reduced Green function is factorised this share of the energy away from its pole, where a pivot would be pure
# rounding error. One step of refinement squares the error of that.
_OFF_POLE = 1e-9

_GUESS_INNERMOST = 1e-4  # in units of 1/(Zα)
_GUESS_STEP = 0.04  # in ln r


def coulomb_energy(coupling: float, n: int, kappa: int) -> float:
    """Sommerfeld's W = [1 + (Zα/(n − |κ| + γ))²]^(−½) − 1, in units of mc²."""
    gamma = math.sqrt(kappa**2 - coupling**2)
    return math.expm1(-0.5 * math.log1p((coupling / (n - abs(kappa) + gamma)) ** 2))


def spanning_grid(coupling: float, outer_coupling: float, breaks: Iterable[float], order: int) -> Grid:
    """A grid on which the orbitals with n ≤ 2 are good to about rounding at order 20."""

    def density(r: Real) -> Real:
        x = coupling * r
        return _PANEL_FLOOR + _CORE_PANELS * (x / (1 + x)) ** 0.25 + x / (_DECAY_WIDTH + x / _TAIL_PANELS)

    innermost, outermost = ORBITAL_RANGE[0] / coupling, ORBITAL_RANGE[1] / outer_coupling
    return Grid(graded_edges(innermost, outermost, density, breaks), order)


def orbital_grid(binding: Binding, order: int) -> Grid:
    return spanning_grid(binding.coupling, binding.outer_coupling, binding.breaks(), order)


def schroedinger_state(
    potential: Callable[[Real], Real], coupling: float, outermost: float, n: int, l: int
) -> tuple[float, Callable[[Real], Real]]:
    """A rough nonrelativistic energy and P(r), by differences in ln r. Counting eigenvalues cannot miss the state."""
    r = np.exp(np.arange(math.log(_GUESS_INNERMOST / coupling), math.log(outermost), _GUESS_STEP))
    diagonal = (_GUESS_STEP**-2 + (l + 0.5) ** 2 / 2) / r**2 + potential(r)
    beside = -0.5 / (_GUESS_STEP**2 * r[1:] * r[:-1])
    energies, vectors = eigh_tridiagonal(
        diagonal, beside, select="i", select_range=(n - l - 1, n - l - 1), tol=1e-12 * coupling**2
    )
    return float(energies[0]), lambda radii: np.interp(radii, r, vectors[:, 0] / np.sqrt(r), 0.0, 0.0)


class DiracSolver:
    """Radial functions are arrays [2, node] of P and Q. `added` is a further potential, at the nodes."""

    def __init__(self, binding: Binding, grid: Grid, added: Real | float = 0.0) -> None:
        self.binding = binding
        self.grid = grid
        self.potential = binding.potential(grid.r) + added
        self._hydrogenic = isinstance(binding, Atom) and not np.any(added)
        self._bandwidth = 2 * grid.order - 1
        self._couplings = cache(self._coupling)
        self._off_diagonal = cache(self._make_off_diagonal)
        self._resolvents: dict[tuple[float, int], Callable[[Real], Real]] = {}

    def overlap(self, left: Real, right: Real) -> float:
        return float((left * right).sum(axis=0) @ self.grid.weights)

    def _derivative_entries(self) -> tuple[Index, Index, Real]:
        """Rows, columns and values of ∫ dr ℓ_i ℓ_j′, with the flux taken from the panel inside."""
        order = self.grid.order
        derivative, inflow, outflow = upwind_derivative(order)
        block = gauss(order)[1][:, None] * np.hstack([-np.outer(inflow, outflow), derivative])
        rows, columns = np.indices(block.shape)[:, None] + order * np.arange(self.grid.panels)[:, None, None]
        inside = columns >= order
        return rows[inside], columns[inside] - order, np.broadcast_to(block, rows.shape)[inside]

    def _make_off_diagonal(self, kappa: int) -> dia_array:
        width, band = self._bandwidth, self._couplings(kappa)[1]
        diagonals = np.ascontiguousarray(band[width:]), np.arange(width, -width - 1, -1)
        return dia_array(diagonals, shape=(band.shape[1],) * 2)

    def _apply(self, energy: float, kappa: int, radial: Real) -> Real:
        """(ε − H) f."""
        places, ordered = self._couplings(kappa)[0], np.empty(radial.size)
        ordered[places] = radial
        coupled = (self._off_diagonal(kappa) @ ordered)[places]
        return coupled / self.grid.weights + (energy - self.potential + [[0], [2]]) * radial

    def _coupling(self, kappa: int) -> tuple[Index, Real]:
        """The places of [P or Q, node] in the matrix, and its band without the diagonal, as LAPACK stores it.

        A panel's P and Q follow each other in the order that puts the flux from the next panel nearest the diagonal.
        """
        grid, middle, nodes = self.grid, 2 * self._bandwidth, np.arange(len(self.grid.r))
        rows, columns, values = self._derivative_entries()
        first = nodes + nodes // grid.order * grid.order
        Q, P = first, first + grid.order
        if kappa < 0:  # The component that is the smaller at the origin is the one set to zero there.
            rows, columns, values, P, Q = columns, rows, -values, Q, P
        band = np.zeros((3 * self._bandwidth + 1, 2 * len(nodes)), order="F")
        for left, right, entries in ((Q[rows], P[columns], values), (Q, P, kappa * grid.weights / grid.r)):
            band[middle + left - right, right] -= entries
            band[middle + right - left, left] -= entries
        return np.array([P, Q]), band

    def factorise(self, energy: complex, kappa: int) -> Callable[[Real], Real]:
        """The resolvent, computed anew. At a complex energy, its values are complex."""
        grid, width = self.grid, self._bandwidth
        places, coupling = self._couplings(kappa)
        band = coupling.astype(np.result_type(energy, 1.0), order="F")
        band[2 * width, places] = [(energy + shift - self.potential) * grid.weights for shift in (0, 2)]
        gbtrf, gbtrs = get_lapack_funcs(("gbtrf", "gbtrs"), (band,))
        factors, pivots, _ = gbtrf(band, width, width, overwrite_ab=True)
        factors[2 * width, factors[2 * width] == 0] = 1e-17  # At an eigenvalue, a pivot can round to zero.

        def solve(source: Real) -> Real:
            weighted = np.empty(places.size, factors.dtype)
            weighted[places] = source * grid.weights
            return gbtrs(factors, width, width, weighted, pivots, overwrite_b=True)[0][places]

        return solve

    def _guess(self, n: int, kappa: int) -> tuple[float, Real]:
        """Schrödinger's state, with the energy that Sommerfeld's formula gives for its effective charge."""
        r, coupling, l = self.grid.r, self.binding.coupling, orbital_l(kappa)
        if self._hydrogenic:
            x = 2 * coupling * r / n
            guess = x ** (l + 1) * np.exp(-x / 2) * eval_genlaguerre(n - l - 1, 2 * l + 1, x)
            orbital = np.array([guess, 0 * guess]) / math.sqrt(self.grid.weights @ guess**2)
            return coulomb_energy(coupling, n, kappa), orbital
        energy, large = schroedinger_state(
            lambda radii: self.grid.interpolator(radii)(self.potential), coupling, r[-1], n, l
        )
        if energy >= 0:
            raise NumericalError(f"the potential binds no state n = {n}, κ = {kappa}")
        orbital = np.array([large(r), 0 * r])
        effective = n * math.sqrt(-2 * energy)
        return coulomb_energy(effective, n, kappa), orbital / math.sqrt(self.overlap(orbital, orbital))

    def bound_state(self, n: int, kappa: int) -> tuple[float, Real]:
        """W and the normalised orbital, with P > 0 near the origin, by inverse iteration."""
        energy, orbital = self._guess(n, kappa)
        for _ in range(20):
            solve = self.factorise(energy, kappa)
            for _ in range(3):
                image = solve(orbital)
                norm = self.overlap(image, image)
                shift = -self.overlap(image, orbital) / norm
                orbital = image / math.sqrt(norm)
            energy += shift
            if abs(shift) < 1e-7 * abs(energy):
                large = orbital[0][np.abs(orbital[0]) > 1e-4 * np.abs(orbital[0]).max()]
                if np.count_nonzero(large[1:] * large[:-1] < 0) == n - orbital_l(kappa) - 1:
                    return self._polished(energy, kappa, orbital * np.sign(large[0]))
                break
        raise NumericalError(f"the search for the bound state n = {n}, κ = {kappa} did not find it")

    def _polished(self, energy: float, kappa: int, orbital: Real) -> tuple[float, Real]:
        """One Newton step, which removes the rounding errors of the elimination."""
        residual = self._apply(energy, kappa, orbital)
        orbital = orbital - self._rough_green(energy, kappa, residual, orbital)
        better = energy - self.overlap(orbital, residual)
        self._resolvents[better, kappa] = self._resolvents[energy, kappa]
        return better, orbital / math.sqrt(self.overlap(orbital, orbital))

    def _without(self, pole: Real | None, radial: Real) -> Real:
        return radial if pole is None else radial - self.overlap(pole, radial) * pole

    def _rough_green(self, energy: float, kappa: int, source: Real, pole: Real | None) -> Real:
        if (energy, kappa) not in self._resolvents:
            beside = energy if pole is None else energy * (1 + _OFF_POLE)
            self._resolvents[energy, kappa] = self.factorise(beside, kappa)
        return self._without(pole, self._resolvents[energy, kappa](self._without(pole, source)))

    def reduced_green(self, energy: float, kappa: int, source: Real, pole: Real | None) -> Real:
        """Σ′_n |n⟩⟨n|source⟩/(ε − ε_n), without the state `pole` that lies at ε.

        In a light ion the two components differ widely in size, and the elimination lets the rounding errors of one
        into the other. One step of iterative refinement takes them out again.
        """
        rough = self._rough_green(energy, kappa, source, pole)
        return rough + self._rough_green(energy, kappa, source - self._apply(energy, kappa, rough), pole)
