"""Second-order sums of the electrons' interaction, with their derivatives in the strength B of a perturbation B·V.

For V = V_g the derivative of an energy is its g factor. It is taken by rule: every orbital, every energy and every
photon's frequency carries its slope in B along.
"""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from allorder.orbitals.photon import Exchange
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator, Spinor

__all__: list[str] = []


@dataclass(frozen=True)
class Dual:
    """A number at B = 0, and its slope in B."""

    value: float
    slope: float

    def __add__(self, other: "Dual") -> "Dual":
        return Dual(self.value + other.value, self.slope + other.slope)

    def __mul__(self, other: "Dual") -> "Dual":
        return Dual(self.value * other.value, self.value * other.slope + self.slope * other.value)

    def __rmul__(self, factor: float) -> "Dual":
        return Dual(factor * self.value, factor * self.slope)


class VariedSpinor(NamedTuple):
    value: Spinor
    slope: Spinor


class Scattered(NamedTuple):
    """F|c⟩ for an interaction F that takes the electron c to the energy E, and its derivative in E."""

    state: VariedSpinor
    derivative: VariedSpinor


class Variation:
    """The reference states of a space under the perturbation V, which must keep the projection."""

    def __init__(self, space: Space, perturbation: Operator) -> None:
        self.space = space
        self.V = perturbation
        self.g = cache(lambda state: space.element(state, perturbation, state))
        self.delta = cache(lambda state: space.perturbed(state, perturbation))
        self.by_photon = cache(self._by_photon)

    def _by_photon(self, c: Spinor, exchange: Exchange, b: Spinor, d: Spinor) -> Scattered:
        """|n⟩⟨nb|I(ε_d − ε_b)|cd⟩, summed over n. The photon's frequency is E − ε_c."""

        def scattered(derivative: int) -> VariedSpinor:
            def term(c: Spinor, b: Spinor, d: Spinor, more: int = 0) -> Spinor:
                return self.space.apply(exchange.field(b, d, derivative + more), c)

            delta = self.delta
            slope = term(delta(c), b, d) + term(c, delta(b), d) + term(c, b, delta(d))
            return VariedSpinor(term(c, b, d), slope + (self.g(d) - self.g(b)) * term(c, b, d, 1))

        return Scattered(scattered(0), scattered(1))

    def by_potential(self, c: Spinor, potential: Operator) -> Scattered:
        """U|c⟩, for a local potential."""
        state = VariedSpinor(self.space.apply(potential, c), self.space.apply(potential, self.delta(c)))
        return Scattered(state, VariedSpinor(0 * c, 0 * c))

    def projection(self, reference: Spinor, ket: VariedSpinor) -> Dual:
        """⟨reference|ket⟩."""
        overlap = self.space.overlap
        slope = overlap(self.delta(reference), ket.value) + overlap(reference, ket.slope)
        return Dual(overlap(reference, ket.value), slope)

    def second_order(self, bra: Scattered, energy: Dual, ket: Scattered, pole: Spinor | None) -> Dual:
        """⟨bra|G′(E)|ket⟩ + ½ ∂/∂E ⟨bra|n⟩⟨n|ket⟩, where the reference state n = `pole` has the energy E at every B.

        The second term is the reducible part. With δn the slope of n, that of G′ is
        G′(V − dE/dB)G′ − G′|δn⟩⟨n| − |n⟩⟨δn|G′.
        """
        space, x, y = self.space, bra.state, ket.state
        at_energy = replace(y.value, energy=energy.value)
        left, right = space.green(at_energy, x.value), space.green(at_energy, y.value)
        slope = space.overlap(x.slope, right) + space.overlap(left, y.slope)
        slope += space.element(left, self.V, right) - energy.slope * space.overlap(left, right)
        total = Dual(space.overlap(x.value, right), slope)
        if pole is None:
            return total
        x_n, y_n, delta = self.projection(pole, x), self.projection(pole, y), self.delta(pole)
        total += Dual(0.0, -space.overlap(left, delta) * y_n.value - x_n.value * space.overlap(delta, right))
        return total + 0.5 * (
            self.projection(pole, bra.derivative) * y_n + x_n * self.projection(pole, ket.derivative)
        )
