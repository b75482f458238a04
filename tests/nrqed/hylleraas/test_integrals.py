"""The three-electron integral, against routes that know nothing of Perkins's expansion."""

from itertools import product

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nrqed.hylleraas.basis import Sector, permuted
from nrqed.hylleraas.integrals import PAIR_ZERO, Integrals, codes, integral
from nrqed.hylleraas.operators import P_DOT_P, P_SQUARED, images, parts_of

mp = mpmath.mp.clone()
mp.dps = 40
quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)
exponents = st.tuples(*[st.integers(4, 100).map(lambda x: x / 8)] * 3)


def monomials(n, j):
    return st.tuples(*[st.integers(*n)] * 3, *[st.integers(*j)] * 3)


def computed(monomial, exponents, extra_terms=0):
    return mp.fsum(integral(tuple(monomial), exponents, extra_terms))


def entry(table, monomial):
    (radial,), (pair,) = codes(np.array([monomial]))
    return mp.fsum(table.values[:, table.starts[pair + PAIR_ZERO] + table.ranks[radial + table.radial_zero]])


def test_the_value_of_drake_and_yan():
    """As quoted in D. Woods's dissertation, after Drake and Yan (1995)."""
    value = (4 * mp.pi) ** 3 * computed((0, 0, 0, -1, -1, -1), (1, 1, 1))
    assert abs(value - mp.mpf("684.113411842629911836172")) < 1e-21


def triangle_in_closed_form(*w):
    """I for n = j = −1, in dilogarithms (Remiddi's formula)."""
    quotients = [x / (sum(w) - x) for x in w]
    terms = [mp.log(x) * mp.log(1 + x) + mp.polylog(2, -x) + mp.polylog(2, 1 - x) for x in quotients]
    return -mp.re(mp.fsum(terms)) / (2 * w[0] * w[1] * w[2])


@pytest.mark.parametrize(
    ("n", "w"), [((-1, -1, -1), (2, 3, 3.5)), ((0, -1, 1), (1, 3, 2.5)), ((1, -1, -1), (20, 3, 1))]
)
def test_three_odd_powers_against_dilogarithms(n, w):
    derivatives = tuple(power + 1 for power in n)
    expected = (-1) ** sum(derivatives) * mp.diff(triangle_in_closed_form, tuple(map(mp.mpf, w)), derivatives)
    assert abs(computed((*n, -1, -1, -1), w) / expected - 1) < 1e-28


def potential(r, n, j, b):
    """∫ s^(n+2) exp(−bs) ⟨|r − s|^j⟩ ds, where the angular mean is [(r+s)^(j+2) − |r−s|^(j+2)]/(2(j+2)rs)."""
    total = 0
    for k in range(1, j + 3, 2):
        inside = r ** (j + 2 - k) * mp.gammainc(n + 2 + k, 0, b * r) / mp.mpf(b) ** (n + 2 + k)
        outside = r**k * mp.gammainc(n + 4 + j - k, b * r) / mp.mpf(b) ** (n + 4 + j - k)
        total += mp.binomial(j + 2, k) * (inside + outside)
    return total / ((j + 2) * r)


@pytest.mark.parametrize(
    ("monomial", "w"),
    [
        ((-2, 0, 1, 0, -1, 1), (6, 5, 1.5)),
        ((3, -2, 5, 0, 4, 3), (2, 7, 0.75)),
        ((0, -1, 0, 0, 1, 1), (128, 2.25, 0.75)),
    ],
)
def test_two_pair_distances_against_quadrature(monomial, w):
    n1, n2, n3, _, j13, j12 = monomial

    def integrand(x):
        r = x / w[0]
        return r ** (n1 + 2) * mp.exp(-x) * potential(r, n2, j12, w[1]) * potential(r, n3, j13, w[2]) / w[0]

    expected = mp.quad(integrand, [0, 2, 8, 30, 120], method="gauss-legendre", maxdegree=5)
    assert abs(computed(monomial, w) / expected - 1) < 1e-29


