"""The free electron loop Π (Uehling's), in the binding potential V and in the exchanged photon. Energies are in mc².

Artemyev, Shabaev and Yerokhin, Phys. Rev. A 56, 3529 (1997), have the screening.
"""

from allorder.contributions.contribution import Contribution
from allorder.contributions.one_photon import on_outer_line
from allorder.rules.dual import total
from allorder.rules.feynman import Diagrams, Rules

__all__: list[str] = []


def uehling(rules: Rules) -> Diagrams:
    """ΔE = Σ_a ⟨a|ΠV|a⟩. V is the whole potential of the Dirac equation, with any screening potential."""
    return total(rules.uehling("uehling", a, rules.potential, a) for a in rules.outer())


def screened_uehling(rules: Rules) -> Diagrams:
    """ΔE = Σ ± [2 ⟨a|ΠV|δa⟩ + ⟨ab|I′|cd⟩ ⟨a|ΠV|a⟩]."""
    return on_outer_line(rules, lambda term, bra, ket: rules.uehling(term, bra, rules.potential, ket))


def uehling_in_photon(rules: Rules) -> Diagrams:
    """ΔE = Σ ± ⟨ab|ΠI|cd⟩."""
    return total(
        sign * rules.uehling("photon", a, rules.field(b, d), c) for sign, a, b, c, d in rules.pairs()
    )


UEHLING = Contribution(uehling, "uehling", electrons=1)
SCREENED_UEHLING = Contribution(screened_uehling, "uehling", electrons=2)
UEHLING_IN_PHOTON = Contribution(uehling_in_photon, "uehling", electrons=2)
