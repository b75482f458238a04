"""Expectation values in the states of a sequence of bases, one in each vector lane. Atomic units.

The Fermi element of a one-electron operator is ⟨O⟩_F = ⟨Σ_a σz(a) O_a⟩ in the state with M_S = ½. Drachman's
identity holds for each spin component. After an integration by parts it reads

    ⟨δ³(r_a)⟩_regularised = ⟨δ³(r_a)⟩ − ⟨ψ| r_a⁻¹ (H − E) |ψ⟩/π,

whose last term vanishes for the exact state and removes the leading error of an approximate one.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.basis import PERMUTATIONS, Basis, Batch, Sector, permuted, spin_weights
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.eigenstates import States
from nrqed.hylleraas.integrals import PAIR_ZERO, Codes, Integrals, IntegralTable, codes
from nrqed.hylleraas.lanes import WIDTH, splat
from nrqed.hylleraas.matrices import batch_integrals
from nrqed.hylleraas.operators import IDENTITY, KINETIC, NUCLEAR, PARTS, Hamiltonian, Images, Terms, images
from nrqed.hylleraas.tasks import Team
from nrqed.runtime.jit import kernel

__all__: list[str] = []

# The sums that a pair of sectors adds to, each for every part of H: without spin; with σz(a); with
# Σσz(a)/r_a on the bra; and with Σσz(a) 4πδ³(r_a), for the identity alone.
_PLAIN, _SPIN, _OVER_RADIUS, _CONTACT, _KINDS = 0, 1, 4, 5, 6


class Expectations(NamedTuple):
    """One entry for each lane."""

    kinetic: Floats
    potential: Floats
    spin: Floats  # ⟨1⟩_F, which is 1
    delta: Floats
    delta_direct: Floats
    q3: Floats
    g2: Floats


class _Polynomial(NamedTuple):
    monomials: Integers
    vectors: Floats


class _Piece(NamedTuple):
    """A sector's share of the states, the images of its monomials, and its value at each r_a = 0."""

    sector: Sector
    vectors: Floats
    images: Images
    at_nucleus: list[_Polynomial]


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
def _sum_parts(overlaps: Floats, terms: Terms, vectors: Floats) -> Floats:
    """⟨bra|part|Σ_j vectors[j]·(function j)⟩ for each part, from the bra's overlaps with the images."""
    result = np.zeros((PARTS, 2, WIDTH))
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


def _at_nucleus(monomials: Integers, vectors: Floats, a: int) -> _Polynomial:
    """The polynomial at r_a = 0, where r_ab becomes r_b."""
    b, c = (a + 1) % 3, (a + 2) % 3
    survives = monomials[:, a] == 0
    collapsed = monomials[survives]
    collapsed[:, [b, c]] += collapsed[:, [3 + c, 3 + b]]
    collapsed[:, [3 + b, 3 + c]] = 0
    distinct, groups = np.unique(collapsed, axis=0, return_inverse=True)
    return _Polynomial(distinct, _merge(vectors[survives], groups.ravel(), len(distinct)))


def _pieces(basis: Basis, states: States) -> list[_Piece]:
    pieces = []
    for sector, positions in zip(basis.sectors, basis.positions, strict=True):
        vectors = dd.aligned_zeros(len(positions), 2, WIDTH)
        vectors[:] = states.vectors[positions]
        at_nucleus = [_at_nucleus(sector.monomials, vectors, a) for a in range(3)]
        pieces.append(_Piece(sector, vectors, images(sector), at_nucleus))
    return pieces


def _correlations(pieces: list[_Piece], batch: Batch) -> list[tuple[Integers, Integers]]:
    """The factors of the products that H makes, when it acts on either side."""
    pairs = [(pieces[bra], pieces[ket]) for bra, ket in batch]
    on_ket = [(bra.sector.correlations, ket.images.correlations) for bra, ket in pairs]
    return on_ket + [(bra.images.correlations, ket.sector.correlations) for bra, ket in pairs]


