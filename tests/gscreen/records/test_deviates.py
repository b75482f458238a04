"""An error with one identity is one deviate: within a record, between calls, and after a record is saved."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from uncertainties import covariance_matrix, ufloat

import gscreen
from gscreen.records import Quantity, Record
from gscreen.records.deviates import deviate, identified
from gscreen.records.uncertain import summary


def saved(record):
    return Record.from_dict(json.loads(json.dumps(record.to_dict())))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 2**32))
def test_a_saved_record_keeps_any_covariance(seed):
    matrix = np.random.default_rng(seed).normal(size=(4, 5))
    matrix[:, 1] = matrix[:, 0]  # Two errors that look alike are still two.
    errors = [
        ufloat(0, 1, "grid"),
        ufloat(0, 1, "grid"),
        ufloat(0, 1),
        ufloat(0, 1, "tail"),
        deviate("x", "y"),
    ]
    values = identified({str(k): 1 + row @ errors for k, row in enumerate(matrix)}, "a test")
    results = {key: summary(value, "computed") for key, value in values.items()}
    again = saved(Record(command="mine", Z=1, ion="H", inputs={}, results=results)).values
    expected = np.block([[matrix @ matrix.T, matrix[:, 4:]], [matrix[:, 4:].T, np.ones((1, 1))]])
    np.testing.assert_allclose(covariance_matrix([*again.values(), deviate("x", "y")]), expected, atol=1e-12)


def test_two_calls_share_what_one_difference_does(idle):
    first, second = (gscreen.g(ion, executor=idle) for ion in ("40Ca", "48Ca"))
    together = gscreen.g("40Ca", difference="48Ca", executor=idle).results
    for key, value in first.values.items():
        apart = value - saved(second).values[key]
        assert (apart.n, apart.s) == pytest.approx(
            (together[key].value, together[key].uncertainty), abs=1e-20
        )
    assert together["total"].uncertainty < first.results["total"].uncertainty / 20


def test_the_radius_of_an_isotope_is_one_error_in_every_command(idle):
    whole, screening = gscreen.g("208Pb79+", executor=idle), gscreen.qed("208Pb", executor=idle)
    error = deviate("nuclear_radius", "208Pb")
    for value in (whole.values["finite_size"], screening.values["se_fns"]):
        assert covariance_matrix([value, error])[0][1] > 0.5 * value.s  # Both grow with the nucleus.
    assert covariance_matrix([whole.values["se_one_electron"], error])[0][1] < 0
    given = gscreen.g("208Pb79+", radius="5.6(1)", executor=idle).values["finite_size"]
    assert covariance_matrix([given, error])[0][1] == 0


@pytest.mark.parametrize(("uncertainty", "shared"), [(0.3, 0.3), (0.5, 0.3), (0.1, 0.0)])
def test_an_edited_uncertainty_counts_over_the_components(uncertainty, shared):
    result = replace(summary(1 + 0.3 * deviate("x", "y"), "computed"), uncertainty=uncertainty)
    value = Record(command="mine", Z=1, ion="H", inputs={}, results={"a": result}).values["a"]
    assert (value.s, covariance_matrix([value, deviate("x", "y")])[0][1]) == pytest.approx(
        (uncertainty, shared)
    )


def test_a_record_with_its_values_can_be_pickled(idle):
    record = gscreen.g("Si", executor=idle)
    total = record.values["total"]
    assert pickle.loads(pickle.dumps(record)).values["total"].s == pytest.approx(total.s)
    assert (
        Quantity.from_dict(record.results["total"].to_dict()).components == record.results["total"].components
    )
