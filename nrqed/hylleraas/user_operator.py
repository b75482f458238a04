"""A user's operator, from a formula to a sum of the operators that the solver knows."""

import math
import re
from itertools import product
from typing import NamedTuple

import sympy as sp

from nrqed.errors import InputError
from nrqed.formula_text import parse_formula
from nrqed.hylleraas.levels import Level
from nrqed.hylleraas.operators import DELTA, DELTA_PAIR, P_DOT_P, P_SQUARED, Operator
from nrqed.symbols import delta3

__all__: list[str] = []

_LOWEST_POWER, _HIGHEST_POWER = -2, 10
_LARGEST_DAMPING = 100  # in units of Z; beyond it the series of the radial integrals grow long
_LARGEST_COEFFICIENT = 1e100
_MOST_TERMS = 60
_ALIASES = {"r_a": "r", "rab": "r12", "r_ab": "r12", "pa": "p1", "p_a": "p1", "pb": "p2", "p_b": "p2"}
_SYMBOLS = {name: sp.Symbol(name, positive=True) for name in ("r", "r12", "p", "p1", "p2", "Z")}
_KNOWN = "a term may be r^k, r^k*exp(-c*r), r12^k, delta(r), delta(r12), p^2 or p1*p2"


class _Term(NamedTuple):
    """The power of each factor, and the c of exp(−cr)."""

    r: float = 0
    r12: float = 0
    p: float = 0
    p1: float = 0
    p2: float = 0
    delta_r: float = 0
    delta_r12: float = 0
    damping: float = 0


_Sum = dict[_Term, float]


class _Refused(Exception):
    """The end of a sentence that starts with the operator."""


def _unsupported(reason: str = _KNOWN) -> _Refused:
    return _Refused(f"is not supported: {reason}")


def _collected(terms: list[tuple[_Term, float]]) -> _Sum:
    total: _Sum = {}
    for term, coefficient in terms:
        total[term] = total.get(term, 0.0) + coefficient
    if len(total) > _MOST_TERMS:
        raise _unsupported(f"it has more than {_MOST_TERMS} terms")
    return {term: coefficient for term, coefficient in total.items() if coefficient}


def _times(left: _Sum, right: _Sum) -> _Sum:
    pairs = product(left.items(), right.items())
    return _collected([(_Term(*map(sum, zip(s, t, strict=True))), x * y) for (s, x), (t, y) in pairs])


def _power(base: _Sum, exponent: float) -> _Sum:
    if len(base) == 1:
        ((term, coefficient),) = base.items()
        return {_Term(*(exponent * x for x in term)): math.pow(coefficient, exponent)}
    if exponent != int(exponent) or not 0 <= exponent <= _MOST_TERMS:
        raise _unsupported()
    total = {_Term(): 1.0}
    for _ in range(int(exponent)):
        total = _times(total, base)
    return total


def _expanded(formula: sp.Expr, Z: float) -> _Sum:
    """SymPy's own `expand` has no limit on its work."""
    if formula.is_number and not formula.has(delta3):
        return _collected([(_Term(), float(formula))])
    if isinstance(formula, sp.Symbol):
        name = _ALIASES.get(formula.name, formula.name)
        if name not in _SYMBOLS:
            raise _Refused(f"has the unknown name {name}; known are {', '.join(_SYMBOLS)}")
        return {_Term(): Z} if name == "Z" else {_Term(**{name: 1}): 1.0}
    parts = [_expanded(argument, Z) for argument in formula.args]
    if formula.is_Add:
        return _collected([term for part in parts for term in part.items()])
    if formula.is_Mul:
        total = {_Term(): 1.0}
        for part in parts:
            total = _times(total, part)
        return total
    if formula.is_Pow and parts[1].keys() <= {_Term()}:
        return _power(parts[0], parts[1].get(_Term(), 0.0))
    if isinstance(formula, sp.exp) and parts[0].keys() <= {_Term(), _Term(r=1)}:
        return {_Term(damping=-parts[0].get(_Term(r=1), 0.0)): math.exp(parts[0].get(_Term(), 0.0))}
    if isinstance(formula, delta3):
        for name in ("r", "r12"):
            if parts[0].keys() == {distance := _Term(**{name: 1})}:
                return {_Term(**{f"delta_{name}": 1}): abs(parts[0][distance]) ** -3}
    elif formula.is_Function and len(parts) == 1 and parts[0].keys() <= {_Term()}:  # such as log(Z)
        return _expanded(formula.func(parts[0].get(_Term(), 0.0)), Z)
    raise _unsupported()


