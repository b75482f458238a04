"""Three electrons coupled as ((j₁ j₂) J, j₃) ½, with even parity.

A state is an array [channel, n₁, n₂, n₃]. Recoupling follows Edmonds, Angular Momentum in Quantum Mechanics.
"""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from allorder.numerics.angular import orbital_l, sign, six_j, total_j
from allorder.numerics.arrays import Real

__all__: list[str] = []

_TOTAL = 0.5


class Channel(NamedTuple):
    first: int  # κ
    second: int
    J: int
    third: int


class Block(NamedTuple):
    """The channels of one J and one parity of the pair: each of `pairs` with each of `thirds`, in that order."""

    pairs: dict[tuple[int, int], int]  # the place of each
    thirds: list[int]
    channels: slice


def pair_momenta(first: int, second: int) -> range:
    return range(abs(abs(first) - abs(second)), abs(first) + abs(second))


def pair_parity(first: int, second: int) -> int:
    return (orbital_l(first) + orbital_l(second)) % 2


def _on_first_part(bra_part: float, bra: float, spectator: float, ket_part: float, ket: float) -> float:
    """⟨(j₁′ j₂) J′‖T(1)‖(j₁ j₂) J⟩ over ⟨j₁′‖T‖j₁⟩, for a vector T (Eq. 7.1.7)."""
    root = math.sqrt((2 * bra + 1) * (2 * ket + 1))
    return sign(bra_part + spectator + ket + 1) * root * six_j(bra_part, bra, spectator, ket, ket_part, 1)


class Channels:
    """Electron 1 has one of the κ of `firsts`, and the other two have those of `others`."""

    def __init__(self, firsts: Iterable[int], others: Iterable[int]) -> None:
        others = list(others)
        pairs: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for pair in product(firsts, others):
            for J in pair_momenta(*pair):
                pairs.setdefault((J, pair_parity(*pair)), []).append(pair)
        self.blocks: dict[tuple[int, int], Block] = {}
        listed: list[Channel] = []
        for (J, parity), members in pairs.items():
            thirds = [k for k in others if abs(total_j(k) - J) == _TOTAL and orbital_l(k) % 2 == parity]
            if thirds:
                start = len(listed)
                listed += [Channel(*pair, J, third) for pair in members for third in thirds]
                places = {pair: place for place, pair in enumerate(members)}
                self.blocks[J, parity] = Block(places, thirds, slice(start, len(listed)))
        self.index = {channel: place for place, channel in enumerate(listed)}

    def _matrix(self, entries: Iterable[tuple[Channel, Channel, float]]) -> csr_array:
        rows, columns, values = zip(*((self.index[a], self.index[b], x) for a, b, x in entries), strict=True)
        return csr_array((values, (rows, columns)), shape=(len(self.index),) * 2)

    @cached_property
    def _swap_12(self) -> csr_array:
        return self._matrix(
            (Channel(b, a, J, c), Channel(a, b, J, c), sign(total_j(a) + total_j(b) - J))
            for a, b, J, c in self.index
        )

    @cached_property
    def _swap_23(self) -> csr_array:
        def recoupling(a: int, b: int, J: int, c: int, K: int) -> float:
            ja, jb, jc = total_j(a), total_j(b), total_j(c)
            return (
                sign(jb + jc + J + K) * math.sqrt((2 * J + 1) * (2 * K + 1)) * six_j(jb, ja, J, jc, _TOTAL, K)
            )

        return self._matrix(
            (Channel(a, c, K, b), Channel(a, b, J, c), recoupling(a, b, J, c, K))
            for a, b, J, c in self.index
            for K in pair_momenta(a, c)
            if Channel(a, c, K, b) in self.index
        )

    def antisymmetrised(self, state: Real) -> Real:
        """The part of a state that is odd under every exchange: (1 − P₂₃ + P₁₂P₂₃)(1 − P₁₂)/6."""

        def recoupled(matrix: csr_array, array: Real) -> Real:
            return (matrix @ array.reshape(len(array), -1)).reshape(array.shape)

        odd = state - recoupled(self._swap_12, state).swapaxes(1, 2)
        swapped = recoupled(self._swap_23, odd).swapaxes(2, 3)
        return (odd - swapped + recoupled(self._swap_12, swapped).swapaxes(1, 2)) / 6

    def vector_on_first(
        self, reduced: Mapping[tuple[int, int], Real], kets: "Channels", states: Real
    ) -> Real:
        """T_z(1)/M on states [state, channel, n₁, n₂, n₃] of `kets`, projected on these channels.

        `reduced` has the matrices ⟨κ′‖T‖κ⟩. The division is by ⟨½‖J‖½⟩ = √(3/2), so a moment gives a g factor.
        """
        count, _, size, *rest = states.shape
        flat = states.reshape(count, len(kets.index), size, -1)
        result = np.zeros((count, len(self.index), len(next(iter(reduced.values()))), flat.shape[-1]))
        for (bra, ket), matrix in reduced.items():
            for (first, second, J, third), place in kets.index.items():
                if first != ket:
                    continue
                image = matrix @ flat[:, place]
                for K in (J - 1, J, J + 1):
                    if (target := self.index.get(Channel(bra, second, K, third))) is not None:
                        in_pair = _on_first_part(total_j(bra), K, total_j(second), total_j(ket), J)
                        result[:, target] += (
                            in_pair * _on_first_part(K, _TOTAL, total_j(third), J, _TOTAL) * image
                        )
        return result.reshape(*result.shape[:3], *rest) / math.sqrt(1.5)
