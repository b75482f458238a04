"""Perturbed orbitals: Δg_po = 2 Σ_a [⟨a|Σ(ε_a)|δ_po1 a⟩ + ⟨δ_Zee a|Σ(ε_a)|δ_scr a⟩].

Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Sec. III A.
"""

from collections.abc import Iterator

from allorder.contributions.pairs import LithiumLike
from allorder.diagrams.loops import Diagram
from allorder.orbitals.states import Spinor

__all__: list[str] = []


def second_order_orbital(ion: LithiumLike, a: Spinor, b: Spinor, c: Spinor, d: Spinor) -> Spinor:
    """δ|abcd⟩ of the paper, one term a line."""
    space, I, delta = ion.space, ion.exchange.element, ion.zeeman
    screened = ion.screened(a, b, c, d)
    shift = ion.g(d) - ion.g(b)
    return (
        space.green(a, space.apply(ion.V, screened))
        + ion.screened(a, b, delta(c), d)
        + ion.screened(a, delta(b), c, d)
        + ion.screened(a, b, c, delta(d))
        - I(a, b, c, d) * space.green(a, delta(a))
        - ion.g(a) * space.green(a, screened)
        - space.overlap(delta(a), screened) * a
        + I(a, b, c, d, 1) * delta(a)
        + shift * ion.screened(a, b, c, d, 1)
        + I(a, b, delta(c), d, 1) * a
        + I(a, b, c, delta(d), 1) * a
        + 0.5 * shift * I(a, b, c, d, 2) * a
    )


def diagrams(ion: LithiumLike) -> Iterator[Diagram]:
    for sign, a, b, c, d in ion.pairs():
        yield Diagram("po1", 2 * sign, a, (), second_order_orbital(ion, a, b, c, d))
        yield Diagram("po2", 2 * sign, ion.zeeman(a), (), ion.screened(a, b, c, d))
