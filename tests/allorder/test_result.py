"""Results with many independent errors."""

import copy
import pickle

import numpy as np
import pytest

from allorder.result import Sums, make_result


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))])
def test_a_large_result_is_copied_with_its_correlations(duplicate):
    errors = {"grid": np.tile([1.0, -1.0], (2500, 1))}
    sums = Sums(("a", "b"), {"bound": np.array([1.0, 2.0])}, errors, {0: np.ones(2)}, np.ones(1))
    values = duplicate(make_result(sums, {"a": {"a": 1}, "b": {"b": 1}}, {})).values
    assert values["a"].std_dev == pytest.approx(50, abs=1e-9)
    assert (values["a"] + values["b"]).std_dev == pytest.approx(0, abs=1e-9)