def _on_ket(table: IntegralTable, bra: _Piece, permutation: tuple[int, ...], ket: _Piece) -> Floats:
    """⟨P bra|part ket⟩ for each part of H."""
    left = codes(permuted(bra.sector.monomials, permutation))
    return _sum_parts(_contract(table, left, bra.vectors, ket.images.codes), ket.images.terms, ket.vectors)


def _on_bra(table: IntegralTable, bra: _Piece, permutation: tuple[int, ...], ket: _Piece) -> Floats:
    """⟨P part bra|ket⟩. The permutation relabels the parts, which does not matter to their sum H."""
    left = codes(permuted(bra.images.monomials, permutation))
    overlaps = _contract(table, codes(ket.sector.monomials), ket.vectors, left)
    return _sum_parts(overlaps, bra.images.terms, bra.vectors)


def _contact(table: IntegralTable, bra: _Piece, permutation: tuple[int, ...], ket: _Piece, a: int) -> Floats:
    """The overlap at r_a = 0, with electron a left in the integrals as a spectator."""
    left, right = bra.at_nucleus[permutation[a]], ket.at_nucleus[a]
    overlaps = _contract(
        table, codes(permuted(left.monomials, permutation)), left.vectors, codes(right.monomials)
    )
    identity = Terms(np.array([IDENTITY]), np.arange(len(overlaps))[:, None], np.ones((len(overlaps), 1)))
    return _sum_parts(overlaps, identity, right.vectors)


def _add_pair(
    sums: Floats, integrals: Integrals, bra: _Piece, permutation: tuple[int, ...], ket: _Piece
) -> None:
    """Add ⟨P bra|…|ket⟩ and ⟨ket|…|P bra⟩ to each kind of sum."""
    weight, spins = spin_weights(bra.sector.spin, ket.sector.spin, permutation)
    both = 1 if bra is ket else 2
    parts = _on_ket(integrals.table, bra, permutation, ket)
    dd.add_multiple(sums[_PLAIN], both * weight, 0.0, parts)
    for a in range(3):
        if spins[a]:
            dd.add_multiple(sums[_SPIN + a], both * spins[a], 0.0, parts)
            # The spectator's integral is 2/α³.
            factor = dd.split(Fraction(integrals.exponents[a]) ** 3 * Fraction(both * spins[a] / 2))
            dd.add_multiple(sums[_CONTACT], *factor, _contact(integrals.table, bra, permutation, ket, a))
    table = integrals.over_radii(spins)
    for side in (_on_ket, _on_bra)[:both]:  # r⁻¹H is not Hermitian.
        dd.add_multiple(sums[_OVER_RADIUS], 1.0, 0.0, side(table, bra, permutation, ket))


def _batch_sums(basis: Basis, pieces: list[_Piece], batch: Batch) -> Floats:
    sums = np.zeros((_KINDS, PARTS, 2, WIDTH))
    factors = _correlations(pieces, batch)
    for permutation in PERMUTATIONS:
        contacts = [
            (pieces[bra].at_nucleus[permutation[a]].monomials, pieces[ket].at_nucleus[a].monomials)
            for bra, ket in batch
            for a in range(3)
        ]
        integrals = batch_integrals(basis, batch, permutation, factors + contacts, -2)
        for bra, ket in batch:
            _add_pair(sums, integrals, pieces[bra], permutation, pieces[ket])
    return sums


def _sum_over_batches(basis: Basis, function: Callable[[Batch], Floats], team: Team) -> Floats:
    total, *others = team.run("properties", function, basis.batches(), basis.cost)
    for other in others:
        dd.add_multiple(total, 1.0, 0.0, other)
    return total


