"""Two photons exchanged between two electrons: what a contribution lists, and its sum over projections."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from allorder.numerics.angular import clebsch_gordan, sign, total_j, wigner_eckart
from allorder.orbitals.states import Field, Operator, Radial, Spinor, collect

__all__: list[str] = []


class Box(NamedTuple):
    """weight · (i/2π) ∫ dω Σ over n₁ and n₂, with Δ = ε_a − ε_c, of

        ladder:   ⟨a b|I(ω)|n₁ n₂⟩ ⟨n₁ n₂|I(ω − Δ)|c d⟩ / [(ε_a − ω − ε_n₁)(ε_b + ω − ε_n₂)],
        crossed:  ⟨a n₂|I(ω)|n₁ d⟩ ⟨n₁ b|I(ω − Δ)|c n₂⟩ / [(ε_a − ω − ε_n₁)(ε_d − ω − ε_n₂)].

    An operator U `in_first` or `in_second` turns that electron's G into G U G; it must keep the projection.
    With `derivative`, I′(ω − Δ) stands for I(ω − Δ).
    """

    term: str
    weight: float
    crossed: bool
    a: Spinor
    b: Spinor
    c: Spinor
    d: Spinor
    in_first: Operator | None = None
    in_second: Operator | None = None
    derivative: bool = False


class Frame(NamedTuple):
    """What the boxes on one contour have in common: the energies of the two lines at ω = 0, and Δ."""

    crossed: bool
    energies: tuple[float, float]
    transfer: float


class Side(NamedTuple):
    """One electron of a box, without projections."""

    bra: Radial
    inserted: Field | None
    ket: Radial


class ReducedBox(NamedTuple):
    term: str
    derivative: bool
    first: Side
    second: Side


class Coupling(NamedTuple):
    """The two photons are coupled to the rank K. With its insertion, each side then has a rank of its own."""

    K: int
    first: int
    second: int


Boxes = dict[ReducedBox, dict[Coupling, float]]


def _projections(
    bra: Spinor, operator: Operator | None, ket: Spinor
) -> Iterator[tuple[Side, int, int, float]]:
    """(side, K, rank, weight), by the Wigner–Eckart theorem."""
    Q = bra.mu - ket.mu
    fields: Iterable[tuple[Field | None, float]] = operator.terms.items() if operator else [(None, 1.0)]
    for (left, a), (field, b), (right, c) in product(bra.terms.items(), fields, ket.terms.items()):
        j1, j2, k = total_j(left.kappa), total_j(right.kappa), field.rank if field else 0
        for rank in range(round(abs(j1 - j2)), round(j1 + j2) + 1):
            weight = a * b * c * wigner_eckart(left.kappa, bra.mu, rank, right.kappa, ket.mu)
            for K in range(abs(rank - k), rank + k + 1):
                yield Side(left, field, right), K, rank, weight * clebsch_gordan(K, Q, k, 0, rank)


def _reduce(box: Box) -> Iterator[tuple[tuple[Frame, ReducedBox, Coupling], float]]:
    a, b, c, d = box.a, box.b, box.c, box.d
    if a.mu + b.mu != c.mu + d.mu:
        return
    frame = Frame(box.crossed, (a.energy, (d if box.crossed else b).energy), a.energy - c.energy)
    for (first, K, rank1, w1), (second, other_K, rank2, w2) in product(
        _projections(a, box.in_first, c), _projections(b, box.in_second, d)
    ):
        if other_K == K:
            key = frame, ReducedBox(box.term, box.derivative, first, second), Coupling(K, rank1, rank2)
            yield key, box.weight * sign(a.mu - c.mu) * w1 * w2


def reduce_boxes(boxes: Iterable[Box]) -> dict[Frame, Boxes]:
    """Sum over the projections of the outer states, which does not depend on the photons' multipoles."""
    frames: dict[Frame, Boxes] = {}
    for (frame, reduced, coupling), weight in collect(term for box in boxes for term in _reduce(box)).items():
        frames.setdefault(frame, {}).setdefault(reduced, {})[coupling] = weight
    return frames
