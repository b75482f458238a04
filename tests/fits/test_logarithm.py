"""The finest all-order results decide the logarithm of the Zα expansion."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from gscreen.archive.files import shipped_records

fits = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/z_alpha_fit.py")))


def test_the_main_fit_tells_the_derived_logarithm_from_the_papers():
    known = fits.KNOWN["screening"]
    g51 = fits.fitted("screening", {"g30": known["g30"]}, order=6).coefficients["g51"]
    assert g51.s < 1.2e-3
    assert abs(g51.n - known["g51"]) < 2 * g51.s
    assert abs(g51.n - fits.PAPER["g51"]) > 6 * g51.s


def test_the_same_fit_recovers_the_coefficients_of_one_electron():
    for name, value in fits.in_turn("one-electron", order=6).items():
        assert abs(value.n - fits.KNOWN["one-electron"][name]) < 2 * value.s, name


@pytest.mark.parametrize(
    ("name", "command", "key"), [("screening", "screening", "total"), ("one-electron", "hydrogenic", "g_se")]
)
def test_the_data_agree_with_the_records_of_a_coarser_resolution(name, command, key):
    pulls = [
        (record.results[key].value - value) / np.hypot(record.results[key].uncertainty, error)
        for Z, value, error in np.loadtxt(fits.FOLDER / f"{name}.csv", delimiter=",", skiprows=1)
        for record in shipped_records(command, Z)
        if record.inputs["nucleus"] == "point"
    ]
    assert len(pulls) > 45
    assert np.abs(pulls).max() < 2
