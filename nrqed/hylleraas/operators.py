"""The parts of the Hamiltonian, in atomic units, as maps from a sector's monomials to other monomials.

With f = Π r_a^n_a r_ab^j_ab exp(−α_a r_a), and b, c the two other electrons,

    ∇_a² f / f = n(n+1)/r_a² − 2α(n+1)/r_a + α² + Σ_b j_ab (j_ab+1)/r_ab²
                 + Σ_b j_ab (n/r_a − α)(r_a² + r_ab² − r_b²)/(r_a r_ab²)
                 + j_ab j_ac (r_ab² + r_ac² − r_bc²)/(r_ab² r_ac²).

No power in an image falls below −1. A matrix element is then a short sum of overlaps with the images, and
each such overlap serves many elements.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nrqed.hylleraas.basis import Sector, correlations_of, in_table_order
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.integrals import Codes, codes
from nrqed.hylleraas.perkins import RADIX

__all__: list[str] = []

# The first of each kind of part. KINETIC + a is p_a²/2, NUCLEAR + a is 1/r_a, REPULSION + a is 1/r_bc.
IDENTITY, KINETIC, NUCLEAR, REPULSION, PARTS = 0, 1, 4, 7, 10


@dataclass(frozen=True)
class Hamiltonian:
    """H = Σ_a (p_a²/2 − charge/r_a) + repulsion·Σ_{a<b} 1/r_ab."""

    charge: float
    repulsion: float = 1.0

    def weights(self, energy: float) -> Floats:
        """H − energy as a combination of the parts."""
        return np.array([-energy, *[1.0] * 3, *[-self.charge] * 3, *[self.repulsion] * 3])


class Terms(NamedTuple):
    """Term t of the part parts[t] takes function i to coefficients[i, t] times the image targets[i, t]."""

    parts: Integers
    targets: Integers
    coefficients: Floats


class Images(NamedTuple):
    """The monomials that the parts of H make of a sector."""

    monomials: Integers
    correlations: Integers
    codes: Codes
    terms: Terms


def _laplacian(sector: Sector, a: int) -> Iterator[tuple[Integers, Floats]]:
    """The terms of ∇_a²: the change of the powers, and the coefficient for each monomial."""
    unit = np.eye(6, dtype=np.int64)
    b, c = (a + 1) % 3, (a + 2) % 3
    n, alpha, j = sector.monomials[:, a], sector.exponents[a], sector.monomials[:, 3:].T
    yield 0 * unit[a], alpha**2 + 0 * n
    yield -unit[a], -alpha * (2 * n + 2 + j[b] + j[c])
    yield -2 * unit[a], n * (n + 1.0 + j[b] + j[c])
    for partner, third in ((b, c), (c, b)):
        over_pair = -2 * unit[3 + third]
        yield over_pair, j[third] * (j[third] + 1.0 + n + j[partner])
        yield over_pair + unit[a], -alpha * j[third]
        yield over_pair + 2 * unit[partner] - unit[a], alpha * j[third]
        yield over_pair + 2 * unit[partner] - 2 * unit[a], -1.0 * n * j[third]
    yield 2 * (unit[3 + a] - unit[3 + b] - unit[3 + c]), -1.0 * j[b] * j[c]


def images(sector: Sector) -> Images:
    """Apply every part to every function of the sector. The first term is the identity."""
    ones, unit = np.ones(len(sector.monomials)), np.eye(6, dtype=np.int64)
    terms = [(IDENTITY, 0 * unit[0], ones)]
    terms += [(KINETIC + a, step, -0.5 * factor) for a in range(3) for step, factor in _laplacian(sector, a)]
    terms += [(NUCLEAR + place, -unit[place], ones) for place in range(6)]
    parts, steps, coefficients = (np.array(column) for column in zip(*terms, strict=True))
    coefficients = np.ascontiguousarray(coefficients.T)
    reached = sector.monomials[:, None] + steps * (coefficients != 0)[..., None]

    digits = RADIX ** np.arange(6)
    keys = (reached + 1) @ digits
    distinct = np.unique(keys)
    monomials = in_table_order(distinct[:, None] // digits % RADIX - 1)
    targets = np.argsort((monomials + 1) @ digits)[np.searchsorted(distinct, keys)]
    return Images(
        monomials, correlations_of(monomials), codes(monomials), Terms(parts, targets, coefficients)
    )
