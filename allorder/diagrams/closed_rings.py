"""A partial wave of closed loops, as rings of electron lines alone. Wave K has the rings whose least |κ| is K.

The orders in V that W leaves out are far larger than W. They are never computed, as G = G₀ + G₀ V G is applied
until a ring shows as many potentials as its leading term has:

    W[F]        F G₀ V G₀ V G₀ V G                                        (the Wichmann–Kroll potential)
    W[F, V_g]   F (G₀ V G₀ V G V_g G + G₀ V G₀ V_g G₀ V G + G₀ V_g G₀ V G₀ V G)    (the magnetic loop)

A loop with two fields of electrons is small, and shows one potential fewer. The order that this lets in vanishes by
Furry's theorem: it cancels between κ and −κ, at each frequency and to rounding.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from itertools import combinations_with_replacement
from typing import NamedTuple, cast

import numpy as np

from allorder.diagrams.closed_loops import ClosedLoop
from allorder.diagrams.ring_builder import RingBuilder
from allorder.numerics.angular import Component, coupled_kappas, sign, six_j, total_j
from allorder.numerics.arrays import Real
from allorder.orbitals.states import Field, Profile
from allorder.radial.grid import Grid
from allorder.radial.rings import Kind, Line, Ring, Rings

__all__: list[str] = []

_LEAST_VERTICES = 4  # of a loop that is neither Uehling's nor zero


class _Leg(NamedTuple):
    """A vertex, and the energy e of the line that follows it. A profile stands for a function times the unit matrix."""

    vertex: Field | Profile
    energy: float


@lru_cache(maxsize=1 << 10)
def _channels(wave: int, tensors: tuple[tuple[int, Component], ...]) -> list[tuple[tuple[int, ...], float]]:
    """The κ that follows each tensor, and the weight of the reduced matrix elements in the trace:

    Tr[A B C] = −(−1)^(a+b+c) (3j symbol) {a b c; j₃ j₁ j₂} ⟨j₁‖A‖j₂⟩⟨j₂‖B‖j₃⟩⟨j₃‖C‖j₁⟩.
    """
    chains: list[tuple[int, ...]] = [(kappa,) for kappa in (-wave, wave, -wave - 1, wave + 1)]
    for tensor in tensors:
        chains = [(*chain, kappa) for chain in chains for kappa in coupled_kappas(chain[-1], *tensor)]
    missing = 3 - len(tensors)  # Identities fill the trace up to three, with ⟨j‖1‖j⟩ = √(2j + 1).
    a, b, c = [rank for rank, _ in tensors] + [0] * missing
    channels = []
    for chain in chains:
        if chain[-1] == chain[0] and min(map(abs, chain)) == wave:
            j1, j2, j3, _ = map(total_j, chain + chain[:1] * missing)
            weight = -sign(a + b + c) * six_j(a, b, c, j3, j1, j2) * math.sqrt(2 * j1 + 1) ** missing
            channels.append((chain[1:], weight))
    return channels


class _Builder:
    def __init__(self, grid: Grid, potential: Real, outputs: int, wave: int) -> None:
        self.tables = RingBuilder(grid, outputs)
        self.wave = wave
        self.potential, self.one = Profile(potential), Profile(np.ones_like(potential))
        self.vertex = cache(self._vertex)

    def _vertex(self, left: Line, vertex: Field | Profile, right: Line) -> int | None:
        if isinstance(vertex, Field):
            return self.tables.insertion(left, vertex, right)
        place = self.tables.profile(vertex)
        return self.tables.vertex(left, right, ((place, 0, 0, 1.0), (place, 1, 1, 1.0)))

    def orders(self, loop: ClosedLoop) -> Iterator[tuple[float, list[_Leg]]]:
        """The ways round a loop, each with its factor. ∂G/∂e = −G·G gives the derivative in the frequency."""
        half = loop.frequency / 2
        legs = [_Leg(field, energy) for field, energy in zip(loop.fields, (half, -half), strict=False)]
        if loop.derivative:
            yield -0.5, [legs[0], _Leg(self.one, half), legs[1]]
            yield +0.5, [*legs, _Leg(self.one, -half)]
        elif loop.uniform:
            yield 1.0, [*legs, _Leg(loop.uniform, -half)]
            if len(legs) == 2:  # The sign is that of exchanging two columns of the 3j symbol.
                yield sign(sum(leg.rank for leg in loop.legs)), [legs[0], _Leg(loop.uniform, half), legs[1]]
        else:
            yield 1.0, legs

    def add(self, output: int, factor: float, legs: list[_Leg], potentials: int) -> None:
        """The rings of the terms with at least so many potentials. Lines are free up to the last that is shown."""
        fields = [vertex for vertex, _ in legs if isinstance(vertex, Field)]
        tensors = tuple((field.rank, next(iter(field.profiles))) for field in fields)
        after = np.cumsum([isinstance(vertex, Field) for vertex, _ in legs]) - 1
        for places in combinations_with_replacement(range(len(legs)), potentials):
            path = [
                (vertex, after[place], leg.energy)
                for place, leg in enumerate(legs)
                for vertex in (leg.vertex, *[self.potential] * places.count(place))
            ]
            free = places[-1] + potentials if places else 0
            for kappas, angular in _channels(self.wave, tensors):
                lines = [
                    Line(Kind.FREE if step < free else Kind.BOUND, kappas[tensor], energy - 1, slope=1)
                    for step, (_, tensor, energy) in enumerate(path)
                ]
                vertices = tuple(self.vertex(lines[k - 1], path[k][0], lines[k]) for k in range(len(path)))
                if None not in vertices:
                    ring = Ring(output, factor * angular, cast("tuple[int, ...]", vertices))
                    self.tables.result.rings.append(ring)


def closed_rings(
    loops: Iterable[ClosedLoop],
    terms: tuple[str, ...],
    grid: Grid,
    potential: Callable[[Real], Real],
    wave: int,
) -> Rings:
    """The rings of loops whose profiles are on `grid`. A ring's output is the place of its loop's term in `terms`."""
    builder = _Builder(grid, potential(grid.r), len(terms), wave)
    for loop in loops:
        potentials = _LEAST_VERTICES - len(loop.legs) - (len(loop.fields) == 2)
        for factor, legs in builder.orders(loop):
            builder.add(terms.index(loop.term), factor, legs, potentials)
    return builder.tables.finished()
