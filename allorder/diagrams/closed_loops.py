"""Closed electron loops as data, and their reduction to loops without projections.

The vacuum of the Dirac field in the nuclear potential V responds to fields F₁, F₂, … with the energy

    W[F₁, …, F_n] = (1/2π) ∫ dy Σ Tr[F₁ G F₂ G … F_n G],    G = (iy + e − H)⁻¹,

summed over the orders in which a loop can pass them. e is zero for static fields. If F₂ gives the loop the energy ω
and F₁ takes it back, e = ω/2 on the way from F₂ to F₁ and −ω/2 on the other. W always stands for what is left when
the terms with fewer than four fields and potentials are dropped: they are Uehling's loop, or vanish by Furry's theorem.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from allorder.numerics.angular import three_j
from allorder.orbitals.states import Field, Operator, collect, combine_fields

__all__: list[str] = []


class ClosedDiagram(NamedTuple):
    """weight · W[fields…, uniform], or its derivative in the frequency.

    `fields` are the one or two fields of outer electrons, and the second gives the loop the energy `frequency`.
    `uniform` is the external magnetic field's V_g, if the loop is attached to it.
    """

    term: str
    weight: float
    fields: tuple[Operator, ...]
    uniform: Operator | None = None
    frequency: float = 0.0
    derivative: bool = False


class ClosedLoop(NamedTuple):
    """W of spherical tensors, over the 3j symbol of their ranks and projections."""

    term: str
    fields: tuple[Field, ...]
    uniform: Field | None
    frequency: float
    derivative: bool

    @property
    def legs(self) -> tuple[Field, ...]:
        return (*self.fields, self.uniform) if self.uniform else self.fields


def invariant(ranks: Sequence[int], projections: Sequence[int]) -> float:
    """The 3j symbol of up to three tensors, to which any trace of them is proportional."""
    missing = [0] * (3 - len(ranks))
    return three_j(*ranks, *missing, *projections, *missing)


def reduce_closed(diagrams: Iterable[ClosedDiagram]) -> list[ClosedLoop]:
    """Loops that differ only in their first field are merged, and that field takes their weights."""
    groups: dict[tuple[int, ClosedLoop], list[tuple[Field, float]]] = {}
    for diagram in diagrams:
        operators = (*diagram.fields, diagram.uniform) if diagram.uniform else diagram.fields
        projections = [operator.projection for operator in operators]
        for parts in product(*(operator.terms.items() for operator in operators)):
            first, *others = (field for field, _ in parts)
            if angular := invariant([field.rank for field, _ in parts], projections):
                uniform = others.pop() if diagram.uniform else None
                rest = ClosedLoop(diagram.term, tuple(others), uniform, diagram.frequency, diagram.derivative)
                weight = diagram.weight * angular * math.prod(coefficient for _, coefficient in parts)
                groups.setdefault((first.rank, rest), []).append((first, weight))
    return [
        rest._replace(fields=(combine_fields(firsts), *rest.fields))
        for (_, rest), terms in groups.items()
        if (firsts := collect(terms))
    ]
