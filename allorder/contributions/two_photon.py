"""The ladder and the crossed exchange of two photons between the valence electron and a core electron.

The energy is that of Yerokhin et al., Phys. Rev. A 64, 032109 (2001), and the g factor is its slope in the field.
`Box` has the two integrals. The ladder's contour passes the 1s poles as those of holes, so that nothing pinches it;
`core_poles` in `allorder.contributions.three_electron` restores them, with the reducible part.
"""

from collections.abc import Iterator
from itertools import product

from allorder.diagrams.boxes import Box
from allorder.orbitals.states import Operator, collect
from allorder.orbitals.variation import Variation

__all__: list[str] = []


def energy_boxes(ion: Variation) -> Iterator[Box]:
    v = ion.space.state(2, -1, 0.5)
    for mu, (term, crossed) in product((0.5, -0.5), (("ladder", False), ("crossed", True))):
        c = ion.space.state(1, -1, mu)
        yield Box(term, +1, crossed, v, c, v, c)
        yield Box(term, -1, crossed, v, c, c, v)


def slope_boxes(ion: Variation, box: Box) -> Iterator[Box]:
    """The derivative of a box in the field: that of each orbital, of each line, and of the second frequency.

    A box equals its mirror image, in which bras and kets change places. In the exchange term, that swaps the two lines.
    """
    a, b, c, d = box.a, box.b, box.c, box.d
    first, second = ion.g(a), ion.g(d if box.crossed else b)

    def less(slope: float) -> Operator:  # G(E) has the slope G (V − dE/dB) G.
        (identity,) = ion.space.identity.terms
        return Operator(0, collect([*ion.V.terms.items(), (identity, -slope)]))

    yield box._replace(weight=2 * box.weight, a=ion.delta(a))
    yield box._replace(weight=2 * box.weight, b=ion.delta(b))
    if a is c:
        yield box._replace(in_first=less(first))
        yield box._replace(in_second=less(second))
    else:
        yield box._replace(weight=2 * box.weight, in_first=less((first + second) / 2))
        yield box._replace(weight=box.weight * (ion.g(c) - ion.g(a)), derivative=True)


def boxes(ion: Variation) -> Iterator[Box]:
    for box in energy_boxes(ion):
        yield box._replace(term=f"{box.term}_energy")
        yield from slope_boxes(ion, box)
