"""A partial wave of a list of loops, as rings: radial integrals over vertices joined by Green functions.

The ultraviolet parts that `allorder.free` computes are left out here:

    Σ       G₀ V G V G₀                                       (the terms with two or more potentials)
    vertex  G U G − G₀ U G₀ = G₀ V G U G + G₀ U G₀ V G        (one or more)
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple, cast

from allorder.diagrams.loops import Loop
from allorder.numerics.angular import (
    Component,
    coupled_kappas,
    electric_components,
    loop_factor,
    magnetic_components,
    product_factor,
    radial_matrix,
    sign,
    total_j,
)
from allorder.numerics.arrays import Real
from allorder.orbitals.space import Space
from allorder.orbitals.states import Field, Profile, Radial

__all__: list[str] = []


_Tensor = tuple[int, Component]  # a rank, and any one component, which shows the parity


class Wave(NamedTuple):
    """A multipole of the loop's photon."""

    J: int
    magnetic: bool


class Line(NamedTuple):
    """An electron's G_κ(ε − ω), bound or free, with `energy` = ε − 1. The photon is κ = −(L+1) without an energy."""

    kappa: int
    energy: float | None = None
    bound: bool = False


class Vertex(NamedTuple):
    """The radial matrix between two lines: the sum of its entries (profile, row, column, coefficient)."""

    left: int
    right: int
    entries: tuple[tuple[int, int, int, float], ...]


class Ring(NamedTuple):
    """Vertices in order along the electron line. The first and last have the photon as their left line."""

    output: int
    weight: float
    vertices: tuple[int, ...]


@dataclass
class Rings:
    """Rings with the tables that they index. Profiles are functions on the orbitals' grid."""

    lines: list[Line] = field(default_factory=list)
    profiles: list[Real] = field(default_factory=list)
    vertices: list[Vertex] = field(default_factory=list)
    rings: list[Ring] = field(default_factory=list)


@lru_cache(maxsize=1 << 12)
def _channels(
    bra: int, photon: _Tensor, insertions: tuple[_Tensor, ...], rank: int, ket: int
) -> list[tuple[tuple[int, ...], float]]:
    """The κ of each electron line, with the angular weight, between outer orbitals of κ = `bra` and `ket`."""
    chains: list[tuple[int, ...]] = [(kappa,) for kappa in coupled_kappas(bra, *photon)]
    for tensor in insertions:
        chains = [(*chain, kappa) for chain in chains for kappa in coupled_kappas(chain[-1], *tensor)]
    ja, jc, channels = total_j(bra), total_j(ket), []
    for chain in chains:
        j = [total_j(kappa) for kappa in chain]
        # The sign turns ⟨line‖T‖ket⟩ into ⟨ket‖T‖line⟩.
        weight = sign(j[-1] - jc) * loop_factor(ja, photon[0], j[0], rank, j[-1], jc)
        if weight and len(insertions) == 2:
            weight *= product_factor(j[0], insertions[0][0], j[1], insertions[1][0], j[2], rank)
        if weight:
            channels.append((chain, weight))
    return channels