def _combination(weights: Floats, sums: Floats) -> Floats:
    """Σ weights·sums, rounded only at the end.

    Only an operator that is symmetric in the electrons has a meaning here. The sums for one electron can be
    larger by twenty digits, from combinations of functions that the antisymmetriser nearly annihilates.
    """
    total = np.zeros((2, WIDTH))
    for weight, bundle in zip(weights.ravel(), sums.reshape(-1, 2, WIDTH), strict=True):
        dd.add_multiple(total, weight, 0.0, bundle)
    return total[0]


def _residual(parts: Floats, hamiltonian: Hamiltonian, states: States) -> Floats:
    """⟨H − E⟩ from the values of the parts."""
    return _combination(hamiltonian.weights(0.0), parts) - states.energies * parts[IDENTITY, 0]


def expectations(basis: Basis, hamiltonian: Hamiltonian, states: States, team: Team) -> Expectations:
    """⟨T⟩, ⟨V⟩, ⟨Σδ³(r_a)⟩_F, and the binding corrections to the g factor, g = 2 + α² g2 + (α/π)(1 + α² q3):

        q3 = ⟨Σ_a (−p_a²/2 + Z/r_a − Σ_{b≠a} 1/r_ab)/3⟩_F,
        g2 = 2 ⟨Σ_a (−2p_a² + Z/r_a − Σ_{b≠a} 1/r_ab)/3⟩_F.

    docs/more-photons.md derives g2.
    """
    sums = _sum_over_batches(basis, partial(_batch_sums, basis, _pieces(basis, states)), team)
    plain, spin, weights = sums[_PLAIN], sums[_SPIN : _SPIN + 3], hamiltonian.weights(0.0)
    own = np.hstack([np.zeros((3, 1)), np.eye(3), np.eye(3), 1 - np.eye(3)])  # the parts with electron a
    g2_weights = own * weights
    g2_weights[:, KINETIC:NUCLEAR] *= 4  # 2p², where H has p²/2
    direct = sums[_CONTACT, IDENTITY, 0] / (4 * np.pi)
    values = Expectations(
        kinetic=_combination(weights[KINETIC:NUCLEAR], plain[KINETIC:NUCLEAR]),
        potential=_combination(weights[NUCLEAR:], plain[NUCLEAR:]),
        spin=_combination(np.ones(3), spin[:, IDENTITY]),
        delta=direct - _residual(sums[_OVER_RADIUS], hamiltonian, states) / np.pi,
        delta_direct=direct,
        q3=-_combination(own * weights, spin) / 3,
        g2=-2 * _combination(g2_weights, spin) / 3,
    )
    return Expectations(*(value / plain[IDENTITY, 0] for value in values))


def energy_gradient(basis: Basis, hamiltonian: Hamiltonian, states: States, team: Team) -> Floats:
    """∂E/∂α[sector, electron, lane] = −2⟨r_a ψ_sector|H − E|ψ⟩, for normalised states."""
    pieces = _pieces(basis, states)
    radii = codes(np.eye(6, dtype=np.int64)[:3]).radial

    def batch_sums(batch: Batch) -> Floats:
        sums = np.zeros((len(pieces), 3, PARTS, 2, WIDTH))
        for permutation in PERMUTATIONS:
            table = batch_integrals(basis, batch, permutation, _correlations(pieces, batch), -1, 1).table
            for (i, j), a in product(batch, range(3)):
                bra, ket = pieces[i], pieces[j]
                if weight := spin_weights(bra.sector.spin, ket.sector.spin, permutation)[0]:
                    raised = table._replace(radial_zero=table.radial_zero + int(radii[a]))
                    dd.add_multiple(
                        sums[i, permutation[a]], weight, 0.0, _on_ket(raised, bra, permutation, ket)
                    )
                    if i != j:
                        dd.add_multiple(sums[j, a], weight, 0.0, _on_bra(raised, bra, permutation, ket))
        return sums

    sums = _sum_over_batches(basis, batch_sums, team)
    return np.array([[-2 * _residual(parts, hamiltonian, states) for parts in sector] for sector in sums])
