"""The closed electron loop beyond Uehling's, in terms of the W of `allorder.diagrams.closed_loops`.

F_bd is the field of the transition d → b of an outer electron. The loop acts on that electron as the Wichmann–Kroll
potential, ⟨b|V_WK|d⟩ = W[F_bd]. In the slope in a magnetic field, the term W[F_bd, V_g] is the magnetic loop.
Energies are in units of mc².
"""

from functools import partial

from allorder.contributions.contribution import Contribution
from allorder.contributions.one_photon import on_outer_line
from allorder.rules.dual import total
from allorder.rules.feynman import Diagrams, Photon, Rules, State

__all__: list[str] = []

_REAL, _IMAGINARY = (Photon(imaginary, on_closed_loop=True) for imaginary in (False, True))


def _element(rules: Rules, term: str, bra: State, ket: State) -> Diagrams:
    return rules.closed_loop(term, (rules.field(bra, ket, 0, Photon(on_closed_loop=True, only_field=True)),))


def wichmann_kroll(rules: Rules) -> Diagrams:
    """ΔE = Σ_a ⟨a|V_WK|a⟩."""
    return total(_element(rules, "wichmann_kroll", a, a) for a in rules.outer())


def screened_wichmann_kroll(rules: Rules) -> Diagrams:
    """ΔE = Σ ± [2 ⟨a|V_WK|δa⟩ + ⟨ab|I′|cd⟩ ⟨a|V_WK|a⟩]."""
    return on_outer_line(rules, partial(_element, rules))


def closed_loop_in_photon(rules: Rules) -> Diagrams:
    """ΔE = Σ ± Re W[F_ac, F_bd] at the frequency ε_d − ε_b. W is real, so that is W[Re F, Re F] − W[Im F, Im F]."""
    return total(
        part
        * sign
        * rules.closed_loop(
            "photon",
            (rules.field(a, c, 0, photon), rules.field(b, d, 0, photon)),
            rules.energy(d) - rules.energy(b),
        )
        for sign, a, b, c, d in rules.pairs()
        for part, photon in ((+1, _REAL), (-1, _IMAGINARY))
    )


WICHMANN_KROLL = Contribution(wichmann_kroll, "closed_loop", electrons=1)
SCREENED_WICHMANN_KROLL = Contribution(screened_wichmann_kroll, "closed_loop", electrons=2)
CLOSED_LOOP_IN_PHOTON = Contribution(closed_loop_in_photon, "closed_loop", electrons=2)
