"""Rings, compiled into a straight-line program in which every partial integral is computed once.

Let F_S(r) be the integral over the positions of the vertices S inside r. If S is an arc of the ring,

    F_S′ = −Λ_S F_S + Σ_{k∈S} w_k F_(S before k) F_(S after k),

where Λ_S adds λ over the two lines that leave S, and w_k takes v from a line to a neighbour in S and u from
the others. F of an arc depends only on that arc, so rings share it. The longest arcs lack one vertex, and all
rings that lack the same one are summed before they are integrated.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from allorder.diagrams.loop_rings import Rings
from allorder.numerics.arrays import Index, Real

__all__: list[str] = []

# What becomes of a step's sum of products.
STORE, DECAY_ELECTRONS, DECAY_PHOTON, INTEGRATE = range(4)
U, V = 0, 1
REGISTERS_PER_LINE = 4  # u₁, u₂, v₁, v₂
NO_PROFILE = -1

_Term = tuple[int, int, int, int]  # two registers, a profile, and the place of a coefficient
_Oriented = tuple[int, bool]  # a vertex, and whether the ring passes it from right to left


class Program(NamedTuple):
    """Step i does steps[i, 0] with Σ coefficient · profile · left · right, and puts it in steps[i, 1].

    Its rows (left, right, profile) of `terms` end at steps[i, 2], where those of the next step begin.
    """

    steps: Index
    terms: Index
    coefficients: Real
    registers: int


class _Shape(NamedTuple):
    """Rings without their numbers. All high partial waves of one kind have the same shape."""

    is_photon: tuple[bool, ...]
    vertices: tuple[tuple[int, int, tuple[tuple[int, int, int], ...]], ...]
    rings: tuple[tuple[int, tuple[int, ...]], ...]


class _Compiler:
    """Coefficients are numbered: first 1, then the weights of the rings, then the entries of the vertices."""

    def __init__(self, shape: _Shape) -> None:
        self.shape = shape
        self.first_value = REGISTERS_PER_LINE * len(shape.is_photon)
        self.first_entry = np.cumsum([1 + len(shape.rings)] + [len(v[2]) for v in shape.vertices]).tolist()
        self.steps: list[tuple[int, list[_Term]]] = []
        self.outputs: dict[int, int] = {}
        self.known: dict[object, int] = {}

    def emit(self, kind: int, terms: list[_Term]) -> int:
        self.steps.append((kind, terms))
        return self.first_value + len(self.steps) - 1

    def shared(self, key: object, kind: int, terms: Callable[[], list[_Term]]) -> int:
        if key not in self.known:
            self.known[key] = self.emit(kind, terms())
        return self.known[key]

    def vertex_terms(self, vertex: int, left_side: int, right_side: int) -> list[_Term]:
        left, right, entries = self.shape.vertices[vertex]
        left, right = REGISTERS_PER_LINE * left + 2 * left_side, REGISTERS_PER_LINE * right + 2 * right_side
        first = self.first_entry[vertex]
        return [
            (left + row, right + column, profile, first + i)
            for i, (profile, row, column) in enumerate(entries)
        ]

    def weight(self, oriented: _Oriented, before: int, after: int) -> int:
        """w_k, with u or v from the lines before and after it."""
        vertex, backwards = oriented
        key = (vertex, after, before) if backwards else (vertex, before, after)
        return self.shared(key, STORE, lambda: self.vertex_terms(*key))

    def decay(self, arc: tuple[_Oriented, ...]) -> int:
        (first, first_backwards), (last, last_backwards) = arc[0], arc[-1]
        leaving = (
            self.shape.vertices[first][:2][first_backwards],
            self.shape.vertices[last][:2][not last_backwards],
        )
        return DECAY_PHOTON if any(self.shape.is_photon[line] for line in leaving) else DECAY_ELECTRONS

    def integral(self, arc: tuple[_Oriented, ...]) -> int:
        """F of an arc."""
        if len(arc) == 1:
            return self.shared(arc[0][0], self.decay(arc), lambda: self.vertex_terms(arc[0][0], U, U))
        mirrored = tuple((vertex, not backwards) for vertex, backwards in reversed(arc))
        return self.shared(min(arc, mirrored), self.decay(arc), lambda: self.source(arc, 0))

    def source(self, arc: tuple[_Oriented, ...], coefficient: int) -> list[_Term]:
        """The right-hand side of an arc's equation."""
        terms = []
        for k, vertex in enumerate(arc):
            before, after = arc[:k], arc[k + 1 :]
            inside = [self.integral(part) for part in (before, after) if part]
            if len(inside) == 2:
                product: list[_Term] = [(min(inside), max(inside), NO_PROFILE, 0)]
                inside = [self.shared(product[0], STORE, product.copy)]
            terms.append(
                (
                    self.weight(vertex, V if before else U, V if after else U),
                    inside[0],
                    NO_PROFILE,
                    coefficient,
                )
            )
        return terms

    def compile(self) -> None:
        groups: dict[tuple[int, int], list[tuple[tuple[_Oriented, ...], int]]] = {}
        for number, (output, vertices) in enumerate(self.shape.rings):
            ring = tuple((vertex, k == len(vertices) - 1) for k, vertex in enumerate(vertices))
            for k, outermost in enumerate(vertices):
                groups.setdefault((outermost, output), []).append((ring[k + 1 :] + ring[:k], 1 + number))
        for (outermost, output), arcs in groups.items():
            rest = self.emit(self.decay(arcs[0][0]), [term for arc in arcs for term in self.source(*arc)])
            total = self.emit(INTEGRATE, [(self.weight((outermost, False), V, V), rest, NO_PROFILE, 0)])
            self.outputs[total] = output

    def allocate(self) -> tuple[Index, Index, Index, int]:
        """Give each value a register that is free until the value's last use."""
        last_use = {
            value: step for step, (_, terms) in enumerate(self.steps) for t in terms for value in t[:2]
        }
        register = {value: value for value in range(self.first_value)}
        free: list[int] = []
        count = self.first_value
        steps, rows = [], []
        for step, (kind, terms) in enumerate(self.steps):
            rows += [(register[left], register[right], *rest) for left, right, *rest in terms]
            spent = {value for term in terms for value in term[:2] if value >= self.first_value}
            free += [register[value] for value in spent if last_use[value] == step]
            value = self.first_value + step
            if kind == INTEGRATE:
                register[value] = self.outputs[value]
            elif free:
                register[value] = free.pop()
            else:
                register[value], count = count, count + 1
            steps.append((kind, register[value], len(rows)))
        table = np.array(rows, dtype=np.int32)
        return np.array(steps, dtype=np.int32), table[:, :3].copy(), table[:, 3].copy(), count


@lru_cache(maxsize=64)
def _compile(shape: _Shape) -> tuple[Index, Index, Index, int]:
    compiler = _Compiler(shape)
    compiler.compile()
    return compiler.allocate()


def compile_rings(rings: Rings) -> Program:
    shape = _Shape(
        tuple(line.energy is None for line in rings.lines),
        tuple(
            (left, right, tuple(entry[:3] for entry in entries)) for left, right, entries in rings.vertices
        ),
        tuple((ring.output, ring.vertices) for ring in rings.rings),
    )
    steps, terms, places, registers = _compile(shape)
    numbers = [
        1.0,
        *(ring.weight for ring in rings.rings),
        *(e[3] for v in rings.vertices for e in v.entries),
    ]
    return Program(steps, terms, np.array(numbers)[places], registers)
