"""Rings, compiled into a straight-line program in which every partial integral is computed once.

Let F_S(r) be the integral over the positions of the vertices S inside r. If S is an arc of the ring,

    F_S′ = −Λ_S F_S + Σ_{k∈S} w_k F_(S before k) F_(S after k),

where Λ_S adds λ over the two lines that leave S, and w_k takes v from a line to a neighbour in S and u from
the others. F of an arc depends only on that arc, so rings share it. The longest arcs lack one vertex, and all
rings that lack the same one are summed before they are integrated.
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from allorder.numerics.arrays import Index, Real
from allorder.radial.rings import Rings
from nrqed.runtime.jit import kernel

__all__: list[str] = []

# The columns of a step: what it does, where its terms end, its vertex, and the registers of its results.
KIND, STOP, VERTEX, TARGET = range(4)
# What becomes of a step's sum of products. SOLVE + k solves an arc's equation with the k-th pair of families.
STORE, INTEGRATE, SOLVE = range(3)
NO_VERTEX = -1
U, V = 0, 1
SIDES = 4  # A vertex has a w for uu, uv, vu and vv, in this order.

_Term = tuple[int, int, int]  # two values, and the place of a coefficient
_Arc = tuple[int, ...]  # vertices, as a `Ring` lists them


class Program(NamedTuple):
    """A step sums coefficient · left · right over its rows (left, right) of `terms`, which follow those of the last.

    The step of a vertex has no terms. It computes all four w, and the first is the source of the vertex's own F.
    """

    steps: Index
    terms: Index
    pairs: Index
    registers: int
    coefficients: Real
    vertices: Index  # [vertex, (left line, right line, first entry, end of the entries)]
    entries: Index  # [entry, (profile, row, column)]
    entry_values: Real


class _Shape(NamedTuple):
    """Rings without their numbers. All high partial waves of one kind have the same shape."""

    families: tuple[int, ...]
    vertices: tuple[tuple[int, int], ...]
    rings: tuple[tuple[int, tuple[int, ...]], ...]


class _Compiler:
    """The k-th result of a step is the value SIDES · step + k. The coefficients are 1 and the weights of the rings."""

    def __init__(self, shape: _Shape) -> None:
        self.shape = shape
        self.steps: list[tuple[int, int, int, int]] = []
        self.terms: list[_Term] = []
        self.pairs: dict[tuple[int, ...], int] = {}
        self.weight = cache(self._weight)
        self.integral = cache(self._integral)
        self.product = cache(self._product)

    def emit(self, kind: int, terms: list[_Term], vertex: int = NO_VERTEX, output: int = 0) -> int:
        self.terms += terms
        self.steps.append((kind, len(self.terms), vertex, output))
        return SIDES * (len(self.steps) - 1)

    def _weight(self, vertex: int, before: int, after: int) -> int:
        """w_k, with u or v from the lines before and after it."""
        if vertex < 0:
            return self.weight(~vertex, after, before)
        return self.integral((vertex,)) + 2 * before + after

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
        if len(arc) == 1:
            return self.emit(self.solve(arc), [], vertex=arc[0])
        return self.emit(self.solve(arc), self.source(arc, 0))

    def _product(self, first: int, second: int) -> int:
        if first > second:
            return self.product(second, first)
        return self.emit(STORE, [(first, second, 0)])

    def source(self, arc: _Arc, coefficient: int) -> list[_Term]:
        """The right-hand side of the equation of an arc with two or more vertices."""
        integral, weight = self.integral, self.weight
        terms = [(weight(arc[0], U, V), integral(arc[1:]), coefficient)]
        for k in range(1, len(arc) - 1):
            inside = self.product(integral(arc[:k]), integral(arc[k + 1 :]))
            terms.append((weight(arc[k], V, V), inside, coefficient))
        terms.append((weight(arc[-1], V, U), integral(arc[:-1]), coefficient))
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
            self.emit(INTEGRATE, [(last, rest, number) for rest, number in inside], output=output)

    def allocate(self) -> tuple[Index, Index, Index, int, Index]:
        steps, table = np.zeros((len(self.steps), TARGET + SIDES), dtype=np.int32), _table(self.terms, 3)
        steps[:, : TARGET + 1] = _table(self.steps, TARGET + 1)
        terms = table[:, :2].copy()
        count = _assign_registers(steps, terms)
        return steps, terms, _table(self.pairs, 2), count, table[:, 2].copy()


def _table(rows: Iterable[tuple[int, ...]], width: int) -> Index:
    return np.fromiter(chain.from_iterable(rows), np.int32).reshape(-1, width)


@kernel()
def _assign_registers(steps: Index, terms: Index) -> int:
    """Put registers in place of values, each free again after its value's last use. Returns how many there are."""
    values = SIDES * len(steps)
    uses, register, free = np.zeros(values, np.intp), np.zeros(values, np.intp), np.zeros(values, np.intp)
    for term in range(len(terms)):
        uses[terms[term, 0]] += 1
        uses[terms[term, 1]] += 1
    count, unused, start = 1, 0, 0  # Register 0 takes each w that nothing reads.
    for step in range(len(steps)):
        for term in range(start, steps[step, STOP]):
            for side in range(2):
                value = terms[term, side]
                terms[term, side] = register[value]
                uses[value] -= 1
                if not uses[value]:
                    free[unused] = register[value]
                    unused += 1
        start = steps[step, STOP]
        for result in range(SIDES):
            if uses[SIDES * step + result]:
                if not unused:
                    free[0], unused, count = count, 1, count + 1
                unused -= 1
                steps[step, TARGET + result] = register[SIDES * step + result] = free[unused]
    return count


@lru_cache(maxsize=64)
def _compile(shape: _Shape) -> tuple[Index, Index, Index, int, Index]:
    compiler = _Compiler(shape)
    compiler.compile()
    return compiler.allocate()


def compile_rings(rings: Rings) -> Program:
    outputs, weights, paths = zip(*rings.rings, strict=True) if rings.rings else ((), (), ())
    lefts, rights, entries = zip(*rings.vertices, strict=True) if rings.vertices else ((), (), ())
    shape = _Shape(
        rings.line_families(), tuple(zip(lefts, rights, strict=True)), tuple(zip(outputs, paths, strict=True))
    )
    steps, terms, pairs, registers, places = _compile(shape)
    ends = np.cumsum([0, *map(len, entries)])
    table = np.fromiter(chain.from_iterable(chain.from_iterable(entries)), float).reshape(-1, 4)
    return Program(
        steps,
        terms,
        pairs,
        registers,
        np.array([1.0, *weights])[places],
        np.array([lefts, rights, ends[:-1], ends[1:]], np.int32).T.copy(),
        table[:, :3].astype(np.int32),
        table[:, 3].copy(),
    )
