"""A finite set of Dirac orbitals in a weak magnetic field, for sums over several electrons' states.

The large components are r^(l+1) exp(−ζr) times polynomials in ln(1 + r/r₀), where ζ is the decay constant of 2s.
The small ones hold (d/dr + κ/r) of those, for the kinetic energy, and r times them, for the field.

The field b adds b V_g to the Hamiltonian. It mixes the orbitals, to first order, so that 1s, 2s, the other positive
energies and the negative energies stay uncoupled. What is left of V_g acts within each of those groups, so no
denominator is a fine-structure splitting.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from allorder.numerics.angular import orbital_l
from allorder.numerics.arrays import Index, Real
from allorder.orbitals.atom import Binding
from allorder.orbitals.sectors import ProjectionSector, overlaps, radial_derivative, sector, zeeman
from allorder.radial.grid import Grid, graded_edges

__all__: list[str] = []

CORE, VALENCE, EXCITED, NEGATIVE, LEFT_OUT = range(5)  # the groups; the last has too high an l

_ORDER = 16
_INNERMOST = 1e-5  # of the grid, in units of r₀
_OUTERMOST = 50.0  # in units of 1/ζ
_INDEPENDENT = 1e-5  # the least part of a function outside a space for it to be added


class Span(NamedTuple):
    """The number of radial functions for each κ, the highest l, and r₀ Zα."""

    size: int
    highest_l: int
    core: float


@dataclass(frozen=True, eq=False)
class Orbitals:
    """Orbitals of one sector. The first axis of `states` and `hamiltonian` holds the value and its slope in b."""

    sector: ProjectionSector
    groups: Index
    states: Real  # [2, orbital, row, node]
    hamiltonian: Real  # [2, orbital, orbital], less the electron's mass

    def __len__(self) -> int:
        return len(self.groups)

    def only(self, *groups: int) -> "Orbitals":
        kept = np.flatnonzero(np.isin(self.groups, groups))
        return Orbitals(
            self.sector, self.groups[kept], self.states[:, kept], self.hamiltonian[:, kept[:, None], kept]
        )

    @property
    def energies(self) -> Real:
        return self.hamiltonian[0].diagonal()


def matrix_in_field(grid: Grid, bras: Real, kets: Real) -> Real:
    """⟨bra|ket⟩ and its slope in b, from those of the states."""
    slope = overlaps(grid, bras[1], kets[0]) + overlaps(grid, bras[0], kets[1])
    return np.array([overlaps(grid, bras[0], kets[0]), slope])


class FiniteBasis:
    """Orbitals up to `highest_l`. V_g takes them to negative-energy states of up to two more units of l."""

    def __init__(self, binding: Binding, span: Span) -> None:
        self.binding, self.size, self.highest_l = binding, span.size, span.highest_l
        self.r0, self.zeta = span.core / binding.coupling, binding.outer_coupling / 2
        edges = graded_edges(
            _INNERMOST * self.r0,
            _OUTERMOST / self.zeta,
            lambda r: 0.2 + 0.8 * r / (r + self.r0 / 30) + self.zeta * r / 10,
            binding.breaks(),
        )
        self.grid = Grid(edges, _ORDER)
        self._potential = binding.potential(self.grid.r)
        self._spectrum = cache(self._diagonalise)
        self.orbitals = cache(self._orbitals)

    def sectors(self, parity: int) -> list[tuple[float, int]]:
        """The arguments of `orbitals` for one parity."""
        highest = self.highest_l - (self.highest_l - parity) % 2
        return [(m + 0.5, parity) for m in range(-highest - 1, highest + 1)]

    def _orthonormal(self, power: int) -> Real:
        """r^power exp(−ζr) times the polynomials, by Gram and Schmidt."""
        r, weights = self.grid.r, self.grid.weights
        functions, following = np.zeros((self.size, len(r))), r**power * np.exp(-self.zeta * r)
        for j in range(self.size):
            for _ in range(2):
                following = following - (functions @ (weights * following)) @ functions
            functions[j] = following / np.sqrt(weights @ following**2)
            following = np.log1p(r / self.r0) * functions[j]
        return functions

    def _small_space(self, balanced: Real, kappa: int) -> Real:
        root = np.sqrt(self.grid.weights)
        kinetic = np.linalg.qr((balanced * root).T)[0].T
        magnetic = np.vstack([self._orthonormal(orbital_l(-kappa) + power) for power in (1, 3)]) * root
        _, parts, further = np.linalg.svd(magnetic - (magnetic @ kinetic.T) @ kinetic, full_matrices=False)
        return np.linalg.qr(np.vstack([kinetic, further[parts > _INDEPENDENT]]).T)[0].T / root

    def _diagonalise(self, kappa: int) -> tuple[Real, Real, Index]:
        """W = ε − 1, the radial functions [state, 2, node] and the groups."""
        weights, large = self.grid.weights, self._orthonormal(orbital_l(kappa) + 1)
        balanced = radial_derivative(self.grid, large) + kappa * large / self.grid.r
        small = self._small_space(balanced, kappa)
        kinetic = (small * weights) @ balanced.T
        upper = (large * weights * self._potential) @ large.T
        lower = (small * weights * (self._potential - 2)) @ small.T
        energies, vectors = np.linalg.eigh(np.block([[upper, kinetic.T], [kinetic, lower]]))
        radial = np.stack([vectors[: self.size].T @ large, vectors[self.size :].T @ small], axis=1)
        positive = np.full(self.size, EXCITED if orbital_l(kappa) <= self.highest_l else LEFT_OUT)
        if kappa == -1:
            positive[:2] = CORE, VALENCE
        return energies, radial, np.append(np.full(len(small), NEGATIVE), positive)

    def _orbitals(self, mu: float, parity: int) -> Orbitals:
        rows = sector(mu, parity, self.highest_l + 2)
        spectra = [self._spectrum(kappa) for kappa in rows.kappas]
        energies, radial, groups = map(np.concatenate, zip(*spectra, strict=True))
        channels = np.repeat(np.arange(len(spectra)), [len(spectrum[0]) for spectrum in spectra])
        states = np.zeros((len(energies), len(spectra), 2, len(self.grid.r)))
        states[np.arange(len(energies)), channels] = radial
        flat = states.reshape(len(energies), -1, len(self.grid.r))

        field = overlaps(self.grid, flat, zeeman(self.grid, rows, flat))
        family = np.where(groups == LEFT_OUT, EXCITED, groups)
        apart = family[:, None] != family
        mixing = np.divide(field, energies[:, None] - energies, out=np.zeros_like(field), where=apart)
        in_field = np.array([flat, np.tensordot(mixing, flat, axes=1)])
        whole = Orbitals(rows, groups, in_field, np.array([np.diag(energies), field * ~apart]))
        return whole.only(CORE, VALENCE, EXCITED, NEGATIVE)
