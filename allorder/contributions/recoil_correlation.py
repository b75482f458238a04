"""Recoil of 1s² 2s in the Breit approximation to all orders in the interaction, by configuration interaction.

The determinants are all those of even parity and M = ½ that the basis's positive energies, in the field b, can form.
With primes for slopes in b, and the ground state Ψ of H,

    δg = ⟨Ψ|H_M′|Ψ⟩ + 2 ⟨Ψ|H_M (E − H)⁻¹ H′|Ψ⟩,

where the resolvent leaves out Ψ. Among three electrons, a one-electron operator Σ_i u_i is Σ_(i<k) (u_i + u_k)/2. So
both operators are stored as matrices between pairs of orbitals.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import LinearOperator, cg, lobpcg

from allorder.contributions.recoil_breit import BreitRecoil
from allorder.numerics.arrays import Index, Real
from allorder.orbitals.breit import StaticInteraction, antisymmetrised
from allorder.orbitals.finite_basis import CORE, EXCITED, VALENCE, Orbitals
from nrqed.errors import NumericalError

__all__: list[str] = []

_RESIDUAL = 1e-9  # of the two iterations, in units of (Zα)²
_ITERATIONS = 400
_LOWEST_EXCITATION = 0.1  # in units of (Zα)², for the preconditioner

OneElectron = Callable[[Orbitals, Orbitals], Real]


class _Pairs(NamedTuple):
    """The pairs of one projection and parity. `split` takes a state to its amplitudes [pair, third electron]."""

    blocks: list[tuple[Orbitals, Orbitals]]
    split: csr_array


def _distinct(p: Orbitals, q: Orbitals) -> Index:
    """The places in a flattened [p, q] of the pairs that count."""
    everything = np.ones((len(p), len(q)))
    return np.flatnonzero(np.triu(everything, 1) if p is q else everything)


class Configurations:
    """The determinants of even parity and M = ½, from one set of orbitals for each sector."""

    def __init__(self, sets: list[Orbitals]) -> None:
        sizes = [len(orbitals) for orbitals in sets]
        starts = dict(zip(sets, np.cumsum([0, *sizes]), strict=False))
        mu = np.repeat([orbitals.sector.mu for orbitals in sets], sizes)
        parity = np.repeat([orbitals.sector.parity for orbitals in sets], sizes)
        i, j = np.triu_indices(len(mu), 1)
        completes = ((mu[i] + mu[j])[:, None] + mu == 0.5) & ((parity[i] ^ parity[j])[:, None] == parity)
        chosen, k = np.nonzero(completes & (j[:, None] < np.arange(len(mu))))
        i, j = i[chosen], j[chosen]
        energies = np.concatenate([orbitals.energies for orbitals in sets])
        self.energies = energies[i] + energies[j] + energies[k]

        # The three ways to take a pair from each determinant.
        pair = np.concatenate([i, i, j]) * len(mu) + np.concatenate([j, k, k])
        third, sign = np.concatenate([k, j, i]), np.repeat([1.0, -1.0, 1.0], len(i))
        determinant = np.tile(np.arange(len(i)), 3)
        blocks: dict[tuple[float, int], dict[tuple[Orbitals, Orbitals], Index]] = defaultdict(dict)
        for p, q in combinations_with_replacement(sets, 2):
            first, second = np.divmod(_distinct(p, q), len(q))
            labels = (starts[p] + first) * len(mu) + starts[q] + second
            if np.isin(labels, pair).any():
                blocks[p.sector.mu + q.sector.mu, (p.sector.parity + q.sector.parity) % 2][p, q] = labels
        self._pairs = []
        for block in blocks.values():
            labels = np.concatenate(list(block.values()))
            places = np.full(len(mu) ** 2, -1)
            places[labels] = np.arange(len(labels))
            found = places[pair] >= 0
            thirds, column = np.unique(third[found], return_inverse=True)
            entries = sign[found], (places[pair[found]] * len(thirds) + column, determinant[found])
            self._pairs.append(_Pairs(list(block), csr_array(entries, (len(labels) * len(thirds), len(i)))))

    def operator(self, one: OneElectron, two: StaticInteraction) -> Callable[[Real, int], Real]:
        """Σ_i one_i + Σ_(i<k) two_ik, as a function of a state and of 0 for its value or 1 for its slope."""
        remembered = cache(one)
        matrices = [_pair_matrix(remembered, two, pairs.blocks) for pairs in self._pairs]

        def apply(state: Real, order: int) -> Real:
            result = np.zeros(state.size)
            for (_, split), matrix in zip(self._pairs, matrices, strict=True):
                amplitudes = (split @ state.ravel()).reshape(matrix.shape[1], -1)
                result += (matrix[order] @ amplitudes).ravel() @ split
            return result

        return apply


def _pair_matrix(one: OneElectron, two: StaticInteraction, blocks: list[tuple[Orbitals, Orbitals]]) -> Real:
    """⟨pq|two + (one₁ + one₂)/2|rs⟩_A, as [2, pair, pair]."""

    def shared(p: Orbitals, q: Orbitals, r: Orbitals, s: Orbitals) -> Real:
        result = np.zeros((2, len(p), len(q), len(r), len(s)))
        if q is s:
            result[:, :, range(len(q)), :, range(len(q))] += one(p, r) / 2
        if p is r:
            result[:, range(len(p)), :, range(len(p))] += one(q, s) / 2
        return result

    edges = np.cumsum([0, *(len(_distinct(*block)) for block in blocks)])
    matrix = np.zeros((2, edges[-1], edges[-1]))
    for a, b in combinations_with_replacement(range(len(blocks)), 2):
        (p, q), (r, s) = blocks[a], blocks[b]
        elements = antisymmetrised(two, p, q, r, s) + shared(p, q, r, s) - shared(p, q, s, r).swapaxes(3, 4)
        block = elements.reshape(2, len(p) * len(q), -1)[:, _distinct(p, q)[:, None], _distinct(r, s)]
        rows, columns = slice(*edges[a : a + 2]), slice(*edges[b : b + 2])
        matrix[:, rows, columns], matrix[:, columns, rows] = block, block.swapaxes(1, 2)
    return matrix


class Correlated(NamedTuple):
    """⟨H⟩ and ⟨H_M⟩, each as its value and its slope in b: the binding energy, g, the mass shift and δg."""

    energy: Real
    recoil: Real


def correlated(ion: BreitRecoil) -> Correlated:
    basis, unit = ion.basis, ion.basis.binding.coupling**2
    sectors = [*basis.sectors(parity=0), *basis.sectors(parity=1)]
    space = Configurations([basis.orbitals(*key).only(CORE, VALENCE, EXCITED) for key in sectors])
    H = space.operator(lambda p, r: (p.hamiltonian if p is r else 0) - ion.U(p, r), ion.repulsion)
    H_M = space.operator(ion.h, ion.w)

    excitations = (space.energies - space.energies.min()) / unit
    preconditioner = diags_array(1 / (excitations + _LOWEST_EXCITATION))
    _, vectors = lobpcg(
        lambda state: H(state, 0)[:, None] / unit,
        1.0 * (excitations == 0)[:, None],
        M=preconditioner,
        largest=False,
        tol=_RESIDUAL,
        maxiter=_ITERATIONS,
    )
    psi = vectors[:, 0]
    energy, recoil = (np.array([psi @ operator(psi, order) for order in (0, 1)]) for operator in (H, H_M))

    def shifted(state: Real) -> Real:
        """H − E, with Ψ lifted from zero."""
        return (H(state, 0) - energy[0] * state) / unit + psi * (psi @ state)

    source = (H_M(psi, 0) - recoil[0] * psi) / unit
    response, failed = cg(
        LinearOperator(preconditioner.shape, shifted, dtype=float),
        source,
        rtol=_RESIDUAL,
        maxiter=_ITERATIONS,
        M=preconditioner,
    )
    if failed or np.linalg.norm(shifted(psi) - psi) > 10 * _RESIDUAL:
        raise NumericalError("the configuration interaction for the recoil correction did not converge")
    recoil[1] -= 2 * response @ (H(psi, 1) - energy[1] * psi)
    return Correlated(energy, recoil)
