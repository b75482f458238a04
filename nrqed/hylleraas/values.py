"""The wave function at given points, for a sequence of bases, one in each vector lane. Atomic units.

At fixed r1, r2 and r3 the wave function is a polynomial in r23, r13 and r12. Its coefficients are sums over all
sectors and permutations, which cancel to many digits and need double-double arithmetic. The polynomial does not.
"""

import math
from typing import NamedTuple

import numpy as np

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.basis import permuted, spin_function
from nrqed.hylleraas.contraction import Wave
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.lanes import WIDTH, fma, load, splat, store
from nrqed.runtime.jit import kernel

__all__: list[str] = []

_NEGLIGIBLE_DECAY = 200.0  # A sector is left out where its exponential is below exp(−200).
_POINTS_AT_ONCE = 64


class Expansion(NamedTuple):
    """A wave, laid out for the kernels. Each spin component has one polynomial, or one for each carrier."""

    exponents: Floats  # [sector, electron]; zero for a spectator
    permutations: Integers
    weights: Floats  # [sector, permutation, component]
    spins: Floats  # [component, electron] -> σz; zero for a spectator
    bounds: Integers  # [sector] -> its first function, and its first row of `radial`
    radial: Integers  # the distinct (n1, n2, n3) of each sector
    rows: Integers  # [function] -> its (n1, n2, n3), counted within the sector
    pairs: Integers  # the distinct (j23, j13, j12)
    targets: Integers  # [permutation, function] -> carrier·len(pairs) + its (j23, j13, j12)
    vectors: Floats  # [function]
    carriers: int
    norm: float  # ∫ r1² r2² r3² × the angular mean of Σ|polynomial × carrier|²


def expansion_of(wave: Wave) -> Expansion:
    basis, electrons = wave.basis, wave.basis.level.electrons
    sectors, permutations, real = basis.sectors, basis.permutations, np.arange(3) < electrons
    functions = np.array([[spin_function(s.spin, p).ravel() for p in permutations] for s in sectors])
    components = np.flatnonzero(np.abs(functions).sum(axis=(0, 1)))
    radial = [np.unique(s.monomials[:, :3], axis=0, return_inverse=True) for s in sectors]
    counts = [(len(rows), len(distinct)) for distinct, rows in radial]
    monomials = np.concatenate([s.monomials for s in sectors])
    moved = np.concatenate([permuted(monomials, p)[:, 3:] for p in permutations])
    pairs, places = np.unique(moved, axis=0, return_inverse=True)
    carriers = [[s.carrier_after(p) or 0 for s in sectors] for p in permutations]
    offsets = len(pairs) * np.repeat(carriers, [len(s.monomials) for s in sectors], axis=1)
    return Expansion(
        exponents=np.array([s.exponents * real for s in sectors]),
        permutations=np.array(permutations),
        weights=np.ascontiguousarray(functions[..., components]),
        spins=(1.0 - 2 * np.indices((2, 2, 2)).reshape(3, -1).T[components]) * real,
        bounds=np.cumsum([(0, 0), *counts], axis=0),
        radial=np.concatenate([distinct for distinct, _ in radial]),
        rows=np.concatenate([rows.ravel() for _, rows in radial]),
        pairs=np.ascontiguousarray(pairs),
        targets=places.reshape(offsets.shape) + offsets,
        vectors=wave.states.vectors[np.concatenate(basis.positions)],
        carriers=3**basis.level.angular_momentum,
        norm=1.0
        if electrons == 3
        else 4 * float(sectors[0].exponents[2]) ** 3,  # 1 / the spectator's integral
    )


@kernel()
def _decay(alpha: float, r: float) -> dd.Pair:
    """exp(−αr), as a power of the Taylor series at a small argument."""
    x, halvings = dd.scale((alpha, 0.0), -r), 0
    while x[0] < -0.125:
        x, halvings = (x[0] / 2, x[1] / 2), halvings + 1
    value = (1.0, 0.0)
    for k in range(19, 0, -1):
        value = dd.add((1.0, 0.0), dd.multiply(value, dd.multiply(x, dd.ratio(1, k))))
    for _ in range(halvings):
        value = dd.multiply(value, value)
    return value


@kernel()
def _fill_factors(exponents: Floats, r: float, factors: Floats) -> None:
    """factors[sector, electron, n] = r^n exp(−αr)."""
    for sector in range(len(exponents)):
        for a in range(3):
            alpha = exponents[sector, a]
            value = _decay(alpha, r) if alpha * r < _NEGLIGIBLE_DECAY else (0.0, 0.0)
            for n in range(factors.shape[2]):
                factors[sector, a, n, 0], factors[sector, a, n, 1] = value
                value = dd.scale(value, r)


