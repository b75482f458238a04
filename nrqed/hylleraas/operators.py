"""Operators, in atomic units, as maps from a sector's monomials to other monomials.

A function f = Π d^n exp(−αd) depends on six distances d = |x_d|, where x_d = Σ_a c_da r_a. With g_d = n/d² − α/d,

    ∇_a f = f Σ_d c_da g_d x_d,
    ∇_a·∇_b f = f Σ_de c_da c_eb g_d g_e x_d·x_e + f Σ_d c_da c_db (n/d² − 2α/d).

A function of a P state is f r_v, and ∇_a·∇_b (f r_v) = r_v ∇_a·∇_b f + δ_av ∇_b f + δ_bv ∇_a f. The mean over
all orientations multiplies this by the vector r_u of the other side, its *partner*. Every scalar product is a
sum of squares of distances, since r_a·r_b = (r_a² + r_b² − r_ab²)/2.

No power in an image of H falls below −1. A matrix element is then a short sum of overlaps with the images, and
each such overlap serves many elements. All coefficients are exact in float64.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from typing import Any, Literal, NamedTuple

import numpy as np

from nrqed.hylleraas.basis import Sector, correlations_of, in_table_order
from nrqed.hylleraas.doubledouble import Floats, Integers
from nrqed.hylleraas.integrals import Codes, codes
from nrqed.hylleraas.perkins import RADIX

__all__: list[str] = []


class Operator(NamedTuple):
    """A sum over all electrons (`bodies` = 1) or all pairs (2), of one of these forms in their distance d.

    power: d^power exp(−damping·d).
    momenta: p_a², or p_a·p_b.
    contact: δ³(d), from the wave function at d = 0.
    regularised: δ³(r_a), by Drachman's identity.
    """

    bodies: int
    form: Literal["power", "momenta", "contact", "regularised"]
    power: float = 0
    damping: float = 0.0


ONE, COUNT = Operator(0, "power"), Operator(1, "power")
OVER_R, OVER_R12 = Operator(1, "power", -1), Operator(2, "power", -1)
P_SQUARED, P_DOT_P = Operator(1, "momenta"), Operator(2, "momenta")
DELTA, DELTA_DIRECT, DELTA_PAIR = Operator(1, "regularised"), Operator(1, "contact"), Operator(2, "contact")
IDENTITY = 0  # the number of the part of ONE, which always leads


class Part(NamedTuple):
    """One term of an operator's sum."""

    operator: Operator
    electrons: tuple[int, ...]

    @property
    def place(self) -> int:
        """That of its distance in a monomial."""
        return self.electrons[0] if len(self.electrons) == 1 else 6 - sum(self.electrons)


def parts_of(operators: Iterable[Operator], electrons: int) -> list[Part]:
    """The identity, and then the parts of each operator once."""
    distinct = dict.fromkeys([ONE, *operators])
    return [Part(each, group) for each in distinct for group in combinations(range(electrons), each.bodies)]


@dataclass(frozen=True)
class Hamiltonian:
    """H = Σ_a (p_a²/2 − charge/r_a) + repulsion·Σ_{a<b} 1/r_ab + recoil·(Σ_a p_a)²/2, where recoil is m/M."""

    charge: float
    repulsion: float = 1.0
    recoil: float = 0.0

    def coefficients(self, energy: float = 0.0) -> dict[Operator, float]:
        """H − energy as a combination of operators."""
        static = {
            ONE: -energy,
            P_SQUARED: (1 + self.recoil) / 2,
            OVER_R: -self.charge,
            OVER_R12: self.repulsion,
        }
        return {**static, P_DOT_P: self.recoil} if self.recoil else static

    def weights(self, parts: Sequence[Part], energy: float = 0.0) -> Floats:
        """H − energy as a combination of these parts."""
        coefficients = self.coefficients(energy)
        return np.array([coefficients.get(part.operator, 0.0) for part in parts], float)


class Terms(NamedTuple):
    """Term t of the part parts[t] takes function i to coefficients[i, t] times the image targets[i, t]."""

    parts: Integers
    targets: Integers
    coefficients: Floats


class Images(NamedTuple):
    """The monomials that some parts make of a sector."""

    monomials: Integers
    correlations: Integers
    codes: Codes
    terms: Terms


