"""Hylleraas bases: sectors of monomials that share three exponents and a spin function.

A basis function is the antisymmetrised product of r1^n1 r2^n2 r3^n3 r23^j23 r13^j13 r12^j12,
exp(−α1 r1 − α2 r2 − α3 r3), and one of χ1 = αβα − βαα and χ2 = 2ααβ − αβα − βαα.
Electrons 1 and 2 are the core.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import permutations

import numpy as np

from nrqed.hylleraas.doubledouble import Floats, Integers

__all__: list[str] = []

PERMUTATIONS = tuple(permutations(range(3)))
Batch = list[
    tuple[int, int]
]  # pairs of sectors (bra, ket) with the same exponents, which share their integrals
_EXPONENT_BITS = 24  # Sums of squares of such exponents are exact in float64.


@dataclass(frozen=True, eq=False)
class Sector:
    """Monomials, the order Ω at which each enters the basis, the exponents, and the spin function, 1 or 2."""

    monomials: Integers
    orders: Integers
    exponents: Floats
    spin: int

    @cached_property
    def degree(self) -> int:
        return int(self.monomials.sum(axis=1).max())

    @cached_property
    def correlations(self) -> Integers:
        return correlations_of(self.monomials)


@dataclass(frozen=True, eq=False)
class Basis:
    """Nested bases. The functions are numbered by order, so each smaller basis is a leading block."""

    sectors: tuple[Sector, ...]
    positions: tuple[Integers, ...]  # [sector][monomial] -> its number in the basis
    orders: Integers  # [number] -> its order

    def size(self, order: int | None = None) -> int:
        return len(self.orders) if order is None else int(np.count_nonzero(self.orders <= order))

    def batches(self) -> list[Batch]:
        """Each unordered pair of sectors once, the smaller one first. The costliest batches lead."""
        groups: dict[tuple[float, ...], list[int]] = {}
        for number, sector in enumerate(self.sectors):
            groups.setdefault(tuple(sector.exponents), []).append(number)
        ranked = sorted(groups.values(), key=lambda group: len(self.positions[group[0]]))
        batches = [
            [(bra, ket) for bra in bras for ket in kets if bras is not kets or bra <= ket]
            for i, bras in enumerate(ranked)
            for kets in ranked[i:]
        ]
        return sorted(batches, key=self.cost, reverse=True)

    def cost(self, batch: Batch) -> int:
        return sum(len(self.positions[bra]) * len(self.positions[ket]) for bra, ket in batch)


def nest(sectors: Sequence[Sector]) -> Basis:
    """Number the functions of the sectors, and round the exponents so that their sums and squares are exact."""
    sectors = [sector for sector in sectors if len(sector.monomials)]
    largest = max(sector.exponents.max() for sector in sectors)
    grid = 2.0 ** (np.ceil(np.log2(largest)) - _EXPONENT_BITS)
    rounded = [Sector(s.monomials, s.orders, np.round(s.exponents / grid) * grid, s.spin) for s in sectors]
    orders = np.concatenate([sector.orders for sector in sectors])
    numbers = np.argsort(np.argsort(orders, kind="stable"))
    ends = np.cumsum([len(sector.orders) for sector in sectors])
    return Basis(tuple(rounded), tuple(np.split(numbers, ends[:-1])), np.sort(orders))


@cache
def monomials_up_to(degree: int) -> Integers:
    """All monomials with powers ≥ 0 and Σn + Σj ≤ degree, in the order in which their integrals lie."""
    rows = np.zeros((1, 0), np.int64)
    for _ in range(6):
        rows = np.column_stack([rows.repeat(degree + 1, axis=0), np.tile(np.arange(degree + 1), len(rows))])
        rows = rows[rows.sum(axis=1) <= degree]
    return in_table_order(rows)


def in_table_order(monomials: Integers) -> Integers:
    n1, n2, n3, j23, j13, j12 = monomials.T
    return monomials[np.lexsort((n3, n2 + n3, -(n1 + n2 + n3), j12, j13, j23))]


def correlations_of(monomials: Integers) -> Integers:
    """The distinct factors r23^j23 r13^j13 r12^j12, as monomials."""
    return np.unique(monomials * [0, 0, 0, 1, 1, 1], axis=0)


def permuted(monomials: Integers, permutation: tuple[int, ...]) -> Integers:
    """Electron a takes the powers that electron permutation[a] had."""
    return monomials[:, [*permutation, *(3 + electron for electron in permutation)]]


def _spin_function(spin: int) -> Floats:
    chi = np.zeros((2, 2, 2))
    chi[0, 0, 1], chi[0, 1, 0], chi[1, 0, 0] = {1: (0, 1, -1), 2: (2, -1, -1)}[spin]
    return chi


@cache
def spin_weights(bra: int, ket: int, permutation: tuple[int, ...]) -> tuple[float, Floats]:
    """sgn(P)⟨Pχ|χ′⟩, and sgn(P)⟨Pχ|σz(a)|χ′⟩ for the three electrons a."""
    sign = round(np.linalg.det(np.eye(3)[list(permutation)]))
    product = sign * _spin_function(bra).transpose(permutation) * _spin_function(ket)
    sigma_z = 1 - 2 * np.indices((2, 2, 2))
    return float(product.sum()), (sigma_z * product).sum(axis=(1, 2, 3))
