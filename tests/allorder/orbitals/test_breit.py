"""The finite basis in a field, and the Coulomb and Breit interaction in it."""

import numpy as np
import pytest

from allorder import Atom
from allorder.orbitals.breit import CoulombBreit, antisymmetrised
from allorder.orbitals.dirac import coulomb_energy
from allorder.orbitals.finite_basis import CORE, VALENCE, FiniteBasis, Span, matrix_in_field

ATOM = Atom(10, alpha=3e-3)


@pytest.fixture(scope="module")
def basis():
    return FiniteBasis(ATOM, Span(14, 1, core=0.5))


@pytest.mark.parametrize(("n", "group"), [(1, CORE), (2, VALENCE)])
def test_the_basis_has_diracs_energies_and_g_factors(basis, n, group):
    W = coulomb_energy(ATOM.coupling, n, -1)
    energy, g = basis.orbitals(0.5, 0).only(group).hamiltonian.ravel()
    assert energy == pytest.approx(W, rel=1e-5, abs=0)
    assert g - 2 == pytest.approx(4 * W / 3, rel=1e-4, abs=0)


def test_the_orbitals_stay_orthonormal_in_the_field(basis):
    states = basis.orbitals(-0.5, 1).states
    overlap, slope = matrix_in_field(basis.grid, states, states)
    assert np.abs(overlap - np.eye(len(overlap))).max() < 1e-12
    assert np.abs(slope).max() < 1e-12 * np.abs(states[1]).max()


def test_the_interaction_of_the_core_has_its_known_expansion(basis):
    """In hartree, Z [5/8 + 0.480140 (Zα)²], of which the Breit interaction gives Z (Zα)²/4."""
    up, down = (basis.orbitals(mu, 0).only(CORE) for mu in (0.5, -0.5))
    energy = antisymmetrised(CoulombBreit(basis).vertex, up, down, up, down)[0].item()
    assert (energy / (ATOM.alpha * ATOM.coupling) - 5 / 8) / ATOM.coupling**2 == pytest.approx(
        0.48014, abs=5e-3
    )


@pytest.mark.parametrize("k", [1, 2, 3])
def test_a_longitudinal_current_has_no_breit_interaction(basis, k):
    """The current is ∇(f Y_k), with f = r^k exp(−ζr)."""
    interaction = CoulombBreit(basis)
    r, zeta = interaction.grid.r, 2 * ATOM.coupling
    f = r**k * np.exp(-zeta * r)
    lower = np.sqrt(k / (2 * k - 1)) * ((2 * k + 1) / r - zeta) * f * r**2
    upper = np.sqrt((k + 1) / (2 * k + 3)) * zeta * f * r**2
    kernel = interaction.kernel(k, electric=True)[1]
    longitudinal, other = (np.concatenate([0 * r, lower, sign * upper]) for sign in (1, -1))
    assert abs(longitudinal @ kernel @ longitudinal) < 1e-6 * abs(other @ kernel @ other)
