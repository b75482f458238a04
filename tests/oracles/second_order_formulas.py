"""The second order in the electrons' interaction, with its slope in a perturbation written out: the rule's oracle."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple

from allorder.diagrams.boxes import Box
from allorder.orbitals.photon import Exchange
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator, Spinor, collect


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


def _total(terms: Iterable[Dual]) -> Dual:
    return sum(terms, Dual(0.0, 0.0))


def _signed_permutations(states: tuple[Spinor, ...]) -> Iterator[tuple[int, tuple[Spinor, ...]]]:
    for order in permutations(range(len(states))):
        inversions = sum(i > j for i, j in combinations(order, 2))
        yield (-1) ** inversions, tuple(states[i] for i in order)


class SecondOrder:
    """The state 1s² 2s with μ = ½. `real` and `imaginary` are the two parts of the photon."""

    def __init__(self, ion: Variation, real: Exchange, imaginary: Exchange) -> None:
        self.ion = ion
        self.real = real
        self.imaginary = imaginary
        self.valence = ion.space.state(2, -1, 0.5)
        self.core = ion.space.state(1, -1, 0.5), ion.space.state(1, -1, -0.5)

    def _energy(self, c: Spinor, d: Spinor, f: Spinor) -> tuple[Dual, Spinor | None]:
        """E = ε_c + ε_d − ε_f, and the state that has it, if any. Its own energy keeps E exactly on its pole."""
        g, left = self.ion.g, list(Counter([c, d]) - Counter([f]))
        if len(left) == 1:
            return Dual(left[0].energy, g(left[0])), left[0]
        return Dual(c.energy + d.energy - f.energy, g(c) + g(d) - g(f)), None

    def _chain(self, a: Spinor, b: Spinor, e: Spinor, f: Spinor, c: Spinor, d: Spinor) -> Dual:
        """The real part: Re I Re I − Im I Im I."""
        ion, (energy, pole) = self.ion, self._energy(c, d, f)
        real, imaginary = (
            ion.second_order(ion.by_photon(a, I, e, b), energy, ion.by_photon(c, I, f, d), pole)
            for I in (self.real, self.imaginary)
        )
        return real + -1 * imaginary

    def three_electron(self) -> Dual:
        """Σ_PQ (−1)^(P+Q) Σ_n ⟨P2 P3|I|n Q3⟩⟨P1 n|I|Q1 Q2⟩/(ε_Q1 + ε_Q2 − ε_P1 − ε_n).

        The terms in which P1 = Q3 is a core electron cancel against poles of the ladder, and are left out of both.
        """
        orders = list(_signed_permutations((*self.core, self.valence)))
        return _total(
            P_sign * Q_sign * self._chain(P2, P3, Q3, P1, Q2, Q1)
            for (P_sign, (P1, P2, P3)), (Q_sign, (Q1, Q2, Q3)) in product(orders, orders)
            if not (P1 is Q3 and P1 in self.core)
        )

    def core_poles(self) -> Dual:
        """The ladder's residues at which one line is the core electron that the ladder began with."""
        return _total(
            P_sign * Q_sign * self._chain(a, b, core, core, c, d)
            for core in self.core
            for (P_sign, (a, b)), (Q_sign, (c, d)) in product(
                _signed_permutations((self.valence, core)), repeat=2
            )
        )

    def photon_and_potential(self, U: Operator) -> Dual:
        """The change of one-photon exchange, to first order in a potential U."""
        ion = self.ion
        return _total(
            2 * P_sign * Q_sign
            * ion.second_order(ion.by_potential(a, U), Dual(a.energy, ion.g(a)), ion.by_photon(c, self.real, b, d), a)
            for core in self.core
            for (P_sign, (a, b)), (Q_sign, (c, d)) in product(_signed_permutations((self.valence, core)), repeat=2)
        )  # fmt: skip

    def potential_once(self, U: Operator) -> Dual:
        """⟨v|U|v⟩."""
        return self.ion.projection(self.valence, self.ion.by_potential(self.valence, U).state)

    def potential_twice(self, U: Operator) -> Dual:
        """⟨v|U G′ U|v⟩."""
        ion, v = self.ion, self.valence
        return ion.second_order(ion.by_potential(v, U), Dual(v.energy, ion.g(v)), ion.by_potential(v, U), v)


def energy_boxes(ion: Variation) -> Iterator[Box]:
    v = ion.space.state(2, -1, 0.5)
    for mu, (term, crossed) in product((0.5, -0.5), (("ladder", False), ("crossed", True))):
        c = ion.space.state(1, -1, mu)
        yield Box(term, +1, crossed, v, c, v, c)
        yield Box(term, -1, crossed, v, c, c, v)


def slope_boxes(ion: Variation, box: Box) -> Iterator[Box]:
    """The derivative of a box in the field: that of each orbital, of each line, and of the second frequency.

    A box equals its mirror image, in which bras and kets change places. In the exchange term, that swaps the two lines.
    """
    a, b, c, d = box.a, box.b, box.c, box.d
    first, second = ion.g(a), ion.g(d if box.crossed else b)

    def less(slope: float) -> Operator:  # G(E) has the slope G (V − dE/dB) G.
        (identity,) = ion.space.identity.terms
        return Operator(0, collect([*ion.V.terms.items(), (identity, -slope)]))

    yield box._replace(weight=2 * box.weight, a=ion.delta(a))
    yield box._replace(weight=2 * box.weight, b=ion.delta(b))
    if a is c:
        yield box._replace(in_first=less(first))
        yield box._replace(in_second=less(second))
    else:
        yield box._replace(weight=2 * box.weight, in_first=less((first + second) / 2))
        yield box._replace(weight=box.weight * (ion.g(c) - ion.g(a)), derivative=True)


def boxes(ion: Variation) -> Iterator[Box]:
    for box in energy_boxes(ion):
        yield box._replace(term=f"{box.term}_energy")
        yield from slope_boxes(ion, box)
