"""The fits, on functions whose series are known."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from uncertainties import covariance_matrix, ufloat, unumpy

from fits import fit_inverse_z, fit_q, fit_z_alpha
from fits.series import _solve
from nrqed.constants import ALPHA
from nrqed.errors import InputError

Z = np.arange(1, 101)
X = Z * ALPHA
L, GAMMA = -2 * np.log(X), np.sqrt(1 - X**2)
TRUE = {"g30": -0.04, "g51": -0.38, "g50": 1.3, "g60": -2.5}
LEADING = -0.38 * L + 1.3
# (G − g30)/(Zα)². None is a finite sum of the fit's terms, and each has singularities close to the data.
REMAINDERS = {
    "pole at γ = 1/2": X ** (2 * GAMMA - 2) * (LEADING - 2.5 * X / (1 + 2 * X))
    + X**2 * (2 - L / 2) / (2 * GAMMA - 1),
    "pole at −1/3": LEADING - 2.5 * X + X**2 * (0.4 * L**2 - 2 * L + 8) / (1 + 3 * X) + 5 * X**3 * L / GAMMA,
    "density": (LEADING - 2.5 * X / (1 + 1.5 * X)) * (2 * X) ** (2 * GAMMA - 2) / GAMMA,
    "large constants": LEADING
    - 2.5 * X
    + X**2 * (0.25 * L**2 - 1.5 * L + 8 - X * (2 * L + 6) / (1 + X)) / (1 + X**2),
}


def screening_data(remainder, error_in_g, shifts=0.0):
    errors = error_in_g / (Z * ALPHA**3)
    return [ufloat(*pair) for pair in zip(-0.04 + X**2 * remainder + shifts * errors, errors, strict=True)]


@pytest.mark.parametrize("remainder", REMAINDERS.values(), ids=REMAINDERS)
@pytest.mark.parametrize("error_in_g", [2e-11, 1e-12, 1e-13])
@pytest.mark.parametrize("held", [(), ("g30",), ("g30", "g51")])
def test_z_alpha_coefficients_lie_within_their_uncertainties(remainder, error_in_g, held):
    noise = np.random.default_rng(0).normal(size=len(Z))
    fit = fit_z_alpha(X, screening_data(remainder, error_in_g, noise), {name: TRUE[name] for name in held})
    assert fit.coefficients.keys() == TRUE.keys() - held
    for name, value in fit.coefficients.items():
        assert abs(value.nominal_value - TRUE[name]) < 3 * value.std_dev
    assert fit.p_value > 0.01
    if len(held) == 2:
        assert fit.coefficients["g50"].std_dev < 0.02


def test_the_uehling_energy_gives_its_known_coefficients():
    """Real physics: F = −4/15 + (5π/48) Zα + … for the 1s state of a point nucleus, with no logarithm."""

    def uehling(x, gamma):
        def integrand(u):
            return (1 + u**2 / 2) * math.sqrt(1 - u**2) / u * (u / (1 + x * u)) ** (2 * gamma)

        return -2 / 3 / gamma * x ** (2 * gamma - 2) * quad(integrand, 0, 1, epsabs=0, epsrel=1e-12)[0]

    remainder = np.array([uehling(x, gamma) for x, gamma in zip(X, GAMMA, strict=True)])
    fit = fit_z_alpha(X, screening_data(remainder, 1e-13), {"g30": TRUE["g30"]})
    for value, exact in zip(fit.coefficients.values(), [0, -4 / 15, 5 * math.pi / 48], strict=True):
        assert abs(value.nominal_value - exact) < 2 * value.std_dev
    assert fit.coefficients["g50"].std_dev < 0.01


@pytest.mark.parametrize("charge", [1, 6, 14, 54, 92])
def test_one_value_shifted_by_1e_9_ruins_the_fit(charge):
    data = screening_data(REMAINDERS["density"], 1e-12, 1000.0 * (charge == Z))
    assert fit_z_alpha(X, data, {"g30": TRUE["g30"]}).p_value < 1e-6


def test_a_logarithm_that_is_8_per_cent_larger_is_told_apart():
    data = screening_data(REMAINDERS["density"] - 0.03 * L, 1e-12)
    g51 = fit_z_alpha(X, data, {"g30": TRUE["g30"]}).coefficients["g51"]
    assert TRUE["g51"] - g51.nominal_value > 4 * g51.std_dev


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.floats(-1.2, 1.2), st.floats(-1.5, 1.5))
def test_inverse_z_coefficients(pole, rate):
    charges = np.array([*range(3, 15), 20, 30, 50, 100])
    values = [ufloat(math.exp(rate / z) / (1 - pole / z), 1e-9) for z in charges]
    c2 = fit_inverse_z(charges, values, [1, pole + rate]).coefficients["c2"]
    assert abs(c2.nominal_value - (pole**2 + pole * rate + rate**2 / 2)) < 2 * c2.std_dev < 2e-4


def test_q_and_the_parts_of_the_uncertainty():
    charges = range(3, 20)
    fit = fit_q(
        charges, [ufloat(z**2 / 24 - z / 8 + 0.07 + 0.002 / (z - 1), 1e-9) for z in charges], [1 / 24, -1 / 8]
    )
    q2, q3 = fit.coefficients.values()
    assert abs(q2.nominal_value - 0.07) < q2.std_dev < 1e-5
    assert abs(q3.nominal_value - 0.002) < q3.std_dev
    assert math.hypot(fit.statistical["q2"], fit.model["q2"]) == pytest.approx(q2.std_dev)
    np.testing.assert_allclose(covariance_matrix([q2, q3]), fit.covariance, rtol=1e-8)


@pytest.mark.parametrize("terms", [3, 20])
def test_the_solver_against_the_normal_equations(terms):
    rng = np.random.default_rng(1)
    free, tail, y = rng.normal(size=(12, 2)), rng.normal(size=(12, terms)), rng.normal(size=12)
    (solution,) = _solve(free, tail, y, np.array([0.7]))
    design = np.hstack([free, tail])
    covariance = np.linalg.inv(design.T @ design + np.diag([0, 0] + [0.7**-2] * terms))
    gain = covariance @ design.T
    np.testing.assert_allclose(solution.coefficients, (gain @ y)[:2])
    np.testing.assert_allclose(solution.from_data, (gain @ gain.T)[:2, :2])
    np.testing.assert_allclose(solution.from_data + solution.from_tail, covariance[:2, :2])
    assert solution.chi2 == pytest.approx(np.sum((y - design @ gain @ y) ** 2))
    assert solution.dof == pytest.approx(12 - np.trace(design @ gain))


@pytest.mark.parametrize(
    ("x", "value", "fixed", "cause"),
    [
        (X[:4], 1.0, {}, "too few"),
        ([0.1] * 6, 1.0, {}, "repeated"),
        (X[:6], math.nan, {}, "finite"),
        (X[:6], 1.0, {"g40": 0}, "g40"),
        (Z[:6], 1.0, {}, "Zα < 1"),
    ],
)
def test_refusals(x, value, fixed, cause):
    with pytest.raises(InputError, match=cause):
        fit_z_alpha(x, [ufloat(value, 0.1) for _ in x], fixed)


def test_without_priors_the_fit_is_weighted_least_squares():
    data = screening_data(REMAINDERS["density"], 1e-9)[:30]
    fit = fit_z_alpha(X[:30], data, {"g30": -0.04, "g70": 3.0}, priors=False, terms=[(4, 3)])
    errors, values = unumpy.std_devs(data), unumpy.nominal_values(data)
    design = np.transpose([X**2 * L, X**2, X**3, X**4 * L**3])[:30] / errors[:, None]
    y = (values + 0.04 - 3 * X[:30] ** 4) / errors
    expected = np.linalg.lstsq(design, y, rcond=None)[0]
    assert list(fit.coefficients) == ["g51", "g50", "g60", "g73"]
    np.testing.assert_allclose([value.n for value in fit.coefficients.values()], expected, rtol=1e-7)
    np.testing.assert_allclose(fit.covariance, np.linalg.inv(design.T @ design), rtol=1e-6)
    np.testing.assert_allclose(fit.residuals, y - design @ expected, atol=1e-9)
    assert (fit.dof, max(fit.model.values())) == (26, 0)


def test_the_curve_leaves_the_residuals_in_the_order_of_the_data_and_holds_between_the_points():
    rng = np.random.default_rng(2)
    data, rows = screening_data(REMAINDERS["density"], 1e-11, rng.normal(size=100)), rng.permutation(50) * 2
    chosen = [data[row] for row in rows]
    fit = fit_z_alpha(X[rows], chosen, {"g30": -0.04})
    pulls = (unumpy.nominal_values(chosen) - fit.curve(X[rows])) / unumpy.std_devs(chosen)
    np.testing.assert_allclose(fit.residuals, pulls, atol=1e-6)
    assert fit.residuals @ fit.residuals == pytest.approx(fit.chi2)
    true = -0.04 + X**2 * REMAINDERS["density"]
    assert np.abs((fit.curve(X) - true) / unumpy.std_devs(data))[1:90:2].max() < 2


def test_plain_numbers_are_good_to_their_last_decimal():
    charges = [3, 4, 6, 8, 12]
    printed = [1.3337, 1.2501, 1.1668, 1.1249, 1.0833]
    plain, given = (
        fit_inverse_z(charges, values, [1], free=1).coefficients["c1"]
        for values in (printed, [ufloat(value, 5e-5) for value in printed])
    )
    assert (plain.n, plain.s) == pytest.approx((given.n, given.s), rel=1e-9)
    with pytest.raises(InputError, match="plain numbers"):
        fit_inverse_z([ufloat(Z, 0.1) for Z in charges], printed, [1], free=1)


def test_the_uncertainty_of_a_fixed_coefficient_is_carried_with_its_sign():
    """For G = g30 + g50 x² with equal errors, least squares gives ∂g50/∂g30 = −Σx²/Σx⁴."""
    x, g30 = X[:20], ufloat(-0.04, 1e-3)
    G = unumpy.uarray(-0.04 + 1.3 * x**2, 1e-6)
    fit = fit_z_alpha(x, G, {"g30": g30, "g51": 0}, order=2, priors=False)
    g50 = fit.coefficients["g50"]
    assert g50.derivatives[g30] == pytest.approx(-np.sum(x**2) / np.sum(x**4), rel=1e-9)
    assert fit.covariance[0, 0] == pytest.approx(g50.s**2)
