"""The ultraviolet parts of loops: Σ with no potential and with one, and vertices with none.

An orbital in momentum space is ψ(p) = (−i)^l (g χ_κμ, f χ_−κμ), with g = 4π ∫ r dr j_l(pr) P and
f = −sign(κ) 4π ∫ r dr j_l̄(pr) Q.
"""

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from allorder.diagrams.loops import Loop
from allorder.free import operators
from allorder.free.quadrature import MomentumGrid, PowerRule, SourceRule
from allorder.numerics.angular import Component, orbital_l, sign, total_j
from allorder.numerics.arrays import Real
from allorder.orbitals.space import Space
from allorder.orbitals.states import Profile, Radial
from allorder.radial.transform import BesselTransform

__all__: list[str] = []

_TRANSFERS_AT_ONCE = 12
_EXTRA_ORDER = 6  # for the one-dimensional integrals, which are cheap and cancel most

FormFactors = Callable[[Real, Real, Real, Real], Real]


class _Half(NamedTuple):
    """The part of ⟨bra‖profile · component‖ket⟩ in which the bra has the larger momentum."""

    output: int
    weight: float
    energies: tuple[float, float]
    bra: Radial
    rank: int
    component: Component
    profile: Profile
    ket: Radial


class FreeTerms:
    """`form_factors` is the vertex Γ_R in units of α/4π; the bare γ^μ in its place checks all the rest."""

    def __init__(self, space: Space, order: int, form_factors: FormFactors = operators.vertex) -> None:
        self.space = space
        self.grid = MomentumGrid(space.binding, order, space.singularity)
        self.fine_grid = MomentumGrid(space.binding, order + _EXTRA_ORDER)
        self.form_factors = form_factors
        self._transforms = cache(self._transform)

    def _transform(self, radial: Radial) -> BesselTransform:
        grid, kappa = self.space.grid, radial.kappa
        values = 4 * np.pi * grid.r * radial.values * [[1], [-np.sign(kappa)]]
        return BesselTransform(grid, values, (orbital_l(kappa), orbital_l(-kappa)), self.grid.oversampling)

    def orbital(self, radial: Radial, p: Real) -> Real:
        """[g, f] at momenta p."""
        return self._transforms(radial)(p)

    def zero_potential(self, loop: Loop) -> float:
        """∫ d³p/(2π)³ ψ̄ Σ_R(p) ψ′, reduced."""
        p, weights = self.fine_grid.momenta()
        energy = loop.energies[0]
        a, b = operators.self_energy(operators.virtuality(energy, p))
        (g1, f1), (g2, f2) = self.orbital(loop.bra, p), self.orbital(loop.ket, p)
        density = a * (g1 * g2 - f1 * f2) + b * ((1 + energy) * (g1 * g2 + f1 * f2) + p * (g1 * f2 + f1 * g2))
        return math.sqrt(2 * abs(loop.bra.kappa)) * float(weights @ (p**2 * density)) / (2 * np.pi) ** 3

    def vertices(
        self, halves: list[_Half], grid: MomentumGrid, rule: SourceRule | PowerRule, outputs: int
    ) -> Real:
        totals = np.zeros(outputs)
        weights = cache(rule.weights)
        for start in range(0, len(rule.transfers), _TRANSFERS_AT_ONCE):
            chunk = slice(start, start + _TRANSFERS_AT_ONCE)
            element = self._multipole_elements(grid, rule.transfers[chunk])
            for half in halves:
                totals[half.output] += (
                    half.weight * element(half) @ weights(half.profile, half.component.L)[chunk]
                )
        return totals

    def _multipole_elements(self, grid: MomentumGrid, transfers: Real) -> Callable[[_Half], Real]:
        """For each q, a half's matrix element with j_L(qr) as its profile."""
        triangles, starts = grid.triangles(transfers)
        p1, p2 = triangles.p1, triangles.p2
        bra = cache(lambda radial: self.orbital(radial, p1) * triangles.weights)
        ket = cache(lambda radial: self.orbital(radial, p2[:: grid.order]).repeat(grid.order, axis=1))
        tolerance = grid.tolerance * (1 + p1 / grid.coupling) ** 0.8 / 10  # The tails weigh little.

        @cache
        def factors(w1: float, w2: float) -> Real:
            rho1, rho2 = operators.virtuality(w1, p1), operators.virtuality(w2, p2)
            return self.form_factors(rho1, rho2, triangles.q**2 - (w1 - w2) ** 2, tolerance)

        @cache
        def matrix(w1: float, w2: float, kappa1: int, rank: int, component: Component, kappa2: int) -> Real:
            energies = (1 + w1, 1 + w2)
            angular = triangles.angular(kappa1, rank, component, kappa2, energies)
            return operators.sandwich(factors(w1, w2), energies, p1, p2, angular, component.vector)

        @cache
        def integral(
            energies: tuple[float, float], left: Radial, rank: int, part: Component, right: Radial
        ) -> Real:
            between = matrix(*energies, left.kappa, rank, part, right.kappa)
            integrand = np.einsum("in,ijn,jn->n", bra(left), between, ket(right))
            phase = sign((orbital_l(left.kappa) - orbital_l(right.kappa) - part.L - part.vector) / 2)
            # 8π²q from the orientations, 2π²/q² from the transform of j_L, and (2π)⁻⁶.
            return phase * np.add.reduceat(integrand, starts) / (4 * np.pi**2 * transfers)

        return lambda half: integral(half.energies, half.bra, half.rank, half.component, half.ket)

    def __call__(self, loops: Mapping[Loop, float], terms: tuple[str, ...]) -> Real:
        totals = np.zeros(len(terms))
        halves = []
        for loop, weight in loops.items():
            if len(loop.fields) > 1:
                continue
            output = terms.index(loop.term)
            if not loop.fields:
                totals[output] += weight * self.zero_potential(loop)
            (field,) = loop.fields or self.space.potential.terms
            energies = loop.energies[0], loop.energies[-1]
            for part, profile in field.profiles.items():
                profile.require_transform()
                mirror = sign(total_j(loop.bra.kappa) - total_j(loop.ket.kappa) + part.L - field.rank)
                halves += [
                    _Half(output, weight, energies, loop.bra, field.rank, part, profile, loop.ket),
                    _Half(
                        output,
                        mirror * weight,
                        energies[::-1],
                        loop.ket,
                        field.rank,
                        part,
                        profile,
                        loop.bra,
                    ),
                ]
        # A rule has one photon's pole. The static fields go with the highest, whose rule is the shortest.
        frequencies = {source.frequency for half in halves for source in half.profile.sources}
        for pole in sorted(frequencies - {0.0} or frequencies):
            rule = SourceRule(self.grid, pole, static=pole == max(frequencies))
            sourced = [half for half in halves if any(map(rule.takes, half.profile.sources))]
            totals += self.vertices(sourced, self.grid, rule, len(terms))
        if powers := [half for half in halves if half.profile.slope]:
            totals += self.vertices(powers, self.fine_grid, PowerRule(self.fine_grid), len(terms))
        return self.space.binding.alpha / (4 * np.pi) * totals
