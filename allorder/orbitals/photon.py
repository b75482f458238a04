"""The exchanged photon, I(ω) = α (1 − α₁·α₂) exp(i|ω|r₁₂)/r₁₂, as the field that one electron makes for the other.

Every result is linear in I, so its real and imaginary parts are separate interactions, and all orbitals stay real.
"""

import math
from functools import cache
from typing import Literal

import numpy as np
from scipy.special import jv, yv

from allorder.numerics.angular import (
    Component,
    electric_components,
    magnetic_components,
    radial_matrix,
    sign,
    total_j,
    wigner_eckart,
)
from allorder.numerics.arrays import Real
from allorder.orbitals.space import Space
from allorder.orbitals.states import Field, Operator, Profile, Radial, Source, Spinor, collect
from allorder.radial.transform import BesselTransform

__all__: list[str] = []

Gauge = Literal["feynman", "coulomb"]


def transition_density(bra: Radial, rank: int, component: Component, ket: Radial) -> Real:
    """The integrand over r of ⟨bra‖T‖ket⟩."""
    entries = radial_matrix(bra.kappa, rank, component, ket.kappa)
    return sum((c * (bra.values[i] * ket.values[j]) for i, j, c in entries), np.zeros(bra.values.shape[1]))


def multipole_sign(rank: int, component: Component) -> int:
    """s in I(ω) = α Σ s g_L(ω, r₁, r₂) T(1)·T(2), where g_L = iω(2L+1) j_L(ωr<) h_L(ωr>)."""
    return sign(component.L + 1 - rank) if component.vector else 1


class Exchange:
    """Re I or Im I. `highest_rank` is the largest multipole that can act between two reference states."""

    def __init__(self, space: Space, gauge: Gauge, *, imaginary: bool = False, highest_rank: int = 1) -> None:
        self.space = space
        self.gauge = gauge
        self.imaginary = imaginary
        self.highest_rank = highest_rank
        self.field = cache(self._field)
        self._multipole = cache(self._make_multipole)
        self._bessel_pair = cache(self._make_bessel_pair)

    def _field(self, b: Spinor, d: Spinor, derivative: int = 0) -> Operator:
        """The operator F with ⟨a|F|c⟩ = ⟨ab|I(ε_d − ε_b)|cd⟩, or the same for I′ or I″."""
        frequency, projection = d.energy - b.energy, round(d.mu - b.mu)
        # I is even in ω. At ω = 0, I′ is taken as zero, and I″ only ever multiplies zero.
        parity = 1 if derivative == 0 else int(np.sign(frequency)) ** derivative
        terms = []
        for bra, left in b.terms.items():
            for ket, right in d.terms.items():
                for rank in range(min(self.highest_rank, round(total_j(bra.kappa) + total_j(ket.kappa))) + 1):
                    weight = parity * sign(projection) * wigner_eckart(bra.kappa, b.mu, rank, ket.kappa, d.mu)
                    if (
                        weight
                        and (field := self._multipole(bra, ket, rank, abs(frequency), derivative)).profiles
                    ):
                        terms.append((field, weight * left * right))
        return Operator(projection, collect(terms))

    def element(self, a: Spinor, b: Spinor, c: Spinor, d: Spinor, derivative: int = 0) -> float:
        """⟨ab|I(ε_d − ε_b)|cd⟩, or the same for I′ or I″."""
        return self.space.element(a, self.field(b, d, derivative), c)

    def _make_multipole(
        self, bra: Radial, ket: Radial, rank: int, frequency: float, derivative: int
    ) -> Field:
        profiles = {}
        for component in electric_components(rank) + magnetic_components(rank):
            density = transition_density(bra, rank, component, ket)
            if not density.any():
                continue
            omega = frequency
            if self.gauge == "coulomb" and component in electric_components(rank):
                if rank:
                    raise NotImplementedError(
                        "the Coulomb gauge lacks the electric multipoles beyond the monopole"
                    )
                if component.vector:  # A monopole's current is longitudinal.
                    continue
                omega = 0.0
            if omega or not (derivative or self.imaginary):
                strength = self.space.binding.alpha * multipole_sign(rank, component)
                profiles[component] = self._profile(strength * density, component.L, omega, derivative)
        return Field(rank, profiles)

    def _profile(self, density: Real, L: int, omega: float, derivative: int) -> Profile:
        """∫ dr′ ∂_ω^n g_L(ω, r, r′) ρ(r′), with g_L = (2L+1) u_L(r<) v_L(r>).

        D = ∂/∂(ω²/2) acts as D u_L = −r u_(L+1) and D v_L = r v_(L−1), so the derivatives cancel no digits.
        """
        grid = self.space.grid
        values = np.zeros_like(density)
        for power, factor in ({0: 1.0}, {1: omega}, {1: 1.0, 2: omega**2})[derivative].items():
            for on_u in range(power + 1):
                u = (-grid.r) ** on_u * self._bessel_pair(L + on_u, omega)[0]
                v = grid.r ** (power - on_u) * self._bessel_pair(L - power + on_u, omega)[1]
                integral = v * grid.integral_below(u * density) + u * grid.integral_above(v * density)
                values += (2 * L + 1) * factor * math.comb(power, on_u) * integral
        return Profile(values, (Source(1.0, BesselTransform(grid, density, L), omega, derivative),))

    def _make_bessel_pair(self, L: int, omega: float) -> tuple[Real, Real]:
        """u_L = j_L(ωr)/ω^L, and the real or imaginary part of v_L = iω^(L+1) h_L(ωr)."""
        r = self.space.grid.r
        if omega == 0:
            double_factorial = math.prod(range(2 * L - 1, 0, -2))
            return r**L / ((2 * L + 1) * double_factorial), double_factorial / r ** (L + 1)
        root = np.sqrt(np.pi / (2 * omega * r))
        regular = root * jv(L + 0.5, omega * r)
        outgoing = regular if self.imaginary else -root * yv(L + 0.5, omega * r)
        return regular / omega**L, outgoing * omega ** (L + 1)
