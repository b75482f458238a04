"""Expectation values in the states of a sequence of bases, one in each vector lane. Atomic units.

The Fermi element of a one-electron operator is ⟨O⟩_F = ⟨Σ_a σz(a) O_a⟩ in the state with M_S = ½. Drachman's
identity (J. Phys. B 14, 2733 (1981)) holds for each spin component. After an integration by parts it reads

    ⟨δ³(r_a)⟩_regularised = ⟨δ³(r_a)⟩ − ⟨ψ| r_a⁻¹ (H − E) |ψ⟩/π,

whose last term vanishes for the exact state and removes the leading error of an approximate one.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.basis import PERMUTATIONS, Basis, Sector, permuted, spin_weights
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.eigenstates import States
from nrqed.hylleraas.integrals import PAIR_ZERO, Codes, Integrals, Table, codes
from nrqed.hylleraas.lanes import WIDTH, splat
from nrqed.hylleraas.matrices import degree_of, pair_costs
from nrqed.hylleraas.operators import IDENTITY, KINETIC, NUCLEAR, PARTS, Hamiltonian, Terms, images
from nrqed.hylleraas.tasks import Team
from nrqed.jit import kernel

__all__: list[str] = []

# The sums that a pair of sectors adds to, each for every part of H: without spin; with σz(a); with Σσz(a)/r_a on
# the bra; and with Σσz(a) 4πδ³(r_a), for the identity alone.
_PLAIN, _SPIN, _OVER_RADIUS, _CONTACT, _KINDS = 0, 1, 4, 5, 6


class Expectations(NamedTuple):
    """One entry for each lane."""

    kinetic: Floats
    potential: Floats
    spin: Floats  # ⟨1⟩_F, which is 1
    delta: Floats
    delta_direct: Floats
    q3: Floats


class _Piece(NamedTuple):
    """A sector's share of the states: its monomials and coefficients, and what the parts of H make of them."""

    sector: Sector
    vectors: Floats
    images: Integers
    terms: Terms


@kernel()
def _contract(table: Table, bra: Codes, vectors: Floats, ket: Codes) -> Floats:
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


def _at_nucleus(monomials: Integers, vectors: Floats, a: int) -> tuple[Codes, Floats]:
    """The polynomial at r_a = 0, where r_ab becomes r_b."""
    b, c = (a + 1) % 3, (a + 2) % 3
    survives = monomials[:, a] == 0
    collapsed = monomials[survives]
    collapsed[:, [b, c]] += collapsed[:, [3 + c, 3 + b]]
    collapsed[:, [3 + b, 3 + c]] = 0
    radial, pair = codes(collapsed)
    _, distinct, groups = np.unique((radial << 32) + pair, return_index=True, return_inverse=True)
    return Codes(radial[distinct], pair[distinct]), _merge(vectors[survives], groups, len(distinct))


def _contact(table: Table, left: Integers, vectors: Floats, ket: _Piece, a: int) -> Floats:
    """The overlap of the two polynomials at r_a = 0, with electron a as a spectator in the integrals."""
    right, right_vectors = _at_nucleus(ket.sector.monomials, ket.vectors, a)
    overlaps = _contract(table, *_at_nucleus(left, vectors, a), right)
    identity = Terms(np.array([IDENTITY]), np.arange(len(overlaps))[:, None], np.ones((len(overlaps), 1)))
    return _sum_parts(overlaps, identity, right_vectors)


def _pair_sums(bra: _Piece, ket: _Piece) -> Floats:
    """What ⟨bra|…|ket⟩ and ⟨ket|…|bra⟩ add to each kind of sum."""
    sums = np.zeros((_KINDS, PARTS, 2, WIDTH))
    both = 1 if bra is ket else 2
    right, right_images = codes(ket.sector.monomials), codes(ket.images)
    for permutation in PERMUTATIONS:
        weight, spins = spin_weights(bra.sector.spin, ket.sector.spin, permutation)
        monomials = permuted(bra.sector.monomials, permutation)
        left, left_images = codes(monomials), codes(permuted(bra.images, permutation))
        exponents = bra.sector.exponents[list(permutation)] + ket.sector.exponents
        products = [(left.pair, right_images.pair), (left_images.pair, right.pair)]
        for axis in np.eye(6, dtype=np.int64)[3:]:
            products.append((codes(monomials * axis).pair, codes(ket.sector.monomials * axis).pair))
        integrals = Integrals(exponents, products, degree_of(bra.sector) + degree_of(ket.sector), lowest=-2)

        parts = _sum_parts(
            _contract(integrals.table, left, bra.vectors, right_images), ket.terms, ket.vectors
        )
        dd.add_multiple(sums[_PLAIN], both * weight, 0.0, parts)
        for a in np.flatnonzero(spins):
            dd.add_multiple(sums[_SPIN + a], both * spins[a], 0.0, parts)
            # The spectator's integral is 2/α³.
            factor = dd.split(Fraction(exponents[a]) ** 3 * Fraction(both * spins[a] / 2))
            dd.add_multiple(
                sums[_CONTACT], *factor, _contact(integrals.table, monomials, bra.vectors, ket, a)
            )

        table = integrals.over_radii(spins)
        parts = _sum_parts(_contract(table, left, bra.vectors, right_images), ket.terms, ket.vectors)
        dd.add_multiple(sums[_OVER_RADIUS], 1.0, 0.0, parts)
        if bra is not ket:
            # r⁻¹H is not Hermitian. The permutation also relabels the parts, but H sums over their labels.
            parts = _sum_parts(_contract(table, right, ket.vectors, left_images), bra.terms, bra.vectors)
            dd.add_multiple(sums[_OVER_RADIUS], 1.0, 0.0, parts)
    return sums


