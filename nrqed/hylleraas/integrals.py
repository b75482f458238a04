"""Tables of the three-electron Hylleraas integral, in double-double arithmetic.

    I(n, j) = (4π)⁻³ ∫ r1^n1 r2^n2 r3^n3 r23^j23 r13^j13 r12^j12 exp(−a r1 − b r2 − c r3),    n ≥ −2, j ≥ −1.

A *monomial* is the row (n1, n2, n3, j23, j13, j12). Each j stands in the place of the electron that it lacks,
so a permutation of the electrons acts on both halves alike.

Only the integrals of the highest degree d = Σn + Σj need Perkins's expansion. I is homogeneous in (a, b, c),
so the others follow from Euler's relation, which has positive terms only:

    (d + 9) I(n) = a I(n1 + 1) + b I(n2 + 1) + c I(n3 + 1).
"""

from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.lanes import WIDTH
from nrqed.hylleraas.perkins import RADIX, encode, series_terms, stencils
from nrqed.runtime.jit import kernel

__all__: list[str] = []

MAX_DEGREE = RADIX - 9
_ORDERINGS = np.array(list(permutations(range(3))))
_NEGLIGIBLE = 1e-34
_DIGITS = np.array([RADIX**2, RADIX, 1])


class Codes(NamedTuple):
    """Monomials as two codes each. The codes of a product are the sums of the codes."""

    radial: Integers
    pair: Integers


def codes(monomials: Integers) -> Codes:
    return Codes(monomials[:, :3] @ _DIGITS, monomials[:, 3:] @ _DIGITS)


class IntegralTable(NamedTuple):
    """A product's place is starts[Σ pair codes + PAIR_ZERO] + ranks[Σ radial codes + radial_zero]."""

    values: Floats  # [high or low, place]
    starts: Integers
    ranks: Integers
    radial_zero: int


PAIR_ZERO = encode(1, 1, 1)


@register_jitable
def _tetrahedral(size: int) -> int:
    return size * (size + 1) * (size + 2) // 6


@register_jitable
def _rank(layer: int, row: int, column: int) -> int:
    """The place of ν = n − lowest, from the end of its block: layer = Σν, row = ν2 + ν3, column = ν3.

    Higher layers come first, so a vector that runs past its row spoils only what is computed later.
    """
    return row * (row + 1) // 2 + column - _tetrahedral(layer + 1)


@cache
def _ranks() -> Integers:
    first, second, third = np.indices((RADIX,) * 3).reshape(3, -1)
    return np.asarray(_rank(first + second + third, second + third, third))


@register_jitable
def _series_length(quotient: float, total: int, power: int) -> int:
    """How many terms of Σ_t Π_{u<t} quotient·(total+3+u)/(power+2+u) count."""
    term, partial, length = 1.0, 1.0, 1
    while term > _NEGLIGIBLE * partial:
        term *= quotient * (total + 2 + length) / (power + 1 + length)
        partial += term
        length += 1
    return length


