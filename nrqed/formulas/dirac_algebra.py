"""Dirac algebra in D = 4 − ε dimensions, on products of p̸, γ^μ and p̸′, with the electron mass as the unit.

γ^μ counts as the slash of the unit vector along the axis μ, so its scalar product with p is p^μ.
"""

from collections.abc import Callable
from functools import cache
from itertools import pairwise

import sympy as sp

from nrqed.symbols import TypesetSymbol, rho

__all__: list[str] = []

EPSILON = sp.Symbol("epsilon", positive=True)
DIMENSION = 4 - EPSILON
P, GAMMA, P_PRIME = ORDER = tuple(
    TypesetSymbol(name, commutative=False) for name in ("pslash", "gamma_mu", "pprimeslash")
)
P_MU, P_PRIME_MU, P_DOT_P_PRIME = map(TypesetSymbol, ("p_mu", "pprime_mu", "p_dot_pprime"))
RHO_PRIME = sp.Symbol("rhoprime", positive=True)

_DOT = {
    (P, P): 1 - rho,
    (P_PRIME, P_PRIME): 1 - RHO_PRIME,
    (P_PRIME, P): P_DOT_P_PRIME,
    (GAMMA, P): P_MU,
    (P_PRIME, GAMMA): P_PRIME_MU,
}
Word = tuple[sp.Symbol, ...]


def _linear(rule: Callable[[Word], sp.Expr], expression: sp.Expr) -> sp.Expr:
    """Apply a rule for one product of matrices to every term."""
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(expression)):
        scalars, matrices = term.args_cnc()
        powers = (matrix.as_base_exp() for matrix in matrices)
        total += sp.Mul(*scalars) * rule(tuple(base for base, power in powers for _ in range(power)))
    return sp.expand(total)


@cache
def _ordered(word: Word) -> sp.Expr:
    for i, (left, right) in enumerate(pairwise(word)):
        if ORDER.index(left) >= ORDER.index(right):
            contracted = _DOT[left, right] * _ordered(word[:i] + word[i + 2 :])
            if left == right:
                return contracted
            return 2 * contracted - _ordered((*word[:i], right, left, *word[i + 2 :]))
    return sp.Mul(*word)


def _sandwiched(word: Word) -> sp.Expr:
    if not word:
        return DIMENSION
    return 2 * sp.Mul(*word[1:], word[0]) - word[0] * _sandwiched(word[1:])


def normal_order(expression: sp.Expr) -> sp.Expr:
    """Bring every product into the order p̸ γ^μ p̸′, by a̸ b̸ + b̸ a̸ = 2 a·b."""
    return _linear(_ordered, expression)


def contract(expression: sp.Expr) -> sp.Expr:
    """γ^σ X γ_σ, by moving γ^σ to the right until it meets γ_σ and gives D."""
    return normal_order(_linear(_sandwiched, expression))


def by_structure(expression: sp.Expr, simplify: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    """Gather the terms of each Dirac structure, and apply a function to its scalar coefficient."""
    coefficients: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(sp.expand(expression)):
        scalar, structure = term.as_independent(*ORDER, P_MU, P_PRIME_MU, as_Add=False)
        coefficients[structure] = coefficients.get(structure, sp.S.Zero) + scalar
    return sp.Add(*(simplify(scalar) * structure for structure, scalar in coefficients.items()))
