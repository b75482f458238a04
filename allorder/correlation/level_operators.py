"""Elements that carry small corrections of a level to all orders in the interaction. Each task returns `orders`.

The recoil's two-electron part is (1/M) Σ (p₁·p₂ − D₁·p₂ − p₁·D₂), with D = (Zα/2r)(α + r̂ r̂·α) (Shabaev, Theor. Math.
Phys. 63, 588 (1985)). The loops and the nuclear size act near the nucleus, so they follow the density there. It is
measured by exp(−r) in units of ħ/mc, on the states of one κ.
"""

import math
from itertools import product

import numpy as np

from allorder.correlation.basis import LaguerreBasis, densities
from allorder.correlation.determinants import Excitations
from allorder.correlation.operators import Product, Reduced
from allorder.correlation.solver import Solution
from allorder.correlation.tasks import Subject, Truncation, level_of, model_of
from allorder.numerics.angular import Component, orbital_l, radial_matrix
from allorder.numerics.arrays import Real

__all__: list[str] = []

_ALPHA, _TENSOR = Component(0, vector=True), Component(2, vector=True)
_S = -1  # κ
_RESIDUAL = 1e-7


def _recoil_vectors(basis: LaguerreBasis) -> tuple[Reduced, Reduced]:
    """−ip and −iD. The momentum comes from the Dirac equation, as 2c p = {α, h − V} with the rest energy in h."""
    r, weights, c = basis.exact_grid.r, basis.exact_grid.weights, basis.model.c
    potential = basis.model.nuclear(r) + basis.model.screening(r)
    momentum, photon = {}, {}
    for (a, bra), (b, ket) in product(basis.positive.items(), repeat=2):
        if radial_matrix(a, 1, _ALPHA, b) or radial_matrix(a, 1, _TENSOR, b):
            alpha, tensor = (densities(bra.exact, a, 1, T, b, ket.exact) for T in (_ALPHA, _TENSOR))
            energies = c**2 + np.add.outer(bra.energies, ket.energies) / 2
            momentum[a, b] = (energies * (alpha @ weights) - alpha @ (weights * potential)) / c
            photon[a, b] = (4 * alpha - math.sqrt(10) * tensor) @ (weights / r) / (6 * c)
    return momentum, photon


def mass_polarisation(basis: LaguerreBasis, solution: Solution) -> Real:
    """In units of (m/M)(Zα)² mc². The sign undoes the two factors −i."""
    momentum, photon = _recoil_vectors(basis)
    both = {key: momentum[key] - photon[key] for key in momentum}
    return solution.two_electron(Product(1, photon)) - solution.two_electron(Product(1, both))


def _contact(basis: LaguerreBasis, kappa: int, coupling: float) -> Real:
    values, grid = basis.positive[kappa].exact, basis.exact_grid
    return np.einsum("iar,ibr,r->ab", values, values, grid.weights * np.exp(-grid.r / coupling))


def elements(subject: Subject, truncation: Truncation) -> dict[str, Real]:
    """`orders` is [element, order], of the outer electron with all others.

    The elements are the mass polarisation in units of (m/M) mc², the density of the s states, and that of a valence
    electron's other κ. A density is over that of one electron without screening: of the valence state, or else of 1s.
    """
    model, coupling = model_of(subject.binding, subject.valence_l), subject.binding.coupling
    basis, bare = (
        LaguerreBasis(each, truncation.size, truncation.highest_l)
        for each in (model, model._replace(screening=np.zeros_like))
    )
    configuration = subject.configuration
    n, own, _ = configuration.outer[0]
    operators = []
    for kappa, place in ({_S: 0} | {own: n - 1 - orbital_l(own)}).items():
        unit = _contact(bare, kappa, coupling)[place, place] / math.sqrt(2 * abs(kappa))
        operators.append({(kappa, kappa): _contact(basis, kappa, coupling) / unit})
    excitations = Excitations(*truncation.excitations) if truncation.excitations else None
    total = np.zeros((3, 4))
    for orbitals, weight in ((configuration.orbitals, 1), (configuration.core, -1)):
        if orbitals:
            solution = Solution(basis, level_of(orbitals), excitations, retarded=False, residual=_RESIDUAL)
            total[0] += weight * coupling**2 * mass_polarisation(basis, solution)
            total[1 : 1 + len(operators)] += [weight * solution.one_electron(0, each) for each in operators]
    total[1, 0] -= len(configuration.outer) - 1  # In 1s², the other electron stays behind.
    return {"orders": total}
