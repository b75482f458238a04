"""The recoil correction to the g factor of one electron, to first order in m/M and to all orders in Zα.

In units of m/M, the level moves by (Shabaev, Phys. Rev. A 64, 052104 (2001))

    (i/2π) ∫ dω ⟨a|[Π − D(ω)] G(ε + ω) [Π − D(ω)]|a⟩,

and δg is the derivative of that in the field b, which a, ε, G and Π all hold. With K = Π − D(0), R = D(0) − D(ω)
and the projector Λ₋ on negative energies, the shift is the sum of

    low      = ½ ⟨Π² − Π·D(0) − D(0)·Π⟩,
    static   = ½ ⟨D(0)²⟩ − ⟨K Λ₋ K⟩,
    retarded = (i/2π) ∫ dω ⟨R G (2K + R)⟩.

The last two are of order (Zα)⁵, and are arranged so that no lower order has to cancel in a quadrature.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from allorder.contributions.recoil_operator import RecoilMomentum
from allorder.numerics.angular import orbital_l
from allorder.numerics.arrays import Real
from allorder.orbitals.dirac import DiracSolver
from allorder.orbitals.sectors import ProjectionSector, overlaps, radial_derivative, sector, zeeman

__all__: list[str] = []


class OneElectronRecoil:
    """Each method gives the derivative in b of its formula, or unless `in_field`, the formula itself.

    Lists run over the vectors' three components.
    """

    def __init__(self, solver: DiracSolver, n: int, kappa: int = -1, in_field: bool = True) -> None:
        self.solver, self.grid, self._in_field = solver, solver.grid, in_field
        self.energy, a = solver.bound_state(n, kappa)
        # Without the field the shift is a scalar, so only the change of a within its own κ counts.
        reference, l = ProjectionSector(0.5, (kappa,)), orbital_l(kappa)
        source = zeeman(self.grid, reference, a)
        self.g = float(overlaps(self.grid, a, source))
        # [order in b, row, node], as are those below
        self.a = np.array([a, solver.reduced_green(self.energy, kappa, source, a)])
        self.intermediate = [sector(0.5 + q, parity=(l + 1) % 2, highest_l=l + 1) for q in (-1, 0, 1)]
        self.kappas = sorted({kappa for rows in self.intermediate for kappa in rows.kappas})

        r, coupling = self.grid.r, solver.binding.coupling
        self.vertices = [RecoilMomentum(self.grid, coupling, bra, reference) for bra in self.intermediate]
        self.pi = [vertex.momentum(self.a) for vertex in self.vertices]
        for pi, vertex in zip(self.pi, self.vertices, strict=True):
            pi[1] += vertex.vector_potential(a)
        self.photon = [vertex.photon(self.a) for vertex in self.vertices]
        self.K = [pi + photon for pi, photon in zip(self.pi, self.photon, strict=True)]
        slope = (radial_derivative(self.grid, r * solver.potential) - solver.potential) / r
        self.force = [slope * vertex.direction(self.a) for vertex in self.vertices]  # i[Π, H] = ∇V
        self._pi_photon = self._product(self.pi, self.photon)

    def low(self) -> float:
        return self._product(self.pi, self.pi) / 2 + self._pi_photon

    def static(self, omega: complex) -> complex:
        """The integrand ⟨K G S⟩ + ⟨Π·D(0)⟩/ω of `static`, for a contour up through the gap below the bound states.

        S = −[Π, H]/ω − D(0) equals K at each pole of G. So the poles on the left give −⟨K Λ₋ K⟩, and the arc at
        infinity and the second term give ½ ⟨D(0)²⟩.
        """
        S = [photon - force / omega for photon, force in zip(self.photon, self.force, strict=True)]
        return self._chain(self.K, omega, S) - self._pi_photon / omega

    def retarded(self, omega: complex, branch: int = 1) -> complex:
        """The integrand of `retarded` at −ω, for the photon exp(iωr) of `branch` 1, or exp(−iωr) of −1.

        R vanishes at ω = 0, where the pole of a level of the same energy may lie.
        """
        R = [vertex.retardation(self.a, -1j * branch * omega) for vertex in self.vertices]
        return self._chain(R, -omega, [2 * K + change for K, change in zip(self.K, R, strict=True)])

    def _product(self, bras: list[Real], kets: list[Real]) -> float:
        """⟨bra|ket⟩."""
        products = np.sum(
            [overlaps(self.grid, bra, ket) for bra, ket in zip(bras, kets, strict=True)], axis=0
        )
        return float(np.fliplr(products).trace() if self._in_field else products[0, 0])

    def _chain(self, bras: Sequence[NDArray[Any]], omega: complex, kets: Sequence[NDArray[Any]]) -> complex:
        """⟨bra|G(ε + ω)|ket⟩, in which G changes by G (V_g − g) G."""
        resolvents = {kappa: self.solver.factorise(self.energy + omega, kappa) for kappa in self.kappas}
        total = 0j
        for rows, bra, ket in zip(self.intermediate, bras, kets, strict=True):
            left, right = (
                np.concatenate([resolvents[k](end[0, 2 * i : 2 * i + 2]) for i, k in enumerate(rows.kappas)])
                for end in (bra, ket)
            )
            if not self._in_field:
                total += complex(overlaps(self.grid, bra[0], right))
                continue
            total += complex(overlaps(self.grid, bra[1], right) + overlaps(self.grid, left, ket[1]))
            total += complex(overlaps(self.grid, left, zeeman(self.grid, rows, right) - self.g * right))
        return total
