"""Recoil between the electrons of 1s² 2s in the Breit approximation, through first order in their interaction.

In units of m/M, the operator is

    H_M = ½ Σ_ik [Π_i·Π_k − Π_i·D_k(0) − D_i(0)·Π_k] = Σ_i h_i + Σ_(i<k) w_ik,

and δg is the slope of ⟨H_M⟩ in the field b (Shabaev, Phys. Rev. A 64, 052104 (2001)). The orbitals are those of a
potential that holds U, so the perturbation is the Coulomb and Breit interaction I less U. With occupied i and j,

    zeroth order = Σ_i ⟨i|h|i⟩,
    first order  = 2 Σ_i Σ_(m≠i) ⟨i|h|m⟩ [Σ_j ⟨mj|I|ij⟩_A − ⟨m|U|i⟩]/(ε_i − ε_m)
                 + Σ_(i<j) Σ_mn ⟨ij|w|mn⟩_A ⟨mn|I|ij⟩_A/(ε_i + ε_j − ε_m − ε_n).

w changes the parity of both electrons. So it has no zeroth order, and m and n of the last sum are odd and empty.
"""

from functools import cache
from itertools import combinations, product

import numpy as np

from allorder.contributions.recoil_operator import RecoilMomentum
from allorder.numerics.arrays import Real
from allorder.orbitals.breit import BreitVertex, StaticInteraction, antisymmetrised
from allorder.orbitals.finite_basis import (
    CORE,
    EXCITED,
    NEGATIVE,
    VALENCE,
    FiniteBasis,
    Orbitals,
    matrix_in_field,
)
from allorder.orbitals.screened_atom import ScreenedAtom
from allorder.orbitals.sectors import ProjectionSector, sector

__all__: list[str] = []

_OCCUPIED = ((0.5, CORE), (-0.5, CORE), (0.5, VALENCE))


class BreitRecoil:
    """The matrices of H_M and of U in a basis. An array's first axis holds the value and its slope in b."""

    def __init__(self, basis: FiniteBasis, repulsion: StaticInteraction) -> None:
        self.basis, self.grid, self.repulsion = basis, basis.grid, repulsion
        self.occupied = [basis.orbitals(mu, 0).only(group) for mu, group in _OCCUPIED]
        self.w = cache(self._w)

    def _momenta(self, rows: ProjectionSector, ket: Orbitals) -> tuple[Real, Real]:
        """The parts in a sector of i(Π − D) and −iD on the orbitals."""
        vertex = RecoilMomentum(self.grid, self.basis.binding.coupling, rows, ket.sector)
        photon = vertex.photon(ket.states)
        whole = vertex.momentum(ket.states) + photon
        whole[1] += vertex.vector_potential(ket.states[0])
        return whole, photon

    def h(self, bra: Orbitals, ket: Orbitals) -> Real:
        """h = ½ [(Π − D)² − D²]."""
        total = np.zeros((2, len(bra), len(ket)))
        for q in (-1, 0, 1):
            rows = sector(ket.sector.mu + q, 1 - ket.sector.parity, self.basis.highest_l + 1)
            for sign, left, right in zip(
                (1, -1), self._momenta(rows, bra), self._momenta(rows, ket), strict=True
            ):
                total += sign * matrix_in_field(self.grid, left, right) / 2
        return total

    def _w(self, bra: Orbitals, ket: Orbitals) -> BreitVertex:
        """w = (Π − D)₁·(Π − D)₂ − D₁·D₂."""
        elements = [matrix_in_field(self.grid, bra.states, acted) for acted in self._momenta(bra.sector, ket)]
        return BreitVertex(np.stack(elements, axis=-1), np.array([1.0, -1.0]))

    def U(self, bra: Orbitals, ket: Orbitals) -> Real:
        binding = self.basis.binding
        screening = binding.screening(self.grid.r) if isinstance(binding, ScreenedAtom) else 0.0
        return matrix_in_field(self.grid, bra.states, screening * ket.states)

    def zeroth_order(self) -> float:
        return sum(self.h(i, i)[1].item() for i in self.occupied)

    def one_excited(self, *, negative: bool) -> float:
        """The first line of the first order, with m of negative energy, or of positive."""
        total = 0.0
        for i in self.occupied:
            groups = {NEGATIVE} if negative else {CORE, VALENCE, EXCITED} - {i.groups.item()}
            m = self.basis.orbitals(i.sector.mu, 0).only(*groups)
            field = sum(antisymmetrised(self.repulsion, m, j, i, j) for j in self.occupied if j is not i)
            left, right = self.h(m, i)[..., 0], np.reshape(field, (2, -1)) - self.U(m, i)[..., 0]
            gaps = i.energies - m.energies
            moved = (m.hamiltonian[1] - i.hamiltonian[1] * np.eye(len(m))) @ (right[0] / gaps)
            total += 2 * np.sum((left[1] * right[0] + left[0] * (right[1] + moved)) / gaps)
        return total

    def two_excited(self) -> float:
        """The second line of the first order."""
        odd = [self.basis.orbitals(*key).only(EXCITED) for key in self.basis.sectors(parity=1)]
        total = 0.0
        for (i, j), m, n in product(combinations(self.occupied, 2), odd, odd):
            if m.sector.mu + n.sector.mu == i.sector.mu + j.sector.mu:
                left, right = (antisymmetrised(W, m, n, i, j)[..., 0, 0] for W in (self.w, self.repulsion))
                gaps = i.energies + j.energies - m.energies[:, None] - n.energies
                pair = right[0] / gaps
                moved = m.hamiltonian[1] @ pair + pair @ n.hamiltonian[1]
                moved -= (i.hamiltonian[1] + j.hamiltonian[1]) * pair
                total += np.sum((left[1] * right[0] + left[0] * (right[1] + moved)) / gaps)
        return total
