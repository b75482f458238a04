"""Angular factors in floating point, accurate to rounding at any angular momentum.

Half-integers are floats, which hold them exactly. Reduced matrix elements follow Edmonds:
⟨j m|T_q|j′ m′⟩ = (−1)^(j−m) (j k j′; −m q m′) ⟨j‖T‖j′⟩.
"""

import math
from functools import lru_cache
from typing import NamedTuple

__all__: list[str] = []

_remembered = lru_cache(maxsize=1 << 16)


class Component(NamedTuple):
    """The angular part of a tensor operator of rank k: C^k if scalar (then L = k), else −i[C^L ⊗ α]^k."""

    L: int
    vector: bool


def electric_components(rank: int) -> tuple[Component, ...]:
    """The components of parity (−1)^k: the charge, and the currents with L = k ± 1."""
    return (Component(rank, False), *(Component(L, True) for L in (rank - 1, rank + 1) if L >= 0))


def magnetic_components(rank: int) -> tuple[Component, ...]:
    """The component of parity (−1)^(k+1): the current with L = k."""
    return (Component(rank, True),) if rank else ()


def total_j(kappa: int) -> float:
    return abs(kappa) - 0.5


def orbital_l(kappa: int) -> int:
    return kappa if kappa > 0 else -kappa - 1


def sign(exponent: float) -> int:
    """(−1)^exponent, for a whole exponent."""
    return -1 if round(exponent) % 2 else 1


def _triangle(a: float, b: float, c: float) -> bool:
    return abs(a - b) <= c <= a + b and (a + b + c) % 1 == 0


def _factorial_ratio(above: list[float], below: list[float]) -> tuple[int, int]:
    """Π above! / Π below! as two integers. Pairing by size keeps them short when the arguments are large."""
    length = max(len(above), len(below))
    tops, bottoms = (sorted([0] * (length - len(side)) + [round(n) for n in side]) for side in (above, below))
    numerator = denominator = 1
    for top, bottom in zip(tops, bottoms, strict=True):
        if top > bottom:
            numerator *= math.perm(top, top - bottom)
        else:
            denominator *= math.perm(bottom, bottom - top)
    return numerator, denominator


def _racah_sum(
    root_above: list[float], root_below: list[float], rising: list[float], falling: list[float], six: bool
) -> float:
    """√(Π root_above!/Π root_below!) Σ_t (−1)^t [(t+1)! if six] / (Π (t − rising)! Π (falling − t)!), exactly."""
    first, last = round(max(rising)), round(min(falling))
    top = bottom = 1  # the sum over its first term, by Horner's rule
    for t in range(last - 1, first - 1, -1):
        step_up = (t + 2 if six else 1) * math.prod(round(f - t) for f in falling)
        step_down = math.prod(round(t + 1 - r) for r in rising)
        top, bottom = bottom * step_down - top * step_up, bottom * step_down
    first_below = [first - r for r in rising] + [f - first for f in falling]
    numerator, denominator = _factorial_ratio(
        root_above + ([first + 1.0] * 2 if six else []), root_below + first_below * 2
    )
    return sign(first) * math.copysign(math.sqrt(numerator * top**2 / (denominator * bottom**2)), top)


@_remembered
def three_j(j1: float, j2: float, j3: float, m1: float, m2: float, m3: float) -> float:
    """Wigner's 3j symbol, by Racah's formula in integers."""
    if m1 + m2 + m3 != 0 or not _triangle(j1, j2, j3) or abs(m1) > j1 or abs(m2) > j2 or abs(m3) > j3:
        return 0.0
    return sign(j1 - j2 - m3) * _racah_sum(
        [j1 + j2 - j3, j1 - j2 + j3, j2 + j3 - j1, j1 + m1, j1 - m1, j2 + m2, j2 - m2, j3 + m3, j3 - m3],
        [j1 + j2 + j3 + 1],
        [0, j2 - j3 - m1, j1 - j3 + m2],
        [j1 + j2 - j3, j1 - m1, j2 + m2],
        six=False,
    )


@_remembered
def six_j(j1: float, j2: float, j3: float, j4: float, j5: float, j6: float) -> float:
    """Wigner's 6j symbol {j1 j2 j3; j4 j5 j6}, by Racah's formula in integers."""
    triads = [(j1, j2, j3), (j1, j5, j6), (j4, j2, j6), (j4, j5, j3)]
    if not all(_triangle(*triad) for triad in triads):
        return 0.0
    sums = [sum(triad) for triad in triads]
    return _racah_sum(
        [total - 2 * j for total, triad in zip(sums, triads, strict=True) for j in triad],
        [total + 1 for total in sums],
        sums,
        [j1 + j2 + j4 + j5, j2 + j3 + j5 + j6, j1 + j3 + j4 + j6],
        six=True,
    )


