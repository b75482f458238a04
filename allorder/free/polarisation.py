"""The free loop (Uehling) in a photon line: 1/Q² → Π(Q²)/Q², with Q² = q² − ω².

Π(Q²)/Q² = (2α/3π) ∫₁^∞ dt (1 + 1/2t²) √(t² − 1)/t² / (Q² + 4t²), in units of the loop's mass.
"""

import math
from functools import cache

import numpy as np

from allorder.free.quadrature import MomentumGrid, SourceRule
from allorder.numerics.angular import Component, wigner_eckart
from allorder.numerics.arrays import Real, gauss_panels
from allorder.orbitals.photon import transition_density
from allorder.orbitals.space import Space
from allorder.orbitals.states import Field, Operator, Radial, Spinor
from allorder.radial.transform import BesselTransform

__all__: list[str] = []


def polarised_propagator(alpha: float, squared: Real, power: int = 1) -> Real:
    """Π(Q²)/Q² at Q² = `squared`; with power = 2, minus its derivative in Q²."""
    s, weights = gauss_panels(np.arange(0, math.log(4 + squared.max()) / 2 + 20), 12)
    t = np.cosh(s)
    spectrum = weights * (1 + 0.5 / t**2) * np.tanh(s) ** 2
    return 2 * alpha / (3 * np.pi) * (squared[:, None] + 4 * t**2) ** -power @ spectrum


class Polarisation:
    """Matrix elements of the fields of sources, with the loop in the Feynman-gauge photon that carries them.

    `mass` is that of the particle in the loop, over the electron's.
    """

    def __init__(self, space: Space, order: int, mass: float = 1.0) -> None:
        self.space = space
        self.mass = mass
        self.q, self.weights = SourceRule(MomentumGrid(space.binding, order), pole=0.0).regular
        self._propagator = cache(self._make_propagator)
        self._density = cache(self._make_density)
        self._source = cache(lambda transform: transform(self.q))

    def _make_propagator(self, frequency: float, derivative: int) -> Real:
        squared, power = (self.q**2 - frequency**2) / self.mass**2, derivative + 1
        values = polarised_propagator(self.space.binding.alpha, squared, power) / self.mass ** (2 * power)
        return (2 * frequency) ** derivative * values

    def _make_density(self, bra: Radial, rank: int, component: Component, ket: Radial) -> Real:
        return BesselTransform(self.space.grid, transition_density(bra, rank, component, ket), component.L)(
            self.q
        )

    def _reduced(self, bra: Radial, field: Field, ket: Radial) -> float:
        total = 0.0
        for component, profile in field.profiles.items():
            profile.require_transform()
            density = self.weights * self._density(bra, field.rank, component, ket)
            for weight, transform, frequency, derivative in profile.sources:
                integral = density @ (self._source(transform) * self._propagator(frequency, derivative))
                total += weight * (2 * component.L + 1) * 2 / np.pi * integral
        return total

    def element(self, bra: Spinor, operator: Operator, ket: Spinor) -> float:
        """The correction to ⟨bra|operator|ket⟩. The nuclear potential gives the Uehling potential."""
        if bra.mu != ket.mu + operator.projection:
            return 0.0
        return math.fsum(
            a * b * c * angular * self._reduced(left, field, right)
            for left, a in bra.terms.items()
            for field, b in operator.terms.items()
            for right, c in ket.terms.items()
            if (angular := wigner_eckart(left.kappa, bra.mu, field.rank, right.kappa, ket.mu))
        )
