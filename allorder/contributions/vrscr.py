"""The screened vertex, and its reducible part:

Δg_ver = 2 Σ [⟨ab|Λ_scr|δc d⟩ + ⟨ab|Λ_scr|c δd⟩ + ½ ⟨ab|Λ_scr.d|cd⟩ (V_dd − V_bb)],
Δg_red = 2 Σ_a ⟨a|Σ′(ε_a)|δ̃a⟩.

Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Sec. III C.
"""

from collections.abc import Iterator

from allorder.contributions.pairs import LithiumLike
from allorder.diagrams.loops import Diagram

__all__: list[str] = []


def diagrams(ion: LithiumLike) -> Iterator[Diagram]:
    field, I, delta = ion.exchange.field, ion.exchange.element, ion.zeeman
    for sign, a, b, c, d in ion.pairs():
        shift = ion.g(d) - ion.g(b)
        yield Diagram("vrscr_vertex", 2 * sign, a, (field(b, d),), delta(c))
        yield Diagram("vrscr_vertex", 2 * sign, a, (field(b, delta(d)),), c)
        yield Diagram("vrscr_vertex", sign * shift, a, (field(b, d, 1),), c)

        norm = I(delta(a), b, c, d) + I(a, delta(b), c, d) + 0.5 * shift * I(a, b, c, d, 1)
        perturbed = I(a, b, c, d) * delta(a) + norm * a
        yield Diagram("vrscr_reducible", -2 * sign, a, (ion.space.identity,), perturbed)
