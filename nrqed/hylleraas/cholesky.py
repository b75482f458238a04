"""The factorisation A = LLᵀ in double-double arithmetic: blocked, vectorised, and in place on a triangle.

Nearly all the time goes into sums Σ_k L_ik L_jk. Their partial sums are bounded by |L_i||L_j|, so a sum that
starts from four times that bound stays within a factor of two. Then the amount that each step adds to the
high part is an exact difference, and a multiply-add costs six instructions instead of twelve.
"""

from functools import partial
from typing import Any

import numpy as np

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.doubledouble import BUNDLE, Floats, Pair, inlined
from nrqed.hylleraas.lanes import WIDTH, fma, load, load_one, splat, store
from nrqed.hylleraas.matrices import panel_start, panels
from nrqed.hylleraas.tasks import Team
from nrqed.runtime.jit import kernel

__all__: list[str] = []

_BLOCK = 16  # panels that are factorised between two updates of the rest
_CACHED = 24  # panels of a block that stay in the second-level cache together
_TASKS_PER_WORKER = 4


@inlined
def _step(total: Pair, a: Pair, matrix: Floats, index: int) -> Pair:
    b = dd.read_one(matrix, index, WIDTH)
    high = fma(a[0], b[0], total[0])
    lost = fma(a[0], b[0], total[0] - high)
    return high, total[1] + fma(a[1], b[0], fma(a[0], b[1], lost))


@inlined
def _offset(norms: Floats, row: int, column: int) -> Any:
    return splat(4.0) * load(norms, row) * load_one(norms, column)


@kernel(_nrt=False)
def _update_tile(matrix: Floats, norms: Floats, row: int, column: int, first: int, last: int) -> None:
    """Subtract Σ_{first ≤ k < last} L_ik L_jk from the 8×8 tile where two panels cross."""
    i, j, zero = row * WIDTH, column * WIDTH, splat(0.0)
    s0, s1 = (_offset(norms, i, j), zero), (_offset(norms, i, j + 1), zero)
    s2, s3 = (_offset(norms, i, j + 2), zero), (_offset(norms, i, j + 3), zero)
    s4, s5 = (_offset(norms, i, j + 4), zero), (_offset(norms, i, j + 5), zero)
    s6, s7 = (_offset(norms, i, j + 6), zero), (_offset(norms, i, j + 7), zero)
    left, right = panel_start(row), panel_start(column)
    for k in range(first, last):
        a, b = dd.get(matrix, left + k), (right + k) * BUNDLE
        s0, s1 = _step(s0, a, matrix, b), _step(s1, a, matrix, b + 1)
        s2, s3 = _step(s2, a, matrix, b + 2), _step(s3, a, matrix, b + 3)
        s4, s5 = _step(s4, a, matrix, b + 4), _step(s5, a, matrix, b + 5)
        s6, s7 = _step(s6, a, matrix, b + 6), _step(s7, a, matrix, b + 7)
    sums = (s0, s1, s2, s3, s4, s5, s6, s7)
    for c in range(WIDTH):
        total = dd.two_sum(sums[c][0] - _offset(norms, i, j + c), sums[c][1])
        dd.put(matrix, left + j + c, dd.subtract(dd.get(matrix, left + j + c), total))


@kernel(_nrt=False)
def _measure(matrix: Floats, norms: Floats, panel: int, first: int, last: int) -> None:
    """The length of each row of a panel, over some columns."""
    squares = splat(0.0)
    for k in range(panel_start(panel) + first, panel_start(panel) + last):
        high = load(matrix, k * BUNDLE)
        squares = fma(high, high, squares)
    store(norms, panel * WIDTH, squares)
    for i in range(panel * WIDTH, (panel + 1) * WIDTH):
        norms[i] = np.sqrt(norms[i])


@kernel(_nrt=False)
def _finish_tile(matrix: Floats, inverse: Floats, row: int, column: int) -> int:
    """Turn an updated tile into one of L. Returns the row of a pivot that is not positive, or −1."""
    tile, pivots = panel_start(row) + column * WIDTH, panel_start(column) + column * WIDTH
    for c in range(WIDTH):
        value, j = dd.get(matrix, tile + c), column * WIDTH + c
        for k in range(c):
            factor = dd.read_one(matrix, (pivots + k) * BUNDLE + c, WIDTH)
            value = dd.accumulate(value, dd.get(matrix, tile + k), (-factor[0], -factor[1]))
        value = dd.settle(value)
        if row == column:
            dd.put(matrix, tile + c, value)
            if not 0 < matrix[tile + c, 0, c] < np.inf:
                return j
            root = dd.square_root((matrix[tile + c, 0, c], matrix[tile + c, 1, c]))
            inverse[j, 0], inverse[j, 1] = dd.divide((1.0, 0.0), root)
        dd.put(matrix, tile + c, dd.multiply(value, dd.read_one(inverse, 2 * j, 1)))
        if row == column:
            for above in range(c):
                matrix[tile + c, 0, above] = matrix[tile + c, 1, above] = 0.0
    return -1


@kernel(_nrt=False)
def _factorise_rows(
    matrix: Floats, inverse: Floats, norms: Floats, block: tuple[int, int], rows: tuple[int, int, int]
) -> int:
    """Finish a block's columns of L in a range of panels."""
    first = block[0] * WIDTH
    for row in range(*rows):
        for column in range(block[0], min(row + 1, block[1])):
            _measure(matrix, norms, row, first, column * WIDTH)
            _update_tile(matrix, norms, row, column, first, column * WIDTH)
            failed = _finish_tile(matrix, inverse, row, column)
            if failed >= 0:
                return failed
        if row >= block[1]:
            _measure(matrix, norms, row, first, block[1] * WIDTH)
    return -1


@kernel(_nrt=False)
def _update_rows(matrix: Floats, norms: Floats, block: tuple[int, int], rows: tuple[int, int, int]) -> None:
    """Subtract a finished block's share from everything to its right, in a range of panels."""
    for group in range(block[1], rows[1], _CACHED):
        for row in range(*rows):
            for column in range(group, min(group + _CACHED, row + 1)):
                _update_tile(matrix, norms, row, column, block[0] * WIDTH, block[1] * WIDTH)


class LostPivotError(ArithmeticError):
    """The matrix is not positive definite to working precision."""

    def __init__(self, row: int) -> None:
        super().__init__(row)
        self.row = row


def factorise(matrix: Floats, size: int, team: Team) -> Floats:
    """Overwrite the triangle with L, and return the reciprocals of its diagonal as rows (high, low)."""
    count = panels(size)
    inverse, norms = np.zeros((count * WIDTH, 2)), np.zeros(count * WIDTH)
    tasks = 1 if team.workers == 1 else _TASKS_PER_WORKER * team.workers
    for first in range(0, count, _BLOCK):
        team.report("factorisation", 1 - (1 - first / count) ** 3)
        last = min(first + _BLOCK, count)
        failed = _factorise_rows(matrix, inverse, norms, (first, last), (first, last, 1))
        if failed >= 0:
            raise LostPivotError(failed)
        shares = [(row, count, tasks) for row in range(last, min(last + tasks, count))]
        list(team.map(partial(_factorise_rows, matrix, inverse, norms, (first, last)), shares))
        list(team.map(partial(_update_rows, matrix, norms, (first, last)), shares))
    team.report("factorisation", 1.0)
    return inverse
