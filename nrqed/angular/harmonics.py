"""Integrals of spherical harmonics, and the harmonic of a difference of two vectors."""

from collections.abc import Iterator
from functools import cache, partial

import sympy as sp

from nrqed.angular.states import cg, checked_harmonic, rank
from nrqed.symbols import p1, p2, xi

__all__: list[str] = []

Harmonic = tuple[int, int]
TRANSFER = sp.sqrt(p1**2 + p2**2 - 2 * p1 * p2 * xi)  # q = |p₁ − p₂|


@cache
def gaunt(l1: int, m1: int, l2: int, m2: int, l3: int, m3: int) -> sp.Expr:
    """The coefficient of Y_l₁m₁ in the Clebsch-Gordan series of Y_l₂m₂ Y_l₃m₃."""
    norm = sp.sqrt(sp.Rational((2 * l2 + 1) * (2 * l3 + 1), 2 * l1 + 1) / (4 * sp.pi))
    return norm * cg(l2, 0, l3, 0, l1, 0) * cg(l2, m2, l3, m3, l1, m1)


@cache
def product_element(bra: Harmonic, *kets: Harmonic) -> sp.Expr:
    """∫ Y*_bra Π Y_ket, by reducing the last two harmonics to one until two are left."""
    if len(kets) == 2:
        return gaunt(*bra, *kets[0], *kets[1])
    *rest, (l1, m1), (l2, m2) = kets
    return sp.Add(
        *(
            gaunt(l, m1 + m2, l1, m1, l2, m2) * product_element(bra, *rest, (l, m1 + m2))
            for l in range(abs(l1 - l2), l1 + l2 + 1, 2)
        )
    )


def R3(l1: int, m1: int, l2: int, m2: int, l3: int, m3: int) -> sp.Expr:
    """∫ Y*_l₁m₁ Y_l₂m₂ Y_l₃m₃ dΩ.

    The arguments are the integers l and m of each harmonic. The result is exact.

    >>> R3(2, 1, 1, 0, 1, 1)
    sqrt(15)/(10*sqrt(pi))
    """
    return product_element(*map(checked_harmonic, (l1, l2, l3), (m1, m2, m3)))


def R4(l1: int, m1: int, l2: int, m2: int, l3: int, m3: int, l4: int, m4: int) -> sp.Expr:
    """∫ Y*_l₁m₁ Y_l₂m₂ Y_l₃m₃ Y_l₄m₄ dΩ.

    The arguments are the integers l and m of each harmonic. The result is exact.

    >>> R4(1, 0, 1, 0, 1, 0, 1, 0)
    9/(20*pi)
    """
    return product_element(*map(checked_harmonic, (l1, l2, l3, l4), (m1, m2, m3, m4)))


def stretched_norm(l: sp.Expr) -> sp.Expr:
    """N_l of rˡ Y_ll = N_l (−x − iy)ˡ."""
    return sp.sqrt(sp.factorial(2 * l + 1) / (4 * sp.pi)) / (2**l * sp.factorial(l))


def binomial_coefficient(l1: sp.Expr, l2: sp.Expr) -> sp.Expr:
    """c^L_l₁l₂ for numbers or symbols. At M = L it is a term of the binomial (p₁₊ − p₂₊)^L."""
    L = l1 + l2
    binomial = sp.factorial(L) / (sp.factorial(l1) * sp.factorial(l2))
    norms = stretched_norm(L) / (stretched_norm(l1) * stretched_norm(l2))
    return sp.powsimp(binomial * norms) * sp.S.NegativeOne**l2 * p1**l1 * p2**l2 / TRANSFER**L


def difference_coefficient(l1: int, l2: int) -> sp.Expr:
    """c^L_l₁l₂ of Y_LM(q̂) = Σ_{l₁+l₂=L} c^L_l₁l₂ [Y_l₁(p̂₁) ⊗ Y_l₂(p̂₂)]_LM, with q = p₁ − p₂.

    l1 and l2 are the ranks of the two harmonics. The result is written in p1, p2 and xi of `nrqed.symbols`.

    >>> difference_coefficient(1, 0)
    2*sqrt(pi)*p1/sqrt(p1**2 - 2*p1*p2*xi + p2**2)
    """
    return binomial_coefficient(rank("l1", l1), rank("l2", l2))


def difference_terms(L: int, M: int) -> Iterator[tuple[Harmonic, Harmonic, sp.Expr]]:
    """The terms of q^L Y_LM(q̂): the harmonic of p̂₁, that of p̂₂, and a monomial in p₁ and p₂."""
    for l1 in range(L + 1):
        coefficient = difference_coefficient(l1, L - l1) * TRANSFER**L
        for m1 in range(-l1, l1 + 1):
            if coupling := cg(l1, m1, L - l1, M - m1, L, M):
                yield (l1, m1), (L - l1, M - m1), coupling * coefficient


def difference_harmonic(L: int, M: int) -> sp.Expr:
    """Y_LM of the direction of p₁ − p₂, in harmonics of (theta1, phi1) and (theta2, phi2).

    L and M are its rank and its projection, as in `difference_harmonic(1, 0)`.
    """
    L, M = checked_harmonic(L, M)
    first, second = sp.symbols("theta1 phi1", real=True), sp.symbols("theta2 phi2", real=True)
    Y = partial(sp.Ynm, evaluate=False)
    terms = (c * Y(*one, *first) * Y(*two, *second) for one, two, c in difference_terms(L, M))
    return sp.Add(*terms) / TRANSFER**L
