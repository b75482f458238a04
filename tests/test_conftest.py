import pytest


def test_approx_has_no_hidden_absolute_tolerance():
    assert pytest.approx(1e-13) != 2e-13
    assert pytest.approx(1e-13, rel=1e-3) != 1.01e-13
    assert pytest.approx(1e-13) == 1.0000001e-13
    assert pytest.approx(1e-13, abs=2e-13) == 2e-13
