"""The terms with three electron lines: Δg_dvr = Σ ⟨ab|2Λ_dver + 2Λ_d.scr + Λ_d.Zee + Λ_dd.se|cd⟩.

Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Sec. III D.
"""

from collections.abc import Iterator

from allorder.contributions.pairs import LithiumLike
from allorder.diagrams.loops import Diagram

__all__: list[str] = []


def diagrams(ion: LithiumLike) -> Iterator[Diagram]:
    one = ion.space.identity
    for sign, a, b, c, d in ion.pairs():
        field, energy = ion.exchange.field(b, d), ion.exchange.element(a, b, c, d)
        yield Diagram("dver", 2 * sign, a, (field, ion.V), c)
        yield Diagram("d_scr", -2 * sign * ion.g(c), a, (field, one), c)
        # The derivative acts on the line before V or on the one after it; the two are mirror images.
        yield Diagram("d_zee", -2 * sign * energy, a, (one, ion.V), a)
        yield Diagram("dd_se", 2 * sign * energy * ion.g(a), a, (one, one), a)
