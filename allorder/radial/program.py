"""Rings, compiled into a straight-line program in which every partial integral is computed once.

Let F_S(r) be the integral over the positions of the vertices S inside r. If S is an arc of the ring,

    F_S′ = −Λ_S F_S + Σ_{k∈S} w_k F_(S before k) F_(S after k),

where Λ_S adds λ over the two lines that leave S, and w_k takes v from a line to a neighbour in S and u from
the others. F of an arc depends only on that arc, so rings share it. The longest arcs lack one vertex, and all
rings that lack the same one are summed before they are integrated.
"""

from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from allorder.numerics.arrays import Index, Real
from allorder.radial.rings import Rings
from nrqed.runtime.jit import kernel

__all__: list[str] = []

# What becomes of a step's sum of products. SOLVE + k solves an arc's equation with the k-th pair of families.
STORE, INTEGRATE, SOLVE = range(3)
U, V = 0, 1
REGISTERS_PER_LINE = 4  # u₁, u₂, v₁, v₂
NO_PROFILE = -1

_Term = tuple[int, int, int, int]  # two registers, a profile, and the place of a coefficient
_Arc = tuple[int, ...]  # vertices, as a `Ring` lists them


class Program(NamedTuple):
    """Step i does steps[i, 0] with Σ coefficient · profile · left · right, and puts it in steps[i, 1].

    Its rows (left, right, profile) of `terms` end at steps[i, 2], where those of the next step begin.
    """

    steps: Index
    terms: Index
    pairs: Index
    registers: int
    coefficients: Real


class _Shape(NamedTuple):
    """Rings without their numbers. All high partial waves of one kind have the same shape."""

    families: tuple[int, ...]
    vertices: tuple[tuple[int, int, tuple[tuple[int, int, int], ...]], ...]
    rings: tuple[tuple[int, tuple[int, ...]], ...]


