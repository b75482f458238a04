"""Perkins's expansion of r12^j12 r13^j13 r23^j23, folded into stencils over the radial integrals W.

In the region r1 < r2 < r3 the angular average of that product is

    Σ_q (2q+1)⁻² Σ_k C(j12,q,k12) C(j13,q,k13) C(j23,q,k23) r1^Δl r2^Δm r3^(Σj−Δl−Δm),
    Δl = 2(q + k12 + k13),    Δm = j12 − 2 k12 + 2 k23.

The sum over q ends if one j is even. Otherwise its integrated terms fall as Σ_i A_i (q+½)^−(Σj+7+2i), and the
tail follows from a fit to the last terms, after Drake and Yan (1995). The fit is linear and knows nothing of
the exponents, so it only changes the weights of those terms.
"""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

import mpmath
import numpy as np
from numba.extending import register_jitable

from nrqed.hylleraas.doubledouble import Floats, Integers, add, multiply, ratio, split
from nrqed.runtime.jit import kernel

__all__: list[str] = []

RADIX = 40  # Three powers are coded as the digits of one number, so that codes add as powers do.
_FITTED_TERMS = 10


class Stencils(NamedTuple):
    """The points (Δl, Δm) and their weights for each (j23, j13, j12), in the style of a sparse matrix."""

    bounds: Integers  # [code of j + 1] -> first point, and one past the last
    places: Integers  # Δl·stride + Δm + 1
    weights: Floats  # [point] -> high, low
    stride: int


@register_jitable
def encode(first: int, second: int, third: int) -> int:
    return (first * RADIX + second) * RADIX + third


def series_terms(j_sum: int) -> int:
    """The terms that bring the series to about 1e-30. It converges faster for higher powers."""
    return 48 if j_sum < 3 else 40 if j_sum < 5 else 32


@cache
def _series_weights(decay: int, terms: int) -> Floats:
    """w_q/(2q+1)², where Σ_{q<terms} w_q t_q = Σ_{q<∞} t_q for t_q = Σ_i A_i (q+½)^−(decay+2i)."""
    mp = mpmath.mp.clone()  # The global precision belongs to the caller and to other threads.
    mp.dps = 80
    nodes = [terms - 1 - 2 * i for i in range(_FITTED_TERMS)]
    powers = [decay + 2 * i for i in range(_FITTED_TERMS)]
    fit = mp.matrix([[(mp.mpf(q + 0.5) / terms) ** -power for q in nodes] for power in powers])
    tails = mp.matrix([_scaled_tail(power, terms) for power in powers])
    extra = dict(zip(nodes, mp.lu_solve(fit, tails), strict=True))
    weights = [(mp.one + extra.get(q, 0)) / (2 * q + 1) ** 2 for q in range(terms)]
    return np.array([(float(weight), float(weight - float(weight))) for weight in weights])


@cache
def _scaled_tail(power: int, terms: int) -> mpmath.mpf:
    mp = mpmath.mp.clone()
    mp.dps = 60 + 2 * power  # mpmath's Hurwitz zeta has an absolute accuracy.
    return mp.zeta(power, terms + 0.5) * mp.mpf(terms) ** power


@kernel()
def _fill_coefficients(table: Floats) -> None:
    """table[j+1, q, k] = C(j,q,k) = (2q+1)/(j+2) binom(j+2, 2k+1) Π_t (2k+2t−j)/(2k+2q−2t+1)."""
    for j in range(-1, table.shape[0] - 1):
        for q in range(table.shape[1]):
            binomial = j + 2
            for k in range((j + 1) // 2 + 1 if j % 2 else j // 2 - q + 1):
                value = ratio((2 * q + 1) * binomial, j + 2)
                for t in range(min(q, (j + 1) // 2 + 1)):
                    value = multiply(value, ratio(2 * k + 2 * t - j, 2 * k + 2 * q - 2 * t + 1))
                table[j + 1, q, k, 0], table[j + 1, q, k, 1] = value
                binomial = binomial * (j + 1 - 2 * k) * (j - 2 * k) // ((2 * k + 2) * (2 * k + 3))


@kernel()
def _fold(c23: Floats, c13: Floats, c12: Floats, series: Floats, j12: int, stencil: Floats) -> None:
    """Add every product of three C, with the weight of its q, to stencil[Δl, Δm + 1]."""
    for q in range(len(series)):
        for k12 in range(c12.shape[1]):
            if c12[q, k12, 0] == 0:
                break
            first = multiply((series[q, 0], series[q, 1]), (c12[q, k12, 0], c12[q, k12, 1]))
            for k13 in range(c13.shape[1]):
                if c13[q, k13, 0] == 0:
                    break
                second = multiply(first, (c13[q, k13, 0], c13[q, k13, 1]))
                for k23 in range(c23.shape[1]):
                    if c23[q, k23, 0] == 0:
                        break
                    term = multiply(second, (c23[q, k23, 0], c23[q, k23, 1]))
                    l, m = 2 * (q + k12 + k13), j12 - 2 * k12 + 2 * k23 + 1
                    stencil[l, m, 0], stencil[l, m, 1] = add((stencil[l, m, 0], stencil[l, m, 1]), term)


@cache
def stencils(degree: int, extra_terms: int = 0) -> Stencils:
    """The stencils of all j ≥ −1 with Σj ≤ degree."""
    largest, terms = degree + 2, series_terms(-3) + extra_terms
    coefficients = np.zeros((largest + 2, terms, largest // 2 + 2, 2))
    _fill_coefficients(coefficients)
    plain = np.array([split(Fraction(1, (2 * q + 1) ** 2)) for q in range(terms)])
    stride = 8 * (degree // 8 + 4)
    bounds = np.zeros((RADIX**3, 2), np.int64)
    places, weights, count = [], [], 0
    for j23 in range(-1, largest + 1):
        for j13 in range(-1, degree - j23 + 2):
            for j12 in range(-1, degree - j23 - j13 + 1):
                endless = j23 % 2 and j13 % 2 and j12 % 2
                j_sum = j23 + j13 + j12
                series = _series_weights(j_sum + 7, series_terms(j_sum) + extra_terms) if endless else plain
                stencil = np.zeros((2 * terms * endless + largest + 4, stride, 2))
                _fold(
                    coefficients[j23 + 1], coefficients[j13 + 1], coefficients[j12 + 1], series, j12, stencil
                )
                points = np.flatnonzero(stencil[..., 0])
                places.append(points)
                weights.append(stencil.reshape(-1, 2)[points])
                bounds[encode(j23 + 1, j13 + 1, j12 + 1)] = count, count + len(points)
                count += len(points)
    return Stencils(bounds, np.concatenate(places), np.concatenate(weights), stride)
