"""A partial wave of a list of boxes, as rings in which electron and photon lines alternate.

The wave is the multipole of the first photon. Between outer states of low j, only a few multipoles of the second
can go with it. In the Coulomb gauge, with D(ω) = exp(iωr₁₂)/r₁₂, a photon is

    I/α = D(0) − α₁·α₂ D(ω) + (α₁·∇₁)(α₂·∇₂) [D(ω) − D(0)]/ω².
"""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from allorder.diagrams.boxes import Boxes, Coupling, Frame, ReducedBox, Side
from allorder.diagrams.loop_rings import Wave
from allorder.diagrams.ring_builder import RingBuilder
from allorder.numerics.angular import (
    Component,
    coupled_kappas,
    electric_components,
    magnetic_components,
    product_factor,
    radial_matrix,
    sign,
    six_j,
    total_j,
)
from allorder.orbitals.photon import gradient_factor, multipole_sign
from allorder.orbitals.space import Space
from allorder.orbitals.states import Radial
from allorder.radial.rings import Kind, Line, Ring, Rings

__all__: list[str] = []

# I′ is a central difference. The photon is an entire function of ω that varies on the scale of the valence electron's
# momentum, and a step of this fraction of it errs by 1e-9 of the term, which is below 1e-14 in g.
_DIFFERENCE_STEP = 2e-5


class _Piece(NamedTuple):
    """One line of a photon's multipole, with its weight. Without a component, its vertices are α·∇."""

    line: Line
    component: Component | None
    weight: float


def _components(wave: Wave) -> tuple[Component, ...]:
    return (magnetic_components if wave.magnetic else electric_components)(wave.J)


def _pieces(wave: Wave, gauge: str, photon: int, frequency: float) -> list[_Piece]:
    def piece(kind: Kind, component: Component) -> _Piece:
        line = Line(kind, -component.L - 1, frequency, 1, photon)
        return _Piece(line, component, multipole_sign(wave.J, component) * (2 * component.L + 1))

    if gauge == "feynman" or wave.magnetic:
        return [piece(Kind.PHOTON, component) for component in _components(wave)]
    charge, *currents = _components(wave)
    pieces = [piece(Kind.STATIC, charge)]
    if wave.J:  # A monopole's current is longitudinal.
        pieces += [piece(Kind.PHOTON, component) for component in currents]
        for kind, weight in ((Kind.PHOTON, -(2 * wave.J + 1)), (Kind.STATIC, 2 * wave.J + 1)):
            pieces.append(_Piece(Line(kind, -wave.J - 1, frequency, 1, photon, divided=True), None, weight))
    return pieces


@lru_cache(maxsize=1 << 14)
def _side_factor(kappas: tuple[int, ...], J1: int, k: int, J2: int, K: int, rank: int) -> float:
    """The weight of a side's reduced elements in ⟨bra‖[[T₁ ⊗ T₂]^K ⊗ U^k]^rank‖ket⟩, where U stands between T₁ and T₂.

    `kappas` are those of the bra, the lines and the ket. The sign turns ⟨line‖T₂‖ket⟩ into ⟨ket‖T₂‖line⟩.
    """
    ja, *lines, jc = map(total_j, kappas)
    if len(lines) == 1:
        return sign(lines[0] - jc) * product_factor(ja, J1, lines[0], J2, jc, K)
    return sign(lines[1] - jc) * math.fsum(
        sign(J2 + k + K + S)
        * math.sqrt((2 * K + 1) * (2 * S + 1))
        * six_j(J2, J1, K, k, rank, S)
        * product_factor(ja, J1, lines[0], k, lines[1], S)
        * product_factor(ja, S, lines[1], J2, jc, rank)
        for S in range(abs(J1 - k), J1 + k + 1)
    )


def _chains(side: Side, at_bra: Wave, at_ket: Wave) -> list[tuple[int, ...]]:
    """The κ that the lines of a side can have."""
    chains: list[tuple[int, ...]] = [
        (kappa,) for kappa in coupled_kappas(side.bra.kappa, at_bra.J, _components(at_bra)[0])
    ]
    if side.inserted:
        tensor = side.inserted.rank, next(iter(side.inserted.profiles))
        chains = [(kappa, other) for (kappa,) in chains for other in coupled_kappas(kappa, *tensor)]
    ends = coupled_kappas(side.ket.kappa, at_ket.J, _components(at_ket)[0])
    return [chain for chain in chains if chain[-1] in ends]


