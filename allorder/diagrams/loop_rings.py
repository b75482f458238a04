"""A partial wave of a list of loops, as rings: radial integrals over vertices joined by Green functions.

The ultraviolet parts that `allorder.free` computes are left out here:

    Σ       G₀ V G V G₀                                       (the terms with two or more potentials)
    vertex  G U G − G₀ U G₀ = G₀ V G U G + G₀ U G₀ V G        (one or more)
"""

from collections.abc import Mapping
from functools import cache, lru_cache, partial
from typing import NamedTuple, cast

from allorder.diagrams.loops import Loop
from allorder.diagrams.ring_builder import Directed, RingBuilder
from allorder.numerics.angular import (
    Component,
    coupled_kappas,
    electric_components,
    loop_factor,
    magnetic_components,
    product_factor,
    sign,
    total_j,
)
from allorder.orbitals.space import Space
from allorder.orbitals.states import Field, Radial
from allorder.radial.rings import Kind, Line, Ring, Rings

__all__: list[str] = []


_Tensor = tuple[int, Component]  # a rank, and any one component, which shows the parity


class Wave(NamedTuple):
    """A multipole of the loop's photon."""

    J: int
    magnetic: bool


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


class _Frame(NamedTuple):
    """All of a ring but its first field. Rings that share it are one ring, with the sum of those fields."""

    output: int
    bra: Radial
    lines: tuple[Line, ...]
    later_fields: tuple[Field, ...]
    ket: Radial


class _Builder(RingBuilder):
    def __init__(self, space: Space, outputs: int, wave: Wave) -> None:
        super().__init__(space.grid, outputs)
        self.J = wave.J
        self.components = (magnetic_components if wave.magnetic else electric_components)(wave.J)
        self.metrics = [(2 * part.L + 1) * (-1 if part.vector else 1) for part in self.components]
        self.photons = [Line(Kind.PHOTON, -part.L - 1, 0.0, slope=1) for part in self.components]
        self.electron = cache(partial(Line, slope=-1))
        self.emissions = cache(self._emissions)
        self.frames: dict[_Frame, dict[Directed, float]] = {}  # with the weight of each first field

    def _emissions(self, orbital: Radial, line: Line) -> list[int | None]:
        """The vertex ⟨orbital‖T‖line⟩ for each component of the photon."""
        return [
            self._emission(photon, orbital, self.J, part, line)
            for photon, part in zip(self.photons, self.components, strict=True)
        ]

    def add(
        self,
        output: int,
        weight: float,
        loop: Loop,
        fields: tuple[Field, ...],
        kinds: list[Kind],
        energies: tuple[float, ...],
    ) -> None:
        """The rings of `loop` with `fields` in it, between lines of these kinds and energies."""
        photon = self.J, self.components[0]
        tensors = tuple((inserted.rank, next(iter(inserted.profiles))) for inserted in fields)
        for kappas, angular in _channels(loop.bra.kappa, photon, tensors, loop.rank, loop.ket.kappa):
            lines = tuple(map(self.electron, kinds, kappas, energies))
            frame, backwards = _Frame(output, loop.bra, lines, fields[1:], loop.ket), False
            if (
                len(fields) == 1
                and (mirror := _Frame(output, loop.ket, lines[::-1], (), loop.bra)) in self.frames
            ):
                frame, backwards = mirror, True
            firsts = self.frames.setdefault(frame, {})
            firsts[fields[0], backwards] = firsts.get((fields[0], backwards), 0.0) + weight * angular

    def finish(self) -> Rings:
        for (output, bra, lines, later, ket), firsts in self.frames.items():
            first, weight = self.sum_of_insertions(lines[0], firsts, lines[1])
            inner = [first, *map(self.insertion, lines[1:], later, lines[2:])]
            if None in inner:
                continue
            emissions = zip(
                self.emissions(bra, lines[0]), self.emissions(ket, lines[-1]), self.metrics, strict=True
            )
            for start, end, metric in emissions:
                if start is not None and end is not None:
                    vertices = cast("tuple[int, ...]", (start, *inner, ~end))
                    self.result.rings.append(Ring(output, weight * metric, vertices))
        return self.finished()


def _may_subtract(J: int, space: Space) -> bool:
    """A vertex is cheapest as the difference of two short rings.

    That loses digits at high J, at low Z, and where a singular operator meets a point nucleus.
    """
    if space.singularity and not space.binding.breaks():
        return False
    return (3000 if space.binding.coupling > 0.025 else 3) > J


def build_rings(space: Space, loops: Mapping[Loop, float], terms: tuple[str, ...], wave: Wave) -> Rings:
    """The rings of a wave. A ring's output is the place of its loop's term in `terms`."""
    builder = _Builder(space, len(terms), wave)
    (V,) = space.potential.terms
    G, G0 = Kind.BOUND, Kind.FREE
    # Loops of equal energies share most, so their partial integrals stay in the processor's cache.
    for loop in sorted(loops, key=lambda loop: loop.energies):
        output, weight, E = terms.index(loop.term), space.binding.alpha * loops[loop], loop.energies
        match loop.fields:
            case ():
                builder.add(output, weight, loop, (V, V), [G0, G, G0], E * 3)
            case (U,) if _may_subtract(wave.J, space):
                builder.add(output, weight, loop, (U,), [G, G], E)
                builder.add(output, -weight, loop, (U,), [G0, G0], E)
            case (U,):
                builder.add(output, weight, loop, (V, U), [G0, G, G], (E[0], *E))
                builder.add(output, weight, loop, (U, V), [G0, G0, G], (*E, E[1]))
            case fields:
                builder.add(output, weight, loop, fields, [G, G, G], E)
    return builder.finish()
