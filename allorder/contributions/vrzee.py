"""The Zeeman vertex with its reducible part: Δg_vr,Zee = 2 Σ_a ⟨a|Λ_Zee(ε_a) + V_aa Σ′(ε_a)|δa⟩.

Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Sec. III B.
"""

from collections.abc import Iterator

from allorder.contributions.pairs import LithiumLike
from allorder.diagrams.loops import Diagram

__all__: list[str] = []


def diagrams(ion: LithiumLike) -> Iterator[Diagram]:
    for sign, a, b, c, d in ion.pairs():
        perturbed = ion.screened(a, b, c, d) + 0.5 * ion.exchange.element(a, b, c, d, 1) * a
        yield Diagram("vrzee", 2 * sign, a, (ion.V,), perturbed)
        yield Diagram("vrzee", -2 * sign * ion.g(a), a, (ion.space.identity,), perturbed)
