"""A state of N electrons, as amplitudes of one coupled pair beside a determinant K of the other N − 2:

    D^J[K, a, b] = Σ ⟨j_a m_a, j_b m_b|J M_pair⟩ ⟨K|a_b a_a|Ψ⟩,
    ⟨Ψ′|Σ W₁₂|Ψ⟩ = ½ Σ D′^J[K, a, b] ⟨(ab)J|W₁₂|(cd)J⟩ D^J[K, c, d].

So an operator is one sparse product that takes the state apart, dense products with its matrices between pairs, and one
sparse product back. The matrix of the Hamiltonian between determinants is never formed.
"""

import math
from functools import cache
from itertools import combinations, combinations_with_replacement, product
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from allorder.correlation.determinants import Determinants, Shells
from allorder.numerics.angular import clebsch_gordan, orbital_l, sign, six_j, three_j, total_j
from allorder.numerics.arrays import Index, Real
from nrqed.runtime.jit import kernel

__all__: list[str] = []

Pair = tuple[Shells, Shells]


def pair_momenta(first: int, second: int) -> range:
    """The J that two κ can make."""
    return range(abs(abs(first) - abs(second)), abs(first) + abs(second))


def pair_parity(first: int, second: int) -> int:
    return (orbital_l(first) + orbital_l(second)) % 2


def swap_sign(first: int, second: int, J: int) -> int:
    """D^J[b, a] over D^J[a, b]."""
    return -sign(total_j(first) + total_j(second) - J)


class Block(NamedTuple):
    """The amplitudes [K, pair of states] of one J, which begin at `start` in the array of all amplitudes.

    projections: M_pair of each K, in the order of their size. So a lower J has the leading rows of a higher one.
    columns: where each pair of sets is. Only one order of the two is kept. Pairs with fewer outer electrons come
        first, so all blocks of one J and parity begin alike.
    """

    J: int
    parity: int
    start: int
    projections: Index
    columns: dict[Pair, slice]
    width: int

    def of(self, amplitudes: Real) -> Real:
        """A view [..., K, pair of states]."""
        part = amplitudes[..., self.start : self.start + len(self.projections) * self.width]
        return part.reshape(*amplitudes.shape[:-1], len(self.projections), self.width)

    def holds(self, first: Shells, second: Shells) -> bool:
        return (first, second) in self.columns or (second, first) in self.columns

    def ordered(self, amplitudes: Real, first: Shells, second: Shells) -> Real:
        """[..., K, a, b] for two sets in either order."""
        if (first, second) not in self.columns:
            swapped = self.ordered(amplitudes, second, first).swapaxes(-1, -2)
            return swap_sign(first.kappa, second.kappa, self.J) * swapped
        part = self.of(amplitudes)[..., self.columns[first, second]]
        return part.reshape(*part.shape[:-1], len(first), len(second))


Group = dict[int, Block]  # by J, for all K of one parity and one number of outer electrons


@cache
def _coupling_table(largest: int) -> Real:
    """⟨j m, j′ m′|J⟩ as [(j, m), (j′, m′), J], for all |κ| up to the largest."""
    states = [(size - 0.5, m + 0.5) for size in range(1, largest + 1) for m in range(-size, size)]
    return np.array(
        [[[clebsch_gordan(*a, *b, J) for J in range(2 * largest)] for b in states] for a in states]
    )


@kernel()
def _annihilation(
    occupied: Index,
    rests: Index,
    orbitals: Index,
    row_starts: Index,
    parities: Index,
    offsets: Index,
    table: Real,
) -> tuple[Real, Index, Index]:
    """The matrix [determinant, amplitude] in compressed rows. The first pass only counts its entries.

    rests: [determinant, pair of electrons] gives K.
    orbitals: the set, the place in it, the size of the set and the row of `table`, for each orbital.
    row_starts: [K, J], or −1 where the amplitude is left out. offsets: [parity, J, set, set].
    """
    values, columns = np.empty(0), np.empty(0, np.int64)
    ends = np.zeros(len(occupied) + 1, np.int64)
    for filling in (False, True):
        count = 0
        for row in range(len(occupied)):
            pair = 0
            for i in range(occupied.shape[1]):
                for j in range(i + 1, occupied.shape[1]):
                    K = rests[row, pair]
                    pair += 1
                    p, q, phase = occupied[row, i], occupied[row, j], 1.0 if (i + j) % 2 else -1.0
                    for _ in range(2 if orbitals[p, 0] == orbitals[q, 0] else 1):
                        within = orbitals[p, 1] * orbitals[q, 2] + orbitals[q, 1]
                        for J in range(table.shape[2]):
                            coupling = table[orbitals[p, 3], orbitals[q, 3], J]
                            if coupling != 0 and row_starts[K, J] >= 0:
                                if filling:
                                    offset = offsets[parities[K], J, orbitals[p, 0], orbitals[q, 0]]
                                    values[count] = phase * coupling
                                    columns[count] = row_starts[K, J] + offset + within
                                count += 1
                        p, q, phase = q, p, -phase  # Within one set, both orders are kept.
            ends[row + 1] = count
        if not filling:
            values, columns = np.empty(count), np.empty(count, np.int64)
    return values, columns, ends


