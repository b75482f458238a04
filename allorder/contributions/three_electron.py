"""The terms of second order in the electrons' interaction that have no loop. Energies are in mc².

All are made of one chain, in which an electron goes from c to a, and exchanges a photon with each of two others:

    Σ_n ⟨a b|I(ε_b − ε_e)|n e⟩ ⟨n f|I(ε_d − ε_f)|c d⟩ / (E − ε_n),    E = ε_c + ε_d − ε_f.

Where the denominator vanishes, its term is half the derivative in E of the numerator. `gscreen derive two_photon` has
the steps.
"""

from collections.abc import Iterator
from itertools import combinations, permutations, product

from allorder.contributions.contribution import Contribution
from allorder.contributions.two_photon import holes
from allorder.orbitals.configuration import Orbital
from allorder.rules.dual import total
from allorder.rules.feynman import Number, Photon, Rules, State

__all__: list[str] = []


def _signed_permutations(group: tuple[Orbital, ...]) -> Iterator[tuple[int, tuple[Orbital, ...]]]:
    for order in permutations(range(len(group))):
        inversions = sum(i > j for i, j in combinations(order, 2))
        yield (-1) ** inversions, tuple(group[i] for i in order)


def _part_of_chain(
    rules: Rules, photon: Photon, a: State, b: State, e: State, f: State, c: State, d: State
) -> Number:
    bra, ket = rules.apply(rules.field(e, b, 0, photon), a), rules.apply(rules.field(f, d, 0, photon), c)
    if f is not c and f is not d:
        return rules.overlap(bra, rules.resolvent(rules.energy(c) + rules.energy(d) - rules.energy(f), ket))
    n = d if f is c else c  # the state that has the energy E
    reducible = rules.element(n, rules.field(e, b, 1, photon), a) * rules.overlap(n, ket)
    reducible += rules.overlap(n, bra) * rules.element(n, rules.field(f, d, 1, photon), c)
    return rules.overlap(bra, rules.green(n, ket)) + 0.5 * reducible


def _chain(rules: Rules, *orbitals: Orbital) -> Number:
    """Its real part, Re I Re I − Im I Im I, for the orbitals a, b, e, f, c and d.

    A magnetic field mixes d₃/₂ into an s state, so that one more multipole can reach the intermediate state.
    """
    states = [rules.state(orbital) for orbital in orbitals]
    real, imaginary = (_part_of_chain(rules, Photon(part, extra_rank=1), *states) for part in (False, True))
    return real - imaginary


def three_electron(rules: Rules) -> Number:
    """Σ_PQ (−1)^(P+Q) Σ_n ⟨P2 P3|I|n Q3⟩⟨P1 n|I|Q1 Q2⟩/(ε_Q1 + ε_Q2 − ε_P1 − ε_n), over the triples of electrons.

    If P1 = Q3 is a hole of the ladder of the two others, the term cancels against that pole, and is left out of both.
    """

    def cancels(triple: tuple[Orbital, ...], hole: Orbital) -> bool:
        a, b = (orbital for orbital in triple if orbital != hole)
        return a in rules.configuration.outer and hole in holes(rules.space, a, b)

    return total(
        P_sign * Q_sign * _chain(rules, P2, P3, Q3, P1, Q2, Q1)
        for triple in rules.configuration.groups(3)
        for (P_sign, (P1, P2, P3)), (Q_sign, (Q1, Q2, Q3)) in product(_signed_permutations(triple), repeat=2)
        if not (P1 == Q3 and cancels(triple, P1))
    )


def core_poles(rules: Rules) -> Number:
    """The ladder's residues at its holes, but for those that a third electron occupies.

    Between two electrons of one level, only the second line has holes, which gives half of the sum.
    """
    terms = []
    for pair in rules.configuration.groups(2):
        others = set(rules.configuration.orbitals) - set(pair)
        share = 0.5 if pair[0][:2] == pair[1][:2] else 1.0
        terms += [
            P_sign * Q_sign * share * _chain(rules, a, b, hole, hole, c, d)
            for hole in holes(rules.space, *pair)
            if hole not in others
            for (P_sign, (a, b)), (Q_sign, (c, d)) in product(_signed_permutations(pair), repeat=2)
        ]
    return total(terms)


THREE_ELECTRON = Contribution(three_electron, "number", electrons=3)
CORE_POLES = Contribution(core_poles, "number", electrons=2)