class _Compiler:
    """Coefficients are numbered: first 1, then the weights of the rings, then the entries of the vertices."""

    def __init__(self, shape: _Shape) -> None:
        self.shape = shape
        self.first_value = REGISTERS_PER_LINE * len(shape.families)
        self.first_entry = np.cumsum([1 + len(shape.rings)] + [len(v[2]) for v in shape.vertices]).tolist()
        self.steps: list[tuple[int, list[_Term]]] = []
        self.outputs: dict[int, int] = {}
        self.pairs: dict[tuple[int, ...], int] = {}
        self.weight = cache(self._weight)
        self.integral = cache(self._integral)
        self.product = cache(self._product)

    def emit(self, kind: int, terms: list[_Term]) -> int:
        self.steps.append((kind, terms))
        return self.first_value + len(self.steps) - 1

    def vertex_terms(self, vertex: int, left_side: int, right_side: int) -> list[_Term]:
        left, right, entries = self.shape.vertices[vertex]
        left, right = REGISTERS_PER_LINE * left + 2 * left_side, REGISTERS_PER_LINE * right + 2 * right_side
        first = self.first_entry[vertex]
        return [
            (left + row, right + column, profile, first + i)
            for i, (profile, row, column) in enumerate(entries)
        ]

    def _weight(self, vertex: int, before: int, after: int) -> int:
        """w_k, with u or v from the lines before and after it."""
        if vertex < 0:
            return self.weight(~vertex, after, before)
        return self.emit(STORE, self.vertex_terms(vertex, before, after))

    def solve(self, arc: _Arc) -> int:
        """The kind of step that has the Λ of an arc."""
        first, last, vertices = arc[0], arc[-1], self.shape.vertices
        before = vertices[first][0] if first >= 0 else vertices[~first][1]
        after = vertices[last][1] if last >= 0 else vertices[~last][0]
        pair = tuple(sorted((self.shape.families[before], self.shape.families[after])))
        return SOLVE + self.pairs.setdefault(pair, len(self.pairs))

    def _integral(self, arc: _Arc) -> int:
        """F of an arc."""
        if (mirrored := tuple(~vertex for vertex in reversed(arc))) > arc:
            return self.integral(mirrored)
        terms = self.vertex_terms(arc[0], U, U) if len(arc) == 1 else self.source(arc, 0)
        return self.emit(self.solve(arc), terms)

    def _product(self, first: int, second: int) -> int:
        if first > second:
            return self.product(second, first)
        return self.emit(STORE, [(first, second, NO_PROFILE, 0)])

    def source(self, arc: _Arc, coefficient: int) -> list[_Term]:
        """The right-hand side of the equation of an arc with two or more vertices."""
        integral, weight = self.integral, self.weight
        terms = [(weight(arc[0], U, V), integral(arc[1:]), NO_PROFILE, coefficient)]
        for k in range(1, len(arc) - 1):
            inside = self.product(integral(arc[:k]), integral(arc[k + 1 :]))
            terms.append((weight(arc[k], V, V), inside, NO_PROFILE, coefficient))
        terms.append((weight(arc[-1], V, U), integral(arc[:-1]), NO_PROFILE, coefficient))
        return terms

    def compile(self) -> None:
        groups: dict[tuple[int, int], list[tuple[_Arc, int]]] = {}
        for number, (output, ring) in enumerate(self.shape.rings, start=1):
            for k, outermost in enumerate(ring):
                arcs = groups.setdefault((max(outermost, ~outermost), output), [])
                arcs.append((ring[k + 1 :] + ring[:k], number))
        for (outermost, output), arcs in groups.items():
            inside = [(self.integral(arc), number) for arc, number in arcs if len(arc) == 1]
            if sources := [term for arc, number in arcs if len(arc) > 1 for term in self.source(arc, number)]:
                inside.append((self.emit(self.solve(arcs[0][0]), sources), 0))
            last = self.weight(outermost, V, V)
            total = self.emit(INTEGRATE, [(last, rest, NO_PROFILE, number) for rest, number in inside])
            self.outputs[total] = output

    def allocate(self) -> tuple[Index, Index, Index, int, Index]:
        kinds, sums = zip(*self.steps, strict=True)
        steps = np.zeros((len(kinds), 3), dtype=np.int32)
        steps[:, 0], steps[:, 2] = kinds, np.cumsum(list(map(len, sums)))
        steps[np.array(list(self.outputs)) - self.first_value, 1] = list(self.outputs.values())
        table = np.fromiter(chain.from_iterable(chain.from_iterable(sums)), np.int32).reshape(-1, 4)
        terms = table[:, :3].copy()
        count = _assign_registers(steps, terms, self.first_value)
        return steps, terms, np.array(list(self.pairs), dtype=np.int32), count, table[:, 3].copy()


@kernel()
def _assign_registers(steps: Index, terms: Index, first_value: int) -> int:
    """Put registers in place of values, each free again after its value's last use. Returns how many there are."""
    values = first_value + len(steps)
    last_use, register, free = np.full(values, -1), np.arange(values), np.empty(values, np.intp)
    for term in range(len(terms)):
        last_use[terms[term, 0]] = last_use[terms[term, 1]] = term
    count, unused, start = first_value, 0, 0
    for step in range(len(steps)):
        for term in range(start, steps[step, 2]):
            for side in range(2):
                value = terms[term, side]
                terms[term, side] = register[value]
                if value >= first_value and last_use[value] == term:
                    free[unused], last_use[value] = register[value], -1
                    unused += 1
        start = steps[step, 2]
        if steps[step, 0] != INTEGRATE:
            if not unused:
                free[0], unused, count = count, 1, count + 1
            unused -= 1
            steps[step, 1] = register[first_value + step] = free[unused]
    return count


@lru_cache(maxsize=64)
def _compile(shape: _Shape) -> tuple[Index, Index, Index, int, Index]:
    compiler = _Compiler(shape)
    compiler.compile()
    return compiler.allocate()


def compile_rings(rings: Rings) -> Program:
    shape = _Shape(
        rings.line_families(),
        tuple(
            (left, right, tuple(entry[:3] for entry in entries)) for left, right, entries in rings.vertices
        ),
        tuple((ring.output, ring.vertices) for ring in rings.rings),
    )
    steps, terms, pairs, registers, places = _compile(shape)
    numbers = [
        1.0,
        *(ring.weight for ring in rings.rings),
        *(e[3] for v in rings.vertices for e in v.entries),
    ]
    return Program(steps, terms, pairs, registers, np.array(numbers)[places])