class Pairs:
    """The amplitudes that a state with the level's J can have. `split` is the matrix [determinant, amplitude]."""

    def __init__(self, determinants: Determinants) -> None:
        self.determinants, self.sets = determinants, determinants.sets
        orbitals, largest = determinants.orbitals, max(abs(each.kappa) for each in self.sets)
        rests, outer, parities, projections = self._rests()
        row_starts = np.full((len(outer), 2 * largest), -1)
        offsets = np.zeros((2, 2 * largest, len(self.sets), len(self.sets)), np.int64)
        self.groups: list[Group] = []
        size = 0
        for count, parity in product(np.unique(outer).tolist(), (0, 1)):
            if not len(members := np.flatnonzero((outer == count) & (parities == parity))):
                continue
            # The triangle rule, where the largest M of a K is its largest J.
            highest = min(round(2 * determinants.level.J) - projections[members].min(), 2 * largest - 1)
            self.groups.append({})
            for J in range(highest + 1):
                rows = members[abs(projections[members]) <= J]
                columns, width = self._columns(J, parity, determinants.most_outer - count)
                if len(rows) and width:
                    self.groups[-1][J] = Block(J, parity, size, projections[rows], columns, width)
                    row_starts[rows, J] = size + width * np.arange(len(rows))
                    size += width * len(rows)
                    for (a, b), place in columns.items():
                        offsets[parity, J, self.sets.index(a), self.sets.index(b)] = place.start
        sizes, kappas = np.array([len(each) for each in self.sets]), abs(orbitals.kappa)
        in_table = kappas**2 + (orbitals.twice_m - 1) // 2
        described = np.column_stack([orbitals.set, orbitals.place, sizes[orbitals.set], in_table])
        entries = _annihilation(
            determinants.occupied, rests, described, row_starts, parities, offsets, _coupling_table(largest)
        )
        self.split = csr_array(entries, shape=(len(determinants), size))

    def _rests(self) -> tuple[Index, Index, Index, Index]:
        """K of each [determinant, pair]; and of each K, its outer electrons and its pair's parity and M."""
        occupied, orbitals = self.determinants.occupied, self.determinants.orbitals
        outer, parity, twice_m = (orbitals[name][occupied] for name in ("outer", "parity", "twice_m"))
        described = []
        for i, j in combinations(range(occupied.shape[1]), 2):
            others = [each for each in range(occupied.shape[1]) if each not in (i, j)]
            projection = (twice_m[:, i] + twice_m[:, j]) // 2
            key = abs(projection)
            for each in others:
                key = key * len(orbitals) + occupied[:, each]
            described.append([key, outer[:, others].sum(axis=1), parity[:, i] ^ parity[:, j], projection])
        keys, *columns = np.transpose(described, (1, 2, 0)).reshape(4, -1)
        _, firsts, rests = np.unique(keys, return_index=True, return_inverse=True)
        return rests.reshape(len(occupied), -1), columns[0][firsts], columns[1][firsts], columns[2][firsts]

    def _columns(self, J: int, parity: int, most_outer: int) -> tuple[dict[Pair, slice], int]:
        columns, width = {}, 0
        for a, b in sorted(
            combinations_with_replacement(self.sets, 2), key=lambda two: two[0].outer + two[1].outer
        ):
            fits = pair_parity(a.kappa, b.kappa) == parity and J in pair_momenta(a.kappa, b.kappa)
            if fits and a.outer + b.outer <= most_outer:
                columns[a, b] = slice(width, width := width + len(a) * len(b))
        return columns, width

    @property
    def blocks(self) -> list[Block]:
        return [block for group in self.groups for block in group.values()]

    def widest(self) -> dict[tuple[int, int], Block]:
        """For each J and parity, the block whose columns include those of the others."""
        return {
            (block.J, block.parity): block for block in sorted(self.blocks, key=lambda block: block.width)
        }

    def amplitudes(self, states: Real) -> Real:
        """[state, amplitude] from [state, determinant]."""
        return np.array([self.split.T @ state for state in states])


def on_first(group: Group, amplitudes: Real, pair: Pair, rank: int, kappa: int, J: int) -> Real | None:
    """The angular part of T^rank_0 on the first electron of a pair, which it takes to `kappa` and the pair to J.

    The result is [state, K, a, b], for the K of the group's block J. It lacks only the reduced element of T
    (Edmonds, Eqs. 5.4.1 and 7.1.7), and is None if it vanishes.
    """
    first, second = pair
    j_new, j_old, j_other = total_j(kappa), total_j(first.kappa), total_j(second.kappa)
    projections, total = group[J].projections, None
    for block in group.values():
        if block.holds(*pair) and (recoupling := six_j(j_new, J, j_other, block.J, j_old, rank)):
            recoupling *= sign(j_new + j_other + block.J + rank) * math.sqrt((2 * J + 1) * (2 * block.J + 1))
            factors = np.array([sign(J - M) * three_j(J, rank, block.J, -M, 0, M) for M in range(-J, J + 1)])
            rows = min(len(projections), len(block.projections))
            if total is None:
                total = np.zeros((len(amplitudes), len(projections), len(first), len(second)))
            weights = recoupling * factors[projections[:rows] + J, None, None]
            total[:, :rows] += weights * block.ordered(amplitudes, first, second)[:, :rows]
    return total
