"""The self-energy of an electron, alone and with one photon to another electron."""

from allorder.contributions.contribution import Contribution
from allorder.contributions.one_photon import on_outer_line
from allorder.rules.dual import total
from allorder.rules.feynman import Diagrams, Rules

__all__: list[str] = []


def self_energy(rules: Rules) -> Diagrams:
    """ΔE = Σ_a ⟨a|Σ(ε_a)|a⟩, in units of mc²."""
    return total(rules.loop("self_energy", a, (), a, symmetric=True) for a in rules.outer())


def screened_self_energy(rules: Rules) -> Diagrams:
    """ΔE = Σ ± [2 ⟨a|Σ|δa⟩ + ⟨ab|I′|cd⟩ ⟨a|Σ|a⟩ + ⟨ab|Λ|cd⟩ + ⟨ab|I|cd⟩ ⟨a|Σ′|a⟩], in units of mc².

    In the vertex Λ the exchanged photon ends inside the loop. Yerokhin et al., Phys. Rev. A 60, 3522 (1999).
    """
    terms = [
        on_outer_line(rules, lambda term, bra, ket: rules.loop(term, bra, (), ket, symmetric=bra is ket))
    ]
    for sign, a, b, c, d in rules.ordered_pairs():
        field = rules.field(b, d)
        terms += [
            sign * rules.loop("vertex", a, (field,), c, symmetric=True),
            -sign * rules.element(a, field, c) * rules.loop("reducible", a, (rules.one,), a, symmetric=True),
        ]
    return total(terms)


SELF_ENERGY = Contribution(self_energy, "loop", electrons=1)
SCREENED_SELF_ENERGY = Contribution(screened_self_energy, "loop", electrons=2)
