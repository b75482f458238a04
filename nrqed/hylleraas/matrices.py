"""The matrices H − σS and S of a basis.

A symmetric matrix is kept as its lower triangle, in panels of eight rows. Panel p has 8(p+1) columns, and
each column is one bundle. Rows that only fill the last panel are a unit matrix in H − σS, and zero in S.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numba.extending import register_jitable

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.basis import Basis, Batch, Sector, permuted, spin_weights
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.integrals import PAIR_ZERO, Codes, Integrals, IntegralTable, codes
from nrqed.hylleraas.lanes import WIDTH, splat
from nrqed.hylleraas.operators import IDENTITY, Hamiltonian, Images, Terms, images_by_partner, parts_of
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


@dd.inlined
def _add_element(matrix: Floats, bundle: int, lane: int, value: dd.Pair) -> None:
    sofar = matrix[bundle, 0, lane], matrix[bundle, 1, lane]
    matrix[bundle, 0, lane], matrix[bundle, 1, lane] = dd.add(sofar, value)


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
    """Turn overlaps with the images into the elements of both matrices, and add them in their places."""
    element = np.empty((2, 2, WIDTH))
    for panel in range(len(overlaps)):
        origin = panel * overlaps.shape[1]
        for j in range(len(columns)):
            total, plain = dd.zeros(), dd.zeros()
            for t in range(len(terms.parts)):
                coefficient = (terms.coefficients[j, t], 0.0)
                if coefficient[0] != 0:
                    image = dd.get(overlaps, origin + terms.targets[j, t])
                    factor = dd.scale(coefficient, weights[terms.parts[t]])
                    total = dd.accumulate(total, dd.spread(factor), image)
                    if terms.parts[t] == IDENTITY:
                        plain = dd.accumulate(plain, dd.spread(coefficient), image)
            dd.put(element, 0, dd.settle(total))
            dd.put(element, 1, dd.settle(plain))
            for lane in range(min(WIDTH, len(rows) - panel * WIDTH)):
                row, column = rows[panel * WIDTH + lane], columns[j]
                if row < column:
                    if same:
                        continue
                    row, column = column, row
                bundle = panel_start(row // WIDTH) + column
                _add_element(shifted, bundle, row % WIDTH, (element[0, 0, lane], element[0, 1, lane]))
                _add_element(overlap, bundle, row % WIDTH, (element[1, 0, lane], element[1, 1, lane]))


def batch_integrals(
    basis: Basis,
    batch: Batch,
    permutation: tuple[int, ...],
    factors: list[tuple[Integers, Integers]],
    lowest: int,
    extra_degree: int = 0,
    damping: Floats | float = 0.0,
) -> Integrals:
    """The integrals of a batch, with the bra permuted, for these pairs of correlations of bra and ket.

    damping: what an operator adds to the three exponents.
    """
    bra, ket = (basis.sectors[number] for number in batch[0])
    degree = max(basis.sectors[i].degree + basis.sectors[j].degree for i, j in batch)
    degree += 2 * basis.level.angular_momentum + extra_degree
    products = [(codes(permuted(left, permutation)).pair, codes(right).pair) for left, right in factors]
    return Integrals(bra.exponents[list(permutation)] + ket.exponents + damping, products, degree, lowest)


def _overlaps(
    bra: Sector, image: Images, tables: list[tuple[tuple[int, ...], float, IntegralTable]]
) -> Iterator[tuple[slice, Floats]]:
    """The overlaps of a weighted sum of permutations of the bra with the images, a few panels at a time."""
    padded = np.pad(bra.monomials, ((0, -len(bra.monomials) % WIDTH), (0, 0)), mode="edge")
    terms = [(table, weight, codes(permuted(padded, permutation))) for permutation, weight, table in tables]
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
    size, sectors = basis.size(), basis.sectors
    shifted, overlap = empty_triangle(size), empty_triangle(size)
    parts = parts_of(hamiltonian.coefficients(shift), basis.level.electrons)
    all_images = [images_by_partner(sector, parts) for sector in sectors]
    weights = hamiltonian.weights(parts, shift)

    def fill(batch: Batch) -> None:
        @cache
        def table(permutation: tuple[int, ...]) -> IntegralTable:
            factors = [
                (sectors[i].correlations, all_images[j][sectors[i].carrier_after(permutation)].correlations)
                for i, j in batch
            ]
            return batch_integrals(basis, batch, permutation, factors, -1).table

        for i, j in batch:
            bra, rows, columns = sectors[i], basis.positions[i], basis.positions[j]
            for partner, image in all_images[j].items():
                tables = [
                    (permutation, weight, table(permutation))
                    for permutation in basis.permutations
                    if bra.carrier_after(permutation) == partner
                    and (weight := spin_weights(bra.spin, sectors[j].spin, permutation)[0])
                ]
                for some, overlaps in _overlaps(bra, image, tables) if tables else ():
                    _combine(overlaps, image.terms, weights, rows[some], columns, i == j, shifted, overlap)

    team.run("matrices", fill, basis.batches(), basis.cost)
    bundles, _, lanes = diagonal(np.arange(size))
    shifted[bundles, 1, lanes] += RIDGE * np.abs(shifted[bundles, 0, lanes])
    shifted[diagonal(np.arange(size, panels(size) * WIDTH))] = 1
    return shifted, overlap