def clebsch_gordan(j1: float, m1: float, j2: float, m2: float, j: float) -> float:
    """⟨j1 m1, j2 m2|j, m1 + m2⟩."""
    return sign(j1 - j2 + m1 + m2) * math.sqrt(2 * j + 1) * three_j(j1, j2, j, m1, m2, -m1 - m2)


@_remembered
def wigner_eckart(kappa1: int, mu1: float, rank: int, kappa2: int, mu2: float) -> float:
    """⟨κ1 μ1|T^k_q|κ2 μ2⟩ over ⟨κ1‖T^k‖κ2⟩, with q = μ1 − μ2."""
    j1 = total_j(kappa1)
    return sign(j1 - mu1) * three_j(j1, rank, total_j(kappa2), -mu1, mu1 - mu2, mu2)


@_remembered
def reduced_harmonic(kappa1: int, rank: int, kappa2: int) -> float:
    """⟨κ1‖C^k‖κ2⟩ = (−1)^(j1+½) √((2j1+1)(2j2+1)) (j1 j2 k; −½ ½ 0), if l1 + l2 + k is even."""
    if (orbital_l(kappa1) + orbital_l(kappa2) + rank) % 2:
        return 0.0
    j1, j2 = total_j(kappa1), total_j(kappa2)
    return sign(j1 + 0.5) * 2 * math.sqrt(abs(kappa1 * kappa2)) * three_j(j1, j2, rank, -0.5, 0.5, 0)


def reduced_spin_harmonic(kappa1: int, rank: int, L: int, kappa2: int) -> float:
    """⟨κ1‖[C^L ⊗ σ]^k‖κ2⟩, for L = k − 1, k or k + 1."""
    k = rank
    if k == L:
        return (kappa2 - kappa1) / math.sqrt(k * (k + 1)) * reduced_harmonic(kappa1, k, kappa2) if k else 0.0
    flipped = reduced_harmonic(-kappa1, k, kappa2)
    if k > L:
        return (kappa1 + kappa2 - k) / math.sqrt(k * (2 * k - 1)) * flipped
    return (kappa1 + kappa2 + k + 1) / math.sqrt((k + 1) * (2 * k + 3)) * flipped


@_remembered
def radial_matrix(
    kappa1: int, rank: int, component: Component, kappa2: int
) -> tuple[tuple[int, int, float], ...]:
    """The entries (row, column, value) that are not zero in the 2×2 matrix of ⟨κ1‖T‖κ2⟩ between (P, Q) pairs."""
    if component.vector:
        entries = [
            (0, 1, reduced_spin_harmonic(kappa1, rank, component.L, -kappa2)),
            (1, 0, -reduced_spin_harmonic(-kappa1, rank, component.L, kappa2)),
        ]
    else:
        value = reduced_harmonic(kappa1, rank, kappa2)
        entries = [(0, 0, value), (1, 1, value)]
    return tuple(entry for entry in entries if entry[2])


@_remembered
def coupled_kappas(kappa: int, rank: int, component: Component) -> tuple[int, ...]:
    """The κ′ that a component's rank and parity let it reach from κ, in order of j."""
    parity = (orbital_l(kappa) + component.L + component.vector) % 2
    sizes = range(round(abs(total_j(kappa) - rank) + 0.5), abs(kappa) + rank + 1)
    return tuple(size if size % 2 == parity else -size for size in sizes)


def product_factor(j1: float, rank1: int, j2: float, rank2: int, j3: float, rank: int) -> float:
    """The weight of ⟨j1‖X‖j2⟩⟨j2‖Y‖j3⟩ in ⟨j1‖[X ⊗ Y]^K‖j3⟩ (Edmonds, Eq. 7.1.1)."""
    return sign(j1 + j3 + rank) * math.sqrt(2 * rank + 1) * six_j(rank1, rank2, rank, j3, j1, j2)


def loop_factor(ja: float, J: int, j1: float, rank: int, j2: float, jc: float) -> float:
    """The weight of ⟨ja‖A‖j1⟩⟨j1‖T^K‖j2⟩⟨j2‖A‖jc⟩ in ⟨ja‖Σ_M (−1)^M A^J_M T^K A^J_−M‖jc⟩."""
    return sign(j1 + j2 + J + rank) * six_j(ja, rank, jc, j2, J, j1)
