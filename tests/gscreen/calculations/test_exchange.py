"""gscreen exchange, and two-photon exchange against the Hylleraas solver."""

import json
import math

import pytest
from click.testing import CliRunner

import allorder
import gscreen
from fits import fit_inverse_z
from gscreen.archive.lookup import open_archive
from gscreen.budgets.binding_term import g2
from gscreen.budgets.coefficients import energy_fit
from gscreen.catalogue.fermi import HYLLERAAS_Z
from gscreen.cli import main
from nrqed.constants import ALPHA

HELIUM_SECOND_ORDER = -0.157666429  # of 1s², in hartree: Baker et al., Phys. Rev. A 41, 1247 (1990)


@pytest.mark.parametrize(
    ("line", "cause"),
    [("He", "Z ≥ 3"), ("Si13+", "does not fit"), ("Si --gauge landau", "landau"), ("Si --radius 3", "point")],
)
def test_bad_input_is_refused_before_any_work(line, cause, monkeypatch):
    monkeypatch.setattr("gscreen.runs.Run.submit", None)
    outcome = CliRunner().invoke(main, ["exchange", *line.split()])
    assert outcome.exit_code == 2
    assert cause in outcome.stderr


@pytest.mark.slow
def test_the_total_does_not_depend_on_the_potential_at_an_alpha_that_no_table_lists(tmp_path):
    line = f"exchange Ar --alpha-inverse 110 --precision quick --potential core-hartree --json --store {tmp_path}"
    (record,) = json.loads(CliRunner().invoke(main, line.split(), catch_exceptions=False).stdout)
    results = record["results"]
    assert list(results) == [
        "zeroth",
        "one_photon",
        "two_photon",
        "more_photons",
        "total",
        "two_photon_energy",
    ]
    other = gscreen.exchange("Ar", alpha_inverse=110, precision="quick", potential="kohn-sham")
    for key in ("zeroth", "one_photon", "two_photon", "more_photons"):
        assert abs(results[key]["value"] - other.values[key].n) > 20 * other.values["total"].s
    assert results["total"]["value"] == pytest.approx(other.values["total"].n, abs=other.values["total"].s)
    assert other.values["total"].s < 2e-9

    resumed = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert json.loads(resumed.stdout)[0]["results"] == results


@pytest.mark.slow
def test_the_nonrelativistic_limits_are_the_coefficients_of_the_hylleraas_results():
    with open_archive() as archive:
        energy = energy_fit(archive).coefficients["e2"] - HELIUM_SECOND_ORDER
        scaled = [g2(archive, Z) / Z**2 for Z in HYLLERAAS_Z]
    constant = fit_inverse_z(HYLLERAAS_Z, scaled, [-1 / 6, 940 / 2187], letter="g").coefficients["g2"]
    one, two = (allorder.two_photon_exchange(allorder.Atom(Z)).values for Z in (1, 2))
    for key, unit, expected in (("two_photon", ALPHA**2, constant), ("two_photon_energy", 1, energy)):
        limit = (4 * one[key] - two[key]) / (3 * unit)  # The first correction goes as (Zα)².
        print(key, limit, expected)
        assert math.hypot(limit.s, expected.s) < 1e-5 * abs(limit.n)
        assert limit.n == pytest.approx(expected.n, rel=1e-5, abs=0)
