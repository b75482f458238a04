"""The free loop (Uehling) in a photon line: 1/Q² → Π(Q²)/Q², with Q² = q² − ω².

Π(Q²)/Q² = (2α/3π) ∫₁^∞ dt (1 + 1/2t²) √(t² − 1)/t² / (Q² + 4t²), in units of the loop's mass.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cache

import numpy as np

from allorder.diagrams.loops import Loop
from allorder.free.quadrature import MomentumGrid, SourceRule
from allorder.numerics.angular import Component
from allorder.numerics.arrays import Real, gauss_panels
from allorder.orbitals.photon import transition_density
from allorder.orbitals.space import Space
from allorder.orbitals.states import Field, Radial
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

    The nuclear potential gives the Uehling potential. A uniform field has no source nearby, and is not polarised.
    """

    def __init__(self, space: Space, order: int) -> None:
        self.space = space
        self.q, self.weights = SourceRule(
            MomentumGrid(space.binding, order, space.singularity), pole=0.0
        ).regular
        self._propagator = cache(self._make_propagator)
        self._density = cache(self._make_density)
        self._source = cache(lambda transform: transform(self.q))

    def _make_propagator(self, frequency: float, derivative: int, mass: float) -> Real:
        squared, power = (self.q**2 - frequency**2) / mass**2, derivative + 1
        values = polarised_propagator(self.space.binding.alpha, squared, power) / mass ** (2 * power)
        return (2 * frequency) ** derivative * values

    def _make_density(self, bra: Radial, rank: int, component: Component, ket: Radial) -> Real:
        return BesselTransform(self.space.grid, transition_density(bra, rank, component, ket), component.L)(
            self.q
        )

    def _reduced(self, bra: Radial, field: Field, ket: Radial, mass: float) -> float:
        total = 0.0
        for component, profile in field.profiles.items():
            profile.require_transform()
            for weight, transform, frequency, derivative in profile.sources:
                density = self.weights * self._density(bra, field.rank, component, ket)
                integral = density @ (self._source(transform) * self._propagator(frequency, derivative, mass))
                total += weight * (2 * component.L + 1) * 2 / np.pi * integral
        return total

    def __call__(self, loops: Mapping[Loop, float], mass: float = 1.0) -> dict[str, float]:
        """Each term's sum of ⟨bra‖field‖ket⟩. `mass` is that of the particle in the loop, over the electron's."""
        terms: defaultdict[str, list[float]] = defaultdict(list)
        for loop, weight in loops.items():
            (field,) = loop.fields
            terms[loop.term].append(weight * self._reduced(loop.bra, field, loop.ket, mass))
        return {term: math.fsum(parts) for term, parts in terms.items()}
