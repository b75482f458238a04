"""The expansion for one electron in a perturbed potential."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import fits
from gscreen import Run
from nrqed.constants import ALPHA
from nrqed.errors import InputError
from nrqed.expansion.cited import hydrogenic_inputs
from nrqed.expansion.local_potential import response
from nrqed.symbols import r


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_change_of_the_nuclear_charge_gives_the_slope_in_z(n):
    """u = −1/r, and the three terms of one electron go as Z², Z⁴ and Z⁵."""
    found, cited, density = response(-1 / r, n), hydrogenic_inputs(), 1 / (n**3 * sp.pi)
    assert (found.g30, found.degeneracy) == (2 / (6 * n**2 * sp.pi), 0)
    assert sp.simplify(found.contact - 4 * cited.a41 * density) == 0
    assert float(found.g60) == pytest.approx(float(5 * cited.a50 * density), abs=1e-12)


def test_a_constant_changes_nothing():
    assert all(sp.simplify(part) == 0 for part in response(sp.S.One))


def test_any_symbol_stands_for_the_radius():
    own = sp.Symbol("r")
    assert response(own * sp.exp(-own / 2)) == response(r * sp.exp(-r / 2))
    assert float(response(sp.exp(-own)).g51) == pytest.approx(
        -0.085603, abs=1e-6
    )  # as the engine confirms below


@pytest.mark.slow
def test_a_potential_without_a_closed_form_is_the_sum_of_its_exponentials():
    """1/(1 + r) = ∫ exp(−a) exp(−a r) da, by a Gauss rule in a/(1 + a)."""
    found = response(1 / (1 + r))
    x, weights = np.polynomial.legendre.leggauss(30)
    rates = (1 + x) / (1 - x)
    parts = [[float(part) for part in response(sp.exp(-sp.Rational(f"{a:.8g}") * r))] for a in rates[:-3]]
    expected = (2 * weights / (1 - x) ** 2 * np.exp(-rates))[:-3] @ np.array(parts)
    assert [float(part) for part in found] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("u", ["1/r^2", "log(r)", "delta(r)", "1/sqrt(r)", "sqrt((r-1)^2)"])
def test_a_singular_potential_is_refused(u):
    with pytest.raises(InputError, match="must be smooth"):
        response(u)


@pytest.mark.slow
def test_the_engine_follows_the_prediction():
    benchmark = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "logarithm_prediction.py"))
    charges = benchmark["CHARGES"][::2]
    with Run(store=False) as run:
        rows = [benchmark["scaled"](Z, "high", run) for Z in charges]
    for name, (k, a) in benchmark["POTENTIALS"].items():
        derived, G = response(r**k * sp.exp(-a * r)), [row[name] for row in rows]
        g51 = fits.fit_z_alpha(np.array(charges) * ALPHA, G, {"g30": float(derived.g30)}).coefficients["g51"]
        assert abs(g51.nominal_value - float(derived.g51)) < 3 * g51.std_dev < 0.01
