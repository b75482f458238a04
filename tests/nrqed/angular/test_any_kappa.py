"""The closed forms in a symbolic κ, against the sums over uncoupled states at each integer."""

from functools import cache
from itertools import product

import pytest
import sympy as sp

from nrqed import angular
from nrqed.errors import InputError

kappa, other, m, rank = sp.symbols("kappa kappa_b m L")
KAPPAS = (-3, -2, -1, 1, 2, 4)
C = cache(angular.C)


def same(formula, values, expected):
    return complex(formula.subs(values)) == pytest.approx(complex(expected), abs=1e-13)


@pytest.mark.parametrize("L", range(4))
def test_c_for_two_related_states(L):
    for sign, offset in product((1, -1), range(-3, 4)):
        formula = angular.C(L, kappa, sign * kappa + offset)
        for k in KAPPAS:
            assert not sign * k + offset or same(formula, {kappa: k}, C(L, k, sign * k + offset)), (
                formula,
                k,
            )


def test_c_for_any_two_states_and_any_rank():
    formula = angular.C(rank, kappa, other)
    for L, a, b in product(range(4), KAPPAS[:5], KAPPAS[1:]):
        assert same(formula, {rank: L, kappa: a, other: b}, C(L, a, b)), (L, a, b)


@pytest.mark.parametrize(("J", "L"), [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2), (2, 1), (2, 4)])
def test_s(J, L):
    for partner in (kappa, -kappa, -kappa - 1, kappa + 1):
        formula = angular.S(J, L, kappa, partner)
        for k in (-3, -2, 1):
            assert same(formula, {kappa: k}, angular.S(J, L, k, partner.subs(kappa, k)))


@pytest.mark.parametrize("partner", [kappa, -kappa - 1, 1 - kappa, -kappa, other, sp.S(2)])
def test_the_zeeman_element_and_its_dependence_on_the_projection(partner):
    element, ratio = angular.zeeman_element((kappa, m), (partner, m)), angular.s_mu(kappa, partner, m)
    for a, b, mu in product((-3, -2, 2, 3), (-3, 2), (-sp.S.Half, sp.S(3) / 2)):
        values = {kappa: a, other: b, m: mu}
        if abs(b := partner.subs(values)) > mu:
            assert same(element, values, angular.zeeman_element((a, mu), (b, mu)))
            assert same(ratio, values, angular.s_mu(a, b, mu))


def test_the_forms_are_short():
    assert angular.s_mu(kappa, kappa, m) == 2 * m
    assert angular.zeeman_element((kappa, 0.5), (kappa, "-1/2")) == 0
    assert not angular.C(2, kappa, kappa).has(sp.Piecewise, sp.factorial)


def test_the_dirac_g_factor():
    n = sp.Symbol("n")
    assert sp.simplify(angular.dirac_g(n, kappa).subs({n: 3, kappa: -2}) - angular.dirac_g(3, -2)) == 0


def test_a_coefficient_without_a_closed_form_says_so():
    with pytest.raises(InputError, match="no closed form"):
        angular.t(1, (kappa, 0.5), (-1, 0.5), (1, 0.5), (-1, 0.5))
