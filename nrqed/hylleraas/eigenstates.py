"""The lowest eigenstate of up to eight nested bases at once, by inverse iteration with one factorisation.

The factor of a leading block is the leading block of the factor. So each basis takes one vector lane, and
differs from the others only in where its vector ends.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nrqed.errors import NumericalError
from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.doubledouble import BUNDLE, Floats
from nrqed.hylleraas.lanes import WIDTH, load
from nrqed.hylleraas.matrices import diagonal, panel_start
from nrqed.hylleraas.tasks import Team
from nrqed.runtime.jit import kernel

__all__: list[str] = []

_TOLERANCE = (
    1e-9  # on the last step's change of the normalised state; the next step would be 100 times smaller
)
_MAX_STEPS = 200


class States(NamedTuple):
    energies: Floats  # [lane]
    vectors: Floats  # [function] -> a bundle with one lane for each basis


@kernel()
def _add_rows(matrix: Floats, panel: int, vector: Floats, sums: Floats) -> None:
    """sums[r] += Σ_k matrix[row r of the panel, k]·vector[k], left of the diagonal tile."""
    for k in range(panel * WIDTH):
        x, index = dd.get(vector, k), (panel_start(panel) + k) * BUNDLE
        for r in range(WIDTH):
            dd.put(sums, r, dd.accumulate(dd.get(sums, r), dd.read_one(matrix, index + r, WIDTH), x))


@kernel()
def _add_columns(matrix: Floats, panel: int, vector: Floats, sums: Floats) -> None:
    """sums[k] += Σ_r matrix[row r of the panel, k]·vector[that row], left of the diagonal tile."""
    for k in range(panel * WIDTH):
        total, index = dd.get(sums, k), (panel_start(panel) + k) * BUNDLE
        for r in range(WIDTH):
            element = dd.read_one(matrix, index + r, WIDTH)
            total = dd.accumulate(total, element, dd.get(vector, panel * WIDTH + r))
        dd.put(sums, k, dd.settle(total))


@dd.inlined
def _element(matrix: Floats, row: int, column: int) -> dd.Pair:
    return dd.read_one(matrix, (panel_start(row // WIDTH) + column) * BUNDLE + row % WIDTH, WIDTH)


@kernel()
def multiply(matrix: Floats, vector: Floats) -> Floats:
    """A symmetric triangle times a vector."""
    result = np.zeros(vector.shape)
    for panel in range(len(vector) // WIDTH):
        first = panel * WIDTH
        _add_rows(matrix, panel, vector, result[first:])
        _add_columns(matrix, panel, vector, result)
        for i in range(first, first + WIDTH):
            total = dd.get(result, i)
            for j in range(first, first + WIDTH):
                total = dd.accumulate(total, _element(matrix, max(i, j), min(i, j)), dd.get(vector, j))
            dd.put(result, i, dd.settle(total))
    return result


@kernel()
def substitute(factor: Floats, inverse: Floats, inside: Floats, right: Floats) -> Floats:
    """Solve LLᵀx = right, in each lane for the leading block where `inside` is 1."""
    x, sums = np.zeros(right.shape), np.zeros(right.shape)
    for panel in range(len(right) // WIDTH):
        first = panel * WIDTH
        _add_rows(factor, panel, x, sums[first:])
        for i in range(first, first + WIDTH):
            total = dd.get(sums, i)
            for j in range(first, i):
                total = dd.accumulate(total, _element(factor, i, j), dd.get(x, j))
            value = dd.multiply(dd.subtract(dd.get(right, i), total), dd.read_one(inverse, 2 * i, 1))
            dd.put(x, i, dd.scale(value, load(inside, i * WIDTH)))
            dd.put(sums, i, dd.zeros())
    for panel in range(len(right) // WIDTH - 1, -1, -1):
        first = panel * WIDTH
        for i in range(first + WIDTH - 1, first - 1, -1):
            total = dd.get(sums, i)
            for j in range(i + 1, first + WIDTH):
                total = dd.accumulate(total, _element(factor, j, i), dd.get(x, j))
            dd.put(x, i, dd.multiply(dd.subtract(dd.get(x, i), total), dd.read_one(inverse, 2 * i, 1)))
        _add_columns(factor, panel, x, sums)
    return x


@kernel()
def _dot(left: Floats, right: Floats) -> Floats:
    total = dd.zeros()
    for i in range(len(left)):
        total = dd.add(total, dd.multiply(dd.get(left, i), dd.get(right, i)))
    result = np.empty((2, WIDTH))
    dd.put(result, 0, total)
    return result[0]


@kernel()
def _rescale(vector: Floats, factors: Floats, previous: Floats) -> None:
    """Scale each lane of the vector, and take it from the previous one."""
    for i in range(len(vector)):
        dd.put(vector, i, dd.scale(dd.get(vector, i), load(factors, 0)))
        dd.put(previous, i, dd.subtract(dd.get(previous, i), dd.get(vector, i)))


def lowest_states(
    factor: Floats, inverse: Floats, overlap: Floats, shift: float, sizes: Sequence[int], team: Team
) -> States:
    """The lowest state of each block, from the factor of H − shift·S. Spare lanes repeat the last."""
    lanes = np.pad(sizes, (0, WIDTH - len(sizes)), mode="edge")
    inside = (np.arange(len(inverse))[:, None] < lanes).astype(float)
    vector = np.zeros((len(inverse), 2, WIDTH))
    vector[0, 0] = overlap[diagonal(np.zeros(1, np.int64))] ** -0.5
    image = multiply(overlap, vector)
    team.report("eigenstates", 0.0)
    for _ in range(_MAX_STEPS):
        old_vector, old_image = vector, image
        vector = substitute(factor, inverse, inside, old_image)
        image = multiply(overlap, vector)
        norm = _dot(vector, image)
        energies = shift + _dot(vector, old_image) / norm
        if not (np.isfinite(energies).all() and (norm > 0).all()):
            break
        _rescale(vector, norm**-0.5, old_vector)
        _rescale(image, norm**-0.5, old_image)
        change = np.sqrt(np.abs(_dot(old_vector, old_image)).max())
        if change < _TOLERANCE:
            team.report("eigenstates", 1.0)
            return States(energies, vector)
        team.report("eigenstates", max(0.0, float(np.log(change) / np.log(_TOLERANCE))))
    raise NumericalError(
        f"inverse iteration did not settle with {max(sizes)} functions; choose a lower precision or order"
    )