def test_three_squares_against_the_law_of_cosines():
    """⟨r12² r13² r23²⟩ = Π(r_a² + r_b²) − 8 r1² r2² r3² ⟨cos12 cos13 cos23⟩, and that mean is 1/9."""
    w = (2, 3, 0.625)

    def moment(*n):
        return mp.fprod(mp.factorial(k + 2) / mp.mpf(a) ** (k + 3) for k, a in zip(n, w, strict=True))

    orders = [(4, 2, 0), (4, 0, 2), (2, 4, 0), (0, 4, 2), (2, 0, 4), (0, 2, 4)]
    expected = sum(moment(*n) for n in orders) + (2 - mp.mpf(8) / 9) * moment(2, 2, 2)
    assert abs(computed((0, 0, 0, 2, 2, 2), w) / expected - 1) < 1e-30


@quick
@given(monomials((0, 2), (0, 3)), monomials((0, 2), (0, 2)), exponents, exponents, st.integers(0, 2))
def test_the_laplacian_is_hermitian(first, second, w1, w2, electron):
    """Green's identity ties together some twenty integrals, those with three odd powers among them."""

    def element(bra, ket, w):
        image = images(Sector(np.array([ket]), np.zeros(1), np.array(w), 1), parts_of([P_SQUARED], 3))
        own = image.terms.parts == 1 + electron
        terms = zip(image.terms.coefficients[0, own], image.terms.targets[0, own], strict=True)
        return [c * computed(image.monomials[m] + bra, np.add(w1, w2)) for c, m in terms if c]

    forward, backward = element(first, second, w2), element(second, first, w1)
    assert abs(mp.fsum(forward) - mp.fsum(backward)) < 1e-29 * mp.fsum(forward + backward, absolute=True)


@settings(quick, max_examples=12)
@given(monomials((0, 3), (0, 3)), exponents, st.sampled_from([(None, None), *product(range(3), repeat=2)]))
def test_the_images_are_the_derivatives_in_space(monomial, w, vectors):
    """p_a² and p_a·p_b of an S function, or of a P function times the vector of its partner."""
    points, (carrier, partner) = [mp.mpf(x) / 7 for x in (1, 2, -3, 4, -1, 2, -2, 5, 6)], vectors

    def function(powers, x):
        r = [mp.matrix(x[3 * a : 3 * a + 3]) for a in range(3)]
        lengths = [mp.norm(v) for v in (*r, r[1] - r[2], r[0] - r[2], r[0] - r[1])]
        return mp.fprod(d ** int(p) for d, p in zip(lengths, powers, strict=True)) * mp.exp(
            -mp.fdot(w, lengths[:3])
        )

    def ket(*x):
        angular = 1 if carrier is None else mp.fdot(x[3 * carrier :][:3], points[3 * partner :][:3])
        return function(monomial, x) * angular

    parts = parts_of([P_SQUARED, P_DOT_P], 3)[1:]
    image = images(Sector(np.array([monomial]), np.zeros(1), np.array(w), 1, carrier), parts, partner)
    unit = np.eye(9, dtype=int).reshape(3, 3, 9)
    for number, part in enumerate(parts):
        own = image.terms.parts == number
        values = [function(image.monomials[m], points) for m in image.terms.targets[0, own]]
        axes = unit[part.electrons[0]] + unit[part.electrons[-1]]
        derivative = sum(mp.diff(ket, points, axis.tolist()) for axis in axes)
        assert mp.almosteq(mp.fdot(image.terms.coefficients[0, own], values), -derivative, 1e-25)


@quick
@given(monomials((-1, 3), (-1, 3)), exponents, st.permutations(range(3)))
def test_a_deep_table_agrees_with_a_single_relabelled_integral(monomial, w, permutation):
    """The table comes down from degree 22 by Euler's relation; the single integral has a longer series."""
    pair = codes(np.array([monomial])).pair
    integrals = Integrals(np.array(w), [(pair, 0 * pair)], 22, -2)
    relabelled = permuted(np.array([monomial]), permutation)[0]
    assert (
        abs(entry(integrals.table, monomial) / computed(relabelled, np.take(w, permutation), 16) - 1) < 1e-27
    )

    weights = np.array([2.0, 1.0, 3.0])
    lowered = [entry(integrals.table, monomial - step) for step in np.eye(6, dtype=int)[:3]]
    assert abs(entry(integrals.over_radii(weights), monomial) / mp.fdot(weights, lowered) - 1) < 1e-30