class _Builder:
    def __init__(self, space: Space, wave: Wave) -> None:
        self.space = space
        self.J = wave.J
        self.components = (magnetic_components if wave.magnetic else electric_components)(wave.J)
        self.result = Rings()
        self._lines: dict[Line, int] = {}
        self._profiles: dict[Radial | Profile, int] = {}
        self.metrics = [(2 * part.L + 1) * (-1 if part.vector else 1) for part in self.components]
        self.emissions = cache(self._emissions)
        self.insertion = cache(self._insertion)

    def line(self, line: Line) -> int:
        if line not in self._lines:
            self._lines[line] = len(self.result.lines)
            self.result.lines.append(line)
        return self._lines[line]

    def profile(self, function: Radial | Profile) -> int:
        """An orbital takes two places, P/r and Q/r; the 1/r is the photon's."""
        if function not in self._profiles:
            self._profiles[function] = len(self.result.profiles)
            is_orbital = isinstance(function, Radial)
            self.result.profiles.extend(
                function.values / self.space.grid.r if is_orbital else [function.values]
            )
        return self._profiles[function]

    def _store(self, left: Line, right: Line, entries: tuple[tuple[int, int, int, float], ...]) -> int | None:
        if not entries:
            return None
        self.result.vertices.append(Vertex(self.line(left), self.line(right), entries))
        return len(self.result.vertices) - 1

    def _emissions(self, orbital: Radial, line: Line) -> list[int | None]:
        """The vertex ⟨orbital‖T‖line⟩ for each component of the photon, or None where it vanishes."""
        first, vertices = self.profile(orbital), []
        for component in self.components:
            matrix = radial_matrix(orbital.kappa, self.J, component, line.kappa)
            entries = tuple((first + row, 0, column, value) for row, column, value in matrix)
            vertices.append(self._store(Line(-component.L - 1), line, entries))
        return vertices

    def _insertion(self, left: Line, inserted: Field, right: Line) -> int | None:
        """The vertex ⟨left‖U‖right⟩, or None where it vanishes."""
        entries = tuple(
            (self.profile(profile), *entry)
            for component, profile in inserted.profiles.items()
            for entry in radial_matrix(left.kappa, inserted.rank, component, right.kappa)
        )
        return self._store(left, right, entries)

    def add(
        self, output: int, weight: float, loop: Loop, fields: tuple[Field, ...], bound: list[bool]
    ) -> None:
        """The rings of `loop` with `fields` in it, between lines that are bound or free."""
        before = 1 + fields.index(loop.fields[0]) if loop.fields else 0
        energies = [loop.energies[0]] * before + [loop.energies[1]] * (len(bound) - before)
        photon = self.J, self.components[0]
        tensors = tuple((inserted.rank, next(iter(inserted.profiles))) for inserted in fields)
        for kappas, angular in _channels(loop.bra.kappa, photon, tensors, loop.rank, loop.ket.kappa):
            lines = list(map(Line, kappas, energies, bound))
            inner = list(map(self.insertion, lines, fields, lines[1:]))
            firsts, lasts = self.emissions(loop.bra, lines[0]), self.emissions(loop.ket, lines[-1])
            for first, last, metric in zip(firsts, lasts, self.metrics, strict=True):
                if None not in (vertices := (first, *inner, last)):
                    ring = Ring(output, weight * angular * metric, cast("tuple[int, ...]", vertices))
                    self.result.rings.append(ring)


def _may_subtract(J: int, coupling: float) -> bool:
    """A vertex is cheapest as the difference of two short rings, but that loses digits at high J and at low Z."""
    return (3000 if coupling > 0.025 else 3) > J


def build_rings(space: Space, loops: Mapping[Loop, float], terms: tuple[str, ...], wave: Wave) -> Rings:
    """The rings of a wave. A ring's output is the place of its loop's term in `terms`."""
    builder = _Builder(space, wave)
    (V,) = space.potential.terms
    G, G0 = True, False
    # Loops of equal energies share most, so their partial integrals stay in the processor's cache.
    for loop in sorted(loops, key=lambda loop: loop.energies):
        output, weight = terms.index(loop.term), space.binding.alpha * loops[loop]
        match loop.fields:
            case ():
                builder.add(output, weight, loop, (V, V), [G0, G, G0])
            case (U,) if _may_subtract(wave.J, space.binding.coupling):
                builder.add(output, weight, loop, (U,), [G, G])
                builder.add(output, -weight, loop, (U,), [G0, G0])
            case (U,):
                builder.add(output, weight, loop, (V, U), [G0, G, G])
                builder.add(output, weight, loop, (U, V), [G0, G0, G])
            case fields:
                builder.add(output, weight, loop, fields, [G, G, G])
    return builder.result
