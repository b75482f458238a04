"""The contour, the sum over partial waves, and the angular factors, against closed forms."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import zeta

from allorder.integration import contour
from allorder.integration.wave_sum import sample_waves, sum_weights
from allorder.numerics.angular import loop_factor, sign, six_j, three_j

quick = settings(max_examples=25, deadline=None, derandomize=True)


def loop_integral(electron, x, poles, corner):
    """(i/2π) ∫ dω exp(i|ω|x)/x · electron(ω)."""
    low = contour.low_part(poles, corner, 2 / x, 1e-13)
    high = contour.high_part(corner, smooth_below=corner / 8, bend=1e3, top=1e6, tolerance=1e-14)
    jump = low.weights @ (2j * np.sin(low.nodes * x) / x * electron(low.nodes))
    return (jump + high.weights @ (np.exp(1j * high.nodes * x) / x * electron(high.nodes))).real


@quick
@given(x=st.floats(0.2, 5), corner=st.floats(0.1, 1), gap=st.floats(1e-3, 0.1))
def test_the_infrared_rule_gives_j2_and_j3(x, corner, gap):
    """Without their terms in the photon mass, J₂ = (α/π) ln x and J₃ = −(α/4) x."""
    assert loop_integral(lambda w: (-w) ** -2, x, [-gap], corner) == pytest.approx(
        math.log(x) / math.pi, abs=1e-10
    )
    assert loop_integral(lambda w: (-w) ** -3, x, [-gap], corner) == pytest.approx(-x / 4, abs=1e-9)


@quick
@given(x=st.floats(0.2, 5), pole=st.floats(0.01, 0.3))
def test_a_pole_below_the_reference_state(x, pole):
    """(i/2π) ∫ dω I/(p − ω + i0) = (1/πx) ∫₀^∞ dω sin ωx/(ω − p − i0)."""
    z = pole * x
    principal = float(mpmath.cos(z) * (mpmath.pi / 2 + mpmath.si(z)) - mpmath.sin(z) * mpmath.ci(z))
    value = loop_integral(lambda w: 1 / (pole - w), x, [pole, -0.05], 2 * pole)
    assert value == pytest.approx(principal / (math.pi * x), abs=1e-10)
    rule = contour.residue_rule(pole, pole, 1e-12)
    imaginary = (rule.weights @ (2j * np.sin(rule.nodes * x) / x / (pole - rule.nodes))).real
    assert imaginary == pytest.approx(-math.sin(z) / x, abs=1e-11)


@quick
@given(coupling=st.floats(0.007, 0.75), scale=st.floats(1, 15))
def test_the_sum_over_waves_from_a_sample(coupling, scale):
    def term(J):
        return 1 / ((J + 0.5) * (1 + (J + 0.5) / knee) ** 2)

    knee = scale / coupling
    exact = float(mpmath.digamma(knee + 0.5) - mpmath.digamma(0.5)) - knee * zeta(2, knee + 0.5)
    waves = sample_waves(coupling, 0.35)
    weights, changes = sum_weights(waves, coupling)
    sample = term(np.array(waves))
    assert weights @ sample == pytest.approx(exact, abs=1e-7)
    assert np.linalg.norm(changes @ sample) < 1e-6
    assert len(waves) < 35


@quick
@given(J=st.integers(3, 300_000), rank=st.integers(0, 2), shift=st.integers(-1, 1))
def test_symbols_stay_orthonormal_at_any_angular_momentum(J, rank, shift):
    j = J + 0.5
    others = [j + step for step in range(-2, 3)]
    sixes = [(2 * x + 1) * six_j(1, 1, rank, j, j + shift, x) ** 2 for x in others]
    assert (2 * rank + 1) * sum(sixes) == pytest.approx(float(abs(shift) <= rank), abs=1e-14)
    assert sum((2 * x + 1) * three_j(j, rank, x, 0.5, 0, -0.5) ** 2 for x in others) == pytest.approx(
        1, abs=1e-14
    )


@pytest.mark.parametrize(
    ("ja", "J", "j1", "rank", "j2", "jc"),
    [
        (0.5, 2, 1.5, 1, 2.5, 0.5),
        (0.5, 2, 2.5, 1, 1.5, 1.5),
        (1.5, 2, 1.5, 1, 1.5, 0.5),
        (1.5, 3, 2.5, 2, 3.5, 0.5),
    ],
)
def test_the_loop_factor_against_the_sum_over_projections(ja, J, j1, rank, j2, jc):
    def element(j, m, k, other, other_m):
        return sign(j - m) * three_j(j, k, other, -m, m - other_m, other_m)

    total = sum(
        sign(M) * element(ja, 0.5, J, j1, m) * element(j1, m, rank, j2, m) * element(j2, m, J, jc, 0.5)
        for M in range(-J, J + 1)
        for m in [0.5 - M]
    )
    assert total == pytest.approx(loop_factor(ja, J, j1, rank, j2, jc) * element(ja, 0.5, rank, jc, 0.5))
