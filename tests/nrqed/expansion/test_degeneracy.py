"""The logarithm of the 2s–2p degeneracy."""

import math
from dataclasses import dataclass

import numpy as np
import pytest
import sympy as sp

import allorder
from nrqed.constants import ALPHA
from nrqed.errors import InputError
from nrqed.expansion import degeneracy


def test_the_splitting_is_that_of_the_textbook_energies():
    """The first-order energies of 1s² 2p and 1s² 2s."""
    assert degeneracy.splitting() == sp.Rational(57397, 52488) - sp.Rational(5965, 5832)


def soft_photon_g(Z, w):
    """From the eigenstates of the 2p shell in a small field."""
    fine = Z**4 * ALPHA**2 / 32
    # The basis is (m, spin) = (1, ↑), (0, ↑), (−1, ↑), (1, ↓), (0, ↓), (−1, ↓).
    spin_orbit = np.diag([1.0, 0, -1, -1, 0, 1])
    spin_orbit[1, 3] = spin_orbit[3, 1] = spin_orbit[2, 4] = spin_orbit[4, 2] = math.sqrt(2)
    zeeman, field = np.diag([1.0, 0, -1, -1, -2, -3]), 1e-4 * fine
    energies = []
    for sign in (1, -1):
        levels, states = np.linalg.eigh(
            w * np.eye(6) + fine * (2 * np.eye(6) + spin_orbit) / 3 + sign * field * zeeman
        )
        energies.append((states[:3] ** 2).sum(axis=0) @ (-(levels**3) * np.log(abs(levels))))
    return 2 * ALPHA**3 / (3 * math.pi) * 9 / Z**2 * (energies[0] - energies[1]) / field


def slope(Z, w):
    step = 1e-5 * Z**4 * ALPHA**2 / 32
    return (soft_photon_g(Z, w + step) - soft_photon_g(Z, w - step)) / (2 * step)


@pytest.mark.parametrize("Z", [5, 14, 60])
def test_the_closed_form_is_the_trace_of_a_matrix_function(Z):
    w = float(degeneracy.splitting()) * Z
    expected = soft_photon_g(Z, w) - soft_photon_g(Z, 0) - w * slope(Z, 0)
    assert degeneracy.beyond_first_order(Z) == pytest.approx(expected, rel=1e-3, abs=0)


@pytest.mark.parametrize(("Z", "lift"), [(14, 0.02), (60, 0.05), (92, 0.3)])
def test_the_finite_size_term_is_the_change_of_its_slope(Z, lift):
    level_shift = lift * Z**4 * ALPHA**2 / 32
    expected = 64 / 729 * Z * (slope(Z, -level_shift) - slope(Z, 0))
    assert degeneracy.finite_size_term(Z, level_shift) == pytest.approx(expected, rel=5e-3, abs=0)


@pytest.mark.parametrize("Z", [2, 101, math.nan])
def test_the_range_of_z(Z):
    with pytest.raises(InputError, match="3 to 100"):
        degeneracy.beyond_first_order(Z)


@dataclass(frozen=True)
class Well:
    """V = −Z/r − depth Z² exp(−2Zr), in atomic units. It lifts 2p above 2s by 2 depth Z²/243."""

    coupling: float
    depth: float
    alpha: float = ALPHA

    @property
    def outer_coupling(self):
        return self.coupling

    def potential(self, r):
        return -self.coupling / r - self.depth * self.coupling**2 * np.exp(-2 * self.coupling * r)

    def source(self, q):
        return -self.coupling - 4 * self.depth * self.coupling**3 * (q / (q**2 + 4 * self.coupling**2)) ** 2

    def breaks(self):
        return ()


@pytest.mark.slow
def test_the_engine_shows_it_when_a_well_lifts_the_degeneracy():
    """All else in g_se is a smooth function of the depth."""
    Z = 8
    splittings = np.array([0, 0.5, 1, 2, 3.5, 5.5, 8, 11, 15]) * Z**4 * ALPHA**2 / 32
    depths = splittings * 243 / (2 * Z**2)
    g_se = np.array(
        [allorder.hydrogenic(Well(Z * ALPHA, d), "2s", precision="high").values["g_se"].n for d in depths]
    )
    model = [1e9 * degeneracy.nonlinear_part(Z, w) if w else 0 for w in splittings]
    design = np.column_stack([model, np.vander(depths / depths[-1], 5)])
    amplitude = np.linalg.lstsq(design, 1e9 * (g_se - g_se[0]))[0][0]
    print(f"amplitude {amplitude:.3f}")
    assert amplitude == pytest.approx(1, abs=0.02)
