"""The nonrelativistic limit, against the exact series in 1/Z."""

import math

import numpy as np
import pytest

from allorder import Atom
from allorder.contributions.leading_order import through_first_order
from allorder.orbitals.screened_atom import in_potential
from nrqed.expansion.closed_forms import C1, Q0, Q1


@pytest.mark.parametrize("seed", range(3))
def test_a_constant_charge_gives_the_series_about_the_screened_z(seed):
    """With U = N/r the orbitals are those of Z − N, and −U moves the charge back to first order."""
    generator = np.random.default_rng(seed)
    Z, N = generator.uniform(4, 90), seed * generator.random()
    z, found = Z - N, through_first_order(in_potential(Atom(Z), (lambda r: N) if N else "coulomb"))
    assert found.q == pytest.approx(Q0 * (z**2 + 2 * N * z) + Q1 * z, rel=1e-8, abs=0)
    assert found.g_breit == pytest.approx(-(z**2 + 2 * N * z) / 6 + 940 / 2187 * z, rel=1e-8, abs=0)
    assert found.delta == pytest.approx(z**2 * (z + 3 * N + C1) / (8 * math.pi), rel=1e-7, abs=0)
    assert found.splitting == pytest.approx(0, abs=1e-6)
    # 2 [F⁰(1s, 2p) − F⁰(1s, 2s)] + G⁰(1s, 2s)
    assert found.own_splitting == pytest.approx(z * (2 * (59 / 243 - 17 / 81) + 16 / 729), abs=1e-6)
