"""A partial wave of a list of loops, as rings: radial integrals over vertices joined by Green functions.

The ultraviolet parts that `allorder.free` computes are left out here:

    Σ       G₀ V G V G₀                                       (the terms with two or more potentials)
    vertex  G U G − G₀ U G₀ = G₀ V G U G + G₀ U G₀ V G        (one or more)
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from allorder.angular import (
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
from allorder.arrays import Real
from allorder.diagrams import Loop
from allorder.space import Space
from allorder.states import Field, Profile, Radial

__all__: list[str] = []

# A vertex is cheapest as the difference of two short rings, but its rounding error grows with J.
_SUBTRACT_BELOW = 3000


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


class _Builder:
    def __init__(self, space: Space, wave: Wave) -> None:
        self.space = space
        self.J = wave.J
        self.components = (magnetic_components if wave.magnetic else electric_components)(wave.J)
        self.result = Rings()
        self._lines: dict[Line, int] = {}
        self._profiles: dict[Radial | Profile, int] = {}
        self._vertices: dict[tuple[object, ...], int | None] = {}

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

    def emission(self, orbital: Radial, component: Component, line: Line) -> int | None:
        """The vertex ⟨orbital‖T‖line⟩, or None where it vanishes."""
        key = (orbital, component, line)
        if key not in self._vertices:
            matrix = radial_matrix(orbital.kappa, self.J, component, line.kappa)
            entries = tuple((self.profile(orbital) + row, 0, column, value) for row, column, value in matrix)
            self._vertices[key] = self._store(Line(-component.L - 1), line, entries)
        return self._vertices[key]

    def insertion(self, left: Line, inserted: Field, right: Line) -> int | None:
        """The vertex ⟨left‖U‖right⟩, or None where it vanishes."""
        key = (left, inserted, right)
        if key not in self._vertices:
            entries = tuple(
                (self.profile(profile), *entry)
                for component, profile in inserted.profiles.items()
                for entry in radial_matrix(left.kappa, inserted.rank, component, right.kappa)
            )
            self._vertices[key] = self._store(left, right, entries)
        return self._vertices[key]

    def channels(self, loop: Loop, fields: tuple[Field, ...]) -> Iterator[tuple[tuple[int, ...], float]]:
        """The κ of each electron line, with the angular weight."""
        chains: list[tuple[int, ...]]
        chains = [(kappa,) for kappa in coupled_kappas(loop.bra.kappa, self.J, self.components[0])]
        for inserted in fields:
            component = next(iter(inserted.profiles))
            chains = [
                (*chain, k) for chain in chains for k in coupled_kappas(chain[-1], inserted.rank, component)
            ]
        ja, jc = total_j(loop.bra.kappa), total_j(loop.ket.kappa)
        for chain in chains:
            j = [total_j(kappa) for kappa in chain]
            # The sign turns ⟨line‖T‖ket⟩ into ⟨ket‖T‖line⟩.
            weight = sign(j[-1] - jc) * loop_factor(ja, self.J, j[0], loop.rank, j[-1], jc)
            if weight and len(fields) == 2:
                weight *= product_factor(j[0], fields[0].rank, j[1], fields[1].rank, j[2], loop.rank)
            if weight:
                yield chain, weight

    def add(
        self, output: int, weight: float, loop: Loop, fields: tuple[Field, ...], bound: list[bool]
    ) -> None:
        """The rings of `loop` with `fields` in it, between lines that are bound or free."""
        before = 1 + fields.index(loop.fields[0]) if loop.fields else 0
        energies = [loop.energies[0]] * before + [loop.energies[1]] * (len(bound) - before)
        for kappas, angular in self.channels(loop, fields):
            lines = list(map(Line, kappas, energies, bound))
            inner = list(map(self.insertion, lines, fields, lines[1:]))
            for component in self.components:
                ends = (
                    self.emission(loop.bra, component, lines[0]),
                    self.emission(loop.ket, component, lines[-1]),
                )
                vertices = tuple(vertex for vertex in (ends[0], *inner, ends[1]) if vertex is not None)
                if len(vertices) == len(fields) + 2:
                    metric = (2 * component.L + 1) * (-1 if component.vector else 1)
                    self.result.rings.append(Ring(output, weight * angular * metric, vertices))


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
            case (U,) if wave.J < _SUBTRACT_BELOW:
                builder.add(output, weight, loop, (U,), [G, G])
                builder.add(output, -weight, loop, (U,), [G0, G0])
            case (U,):
                builder.add(output, weight, loop, (V, U), [G0, G, G])
                builder.add(output, weight, loop, (U, V), [G0, G0, G])
            case fields:
                builder.add(output, weight, loop, fields, [G, G, G])
    return builder.result
