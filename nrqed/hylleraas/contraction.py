"""Sums over the functions of two sectors, with the states of a sequence of bases in the vector lanes."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.basis import Basis, Batch, Sector, permuted
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.eigenstates import States
from nrqed.hylleraas.integrals import PAIR_ZERO, Codes, IntegralTable, codes
from nrqed.hylleraas.lanes import WIDTH, splat
from nrqed.hylleraas.operators import (
    IDENTITY,
    Hamiltonian,
    Images,
    Part,
    Terms,
    angular_factor,
    images_by_partner,
)
from nrqed.hylleraas.perkins import RADIX
from nrqed.hylleraas.tasks import Team
from nrqed.runtime.jit import kernel

__all__: list[str] = []


class Wave(NamedTuple):
    """A basis, and the eigenstates of a Hamiltonian in its last orders."""

    basis: Basis
    hamiltonian: Hamiltonian
    states: States


class Polynomial(NamedTuple):
    monomials: Integers
    vectors: Floats


@kernel()
def _contract(table: IntegralTable, bra: Codes, vectors: Floats, ket: Codes) -> Floats:
    """⟨Σ_i vectors[i]·(monomial i of the bra)|monomial m of the ket⟩ for each m."""
    values, starts, ranks, gap = table.values, table.starts, table.ranks, table.values.shape[1]
    result = np.zeros((len(ket.pair), 2, WIDTH))
    batch = 128
    for first in range(0, len(bra.pair), batch):
        length = min(batch, len(bra.pair) - first)
        for m in range(len(ket.pair)):
            pair, radial = ket.pair[m] + PAIR_ZERO, ket.radial[m] + table.radial_zero
            total = dd.get(result, m)
            for i in range(first, first + length):
                place = starts[np.uint64(pair + bra.pair[np.uint64(i)])]
                place += ranks[np.uint64(radial + bra.radial[np.uint64(i)])]
                total = dd.accumulate(total, dd.get(vectors, i), dd.read_one(values, place, gap))
            dd.put(result, m, dd.settle(total))
    return result


@kernel()
def _sum_parts(overlaps: Floats, terms: Terms, vectors: Floats, count: int) -> Floats:
    """⟨bra|part|Σ_j vectors[j]·(function j)⟩ for each of the parts, from the bra's overlaps with the images."""
    result = np.zeros((count, 2, WIDTH))
    for j in range(len(vectors)):
        for t in range(len(terms.parts)):
            if terms.coefficients[j, t] != 0:
                image = dd.scale(dd.get(overlaps, terms.targets[j, t]), splat(terms.coefficients[j, t]))
                total = dd.accumulate(dd.get(result, terms.parts[t]), image, dd.get(vectors, j))
                dd.put(result, terms.parts[t], dd.settle(total))
    return result


@kernel()
def _merge(vectors: Floats, groups: Integers, count: int) -> Floats:
    result = np.zeros((count, 2, WIDTH))
    for i in range(len(groups)):
        dd.put(result, groups[i], dd.add(dd.get(result, groups[i]), dd.get(vectors, i)))
    return result


def _at_contact(polynomial: Polynomial, place: int) -> Polynomial:
    """The polynomial where one distance vanishes. The electron at the nucleus drops out, or c of the pair bc."""
    b, c = (place + 1) % 3, (place + 2) % 3
    kept, dropped = ([b, c], [3 + c, 3 + b]) if place < 3 else ([b, 3 + c], [c, 3 + b])
    survives = polynomial.monomials[:, place] == 0
    collapsed = polynomial.monomials[survives]
    collapsed[:, kept] += collapsed[:, dropped]
    collapsed[:, dropped] = 0
    _, first, groups = np.unique(collapsed @ RADIX ** np.arange(6), return_index=True, return_inverse=True)
    return Polynomial(collapsed[first], _merge(polynomial.vectors[survives], groups, len(first)))


