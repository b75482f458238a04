"""The matrices H − σS and S of a basis.

A symmetric matrix is kept as its lower triangle, in panels of eight rows. Panel p has 8(p+1) columns, and
each column is one bundle. Rows that only fill the last panel are a unit matrix in H − σS, and zero in S.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
from numba.extending import register_jitable

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.basis import PERMUTATIONS, Basis, Batch, Sector, permuted, spin_weights
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.integrals import PAIR_ZERO, Codes, Integrals, IntegralTable, codes
from nrqed.hylleraas.lanes import WIDTH, splat
from nrqed.hylleraas.operators import Hamiltonian, Images, Terms, images
from nrqed.hylleraas.tasks import Team
from nrqed.runtime.jit import kernel

__all__: list[str] = []

# The diagonal of H − σS is raised by this share. That is above the rounding of the elements, so combinations
# of functions that cancel to rounding cost energy instead of gaining it, and E stays an upper bound.
RIDGE = 1e-27
_PANELS_AT_ONCE = 4


@register_jitable
def panel_start(panel: int) -> int:
    """The number of the first bundle of a panel."""
    return WIDTH * panel * (panel + 1) // 2


def panels(size: int) -> int:
    return -(-size // WIDTH)


def empty_triangle(size: int) -> Floats:
    return dd.aligned_zeros(panel_start(panels(size)), 2, WIDTH)


def diagonal(rows: Integers) -> tuple[Integers, int, Integers]:
    """The index of the high parts of these diagonal elements."""
    return panel_start(rows // WIDTH) + rows, 0, rows % WIDTH


@kernel()
def _add_overlaps(table: IntegralTable, weight: float, bra: Codes, ket: Codes, overlaps: Floats) -> None:
    """overlaps[panel, m] += weight·⟨eight functions of the bra|monomial m of the ket⟩."""
    high, low, starts, ranks = table.values[0], table.values[1], table.starts, table.ranks
    batch, count = 32, len(ket.pair)
    gathered = np.empty((batch, 2, WIDTH))
    for first in range(0, count, batch):
        length = min(batch, count - first)
        for panel in range(len(bra.pair) // WIDTH):
            for lane in range(WIDTH):
                pair = bra.pair[panel * WIDTH + lane] + PAIR_ZERO
                radial = bra.radial[panel * WIDTH + lane] + table.radial_zero
                for m in range(length):
                    start = starts[np.uint64(pair + ket.pair[np.uint64(first + m)])]
                    place = np.uint64(start + ranks[np.uint64(radial + ket.radial[np.uint64(first + m)])])
                    gathered[m, 0, lane], gathered[m, 1, lane] = high[place], low[place]
            for m in range(length):
                number = panel * count + first + m
                term = dd.scale(dd.get(gathered, m), splat(weight))
                dd.put(overlaps, number, dd.add(dd.get(overlaps, number), term))


@kernel()
def _combine(
    overlaps: Floats,
    terms: Terms,
    weights: Floats,
    rows: Integers,
    columns: Integers,
    same: bool,
    shifted: Floats,
    overlap: Floats,
) -> None:
    """Turn overlaps with the images into the elements of both matrices, and put them in their places."""
    element = np.empty((2, 2, WIDTH))
    for panel in range(len(overlaps)):
        origin = panel * overlaps.shape[1]
        for j in range(len(columns)):
            total = dd.zeros()
            for t in range(len(terms.parts)):
                factor = terms.coefficients[j, t] * weights[terms.parts[t]]  # Exact: one of the two is 1.
                if factor != 0:
                    image = dd.get(overlaps, origin + terms.targets[j, t])
                    total = dd.accumulate(total, dd.spread((factor, 0.0)), image)
            dd.put(element, 0, dd.settle(total))
            dd.put(element, 1, dd.get(overlaps, origin + terms.targets[j, 0]))
            for lane in range(min(WIDTH, len(rows) - panel * WIDTH)):
                row, column = rows[panel * WIDTH + lane], columns[j]
                if row < column:
                    if same:
                        continue
                    row, column = column, row
                bundle = panel_start(row // WIDTH) + column
                for half in range(2):
                    shifted[bundle, half, row % WIDTH] = element[0, half, lane]
                    overlap[bundle, half, row % WIDTH] = element[1, half, lane]


def batch_integrals(
    basis: Basis,
    batch: Batch,
    permutation: tuple[int, ...],
    factors: list[tuple[Integers, Integers]],
    lowest: int,
    extra_degree: int = 0,
) -> Integrals:
    """The integrals of a batch, with the bra permuted, for these pairs of correlations of bra and ket."""
    bra, ket = (basis.sectors[number] for number in batch[0])
    degree = max(basis.sectors[i].degree + basis.sectors[j].degree for i, j in batch) + extra_degree
    products = [(codes(permuted(left, permutation)).pair, codes(right).pair) for left, right in factors]
    return Integrals(bra.exponents[list(permutation)] + ket.exponents, products, degree, lowest)


def _overlaps(
    bra: Sector, ket: Sector, image: Images, tables: Callable[[tuple[int, ...]], IntegralTable]
) -> Iterator[tuple[slice, Floats]]:
    """The overlaps of the antisymmetrised bra with the ket's images, a few panels at a time."""
    padded = np.pad(bra.monomials, ((0, -len(bra.monomials) % WIDTH), (0, 0)), mode="edge")
    terms = [
        (tables(permutation), weight, codes(permuted(padded, permutation)))
        for permutation in PERMUTATIONS
        if (weight := spin_weights(bra.spin, ket.spin, permutation)[0])
    ]
    buffer = dd.aligned_zeros(_PANELS_AT_ONCE, len(image.monomials), 2, WIDTH)
    for first in range(0, len(padded), _PANELS_AT_ONCE * WIDTH):
        rows = slice(first, first + _PANELS_AT_ONCE * WIDTH)
        overlaps = buffer[: len(padded[rows]) // WIDTH]
        overlaps[:] = 0
        for table, weight, left in terms:
            _add_overlaps(table, weight, Codes(left.radial[rows], left.pair[rows]), image.codes, overlaps)
        yield rows, overlaps


def assemble(basis: Basis, hamiltonian: Hamiltonian, shift: float, team: Team) -> tuple[Floats, Floats]:
    """H − shift·S, with the ridge, and S."""
    size = basis.size()
    shifted, overlap = empty_triangle(size), empty_triangle(size)
    all_images = [images(sector) for sector in basis.sectors]
    weights = hamiltonian.weights(shift)

    def fill(batch: Batch) -> None:
        factors = [(basis.sectors[bra].correlations, all_images[ket].correlations) for bra, ket in batch]
        tables = cache(lambda permutation: batch_integrals(basis, batch, permutation, factors, -1).table)
        for bra, ket in batch:
            image, rows, columns = all_images[ket], basis.positions[bra], basis.positions[ket]
            for some, overlaps in _overlaps(basis.sectors[bra], basis.sectors[ket], image, tables):
                _combine(overlaps, image.terms, weights, rows[some], columns, bra == ket, shifted, overlap)

    team.run("matrices", fill, basis.batches(), basis.cost)
    bundles, _, lanes = diagonal(np.arange(size))
    shifted[bundles, 1, lanes] += RIDGE * np.abs(shifted[bundles, 0, lanes])
    shifted[diagonal(np.arange(size, panels(size) * WIDTH))] = 1
    return shifted, overlap
