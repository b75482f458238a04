"""A user's formula, read from text. The text is only parsed: no part of it is run as Python.

SymPy computes powers of numbers as soon as it sees them, so the limits below are what keeps 9^9^9 from hanging.
"""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction

import sympy as sp

from nrqed.errors import InputError
from nrqed.symbols import delta3

__all__: list[str] = []

_LONGEST_TEXT = 400
_DEEPEST_NESTING = 40
_LARGEST_EXPONENT = 100
_MOST_DIGITS = 100  # of a numerator or a denominator

_CONSTANTS = {"pi": sp.pi}
_FUNCTIONS: dict[str, Callable[[sp.Expr], sp.Expr]] = {
    **{name: getattr(sp, name) for name in ("exp", "log", "sqrt", "sin", "cos", "atan", "tanh", "erf")},
    "ln": sp.log,
    "delta": delta3,
    "delta3": delta3,
}
_ARITHMETIC = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_DECIMAL = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
_SPELLINGS = str.maketrans({"^": "**", "−": "-", "·": "*", "×": "*", "π": "pi"})


class _Unreadable(Exception):
    """Why a formula is refused."""


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    _require_moderate(exponent)
    return base**exponent


def _require_moderate(exponent: sp.Expr) -> None:
    """Of 2^(r + 1000) or exp(1000 log 2), too, SymPy takes the number out."""
    for term in sp.Add.make_args(exponent):
        if (term.is_number or term.has(sp.log)) and abs(term.as_coeff_Mul()[0]) > _LARGEST_EXPONENT:
            raise _Unreadable(f"an exponent is above {_LARGEST_EXPONENT}")
        if term.is_number and abs(complex(term)) > _LARGEST_EXPONENT:
            raise _Unreadable(f"an exponent is above {_LARGEST_EXPONENT}")


def _checked(value: sp.Expr) -> sp.Expr:
    """Every part is checked as it is built, so that no step starts from something huge."""
    if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise _Unreadable("it is infinite or undefined")
    if value.has(sp.I) or (value.is_number and value.is_real is False):
        raise _Unreadable("it is not real")
    if any(math.log10(max(abs(x.p), x.q)) > _MOST_DIGITS for x in value.atoms(sp.Rational)):
        raise _Unreadable(f"a number has more than {_MOST_DIGITS} digits")
    for power in value.atoms(sp.Pow, sp.exp):
        _require_moderate(power.exp)
    return value


def _build(node: ast.expr, source: str, names: Mapping[str, sp.Expr], depth: int) -> sp.Expr:
    if depth > _DEEPEST_NESTING:
        raise _Unreadable(f"it has more than {_DEEPEST_NESTING} operations in a row or inside each other")

    def part(child: ast.expr) -> sp.Expr:
        return _checked(_build(child, source, names, depth + 1))

    written = ast.get_source_segment(source, node) or ""
    match node:
        case ast.Constant() if _DECIMAL.fullmatch(written):
            return sp.Rational(Fraction(written))
        case ast.Name(name):
            if name not in names:
                raise _Unreadable(f"it has the unknown name {name}; known are {', '.join(names)}")
            return names[name]
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return -part(operand) if isinstance(sign, ast.USub) else part(operand)
        case ast.BinOp(left, ast.Pow(), right):
            return _power(part(left), part(right))
        case ast.BinOp(left, operation, right) if type(operation) in _ARITHMETIC:
            return _ARITHMETIC[type(operation)](part(left), part(right))
        case ast.Call(ast.Name(name), arguments, keywords):
            if name not in _FUNCTIONS:
                raise _Unreadable(f"it has the unknown function {name}; known are {', '.join(_FUNCTIONS)}")
            if len(arguments) != 1 or keywords:
                raise _Unreadable(f"{name} takes one argument")
            argument = part(arguments[0])
            if name == "exp":
                _require_moderate(argument)
            return _FUNCTIONS[name](argument)
    raise _Unreadable(f"{written[:40]} is not made of numbers, names, functions and + - * / ^")


def parse_formula(text: str, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    """The SymPy expression of a formula such as "r^2*exp(-1.5*r)". `symbols` gives the names that it may use.

    It may also use + - * / and brackets, ^ or ** for a power, pi, and the functions exp, log or ln, sqrt, sin, cos,
    atan, tanh, erf and delta, which is δ³. A decimal number is taken exactly. Anything else raises `InputError`.
    """
    if not isinstance(text, str):
        raise InputError(f"a formula must be text, not {type(text).__name__}")
    line = " ".join(text.split())
    source = line.translate(_SPELLINGS)
    try:
        if len(line) > _LONGEST_TEXT:
            raise _Unreadable(f"it is longer than {_LONGEST_TEXT} characters")
        if not line or "#" in line:
            raise _Unreadable("# has no meaning in it" if line else "it is empty")
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(source, mode="eval")
        except (SyntaxError, ValueError, MemoryError, RecursionError):
            raise _Unreadable("check its brackets, and write every product with *") from None
        return _checked(_build(tree.body, source, {**_CONSTANTS, **symbols}, 0))
    except _Unreadable as reason:
        shown = line if len(line) <= 60 else f"{line[:57]}..."
        raise InputError(f"cannot read the formula {shown!r}: {reason}") from None
