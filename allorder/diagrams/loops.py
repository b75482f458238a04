"""Self-energy loops with insertions: what a contribution lists, and what the engine is given."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import Any, NamedTuple

from allorder.numerics.angular import clebsch_gordan, wigner_eckart
from allorder.orbitals.states import Field, Operator, Radial, Spinor, collect, combine_fields, combine_radials

__all__: list[str] = []


class Diagram(NamedTuple):
    """weight · (i/2π) ∫ dω ⟨bra| I(ω) G(E₀ − ω) U₁ G(E₁ − ω) U₂ G(E₂ − ω) |ket⟩, renormalised.

    The photon I(ω) joins the two ends. Without insertions this is ⟨bra|Σ|ket⟩, and with one it is a vertex.
    Since ∂G/∂ε = −G·G, the identity as an insertion stands for −∂/∂ε.

    `energies` are the E − 1 of the lines. They may be left out where the two ends leave no doubt.
    """

    term: str
    weight: float
    bra: Spinor
    insertions: tuple[Operator, ...]
    ket: Spinor
    energies: tuple[float, ...] = ()

    def line_energies(self) -> tuple[float, ...]:
        inner = len(self.insertions) - 1
        if inner > 1:
            raise NotImplementedError("a self-energy loop takes at most two insertions")
        if self.energies:
            return self.energies
        if inner and self.bra.energy != self.ket.energy:
            raise ValueError("a loop whose ends differ in energy must say where the energy changes")
        return (self.bra.energy, *[self.ket.energy] * (inner + 1))


class Loop(NamedTuple):
    """The reduced matrix element of a diagram whose fields are coupled to `rank`."""

    term: str
    energies: tuple[float, ...]  # of its lines
    rank: int
    bra: Radial
    fields: tuple[Field, ...]
    ket: Radial


def _couplings(operators: tuple[Operator, ...]) -> Iterator[tuple[tuple[Field, ...], int, float]]:
    """The product of up to two operators as a sum of (fields, rank, coefficient)."""
    for terms in product(*(operator.terms.items() for operator in operators)):
        fields = tuple(field for field, _ in terms)
        weight = math.prod(coefficient for _, coefficient in terms)
        if len(fields) < 2:
            yield fields, sum(field.rank for field in fields), weight
            continue
        (k1, k2), (q1, q2) = (field.rank for field in fields), (operator.projection for operator in operators)
        for rank in range(abs(k1 - k2), k1 + k2 + 1):
            yield fields, rank, weight * clebsch_gordan(k1, q1, k2, q2, rank)


def _reduce(diagram: Diagram) -> Iterator[tuple[Loop, float]]:
    (term, weight, bra, insertions, ket, _), energies = diagram, diagram.line_energies()
    if bra.mu != ket.mu + sum(operator.projection for operator in insertions):
        return
    for (left, a), (right, b) in product(bra.terms.items(), ket.terms.items()):
        for fields, rank, c in _couplings(insertions):
            projection = wigner_eckart(left.kappa, bra.mu, rank, right.kappa, ket.mu)
            yield (
                Loop(term, energies, rank, left, fields, right),
                weight * a * b * c * projection,
            )


def _merge(
    loops: dict[Loop, float],
    split: Callable[[Loop], tuple[Any, Any]],
    join: Callable[[Loop, dict[Any, float]], Loop],
) -> dict[Loop, float]:
    """Make one loop of those that differ in a single factor. `split` gives that factor, and all the rest."""
    groups: dict[Any, dict[Loop, float]] = {}
    for loop, weight in loops.items():
        groups.setdefault(split(loop)[1], {})[loop] = weight
    merged: dict[Loop, float] = {}
    for group in groups.values():
        factors = {split(loop)[0]: weight for loop, weight in group.items()}
        merged |= group if len(group) == 1 else {join(next(iter(group)), factors): 1.0}
    return merged


def reduce_diagrams(diagrams: Iterable[Diagram]) -> dict[Loop, float]:
    """Sum over projections by the Wigner–Eckart theorem, and use linearity to leave as few loops as possible."""
    loops = collect(term for diagram in diagrams for term in _reduce(diagram))
    loops = _merge(
        loops,
        lambda loop: (loop.ket, (*loop[:-1], loop.ket.kappa)),
        lambda loop, kets: loop._replace(ket=combine_radials(kets)),
    )
    plain = {loop: weight for loop, weight in loops.items() if not loop.fields}
    return plain | _merge(
        {loop: weight for loop, weight in loops.items() if loop.fields},
        lambda loop: (loop.fields[0], (loop._replace(fields=loop.fields[1:]), loop.fields[0].rank)),
        lambda loop, fields: loop._replace(fields=(combine_fields(fields), *loop.fields[1:])),
    )