class Piece:
    """A sector's share of the states, and the images of its monomials under some parts."""

    def __init__(self, sector: Sector, vectors: Floats, parts: Sequence[Part]) -> None:
        self.sector, self.count = sector, len(parts)
        self.vectors = dd.aligned_zeros(*vectors.shape)
        self.vectors[:] = vectors
        self.images = images_by_partner(sector, parts)
        self.bra_at, self.ket_at = cache(self._bra_at), cache(self._ket_at)

    def _bra_at(self, place: int, permutation: tuple[int, ...]) -> Polynomial:
        return _at_contact(Polynomial(permuted(self.sector.monomials, permutation), self.vectors), place)

    def _ket_at(self, place: int, partner: int | None) -> Polynomial:
        steps, factors = angular_factor(self.sector, partner)
        monomials = np.concatenate([self.sector.monomials + step for step in steps])
        return _at_contact(Polynomial(monomials, np.concatenate([self.vectors * x for x in factors])), place)


def pieces_of(wave: Wave, parts: Sequence[Part]) -> list[Piece]:
    sectors = zip(wave.basis.sectors, wave.basis.positions, strict=True)
    return [Piece(sector, wave.states.vectors[positions], parts) for sector, positions in sectors]


class Pair(NamedTuple):
    """Two pieces, of which the bra is permuted."""

    bra: Piece
    permutation: tuple[int, ...]
    ket: Piece

    @property
    def _ket_images(self) -> Images:
        return self.ket.images[self.bra.sector.carrier_after(self.permutation)]

    @property
    def _bra_images(self) -> Images:
        carrier = self.ket.sector.carrier
        return self.bra.images[None if carrier is None else self.permutation[carrier]]

    def correlations(self, both_sides: bool) -> list[tuple[Integers, Integers]]:
        """The factors of the products that the parts make on the ket, or on either side."""
        on_ket = self.bra.sector.correlations, self._ket_images.correlations
        return [on_ket, (self._bra_images.correlations, self.ket.sector.correlations)][: 1 + both_sides]

    def on_ket(self, table: IntegralTable) -> Floats:
        """⟨P bra|part ket⟩ for each part."""
        left, image = codes(permuted(self.bra.sector.monomials, self.permutation)), self._ket_images
        overlaps = _contract(table, left, self.bra.vectors, image.codes)
        return _sum_parts(overlaps, image.terms, self.ket.vectors, self.ket.count)

    def on_bra(self, table: IntegralTable) -> Floats:
        """⟨P part bra|ket⟩. The permutation relabels the parts, which does not matter to their sum."""
        image = self._bra_images
        left = codes(permuted(image.monomials, self.permutation))
        overlaps = _contract(table, codes(self.ket.sector.monomials), self.ket.vectors, left)
        return _sum_parts(overlaps, image.terms, self.bra.vectors, self.bra.count)

    def at_contact(self, place: int) -> tuple[Polynomial, Polynomial]:
        """Both sides where the distance of that place vanishes."""
        partner = self.bra.sector.carrier_after(self.permutation)
        return self.bra.bra_at(place, self.permutation), self.ket.ket_at(place, partner)


def overlap_of(table: IntegralTable, left: Polynomial, right: Polynomial) -> Floats:
    overlaps = _contract(table, codes(left.monomials), left.vectors, codes(right.monomials))
    identity = Terms(np.array([IDENTITY]), np.arange(len(overlaps))[:, None], np.ones((len(overlaps), 1)))
    return np.asarray(_sum_parts(overlaps, identity, right.vectors, 1)[0])


def sum_over_batches(basis: Basis, function: Callable[[Batch], Floats], stage: str, team: Team) -> Floats:
    total, *others = team.run(stage, function, basis.batches(), basis.cost)
    for other in others:
        dd.add_multiple(total, 1.0, 0.0, other)
    return total


def combination(weights: Floats, sums: Floats) -> Floats:
    """Σ weights·sums, rounded only at the end.

    Only an operator that is symmetric in the electrons has a meaning here. The sums for one electron can be
    larger by twenty digits, from combinations of functions that the antisymmetriser nearly annihilates.
    """
    total = np.zeros((2, WIDTH))
    for weight, bundle in zip(weights, sums, strict=True):
        dd.add_multiple(total, float(weight), 0.0, bundle)
    return np.asarray(total[0])


def residual(wave: Wave, parts: Sequence[Part], sums: Floats) -> Floats:
    """⟨H − E⟩ from the sums of the parts."""
    return np.asarray(
        combination(wave.hamiltonian.weights(parts), sums) - wave.states.energies * sums[IDENTITY, 0]
    )
