"""The small models behind Table III, against closed forms and published one-electron values."""

import math

import pytest
from uncertainties import ufloat

from fits import scaling
from nrqed.constants import ALPHA
from nrqed.nuclear_size import estimated_radius, size_exponent


def test_the_one_electron_series_gives_back_the_correction_that_it_scales():
    Z, (q0, a41, a40, a50) = 7, (1 / 24, 3.5, -10.7, 23.3)
    x, log = Z * ALPHA, -2 * math.log(Z * ALPHA)
    g_se = ALPHA / math.pi * (1 + q0 * x**2 + x**4 / 8 * (a41 * log + a40 + x * a50))
    g = scaling.one_electron_series(q0, a41, a40, a50)
    series = g["g30"] + x**2 * (g["g51"] * log + g["g50"]) + x**3 * g["g60"]
    assert scaling.scaled_one_electron(Z, g_se, alpha=ALPHA) == pytest.approx(series, abs=1e-12)


def test_the_energy_fit_finds_a_known_series():
    charges = range(3, 15)
    energies = [ufloat(-9 / 8 * Z**2 + 1.02 * Z - 0.41 - 0.02 / Z, 1e-9) for Z in charges]
    found = scaling.fit_energy(charges, energies).coefficients
    assert [found["e1"].n, found["e2"].n] == pytest.approx([1.02, -0.41], abs=1e-5)


@pytest.mark.parametrize("Z", [3, 15, 60])
def test_the_truncated_series_covers_a_function_with_a_pole_at_one(Z):
    """Z³/(Z − 1) = Z² + Z + 1 + 1/Z + 1/Z² + …"""
    q = scaling.q_from_series(Z, 1, 1, 1, 1, 1)
    assert 0.4 < (Z**3 / (Z - 1) - q.n) / q.s < 1


def test_the_contact_rule_has_the_papers_relative_uncertainty():
    """Table III of Phys. Rev. A 102, 022815 (2020) has 0.158(40): a quarter, and the sign of c1."""
    ratio = scaling.contact_screening(92, -2.6557)
    assert (ratio.n, ratio.s) == pytest.approx((-0.028866, 0.028866 * 40 / 158), abs=1e-4)


def test_the_rules_for_a_nucleus():
    """²⁰⁸Pb measures 5.5012 fm, and ⁴⁰Ar 3.4274 fm. At Zα = 3/5, γ is 4/5."""
    assert [estimated_radius(208), estimated_radius(40)] == pytest.approx([5.5012, 3.4274], abs=0.03)
    assert [size_exponent(0), size_exponent(0.6)] == pytest.approx([2, 1.6], abs=1e-15)