@kernel()
def _fill_radial(a: float, b: float, c: float, total: int, radial: Floats) -> None:
    """radial[:, l, m+1] = W(l, m, total−l−m) = ∫_{x<y<z} x^l y^m z^n exp(−ax−by−cz), from

        V(m,n)   = [(m+n+1)!/(a+b+c)^(m+n+2) + (a+b) V(m+1,n)]/(m+1),
        W(l,m,n) = [V(l+m+1,n) + a W(l+1,m,n)]/(l+1),

    with the factorial and the power scaled out of V until the end.
    """
    _, rows, stride = radial.shape
    inner, middle = dd.ratio(a, a + b + c), dd.ratio(a + b, a + b + c)
    kept = _series_length(inner[0], total, 0)
    start = kept + _series_length(middle[0], total + kept, kept)
    start = max(start, _series_length(middle[0], total, 0))
    span = WIDTH * ((rows + stride) // WIDTH + 1)
    reciprocal = np.empty((2, start + span + 1))
    for i in range(start + span + 1):
        reciprocal[0, i], reciprocal[1, i] = dd.ratio(1, i + 1)

    outer = np.zeros((kept + 1, 2, span))  # [t, :, m] = V(m+t, total+1−m); the last row serves every t ≥ kept
    one = dd.spread((1.0, 0.0))
    for t in range(start, -1, -1):
        factor = dd.spread(dd.scale(middle, float(total + 3 + t)))
        source, target = min(t + 1, kept) * 2 * span, min(t, kept) * 2 * span
        for m in range(0, span, WIDTH):
            value = dd.accumulate(one, factor, dd.read(outer, source + m, span))
            value = dd.multiply(value, dd.read(reciprocal, m + t, start + span + 1))
            dd.write(outer, target + m, span, value)

    unit = dd.ratio(1, a + b + c)
    for i in range(1, total + 3):
        unit = dd.multiply(unit, dd.ratio(i, a + b + c))
    weights = np.empty((kept, 2))
    for l in range(rows):
        length = min(kept, _series_length(inner[0], total, l))
        weight = dd.multiply(unit, (reciprocal[0, l], reciprocal[1, l]))
        for t in range(length):
            weights[t, 0], weights[t, 1] = weight
            step = dd.multiply(inner, (reciprocal[0, l + t + 1], reciprocal[1, l + t + 1]))
            weight = dd.multiply(weight, dd.scale(step, float(total + 3 + t)))
        for m in range(0, total + 4, WIDTH):
            value = dd.zeros()
            for t in range(length - 1, -1, -1):
                term = dd.read(outer, t * 2 * span + l + m, span)
                value = dd.accumulate(value, dd.read_one(weights, 2 * t, 1), term)
            dd.write(radial, l * stride + m, rows * stride, dd.settle(value))


@kernel()
def _add_region(
    order: Integers,
    radial: Floats,
    corner: int,
    blocks: Integers,
    stencil: tuple[Integers, Integers, Floats],
    values: Floats,
) -> None:
    """Add the region r_x < r_y < r_z, (x, y, z) = order, to the top layer of each block."""
    bounds, places, weights = stencil
    _, rows, stride = radial.shape
    x, y, z = order[0], order[1], order[2]
    part, power = np.empty(dd.BUNDLE), np.empty(3, np.int64)
    for b in range(len(blocks)):
        code, layer = encode(blocks[b, x], blocks[b, y], blocks[b, z]), blocks[b, 3]
        for inner in range(layer + 1):
            for first in range(0, layer - inner + 1, WIDTH):
                origin = (inner + corner) * stride + first + corner
                total = dd.zeros()
                # From the far end of the series, so that the small terms are added while the sum is small.
                for point in range(bounds[code, 1] - 1, bounds[code, 0] - 1, -1):
                    term = dd.read(radial, origin + places[np.uint64(point)], rows * stride)
                    total = dd.accumulate(total, dd.read_one(weights, 2 * point, 1), term)
                dd.put(part, 0, total)
                for lane in range(min(WIDTH, layer - inner + 1 - first)):
                    power[x], power[y], power[z] = inner, first + lane, layer - inner - first - lane
                    place = np.uint64(blocks[b, 4] + _rank(layer, power[1] + power[2], power[2]))
                    sofar = values[0, place], values[1, place]
                    values[0, place], values[1, place] = dd.add(sofar, (part[lane], part[WIDTH + lane]))


@kernel()
def _clear_top(blocks: Integers, values: Floats) -> None:
    for b in range(len(blocks)):
        layer, end = blocks[b, 3], blocks[b, 4]
        for place in range(end - _tetrahedral(layer + 1), end - _tetrahedral(layer)):
            values[0, place] = values[1, place] = 0.0


@kernel()
def _descend(exponents: Floats, degree: int, blocks: Integers, values: Floats) -> None:
    """Fill the lower layers of each block by Euler's relation."""
    gap = values.shape[1]
    saved = np.empty(dd.BUNDLE)
    for b in range(len(blocks)):
        top, end = blocks[b, 3], blocks[b, 4]
        dd.put(saved, 0, dd.read(values, end, gap))  # The last rows run over into the next block's top layer.
        for layer in range(top - 1, -1, -1):
            divisor = degree - (top - layer) + 9
            first = dd.spread(dd.ratio(exponents[0], divisor))
            second = dd.spread(dd.ratio(exponents[1], divisor))
            third = dd.spread(dd.ratio(exponents[2], divisor))
            for row in range(layer + 1):
                for column in range(0, row + 1, WIDTH):
                    above = end + _rank(layer + 1, row, column)
                    value = dd.multiply(first, dd.read(values, above, gap))
                    value = dd.accumulate(value, second, dd.read(values, above + row + 1, gap))
                    value = dd.accumulate(value, third, dd.read(values, above + row + 2, gap))
                    dd.write(values, end + _rank(layer, row, column), gap, dd.settle(value))
        dd.write(values, end, gap, dd.get(saved, 0))


@kernel()
def _divide_by_radii(weights: Floats, blocks: Integers, values: Floats, result: Floats) -> None:
    gap = values.shape[1]
    first, second, third = (
        dd.spread((weights[0], 0.0)),
        dd.spread((weights[1], 0.0)),
        dd.spread((weights[2], 0.0)),
    )
    for b in range(len(blocks)):
        end = blocks[b, 4]
        for layer in range(blocks[b, 3], 2, -1):
            for row in range(2, layer):
                for column in range(1, row, WIDTH):
                    below = end + _rank(layer - 1, row, column)
                    value = dd.multiply(first, dd.read(values, below, gap))
                    value = dd.accumulate(value, second, dd.read(values, below - row, gap))
                    value = dd.accumulate(value, third, dd.read(values, below - row - 1, gap))
                    dd.write(result, end + _rank(layer, row, column), gap, dd.settle(value))


class Integrals:
    """All I with n ≥ lowest and Σn + Σj ≤ degree, whose j is that of a product from one of the pairs of sets.

    The three exponents must have exact sums in float64. `products` holds pairs of arrays of pair codes.
    """

    def __init__(
        self,
        exponents: Floats,
        products: list[tuple[Integers, Integers]],
        degree: int,
        lowest: int,
        extra_terms: int = 0,
    ) -> None:
        occurs = np.zeros(RADIX**3, bool)
        for bra, ket in products:
            occurs[np.add.outer(bra, ket) + PAIR_ZERO] = True
        pair_codes = np.flatnonzero(occurs)
        pairs = pair_codes[:, None] // _DIGITS % RADIX
        reach = max(degree, int(pairs.sum(axis=1).max()) - 3)  # Σj exceeds the degree where Σn < 0.
        if reach > MAX_DEGREE:
            raise ValueError(f"integrals of degree {reach} do not fit the codes")
        layers = degree - 3 * lowest + 3 - pairs.sum(axis=1)
        ends = np.cumsum(_tetrahedral(layers + 1))
        blocks = np.column_stack([pairs, layers, ends])  # A block holds one j: j + 1, its top layer, its end.
        starts = np.zeros(RADIX**3, np.int64)
        starts[pair_codes] = ends
        values = np.empty((2, ends[-1] + 2 * WIDTH))
        _clear_top(blocks, values)
        stencil = stencils(8 * (reach // 8) + 7, extra_terms)
        endless = (pairs % 2 == 0).all(axis=1).any()
        terms = series_terms(-3) + extra_terms if endless else 0
        radial = np.zeros((2, degree + 12 + 2 * terms, stencil.stride))
        for order in _ORDERINGS:
            a, b, c = exponents[order]
            _fill_radial(a, b, c, degree + 6, radial)
            _add_region(order, radial, lowest + 2, blocks, stencil[:3], values)
        _descend(exponents, degree, blocks, values)
        self.exponents, self._blocks = exponents, blocks
        self.table = IntegralTable(values, starts, _ranks(), -lowest * PAIR_ZERO)

    def over_radii(self, weights: Floats) -> IntegralTable:
        """The table with Σ_a weights[a]/r_a in the integrand. It holds n > lowest only."""
        values = np.empty_like(self.table.values)
        _divide_by_radii(weights, self._blocks, self.table.values, values)
        return self.table._replace(values=values)


def integral(monomial: tuple[int, ...], exponents: tuple[float, ...], extra_terms: int = 0) -> Floats:
    """One integral, as (high, low)."""
    radial, pair = codes(np.array([monomial]))
    degree = max(sum(monomial), sum(monomial[3:]), 0)
    table = Integrals(np.array(exponents, float), [(pair, 0 * pair)], degree, -2, extra_terms).table
    return table.values[:, table.starts[pair[0] + PAIR_ZERO] + table.ranks[radial[0] + table.radial_zero]]
