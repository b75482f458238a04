"""The parts of the complete g51 and g60 in floating point, for 1s² ns at Z = 1. Atomic units.

Where `nrqed.expansion.contact` differentiates closed forms, this solves for each spin's orbitals at a finite field,
in a Legendre basis, and takes differences. The repulsion perturbs the orbitals, and δ³(r) is then averaged.
"""

import math
from functools import cache
from itertools import combinations, permutations

import numpy as np
from numpy.typing import NDArray

from nrqed.second_routes.orbitals import BoxedAtom

__all__: list[str] = []

_FIELD_STEP = 1e-4


def _contact_energies(n: int, field: float) -> NDArray:
    """⟨Σ δ³(rₐ)⟩ at orders 0 and 1 of the repulsion, and ⟨Σ δ³(r_ab)⟩, in the field of Hegstrom's operator."""
    electrons = ((0, 1), (0, -1), (n - 1, 1))  # (level, sign of the spin)
    atoms = {s: BoxedAtom(n, mass=1 + 8 * field * s / 3, charge=1 - 2 * field * s / 3) for s in (1, -1)}
    u = {(level, s): atoms[s].states[level] for level, s in electrons}
    grid = atoms[1]

    def strength(level: int, s: int) -> float:
        return (1 - 2 * field * s) * atoms[s].at_origin[level] / (4 * math.pi)

    zeroth = sum(strength(level, s) * atoms[s].at_origin[level] for level, s in electrons)
    first = 0.0
    for a, b in permutations(electrons, 2):
        source = grid.potential(u[b] ** 2) * u[a] - (a[1] == b[1]) * grid.potential(u[a] * u[b]) * u[b]
        change = atoms[a[1]].response(a[0], (1 - 2 * field * (a[1] + b[1]) / 3) * source)
        first += 2 * strength(*a) * (atoms[a[1]].at_origin @ change)
    pairs = sum(u[a] ** 2 * u[b] ** 2 for a, b in combinations(electrons, 2) if a[1] != b[1])
    return np.array([zeroth, first, grid.weights @ (pairs / grid.r**2) / (4 * math.pi)])


@cache
def contact_shifts(n: int = 2) -> tuple[float, float, float]:
    """The factor of one electron, which is 4, and then d₁ and e₁."""
    zeroth, first, pairs = (_contact_energies(n, _FIELD_STEP) - _contact_energies(n, -_FIELD_STEP)) / (
        2 * _FIELD_STEP
    )
    return n**3 * math.pi * zeroth, first / zeroth, -pairs / zeroth


@cache
def degeneracy_logarithm(n: int = 2) -> float:
    """The share of g51 from ns and np: (4/3π) times the product w Δ B in ⟨ns| r (H − E)³ r |ns⟩."""
    atom = BoxedAtom(n)
    core, s, p = atom.states[0], atom.states[n - 1], BoxedAtom(n, l=1).states[n - 2]
    direct, exchange = 2 * atom.potential(core**2), atom.potential(core * s)
    splitting = atom.weights @ (direct * (p**2 - s**2) + exchange * core * s)
    fine_structure = 3 / 4 * atom.weights @ (p**2 / atom.r**3)
    dipole = (atom.weights @ (s * p * atom.r)) ** 2 / 3

    # In the basis pₓ, p_y, p_z times spin, where (L_k)_ij = −i ε_kij.
    orbit = -1j * np.cross(np.eye(3)[:, None], np.eye(3))
    pauli = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
    upper = (2 * np.eye(6) + sum(map(np.kron, orbit, pauli))) / 3
    zeeman = np.kron(orbit[2], np.eye(2)) + np.kron(np.eye(3), pauli[2]) - np.eye(6)
    product = np.sum([a @ b @ c for a, b, c in permutations([np.eye(6), upper, zeeman])], axis=0)
    return 4 / (3 * math.pi) * dipole * splitting * fine_structure * product.diagonal()[::2].sum().real
