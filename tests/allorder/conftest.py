from functools import cache

import pytest

import allorder


@pytest.fixture(scope="session")
def screening():
    """`allorder.screening` for a point nucleus, computed once for all tests."""

    @cache
    def compute(Z, precision="quick", gauge="feynman"):
        return allorder.screening(allorder.Atom(Z), precision=precision, gauge=gauge)

    return lambda Z, precision="quick", gauge="feynman": compute(Z, precision, gauge)
