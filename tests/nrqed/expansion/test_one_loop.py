"""The 1/Z series and the Zα expansion against exact limits and Phys. Rev. A 102, 022815 (2020), Sec. VI."""

import math

import numpy as np
import pytest
import sympy as sp
from uncertainties import ufloat

from nrqed.constants import ALPHA
from nrqed.errors import InputError
from nrqed.expansion import degeneracy, series
from nrqed.expansion import one_loop as expansion
from nrqed.symbols import Zalpha


def test_published_coefficients():
    assert series.q_series() == (2, sp.Rational(1, 24), sp.Rational(-274, 2187))
    assert float(series.c1()) == pytest.approx(-2.6557, abs=5e-5)
    g = expansion.coefficients()
    assert g["g30"] == -274 / (2187 * sp.pi)
    assert float(g["g51"]) == pytest.approx(-0.3757, abs=5e-5)
    assert float(g["g50"]) == pytest.approx(-2.6557 / (8 * math.pi) * -10.708, rel=5e-5)
    assert float(g["g60"]) == pytest.approx(-2.6557 / (8 * math.pi) * 23.282, rel=2e-5)


def test_c1_is_the_limit_of_table_one():
    """A quintic in 1/Z is the lowest polynomial that fits Z = 6 to 14 within the table's errors."""
    Z = np.arange(6.0, 15.0)
    density = [
        4.9985671,
        8.71379395,
        13.88904688,
        20.7629607,
        29.5742182,
        40.5615237,
        53.963593,
        70.0191476,
        88.966913,
    ]
    errors = np.array([10, 8, 8, 20, 20, 20, 80, 20, 20])
    limit = np.polynomial.polynomial.polyfit(1 / Z, 8 * np.pi / Z**2 * density - Z, 5, w=Z**2 / errors)[0]
    assert float(series.c1()) == pytest.approx(limit, abs=1e-4)


def test_the_total_spin_has_no_correction():
    assert series.radial_series(0) == (0, 1, 0)


def test_the_parts_add_up():
    x = np.array([0.01, 0.3])
    np.testing.assert_allclose(expansion.G(x, part="total"), expansion.G(x) + expansion.G(x, part="vp"))


@pytest.mark.parametrize("part", ["se", "vp"])
@pytest.mark.parametrize("order", expansion.ORDERS)
def test_the_numpy_function_is_the_expression(order, part):
    x = np.array([[0.02, 0.1, 0.6]])
    expected = [[float(expansion.G_expression(order, part).subs(Zalpha, value)) for value in x[0]]]
    assert expansion.G(x, order, part).shape == x.shape
    np.testing.assert_allclose(expansion.G(x, order, part), expected, rtol=1e-13)


def test_a50_has_a_closed_form_to_all_its_digits():
    closed = math.pi * (89 / 16 + 8 / 3 * math.log(2))
    assert float(expansion.hydrogenic_inputs().a50) == pytest.approx(closed, abs=5e-7)


@pytest.mark.parametrize(("n", "a40"), [(1, -10.236524), (2, -10.707716)])
def test_one_electron_expansion(n, a40):
    alpha, x = 0.01, 0.07
    derived = float(expansion.hydrogenic_inputs(n=n).a40)
    assert round(derived, 6) == a40
    bracket = 32 / 9 * math.log(x**-2) + derived + 23.282005 * x
    expected = alpha / math.pi * (1 + x**2 / (6 * n**2) + x**4 / n**3 * bracket)
    assert expansion.hydrogenic_g(7, n, alpha=alpha) == pytest.approx(expected, rel=1e-14)
    loop = alpha / math.pi * x**4 / n**3 * (-16 / 15 + 127 * math.pi / 216 * x)
    assert expansion.hydrogenic_g(7, n, "vp", alpha) == pytest.approx(loop, rel=1e-13, abs=0)


def test_the_correction_holds_one_electron_and_G():
    Z, delta = 9, 9**3 / (8 * math.pi)
    alone = expansion.radiative_correction(Z, Z**2 / 24, delta)
    screened = expansion.radiative_correction(
        Z, Z**2 / 24 - 274 / 2187 * Z, delta * (1 + float(series.c1()) / Z)
    )
    assert alone.value + ALPHA / math.pi == pytest.approx(expansion.hydrogenic_g(Z, 2, "total"), rel=1e-14)
    assert alone.uncertainty == 0
    scaled = (screened.value - alone.value) / (ALPHA**3 * Z)
    assert scaled == pytest.approx(expansion.G(Z * ALPHA, part="total"), rel=1e-12)
    assert screened.uncertainty == pytest.approx(0.2 * abs(screened.alpha5 - alone.alpha5), rel=1e-12, abs=0)


def test_the_screening_of_carbon_agrees_with_table_three():
    """Its total is −0.0883(7)e-6. ⟨δ⟩_F is from Table I, and ⟨Q⟩_F from the paper's 1/Z fit."""
    Z = 6
    correction = expansion.radiative_correction(
        Z, Z**2 / 24 - 274 / 2187 * Z + 0.07041 + 0.0017 / Z, 4.9985671
    )
    screening = correction.value - (expansion.hydrogenic_g(Z, 2, "total") - ALPHA / math.pi)
    assert abs(screening + 0.0883e-6) < correction.uncertainty + 0.0007e-6


@pytest.mark.parametrize(("part", "n"), [("se", 2), ("total", 3)])
def test_the_complete_correction_holds_the_complete_G(part, n):
    Z, options = 9, {"part": part, "n": n}
    q, delta = series.q_series(n), series.delta_series(n)
    complete, paper = (
        expansion.radiative_correction(Z, q.at(Z), delta.at(Z), complete=flag, **options)
        for flag in (True, False)
    )
    screening = complete.value + ALPHA / math.pi - expansion.hydrogenic_g(Z, **options)
    assert screening / (ALPHA**3 * Z) == pytest.approx(
        expansion.G(Z * ALPHA, complete=True, **options), rel=1e-10
    )
    assert complete.uncertainty > paper.uncertainty


@pytest.mark.parametrize(
    "function",
    [
        lambda x: expansion.G(x / 100, complete=True),
        lambda x: expansion.G([x / 100, 0.2])[0],
        lambda x: expansion.hydrogenic_g(x, 3),
        lambda x: expansion.radiative_correction(6, 0.8, x, complete=True).value,
        lambda x: series.energy_series("1s2").at(x),
        degeneracy.beyond_first_order,
    ],
)
def test_an_uncertainty_is_carried_through(function):
    result = function(ufloat(5, 0.01))
    assert result.n == pytest.approx(function(5), rel=1e-14)
    assert result.s == pytest.approx(abs(function(5.005) - function(4.995)), rel=1e-4)


def test_the_total_holds_both_uncertainties():
    correction = expansion.radiative_correction(6, ufloat(0.819, 0.001), 4.9986)
    assert correction.total.s == pytest.approx(math.hypot(0.001 * ALPHA**3 / math.pi, correction.uncertainty))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: expansion.G(0), "positive"),
        (lambda: expansion.G([0.1, math.nan]), "finite"),
        (lambda: expansion.G(0.1, "g40"), "order"),
        (lambda: expansion.coefficients("both"), "part"),
        (lambda: expansion.hydrogenic_g(5, 13), "n must be one of 1, 2"),
        (lambda: expansion.coefficients(n=1), "n ≥ 2"),
        (lambda: expansion.G("wide"), "real number"),
        (lambda: expansion.hydrogenic_g(-5, 1), "positive"),
        (lambda: expansion.radiative_correction(3, math.inf, 1), "finite"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
