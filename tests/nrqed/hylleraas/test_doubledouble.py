"""The arithmetic and the factorisation, against mpmath and exact fractions."""

from fractions import Fraction

import mpmath
import numba
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.cholesky import LostPivotError, factorise
from nrqed.hylleraas.eigenstates import eigenstates
from nrqed.hylleraas.matrices import empty_triangle, panel_start
from nrqed.hylleraas.tasks import Team, team_of

mp = mpmath.mp.clone()
mp.prec = 400
quick = settings(max_examples=200, deadline=None, derandomize=True, database=None)


@st.composite
def numbers(draw):
    high = draw(st.floats(1, 2)) * draw(st.sampled_from([-1, 1])) * 2.0 ** draw(st.integers(-60, 60))
    share = draw(st.integers(-(2**53), 2**53)) * 2.0**-106
    return dd.split(Fraction(high) * (1 + Fraction(share)))


def exact(pair):
    return mp.mpf(pair[0]) + mp.mpf(pair[1])


@numba.njit
def on_floats(a, b, c):
    sums = dd.add(a, b), dd.subtract(a, b), dd.settle(dd.accumulate(c, a, b))
    quotients = dd.divide(a, b), dd.ratio(a[0], b[0]), dd.square_root(dd.multiply(a, a))
    return sums, (dd.multiply(a, b), dd.scale(a, b[0])), quotients


@numba.njit
def on_lanes(x):
    a, b, c, out = dd.get(x, 0), dd.get(x, 1), dd.get(x, 2), np.empty((5, 2, 8))
    dd.put(out, 0, dd.add(a, b))
    dd.put(out, 1, dd.subtract(a, b))
    dd.put(out, 2, dd.settle(dd.accumulate(c, a, b)))
    dd.put(out, 3, dd.multiply(a, b))
    dd.put(out, 4, dd.scale(a, b[0]))
    return out


@quick
@given(numbers(), numbers(), numbers())
@example((1.0, 2.0**-54), (-1.0, 2.0**-107), (1.0, 0.0))
def test_each_operation_has_its_stated_accuracy(a, b, c):
    sums, products, quotients = on_floats(a, b, c)
    x, y, z = exact(a), exact(b), exact(c)
    assert abs(exact(sums[0]) - (x + y)) <= 2.0**-104 * max(abs(x), abs(y))
    assert abs(exact(sums[1]) - (x - y)) <= 2.0**-104 * max(abs(x), abs(y))
    assert abs(exact(sums[2]) - (z + x * y)) <= 2.0**-102 * max(abs(z), abs(x * y))
    expected = x * y, x * b[0], x / y, mp.mpf(a[0]) / b[0], abs(x)
    for result, value in zip(products + quotients, expected, strict=True):
        assert abs(exact(result) / value - 1) <= 2.0**-102
    assert all(high + low == high for high, low in sums + products + quotients)


@settings(quick, max_examples=20)
@given(st.lists(st.tuples(numbers(), numbers(), numbers()), min_size=8, max_size=8))
def test_lanes_give_the_same_bits_as_floats(triples):
    lanes = on_lanes(np.array(triples).transpose(1, 2, 0).copy())
    for lane, triple in enumerate(triples):
        sums, products, _ = on_floats(*triple)
        assert np.array_equal(lanes[..., lane], sums + products)


def triangle(element, size):
    """A matrix of fractions, padded with a unit matrix."""
    packed = empty_triangle(size)
    for i in range(-(-size // 8) * 8):
        for j in range(i + 1):
            packed[panel_start(i // 8) + j, :, i % 8] = dd.split(
                element(i, j) if i < size else Fraction(i == j)
            )
    return packed


def ill_conditioned(i, j):
    """Hilbert's matrix with a ridge: its condition number is 1e26. The rows differ in scale by 2⁶⁰."""
    return (Fraction(1, i + j + 1) + Fraction(i == j, 10**26)) * 2 ** (10 * (i % 7 + j % 7))


def test_the_factor_of_a_nearly_singular_matrix_is_backward_stable():
    size = 277  # three blocks, and a panel that is not full
    matrix, threaded = triangle(ill_conditioned, size), triangle(ill_conditioned, size)
    factorise(matrix, size, Team())
    with team_of(3) as team:
        factorise(threaded, size, team)
    assert np.array_equal(matrix, threaded)

    bound = (size + 1) * 2.0**-106  # the textbook bound for Cholesky's method with this unit roundoff
    rows = {
        i: [sum(map(Fraction, matrix[panel_start(i // 8) + k, :, i % 8])) for k in range(i + 1)]
        for i in (0, 7, 8, 30, 127, 128, 135, 200, 256, 276)
    }
    for i in rows:
        for j in rows:
            residual = sum(a * b for a, b in zip(rows[i], rows[j], strict=False)) - ill_conditioned(i, j)
            assert residual**2 < bound**2 * ill_conditioned(i, i) * ill_conditioned(j, j)


def test_a_negative_pivot_is_found_at_its_row():
    matrix = triangle(lambda i, j: Fraction(-1 if i == j == 131 else i == j), 140)
    with pytest.raises(LostPivotError) as caught:
        factorise(matrix, 140, Team())
    assert caught.value.row == 131


@pytest.mark.parametrize(("below", "sizes"), [(0, [1, 3, 5, 9, 15]), (1, [2, 3, 6, 9, 15])])
def test_each_lane_finds_an_eigenvalue_of_its_leading_block(below, sizes):
    """−u″ = Eu on (0, 1) in the basis x^(i+1) (1−x), whose overlap matrix is singular in float64."""

    def overlap(i, j):
        return Fraction(2, (i + j + 3) * (i + j + 4) * (i + j + 5))

    def kinetic(i, j):
        return Fraction(2 * (i + 1) * (j + 1), (i + j + 1) * (i + j + 2) * (i + j + 3))

    shift = 9
    factor = triangle(lambda i, j: kinetic(i, j) - shift * overlap(i, j), 15)
    inverse = factorise(factor, 15, Team())
    energies = eigenstates(factor, inverse, triangle(overlap, 15), shift, sizes, below, Team()).energies
    for size, energy in zip(sizes[:-1], energies, strict=False):
        T, S = (
            mp.matrix([[mp.convert(f(i, j)) for j in range(size)] for i in range(size)])
            for f in (kinetic, overlap)
        )
        root = mp.cholesky(S) ** -1
        assert energy == pytest.approx(
            float(mp.eigsy(root * T * root.T, eigvals_only=True)[below]), rel=1e-14
        )
    assert energies[-1] == pytest.approx(((below + 1) * np.pi) ** 2, rel=1e-14)
