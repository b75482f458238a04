import mpmath
import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from allorder.radial.bessel import bessel_pair


@settings(max_examples=200, deadline=None, derandomize=True)
@given(L=st.integers(0, 25), logarithm=st.floats(-9, 2.3), angle=st.floats(-np.pi, np.pi))
@example(L=2, logarithm=np.log10(np.pi), angle=0.0)  # a zero of j₀
def test_against_mpmath(L, logarithm, angle):
    z = 10**logarithm * np.exp(1j * angle)
    with mpmath.workdps(40):
        series = [
            mpmath.mpc(z) ** n / mpmath.fac2(2 * n + 1) * mpmath.hyp0f1(n + 1.5, -(mpmath.mpc(z) ** 2) / 4)
            for n in (L, L + 1)
        ]
    exact = np.array(series, dtype=complex)
    assert (
        np.abs(bessel_pair(L, np.array([z]))[:, 0] - exact).max()
        <= 2e-15 * (5 + abs(z)) * np.abs(exact).max()
    )
