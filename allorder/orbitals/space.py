"""The states of one potential on one grid, and the algebra of perturbation theory among them."""

import math
from functools import cache, partial

import numpy as np

from allorder.numerics.angular import (
    Component,
    coupled_kappas,
    orbital_l,
    radial_matrix,
    total_j,
    wigner_eckart,
)
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Binding
from allorder.orbitals.dirac import DiracSolver, orbital_grid
from allorder.orbitals.states import Field, FieldSource, Operator, Profile, Radial, Spinor, collect
from allorder.orbitals.zeeman import zeeman_operator

__all__: list[str] = []

SCALAR = Component(0, vector=False)


def scalar_operator(profile: Profile) -> Operator:
    """A local potential."""
    return Operator(0, {Field(0, {SCALAR: profile}): 1.0})


class Space:
    """`singularity` is that of `Observable`, for the operators that will act here. The integrals' ranges follow it."""

    def __init__(self, binding: Binding, order: int, singularity: int = 0) -> None:
        self.binding = binding
        self.singularity = singularity
        self.grid = orbital_grid(binding, order)
        self._solver = DiracSolver(binding, self.grid)
        self._references: dict[tuple[float, int], Radial] = {}
        # Of the reference states that `state` has given. The contours know the levels up to this shell.
        self.largest_j, self.largest_l, self.highest_shell = 0.5, 0, 2
        self.level = cache(self._level)
        self.state = cache(self._state)
        self._acted = cache(self._act)
        self._resolved = cache(self._resolve)
        self._overlap = cache(lambda left, right: self._solver.overlap(left.values, right.values))

        self.identity = scalar_operator(Profile(np.ones_like(self.grid.r), slope=1.0))
        self.potential = scalar_operator(Profile(self._solver.potential, (FieldSource(1.0, binding.source),)))
        self.zeeman = zeeman_operator(self.grid)

    def _level(self, n: int, kappa: int) -> tuple[float, Radial]:
        energy, values = self._solver.bound_state(n, kappa)
        return energy, self._references.setdefault((energy, kappa), Radial(kappa, values))

    def _state(self, n: int, kappa: int, mu: float) -> Spinor:
        if n > 2 and n * self.binding.outer_coupling > 2 * self.binding.coupling:
            raise NotImplementedError(f"the grids end too soon for n = {n}; use `reaching`")
        energy, radial = self.level(n, kappa)
        self.largest_j, self.highest_shell = max(self.largest_j, total_j(kappa)), max(self.highest_shell, n)
        self.largest_l = max(self.largest_l, orbital_l(kappa))
        return Spinor(energy, mu, {radial: 1.0})

    def overlap(self, bra: Spinor, ket: Spinor) -> float:
        """⟨bra|ket⟩."""
        return math.fsum(
            a * b * self._overlap(left, right)
            for left, a in bra.terms.items()
            for right, b in ket.terms.items()
            if (left.kappa, bra.mu) == (right.kappa, ket.mu)
        )

    def apply(self, operator: Operator, ket: Spinor) -> Spinor:
        """U|ket⟩."""
        mu = ket.mu + operator.projection
        terms = (
            (
                self._acted(field, radial, kappa),
                a * b * wigner_eckart(kappa, mu, field.rank, radial.kappa, ket.mu),
            )
            for field, a in operator.terms.items()
            for radial, b in ket.terms.items()
            for kappa in coupled_kappas(radial.kappa, field.rank, next(iter(field.profiles)))
        )
        return Spinor(ket.energy, mu, collect(terms))

    def _act(self, field: Field, radial: Radial, kappa: int) -> Radial:
        def values() -> Real:
            acted = np.zeros_like(radial.values)
            for component, profile in field.profiles.items():
                for row, column, factor in radial_matrix(kappa, field.rank, component, radial.kappa):
                    acted[row] += factor * profile.values * radial.values[column]
            return acted

        return Radial(kappa, values)

    def element(self, bra: Spinor, operator: Operator, ket: Spinor) -> float:
        """⟨bra|U|ket⟩."""
        return self.overlap(bra, self.apply(operator, ket))

    def green(self, reference: Spinor, source: Spinor) -> Spinor:
        """Σ′_n |n⟩⟨n|source⟩/(ε − ε_n), at the energy of the reference state."""
        terms = {self._resolved(reference.energy, radial): c for radial, c in source.terms.items()}
        return Spinor(reference.energy, source.mu, terms)

    def _resolve(self, energy: float, source: Radial) -> Radial:
        pole = self._references.get((energy, source.kappa))
        solve = partial(self._solver.reduced_green, energy, source.kappa)
        return Radial(source.kappa, lambda: solve(source.values, pole.values if pole else None))

    def perturbed(self, state: Spinor, operator: Operator) -> Spinor:
        """The first-order change of a state under an operator."""
        return self.green(state, self.apply(operator, state))
