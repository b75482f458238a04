"""g2 for any Z, from the shipped Hylleraas records."""

import pytest

import fits
from gscreen import Run
from gscreen.archive.lookup import Archive, open_archive
from gscreen.budgets import binding_term
from gscreen.catalogue.fermi import HYLLERAAS_Z
from nrqed.expansion.g2_orders import g2_orders
from nrqed.hylleraas import ground_state


@pytest.fixture
def archive(monkeypatch):
    monkeypatch.setattr(
        Archive, "compute_all", lambda _, missing: pytest.fail("the solver ran") if missing else iter(())
    )
    with Run(store=False) as run, open_archive("high", executor=run) as opened:
        yield opened


def test_the_records_lie_on_the_series_of_perturbation_theory(archive):
    scaled = [binding_term.g2(archive, Z) / Z**2 for Z in HYLLERAAS_Z]
    found = fits.fit_inverse_z(HYLLERAAS_Z, scaled, free=3).coefficients.values()
    second = g2_orders(1.0, lambda r: 0 * r, 1.0, intervals=50, highest_l=6).g2[2]
    for coefficient, expected in zip(found, (-1 / 6, 940 / 2187, second), strict=True):
        assert abs(coefficient.n - expected) < coefficient.s < 1e-5
    assert archive.has_stored


def test_every_element_is_served_without_the_solver(archive):
    values = [binding_term.g2(archive, Z) for Z in range(3, 101)]
    assert max(value.s for value in values) < 5e-7


def test_the_records_at_high_still_answer_for_the_other_results(archive):
    assert archive.get("fermi", 14).inputs["precision"] == "high"


def test_between_the_lightest_elements_the_solver_runs(archive):
    with pytest.raises(pytest.fail.Exception, match="the solver ran"):
        binding_term.g2(archive, 3.5)


@pytest.mark.slow
def test_the_series_agrees_with_the_solver_on_an_ion_without_a_record(archive):
    difference = binding_term.g2(archive, 16.5) - ground_state(16.5, workers=1).g2
    assert abs(difference.n) < difference.s < 5e-7
