"""The energy without a loop, through one exchanged photon, and what that photon does to a loop on an outer line."""

from collections.abc import Callable

from allorder.contributions.contribution import Contribution
from allorder.rules.dual import total
from allorder.rules.feynman import Diagrams, Number, Rules, State

__all__: list[str] = []


def dirac(rules: Rules) -> Number:
    """E = Σ_a (ε_a − 1), in units of mc² as all energies here."""
    return total(map(rules.energy, rules.outer()))


def one_photon(rules: Rules) -> Number:
    """ΔE = Σ ± ⟨ab|I(ε_d − ε_b)|cd⟩, over the direct and the exchange term of each pair."""
    return total(sign * rules.element(a, rules.field(b, d), c) for sign, a, b, c, d in rules.pairs())


def on_outer_line(rules: Rules, loop: Callable[[str, State, State], Diagrams]) -> Diagrams:
    """The screening of a one-electron loop L through the orbitals on which it sits:

        ΔE = Σ ± [2 ⟨a|L|δa⟩ + ⟨ab|I′|cd⟩ ⟨a|L|a⟩],    |δa⟩ = Σ′_n |n⟩⟨nb|I|cd⟩/(ε_a − ε_n).

    `loop(term, bra, ket)` is ⟨bra|L|ket⟩. The second term is there because L changes the photon's frequency.
    """
    return total(
        2 * sign * loop("irreducible", a, rules.green(a, rules.apply(rules.field(b, d), c)))
        + sign * rules.element(a, rules.field(b, d, 1), c) * loop("retardation", a, a)
        for sign, a, b, c, d in rules.ordered_pairs()
    )


DIRAC = Contribution(dirac, "number", electrons=1)
ONE_PHOTON = Contribution(one_photon, "number", electrons=2)