def _pieces(basis: Basis, states: States) -> list[_Piece]:
    pieces = []
    for sector, positions in zip(basis.sectors, basis.positions, strict=True):
        vectors, image = dd.aligned_zeros(len(positions), 2, WIDTH), images(sector)
        vectors[:] = states.vectors[positions]
        pieces.append(_Piece(sector, vectors, image.monomials, image.terms))
    return pieces


def _sum_over_pairs(basis: Basis, function: Callable[[tuple[int, int]], Floats], team: Team) -> Floats:
    total, *others = team.run("properties", function, basis.pairs(), pair_costs(basis))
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
    """⟨T⟩, ⟨V⟩, ⟨Σδ³(r_a)⟩_F, and ⟨ΣQ_a⟩_F with Q_a = (−p_a²/2 + Z/r_a − Σ_{b≠a} 1/r_ab)/3."""
    pieces = _pieces(basis, states)
    sums = _sum_over_pairs(basis, lambda pair: _pair_sums(pieces[pair[0]], pieces[pair[1]]), team)
    plain, spin, weights = sums[_PLAIN], sums[_SPIN : _SPIN + 3], hamiltonian.weights(0.0)
    own = np.hstack([np.zeros((3, 1)), np.eye(3), np.eye(3), 1 - np.eye(3)])  # the parts with electron a
    direct = sums[_CONTACT, IDENTITY, 0] / (4 * np.pi)
    values = Expectations(
        kinetic=_combination(weights[KINETIC:NUCLEAR], plain[KINETIC:NUCLEAR]),
        potential=_combination(weights[NUCLEAR:], plain[NUCLEAR:]),
        spin=_combination(np.ones(3), spin[:, IDENTITY]),
        delta=direct - _residual(sums[_OVER_RADIUS], hamiltonian, states) / np.pi,
        delta_direct=direct,
        q3=-_combination(own * weights, spin) / 3,
    )
    return Expectations(*(value / plain[IDENTITY, 0] for value in values))


def energy_gradient(basis: Basis, hamiltonian: Hamiltonian, states: States, team: Team) -> Floats:
    """∂E/∂α[sector, electron, lane] = −2⟨r_a ψ_sector|H − E|ψ⟩, for normalised states."""
    pieces = _pieces(basis, states)

    def pair_sums(pair: tuple[int, int]) -> Floats:
        sums = np.zeros((len(pieces), 3, PARTS, 2, WIDTH))
        bra, ket = pieces[pair[0]], pieces[pair[1]]
        right, right_images = codes(ket.sector.monomials), codes(ket.images)
        for permutation in PERMUTATIONS:
            weight, _ = spin_weights(bra.sector.spin, ket.sector.spin, permutation)
            if not weight:
                continue
            left = codes(permuted(bra.sector.monomials, permutation))
            left_images = codes(permuted(bra.images, permutation))
            exponents = bra.sector.exponents[list(permutation)] + ket.sector.exponents
            products = [(left.pair, right_images.pair), (left_images.pair, right.pair)]
            table = Integrals(
                exponents, products, degree_of(bra.sector) + degree_of(ket.sector) + 1, -1
            ).table
            for a, step in enumerate(codes(np.eye(6, dtype=np.int64)[:3]).radial):
                raised = table._replace(radial_zero=table.radial_zero + int(step))
                parts = _sum_parts(_contract(raised, left, bra.vectors, right_images), ket.terms, ket.vectors)
                dd.add_multiple(sums[pair[0], permutation[a]], weight, 0.0, parts)
                if bra is not ket:
                    parts = _sum_parts(
                        _contract(raised, right, ket.vectors, left_images), bra.terms, bra.vectors
                    )
                    dd.add_multiple(sums[pair[1], a], weight, 0.0, parts)
        return sums

    sums = _sum_over_pairs(basis, pair_sums, team)
    return np.array([[-2 * _residual(parts, hamiltonian, states) for parts in sector] for sector in sums])
