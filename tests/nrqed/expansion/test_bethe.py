"""The Bethe logarithms and a₄₀, against print, sums over a B-spline spectrum, and the all-order engine."""

import math

import pytest

import allorder
import fits
from nrqed import expansion
from nrqed.constants import ALPHA
from nrqed.errors import InputError
from nrqed.second_routes import pseudostates


@pytest.mark.parametrize(
    ("n", "ln_k0", "ln_k3", "a40"),
    [(1, 2.9841285, 3.2728065, -10.236524), (2, 2.8117698, 3.5460186, -10.707715)],
)
def test_the_published_digits(n, ln_k0, ln_k3, a40):
    """Of Pachucki, Jentschura and Yerokhin, Phys. Rev. Lett. 93, 150401 (2004). They are cut here, not rounded."""
    for ours, printed in zip(expansion.bethe_logarithms(n), (ln_k0, ln_k3), strict=True):
        assert 0 < ours.n - printed < 1e-7
    assert 0 < a40 - expansion.a40(n).n < 1e-6


@pytest.mark.parametrize("n", [pytest.param(n, marks=[pytest.mark.slow] * (n > 3)) for n in range(1, 13)])
def test_the_sum_over_the_spectrum_agrees(n):
    """From n = 3 on, lower p states put poles on the path of the integral."""
    logarithms = expansion.bethe_logarithms(n)
    assert [x.n for x in logarithms] == pytest.approx(pseudostates.bethe_logarithms(n), abs=2e-9)
    assert 0 < expansion.a40(n).s < 1e-9


@pytest.mark.slow
def test_a_fit_of_the_all_order_self_energy_of_3s_finds_a40():
    """The engine shares nothing with the Bethe logarithms, and a₄₀ of 2s lies hundreds of deviations away."""
    charges, n = (2, 3, 4, 6, 8, 11, 14, 18, 24, 30, 40, 50), 3
    g_se = {Z: allorder.hydrogenic(allorder.Atom(Z), "3s").values["g_se"] for Z in charges}
    G = [(value - ALPHA / math.pi) / (ALPHA * (Z * ALPHA) ** 2) for Z, value in g_se.items()]
    known = {"g30": 1 / (6 * n**2 * math.pi), "g51": 32 / (9 * n**3 * math.pi)}
    fitted = fits.fit_z_alpha([Z * ALPHA for Z in charges], G, known).coefficients["g50"] * n**3 * math.pi
    assert fitted.s < 0.01
    assert abs(fitted.n - expansion.a40(n).n) < 2 * fitted.s


@pytest.mark.parametrize("n", [0, 13, 2.5, "2"])
def test_other_shells_are_refused(n):
    with pytest.raises(InputError, match="n must be one of 1, 2"):
        expansion.a40(n)
