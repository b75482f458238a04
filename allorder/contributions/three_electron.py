"""The terms of second order in the electrons' interaction that have no loop, each with its slope in the field.

All are made of one chain, in which an electron goes from c to a, and exchanges a photon with each of two others:

    Σ_n ⟨a b|I(ε_b − ε_e)|n e⟩ ⟨n f|I(ε_d − ε_f)|c d⟩ / (E − ε_n),    E = ε_c + ε_d − ε_f.

Where the denominator vanishes, its term is half the derivative in E of the numerator. `gscreen derive two_photon` has
the steps.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations, permutations, product

from allorder.orbitals.photon import Exchange
from allorder.orbitals.states import Operator, Spinor
from allorder.orbitals.variation import Dual, Variation

__all__: list[str] = []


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