def _require_convergence(term: _Term, level: Level) -> None:
    # With parallel spins, the wave function of two electrons vanishes linearly where they meet.
    parallel = level.unpaired == level.electrons
    if term.r <= -3:
        raise _Refused(f"diverges: r^{term.r:g} cannot be integrated at the nucleus")
    if term.r12 <= (-5 if parallel else -3):
        raise _Refused(f"diverges: r12^{term.r12:g} cannot be integrated where two electrons meet")
    if term.delta_r > 1 or (term.delta_r and term.r < 0):
        raise _Refused("diverges: delta(r) multiplies something that is infinite at the nucleus")
    if not parallel and (term.delta_r12 > 1 or (term.delta_r12 and term.r12 < 0)):
        raise _Refused("diverges: delta(r12) multiplies something that is infinite where two electrons meet")
    if term == _Term(p=term.p) and not -3 < term.p < 5:
        raise _Refused(f"diverges: p^{term.p:g} cannot be integrated over the momenta of an s electron")
    if term.damping < 0:
        raise _Refused("grows exponentially: its element diverges, or rests on a tail that the basis lacks")


def _operator(term: _Term, Z: float) -> Operator:
    named = {
        _Term(p=2): P_SQUARED,
        _Term(p1=1, p2=1): P_DOT_P,
        _Term(delta_r=1): DELTA,
        _Term(delta_r12=1): DELTA_PAIR,
    }
    if term in named:
        return named[term]
    if term not in (_Term(r=term.r, damping=term.damping), _Term(r12=term.r12)):
        raise _unsupported()
    power = term.r + term.r12
    if not _LOWEST_POWER <= power <= _HIGHEST_POWER:
        raise _unsupported(f"the powers run from {_LOWEST_POWER} to {_HIGHEST_POWER}")
    if term.damping and power != int(power):
        raise _unsupported("beside exp(-c*r), the power of r must be whole")
    if term.damping > _LARGEST_DAMPING * Z:
        raise _unsupported(f"in exp(-c*r), c may be at most {_LARGEST_DAMPING} Z")
    return Operator(2 if term.r12 else 1, "power", power, term.damping)


def operator_text(operator: str | sp.Expr) -> str:
    return " ".join(str(operator).split())


def read_operator(operator: str | sp.Expr, Z: float, level: Level) -> dict[Operator, float]:
    """The coefficient of each operator in a formula. What diverges or is out of reach raises InputError."""
    formula = operator
    if isinstance(operator, str):
        text = re.sub(r"\b(p1|p_?a)\s*\.\s*(p2|p_?b)\b", r"\1*\2", operator)
        text = re.sub(r"\b\w+\b", lambda name: _ALIASES.get(name[0], name[0]), text)
        formula = parse_formula(text, _SYMBOLS)
    if not isinstance(formula, sp.Expr):
        raise InputError(f"an operator is text or a SymPy expression, not {type(operator).__name__}")
    try:
        try:
            terms = _expanded(formula, Z)
        except (ArithmeticError, ValueError, TypeError):
            terms = {_Term(): math.nan}
        if not all(abs(x) < _LARGEST_COEFFICIENT for term, c in terms.items() for x in (*term, c)):
            raise _Refused(f"has a number that is not real, or is above {_LARGEST_COEFFICIENT:g}")
        for term in terms:
            _require_convergence(term, level)
        coefficients = {_operator(term, Z): coefficient for term, coefficient in terms.items()}
        if level.unpaired == level.electrons:
            coefficients.pop(DELTA_PAIR, None)  # Electrons with parallel spins never meet.
        return coefficients
    except _Refused as reason:
        line = operator_text(operator)
        raise InputError(f"the operator {line if len(line) <= 60 else line[:57] + '...'} {reason}") from None