# A sum of powers of the distances. The key codes the six powers so that keys add as powers do, and the
# coefficient is a number, or an array with one for each function of a sector.
_Sum = dict[int, Any]
_DIGITS = RADIX ** np.arange(6)
_UNIT: list[int] = _DIGITS.tolist()
_LOWEST = 2 * sum(_UNIT)  # Adding this makes every digit of a key positive.
_VECTORS = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 1, -1], [1, 0, -1], [1, -1, 0]])  # c_da


def _add(total: _Sum, *factors: _Sum) -> None:
    """Add the product of the factors."""
    for terms in product(*(factor.items() for factor in factors)):
        key, coefficient = 0, 1.0
        for step, value in terms:
            key, coefficient = key + step, coefficient * value
        total[key] = total.get(key, 0.0) + coefficient


@cache
def _scalar_product(d: int, e: int, sign: int = 1) -> _Sum:
    """sign·x_d·x_e in squares of distances."""
    total = np.zeros(6)
    for a, b in product(range(3), repeat=2):
        half = sign * _VECTORS[d, a] * _VECTORS[e, b] / 2
        total[a] += half
        total[b] += half
        if a != b:
            total[6 - a - b] -= half
    return {2 * _UNIT[place]: float(total[place]) for place in np.flatnonzero(total)}


def _powers(keys: Integers) -> Integers:
    return np.asarray((keys[:, None] + _LOWEST) // _DIGITS % RADIX - 2)


def _angular(sector: Sector, partner: int | None) -> _Sum:
    return {0: 1.0} if partner is None else _scalar_product(sector.carrier, partner)


def angular_factor(sector: Sector, partner: int | None) -> tuple[Integers, Floats]:
    """r_carrier·r_partner as monomials and their coefficients. It is 1 in an S state."""
    factor = _angular(sector, partner)
    return _powers(np.array(list(factor))), np.array(list(factor.values()))


def _momenta(sector: Sector, a: int, b: int, partner: int | None) -> _Sum:
    """−∇_a·∇_b of the sector's functions, times the partner, over f."""
    n, alpha = sector.monomials.T, [*sector.exponents, 0.0, 0.0, 0.0]
    g = [{-2 * _UNIT[d]: n[d]} | ({-_UNIT[d]: -alpha[d]} if alpha[d] else {}) for d in range(6)]
    scalar: _Sum = {}
    for d, e in product(range(6), repeat=2):
        if sign := -int(_VECTORS[d, a] * _VECTORS[e, b]):
            _add(scalar, g[d], g[e], _scalar_product(d, e, sign))
            if d == e:
                _add(scalar, {-2 * _UNIT[d]: sign * n[d], -_UNIT[d]: -2 * sign * alpha[d]})
    total: _Sum = {}
    _add(total, scalar, _angular(sector, partner))
    for on_vector, on_scalar in ((a, b), (b, a)):
        if on_vector == sector.carrier:
            for d in np.flatnonzero(_VECTORS[:, on_scalar]).tolist():
                _add(total, g[d], _scalar_product(d, partner, -int(_VECTORS[d, on_scalar])))
    return total


def _action(sector: Sector, part: Part, partner: int | None) -> _Sum:
    if part.operator.form == "momenta":
        return _momenta(sector, part.electrons[0], part.electrons[-1], partner)
    step = int(part.operator.power) * _UNIT[part.place] if part.electrons else 0
    return {key + step: value for key, value in _angular(sector, partner).items()}


def images(sector: Sector, parts: Sequence[Part], partner: int | None = None) -> Images:
    """Apply every part, without its damping, to every function of the sector."""
    ones = np.ones(len(sector.monomials))
    terms = [
        (number, step, value * ones)
        for number, part in enumerate(parts)
        for step, value in _action(sector, part, partner).items()
        if np.any(value)
    ]
    numbers, steps, coefficients = (np.array(column) for column in zip(*terms, strict=True))
    coefficients = np.ascontiguousarray(coefficients.T)
    keys = (sector.monomials @ _DIGITS)[:, None] + np.where(coefficients != 0, steps, steps[0])
    distinct = np.unique(keys)
    monomials = in_table_order(_powers(distinct))
    targets = np.argsort(monomials @ _DIGITS)[np.searchsorted(distinct, keys)]
    return Images(
        monomials, correlations_of(monomials), codes(monomials), Terms(numbers, targets, coefficients)
    )


def images_by_partner(sector: Sector, parts: Sequence[Part]) -> dict[int | None, Images]:
    partners = [None] if sector.carrier is None else range(3)
    return {partner: images(sector, parts, partner) for partner in partners}