@kernel()
def _add_sector(e: Expansion, sector: int, p: int, factors: Floats, products: Floats, sums: Floats) -> None:
    """Add one permutation of a sector to sums[component, target]."""
    for row in range(e.bounds[sector, 1], e.bounds[sector + 1, 1]):
        value = (1.0, 0.0)
        for a in range(3):
            origin = e.permutations[p, a]
            n = e.radial[row, origin]
            value = dd.multiply(value, (factors[a, sector, origin, n, 0], factors[a, sector, origin, n, 1]))
        products[row - e.bounds[sector, 1], 0], products[row - e.bounds[sector, 1], 1] = value
    total, last, targets = dd.zeros(), e.bounds[sector + 1, 0] - 1, e.targets[p]
    for i in range(e.bounds[sector, 0], last + 1):
        total = dd.accumulate(total, dd.get(e.vectors, i), dd.read_one(products, 2 * e.rows[i], 1))
        if i == last or targets[i + 1] != targets[i]:
            for component in range(len(sums)):
                place, weight = component * sums.shape[1] + targets[i], e.weights[sector, p, component]
                dd.put(sums, place, dd.add(dd.get(sums, place), dd.scale(dd.settle(total), splat(weight))))
            total = dd.zeros()


@kernel()
def polynomials(e: Expansion, radii: Floats) -> Floats:
    """The coefficients [point, component, carrier, (j23, j13, j12), lane] at each row (r1, r2, r3)."""
    count, sectors = len(e.pairs), len(e.exponents)
    result = np.empty((len(radii), len(e.spins), e.carriers, count, WIDTH))
    sums = np.empty((len(e.spins), e.carriers * count, 2, WIDTH))
    factors, products = np.empty((3, sectors, 3, e.radial.max() + 1, 2)), np.empty((len(e.radial), 2))
    for point in range(len(radii)):
        for a in range(3):
            if point == 0 or radii[point, a] != radii[point - 1, a]:
                _fill_factors(e.exponents, radii[point, a], factors[a])
        sums[:] = 0
        for sector in range(sectors):
            for p in range(len(e.permutations)):
                decay = 0.0
                for a in range(3):
                    decay += e.exponents[sector, e.permutations[p, a]] * radii[point, a]
                if decay < _NEGLIGIBLE_DECAY:
                    _add_sector(e, sector, p, factors, products, sums)
        size = sums.size // dd.BUNDLE
        for i in range(size):
            store(result, (point * size + i) * WIDTH, dd.get(sums, i)[0])
    return result


@kernel()
def fix_variable(coefficients: Floats, targets: Integers, powers: Integers, x: float, result: Floats) -> None:
    """Give one variable of some polynomials the value x.

    Term i of coefficients[polynomial, i, lane] has it to powers[i], and goes to result[polynomial, targets[i]].
    """
    result[:] = 0
    for i in range(len(targets)):
        factor = splat(x ** powers[i])
        for k in range(len(result)):
            place = (k * result.shape[1] + targets[i]) * WIDTH
            term = load(coefficients, (k * len(targets) + i) * WIDTH)
            store(result, place, fma(term, factor, load(result, place)))


def wave_function(wave: Wave, positions: Floats, spins: Floats) -> Floats:
    """Ψ[point, lane] at positions[point, electron, axis], for these σz. A P state is along z."""
    e, electrons = expansion_of(wave), wave.basis.level.electrons
    points = np.pad(positions, ((0, 0), (0, 3 - electrons), (0, 0)))
    chosen = (e.spins[:, :electrons] == spins).all(axis=1).astype(float)
    values = np.zeros((len(points), WIDTH))
    for first in range(0, len(points), _POINTS_AT_ONCE):
        some = points[first : first + _POINTS_AT_ONCE]
        distances = np.linalg.norm(some[:, [1, 0, 0]] - some[:, [2, 2, 1]], axis=2)
        powers = (distances[:, None] ** e.pairs).prod(axis=2)
        angular = some[..., 2] if e.carriers > 1 else np.ones((len(some), 1))
        coefficients = polynomials(e, np.linalg.norm(some, axis=2))
        values[first : first + len(some)] = np.einsum(
            "pscjl,s,pc,pj->pl", coefficients, chosen, angular, powers
        )
    return values * math.sqrt(e.carriers / (math.factorial(electrons) * (4 * np.pi) ** electrons * e.norm))
