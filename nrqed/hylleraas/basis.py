"""Hylleraas bases: sectors of monomials that share three exponents and a spin function.

A basis function is the antisymmetrised product of r1^n1 r2^n2 r3^n3 r23^j23 r13^j13 r12^j12,
exp(−α1 r1 − α2 r2 − α3 r3), and one of χ1 = αβα − βαα and χ2 = 2ααβ − αβα − βαα.
Electrons 1 and 2 are the core. In a P state, the function is also multiplied by the vector r of one electron,
its *carrier*.

Two electrons use the same functions, with electron 3 as a spectator: it has no powers, no operator acts on it,
and it is not antisymmetrised. χ1 is then the singlet, and χ3 = ααα the triplet.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import permutations

import numpy as np

from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.levels import GROUND, Level

__all__: list[str] = []

PERMUTATIONS = tuple(permutations(range(3)))
Batch = list[
    tuple[int, int]
]  # pairs of sectors (bra, ket) with the same exponents, which share their integrals
SPIN_FUNCTIONS = {1: (0, 0, 1, -1), 2: (0, 2, -1, -1), 3: (1, 0, 0, 0)}  # of ααα, ααβ, αβα and βαα
_EXPONENT_BITS = 24  # Sums of squares of such exponents are exact in float64.


@dataclass(frozen=True, eq=False)
class Sector:
    """Monomials, the order Ω at which each enters the basis, the exponents, the spin function, and any carrier."""

    monomials: Integers
    orders: Integers
    exponents: Floats
    spin: int
    carrier: int | None = None

    def carrier_after(self, permutation: tuple[int, ...]) -> int | None:
        """The electron that carries the vector in the `permuted` functions."""
        return None if self.carrier is None else permutation.index(self.carrier)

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
    level: Level

    @property
    def permutations(self) -> list[tuple[int, ...]]:
        return [each for each in PERMUTATIONS if self.level.electrons == 3 or each[2] == 2]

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


def nest(sectors: Sequence[Sector], level: Level = GROUND) -> Basis:
    """Number the functions of the sectors, and round the exponents so that their sums and squares are exact."""
    sectors = [sector for sector in sectors if len(sector.monomials)]
    largest = max(sector.exponents.max() for sector in sectors)
    grid = 2.0 ** (np.ceil(np.log2(largest)) - _EXPONENT_BITS)
    rounded = [replace(s, exponents=np.round(s.exponents / grid) * grid) for s in sectors]
    orders = np.concatenate([sector.orders for sector in sectors])
    numbers = np.argsort(np.argsort(orders, kind="stable"))
    ends = np.cumsum([len(sector.orders) for sector in sectors])
    return Basis(tuple(rounded), tuple(np.split(numbers, ends[:-1])), np.sort(orders), level)


@cache
def monomials_up_to(degree: int, electrons: int = 3) -> Integers:
    """All monomials with powers ≥ 0 and Σn + Σj ≤ degree, in the order in which their integrals lie."""
    rows = np.zeros((1, 0), np.int64)
    for place in range(6):
        powers = np.arange(degree + 1 if electrons == 3 or place in (0, 1, 5) else 1)
        rows = np.column_stack([rows.repeat(len(powers), axis=0), np.tile(powers, len(rows))])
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


def spin_function(spin: int, permutation: tuple[int, ...] = (0, 1, 2)) -> Floats:
    """sgn(P) Pχ, with an axis for each electron: 0 is spin up."""
    chi = np.zeros((2, 2, 2))
    chi[0, 0, 0], chi[0, 0, 1], chi[0, 1, 0], chi[1, 0, 0] = SPIN_FUNCTIONS[spin]
    sign: int = round(np.linalg.det(np.eye(3)[list(permutation)]))
    return sign * chi.transpose(permutation)


@cache
def spin_weights(bra: int, ket: int, permutation: tuple[int, ...]) -> tuple[float, Floats]:
    """sgn(P)⟨Pχ|χ′⟩, and sgn(P)⟨Pχ|σz(a)|χ′⟩ for the three electrons a."""
    product = spin_function(bra, permutation) * spin_function(ket)
    sigma_z = 1 - 2 * np.indices((2, 2, 2))
    return float(product.sum()), (sigma_z * product).sum(axis=(1, 2, 3))
