"""The expansion for one electron in a perturbed potential."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import fits
from gscreen import Run
from nrqed.constants import ALPHA
from nrqed.expansion.cited import hydrogenic_inputs
from nrqed.expansion.local_potential import response
from nrqed.symbols import r


def test_a_change_of_the_nuclear_charge_gives_the_slope_in_z():
    """u = −1/r. Its own δ³(r), and its change of the two Coulomb photons, are outside what `response` covers."""
    found, cited, density = response(-1 / r), hydrogenic_inputs(), 1 / (8 * sp.pi)
    assert (found.g30, found.degeneracy) == (2 / (24 * sp.pi), 0)
    assert sp.simplify(found.contact - 3 * cited.a41 * density) == 0
    assert float(found.g60) == pytest.approx(float(3 * cited.a50 * density), abs=1e-12)


def test_a_constant_changes_nothing():
    assert all(sp.simplify(part) == 0 for part in response(sp.S.One))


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