class _Builder(RingBuilder):
    def __init__(self, space: Space, outputs: int, frame: Frame, wave: Wave, gauge: str) -> None:
        super().__init__(space.grid, outputs)
        self.frame = frame
        self.wave = wave
        self.gauge = gauge
        self.first_photon = _pieces(wave, gauge, 0, 0.0)
        self.second_photon = cache(self._second_photon)
        self.paths = cache(self._paths)

    def _second_photon(self, wave: Wave, derivative: bool) -> list[_Piece]:
        if not derivative:
            return _pieces(wave, self.gauge, 1, -self.frame.transfer)
        step = _DIFFERENCE_STEP * math.sqrt(-2 * max(self.frame.energies))
        return [
            piece._replace(weight=piece.weight / (2 * shift))
            for shift in (-step, step)
            for piece in _pieces(wave, self.gauge, 1, shift - self.frame.transfer)
            if piece.line.kind == Kind.PHOTON or piece.line.divided
        ]

    def _end(self, piece: _Piece, J: int, orbital: Radial, line: Line) -> int | None:
        if piece.component:
            return self.emission(piece.line, orbital, J, piece.component, line)
        # The photon's second row is (d/dr − J/r) f, and the current with L = J − 1 takes (d/dr + (J + 1)/r) f.
        parts = ((J + 1, 1, -1, 1), (J - 1, 1, -1, 1), (J - 1, 0, -2, 2 * J + 1))
        entries = tuple(
            (self.profile(orbital, power) + row, photon_row, column, factor * gradient_factor(J, L) * value)
            for L, photon_row, power, factor in parts
            for row, column, value in radial_matrix(orbital.kappa, J, Component(L, True), line.kappa)
        )
        return self.vertex(piece.line, line, entries)

    def _paths(
        self, side: Side, electron: int, chain: tuple[int, ...], other: Wave, derivative: bool
    ) -> list[tuple[int, ...] | None]:
        """For each pair of pieces, the vertices of a side from the first photon to the second, or None."""
        slope = 1 if electron and not self.frame.crossed else -1
        lines = [Line(Kind.BOUND, kappa, self.frame.energies[electron], slope) for kappa in chain]
        inner = [self.insertion(lines[0], side.inserted, lines[1])] if side.inserted else []
        ends = [(side.bra, lines[0]), (side.ket, lines[-1])]
        if electron and self.frame.crossed:
            ends.reverse()
            inner = [None if vertex is None else ~vertex for vertex in inner]
        firsts = [self._end(piece, self.wave.J, *ends[0]) for piece in self.first_photon]
        lasts = [self._end(piece, other.J, *ends[1]) for piece in self.second_photon(other, derivative)]
        middle = [vertex for vertex in inner if vertex is not None]
        return [
            None if first is None or last is None or len(middle) < len(inner) else (first, *middle, ~last)
            for first, last in product(firsts, lasts)
        ]

    def _photon_weights(self, other: Wave, derivative: bool) -> list[float]:
        def weight(piece: _Piece, J: int) -> float:
            # A crossed photon has one end at a ket, where reversing the reduced element gives (−1)^(L − J).
            reversal = sign(piece.component.L - J) if piece.component else -1
            return piece.weight * (reversal if self.frame.crossed else 1)

        pairs = product(self.first_photon, self.second_photon(other, derivative))
        return [weight(first, self.wave.J) * weight(second, other.J) for first, second in pairs]

    def _channels(
        self, box: ReducedBox, couplings: dict[Coupling, float], other: Wave
    ) -> Iterator[tuple[tuple[int, ...], tuple[int, ...], float]]:
        """The κ of the two sides' lines, with their angular weight."""

        def factor(side: Side, chain: tuple[int, ...], waves: tuple[Wave, ...], K: int, rank: int) -> float:
            k = side.inserted.rank if side.inserted else 0
            return _side_factor((side.bra.kappa, *chain, side.ket.kappa), waves[0].J, k, waves[1].J, K, rank)

        upper = (self.wave, other)
        lower = upper[::-1] if self.frame.crossed else upper
        for first, second in product(_chains(box.first, *upper), _chains(box.second, *lower)):
            weight = math.fsum(
                coefficient
                * (1 if self.frame.crossed else sign(self.wave.J + other.J - K))
                * factor(box.first, first, upper, K, rank1)
                * factor(box.second, second, lower, K, rank2)
                for (K, rank1, rank2), coefficient in couplings.items()
            )
            yield first, second, weight

    def add(self, output: int, scale: float, box: ReducedBox, couplings: dict[Coupling, float]) -> None:
        reach = max(coupling.K for coupling in couplings)
        for J, magnetic in product(
            range(max(self.wave.J - reach, 0), self.wave.J + reach + 1), (False, True)
        ):
            if (magnetic and not J) or not _chains(box.first, self.wave, other := Wave(J, magnetic)):
                continue
            weights = self._photon_weights(other, box.derivative)
            for first, second, angular in self._channels(box, couplings, other):
                if not angular:
                    continue
                there = self.paths(box.first, 0, first, other, box.derivative)
                back = self.paths(box.second, 1, second, other, box.derivative)
                self.result.rings.extend(
                    Ring(output, scale * angular * weight, (*one, *[~vertex for vertex in reversed(two)]))
                    for one, two, weight in zip(there, back, weights, strict=True)
                    if one and two
                )


def build_box_rings(
    space: Space, frame: Frame, boxes: Boxes, terms: tuple[str, ...], wave: Wave, gauge: str
) -> Rings:
    """The rings of a wave. A ring's output is the place of its box's term in `terms`."""
    builder = _Builder(space, len(terms), frame, wave, gauge)
    for box, couplings in boxes.items():
        builder.add(terms.index(box.term), space.binding.alpha**2, box, couplings)
    return builder.finished()
