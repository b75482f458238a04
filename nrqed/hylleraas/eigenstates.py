"""An eigenstate of up to eight nested bases at once, by the Lanczos iteration with one factorisation.

The factor of a leading block is the leading block of the factor. So each basis takes one vector lane, and
differs from the others only in where its vector ends.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from nrqed.errors import NumericalError
from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.doubledouble import BUNDLE, Floats
from nrqed.hylleraas.lanes import WIDTH, load
from nrqed.hylleraas.matrices import panel_start
from nrqed.hylleraas.tasks import Team
from nrqed.runtime.jit import kernel

__all__: list[str] = []

_TOLERANCE = 1e-13  # on the error of the normalised state
_MAX_STEPS = 100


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
def _add_scaled(total: Floats, vector: Floats, factors: Floats) -> None:
    for i in range(len(total)):
        dd.put(total, i, dd.add(dd.get(total, i), dd.scale(dd.get(vector, i), load(factors, 0))))


def _combination(vectors: list[Floats], factors: Floats) -> Floats:
    """Σ_k factors[k, lane]·vectors[k]."""
    total = np.zeros(vectors[0].shape)
    for vector, row in zip(vectors, factors, strict=True):
        _add_scaled(total, vector, row)
    return total


def _ritz(diagonals: Floats, couplings: Floats, root: int) -> tuple[Floats, float]:
    """One lane's state in terms of the Lanczos vectors, and its error: the residual over the gap."""
    values, vectors = np.linalg.eigh(np.diag(diagonals) + np.diag(couplings[:-1], -1))
    if len(values) <= root:
        return vectors[:, 0], np.inf
    value, vector = values[-1 - root], vectors[:, -1 - root]
    gap = np.abs(np.delete(values, -1 - root) - value).min(initial=value)
    return vector, float(abs(couplings[-1] * vector[-1]) / gap)


def _lanczos(
    apply: Callable[[Floats], Floats], overlap: Floats, start: Floats, root: int, team: Team
) -> Floats:
    """In each lane, the eigenvector of (H − σS)⁻¹S with `root` larger eigenvalues. `apply` is (H − σS)⁻¹."""
    vectors: list[Floats] = []
    images: list[Floats] = []  # S times the vectors
    diagonals, couplings, found = np.zeros((3, _MAX_STEPS, WIDTH))
    errors = np.full(WIDTH, np.inf)
    vector = start
    for step in range(_MAX_STEPS):
        image = multiply(overlap, vector)
        length = np.sqrt(np.abs(_dot(vector, image)))
        if not np.isfinite(length).all():
            break
        if step:
            couplings[step - 1] = length
            for lane in np.flatnonzero(errors >= _TOLERANCE):
                found[:step, lane], errors[lane] = _ritz(diagonals[:step, lane], couplings[:step, lane], root)
            if errors.max() < _TOLERANCE:
                return _combination(images, found[:step])
            team.report("eigenstates", float(np.clip(np.log(errors.max()) / np.log(_TOLERANCE), 0, 1)))
        scale = np.divide(1, length, out=np.zeros(WIDTH), where=errors >= _TOLERANCE)[None]
        vectors.append(_combination([vector], scale))
        images.append(_combination([image], scale))
        vector = apply(images[-1])
        for _ in range(2):  # The factors are only float64, so one pass leaves too much.
            shares = np.array([_dot(vector, earlier) for earlier in images])
            vector = _combination([vector, *vectors], np.vstack([np.ones(WIDTH), -shares]))
            diagonals[step] += shares[-1]
    raise NumericalError("the Lanczos iteration did not settle; choose a lower precision or order")


def eigenstates(
    factor: Floats,
    inverse: Floats,
    overlap: Floats,
    shift: float,
    sizes: Sequence[int],
    root: int,
    team: Team,
) -> States:
    """The normalised state of each block that has `root` states below it, from the factor of H − shift·S.

    Spare lanes repeat the last. The states of all lanes have the same sign.
    """
    lanes = np.pad(sizes, (0, WIDTH - len(sizes)), mode="edge")
    apply = partial(substitute, factor, inverse, (np.arange(len(inverse))[:, None] < lanes).astype(float))
    first = np.zeros((len(inverse), 2, WIDTH))
    first[: root + 1, 0] = 1
    team.report("eigenstates", 0.0)
    source = _lanczos(apply, overlap, apply(multiply(overlap, first)), root, team)
    # One step of inverse iteration removes what S hardly sees, and gives the energy.
    vector = apply(source)
    image = multiply(overlap, vector)
    norm = _dot(vector, image)
    largest = np.ascontiguousarray(np.broadcast_to(vector[..., -1:], vector.shape))
    signs = np.copysign(1, _dot(largest, image) * image[0, 0, -1])
    team.report("eigenstates", 1.0)
    return States(shift + _dot(vector, source) / norm, _combination([vector], (signs / np.sqrt(norm))[None]))
