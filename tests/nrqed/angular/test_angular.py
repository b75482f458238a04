"""The exact angular algebra against quadrature, on random states, and its answers to bad input."""

from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from nrqed import angular
from nrqed.errors import InputError
from nrqed.second_routes import spinors
from nrqed.symbols import Zalpha, p1, p2, xi

quick = settings(max_examples=15, deadline=None, derandomize=True, database=None)
kappas = st.sampled_from([-1, 1, -2, 2, -3, 3])
UP, DOWN = (-1, 0.5), (-1, -0.5)
SPACE = {"sigma": angular.s_sigma, "p1": angular.s_p1, "p2": angular.s_p2}


def projections(kappa):
    return [m + 0.5 for m in range(-abs(kappa), abs(kappa))]


states = kappas.flatmap(lambda kappa: st.tuples(st.just(kappa), st.sampled_from(projections(kappa))))


@st.composite
def allowed(draw):
    """(J, a, b, c, d) that obey the triangle rules and conserve the projection."""
    a, c = draw(states), draw(states)
    J = draw(st.integers(max(abs(abs(a[0]) - abs(c[0])), round(abs(a[1] - c[1]))), abs(a[0]) + abs(c[0]) - 1))
    return J, a, (-1, 0.5), c, (-J - 1, 0.5 + a[1] - c[1])


@quick
@given(allowed())
def test_vertex_coefficients_match_quadrature(case):
    J, *four = case
    point = {p1: 0.8, p2: 1.7, xi: -0.3}
    exact, numerical = [angular.t(J, *four)], [spinors.vertex_mean("1", J, J, four, *point.values())]
    parity = sum(kappa if kappa > 0 else -kappa - 1 for kappa, _ in four[::2])
    for name, function in SPACE.items():
        for L in range(abs(J - 1), J + 2):
            if (L + parity + (name != "sigma")) % 2 == 0:
                exact.append(function(J, L, *four))
                numerical.append(spinors.vertex_mean(name, J, L, four, *point.values()))
    np.testing.assert_allclose([complex(value.subs(point)) for value in exact], numerical, atol=1e-14)


@quick
@given(states, states)
def test_the_multipoles_add_up_to_the_charge_and_the_current(b, d):
    n, M = np.array([[0.6, -0.48, 0.64]]), d[1] - b[1]
    charge, current = 0, 0
    for J in range(abs(b[0]) + abs(d[0])):
        weight = float(angular.multipole_weight(J, d, b))
        charge += weight * float(angular.C(J, d[0], b[0])) * spinors.harmonic(J, M, n)
        for L in range(abs(J - 1), J + 2):
            current += weight * float(angular.S(J, L, b[0], d[0])) * spinors.vector_harmonic(J, L, M, n)
    bra, ket = spinors.spinor(*b, n), spinors.spinor(*d, n)
    np.testing.assert_allclose(charge, spinors.charge(bra, ket), atol=1e-14)
    np.testing.assert_allclose(current, spinors.current(bra, ket), atol=1e-14)


@quick
@given(states, states)
def test_zeeman_element_matches_quadrature(a, b):
    for ket in (b, (a[0], a[1]), (-a[0] + (1 if a[0] < 0 else -1), a[1])):
        assert complex(angular.zeeman_element(a, ket)) == pytest.approx(spinors.zeeman(a, ket), abs=1e-13)


def test_difference_harmonic_is_the_harmonic_of_the_difference():
    angles = {"theta1": 0.4, "phi1": 1.0, "theta2": 2.0, "phi2": -0.7}
    n1, n2 = (
        np.array([np.sin(t) * np.cos(f), np.sin(t) * np.sin(f), np.cos(t)])
        for t, f in ((0.4, 1.0), (2.0, -0.7))
    )
    formula = angular.difference_harmonic(3, -2).subs({p1: 1.2, p2: 0.5, xi: n1 @ n2})
    value = formula.expand(func=True).subs({s: angles[s.name] for s in formula.free_symbols})
    assert complex(value) == pytest.approx(spinors.harmonic(3, -2, np.array([1.2 * n1 - 0.5 * n2]))[0])


@pytest.mark.parametrize(
    ("n", "kappa", "lande"), [(1, -1, "2"), (2, 1, "2/3"), (2, -2, "4/3"), (3, 2, "4/5")]
)
def test_dirac_g_tends_to_the_lande_factor(n, kappa, lande):
    assert angular.dirac_g(n, kappa).subs(Zalpha, 0) == sp.Rational(lande)


def test_forbidden_couplings_are_exactly_zero():
    zeros = [
        angular.C(1, -1, -1),  # parity
        angular.C(2, -1, -1),  # triangle
        angular.S(1, 3, -2, -2),  # L is not J or J ± 1
        angular.S(0, 0, -1, -1),
        angular.R3(1, 0, 1, 0, 1, 0),
        angular.R4(1, 1, 1, 0, 1, 0, 1, 0),
        angular.zeeman_element(UP, DOWN),
        angular.zeeman_element(UP, (1, 0.5)),
        angular.s_mu(1, -1, 0.5),
        angular.s_mu(-1, 2, 1.5),
        angular.t(1, UP, UP, UP, UP),
        angular.t(0, UP, UP, DOWN, UP),
        angular.t(5, UP, UP, UP, UP),
        angular.s_sigma(1, 1, UP, UP, UP, UP),
        angular.s_p2(1, 0, UP, UP, UP, UP),
    ]
    assert all(zero is sp.S.Zero for zero in zeros)


@pytest.mark.parametrize("half", [0.5, "1/2", Fraction(1, 2), sp.S.Half, np.float64(0.5)])
def test_a_projection_may_be_written_in_any_way(half):
    assert angular.zeeman_element((np.int64(-1), half), UP) == sp.Rational(-4, 3)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (angular.C, (1, 0, -1), "κ = 0"),
        (angular.C, (-1, -1, -1), "L must not be negative"),
        (angular.S, (1, 0.5, -1, -1), "L must be an integer"),
        (angular.C, (float("nan"), -1, -1), "L must be an integer"),
        (angular.C, (float("inf"), -1, -1), "L must be an integer"),
        (angular.S, (1, sp.Symbol("L"), -1, -1), "L must be an integer"),
        (angular.R3, (1, 2, 1, 1, 1, 1), "l = 1 and m = 2"),
        (angular.zeeman_element, ((-1, 1), UP), "half-integer"),
        (angular.zeeman_element, ((-1, "up"), UP), "half-integer"),
        (angular.zeeman_element, ((-1, None), UP), "half-integer"),
        (angular.zeeman_element, ((-1, 1.5), UP), "j = 1/2"),
        (angular.t, (0, -1, UP, UP, UP), "a pair"),
        (angular.s_mu, (2, -1, 1.5), "j = 1/2"),
        (angular.dirac_g, (1, 1), "l must be less than n"),
        (angular.dirac_g, (0, -1), "no bound state"),
    ],
)
def test_impossible_quantum_numbers(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)
