"""The reduced element C_L for symbolic κ, which stands for any integer but 0."""

from collections.abc import Iterable
from typing import Any

import sympy as sp

__all__: list[str] = []


def first_that_holds(cases: Iterable[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
    """Of pairs (value, x), the first value whose x is 0; else 0. It is a `Piecewise` only if a symbol decides."""
    return sp.Piecewise(*((value, sp.Eq(sp.expand(x), 0)) for value, x in cases), (0, True))


def _general(L: Any, kappa_a: Any, kappa_b: Any) -> sp.Expr:
    """But for its sign, √((2j_a+1)(2j_b+1)) times the 3j symbol (j_a j_b L; −½ ½ 0), which is a single product."""
    a, b = sp.Abs(kappa_a), sp.Abs(kappa_b)
    sides, half = (a + b - 1 - L, L + a - b, L - a + b), sp.floor((a + b + L) * sp.S.Half)
    triangle = sp.sqrt(sp.Mul(*map(sp.factorial, sides)) / sp.factorial(a + b + L))
    halves = sp.Mul(*(sp.factorial(sp.floor(side * sp.S.Half)) for side in sides))
    value = 2 * sp.S.NegativeOne ** (half + b + L) * triangle * sp.factorial(half) / halves
    l_a, l_b = (sp.Abs(kappa + sp.S.Half) - sp.S.Half for kappa in (kappa_a, kappa_b))
    allowed = sp.And(sp.Eq(sp.Mod(l_a + l_b + L, 2), 0), *(side >= 0 for side in sides))
    return sp.Piecewise((value, allowed), (0, True))


def _along_a_line(L: int, kappa: sp.Expr, sign: int, offset: int) -> sp.Expr:
    """C_L(κ, ±κ + offset). Only the factors in j_a + j_b + 1 = |κ_a ± κ_b| then vary, and they form a short product."""

    def exact(value: int) -> sp.Expr:
        return _general(L, value, sign * value + offset)

    def shape(x: sp.Expr) -> sp.Expr:
        width = 2 * x + sign * offset
        factors = (sp.factor(width + i) ** (sign * (-1) ** (L + i)) for i in range(-L, L + 1))
        return sp.sqrt(sp.Abs(sp.Mul(*factors), evaluate=not x.free_symbols))

    far = sp.Integer(L + abs(offset) + 1)
    above, below = exact(far) / shape(far), exact(-far) / shape(-far)
    generic = above * shape(kappa) * (1 if above == below else sp.sign(kappa))
    # Between 0 and ∓offset, the two κ have the other relative sign.
    between = [-sign * int(sp.sign(offset)) * i for i in range(1, abs(offset))]
    others = [x for x in between if exact(x) != (above and above * shape(sp.Integer(x)))]
    return sp.Piecewise(*((exact(x), sp.Eq(kappa, x)) for x in others), (generic, True))


def charge_multipole(L: Any, kappa_a: sp.Expr, kappa_b: sp.Expr) -> sp.Expr:
    if isinstance(L, int):
        for sign in (1, -1):
            if (offset := sp.expand(kappa_b - sign * kappa_a)).is_Integer:
                return _along_a_line(L, kappa_a, sign, int(offset))
    return _general(L, kappa_a, kappa_b)
