"""A user's function of the radius: how it is read, and its integral with a radial density."""

from functools import reduce
from operator import add, mul
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from nrqed.errors import InputError
from nrqed.formula_text import parse_formula
from nrqed.orbitals.quadrature import quadrature
from nrqed.orbitals.radial import Divergent, NoClosedForm, Radial
from nrqed.symbols import delta3, r

__all__: list[str] = []


class Operator(NamedTuple):
    """function(r) + contact δ³(r)."""

    function: sp.Expr
    contact: sp.Expr

    @property
    def expression(self) -> sp.Expr:
        return self.function + self.contact * delta3(r)

    def __str__(self) -> str:
        text = str(self.expression)
        return text if len(text) <= 60 else f"{text[:57]}..."

    def integral(self, density: Radial) -> sp.Expr:
        """∫₀^∞ f ρ r² dr, where δ³(r) gives ρ(0)/4π. Without a closed form it is a `Float` from mpmath."""
        try:
            contact = sp.expand(self.contact * density.at_origin() / (4 * sp.pi)) if self.contact else 0
            try:
                return contact + (density * as_radial(self.function)).integral()
            except NoClosedForm:
                return quadrature(self.function, density, contact)
        except Divergent as error:
            raise InputError(f"the matrix element of {self} diverges {error.where}") from None


def read_operator(f: Any) -> Operator:
    """From text in r, a number, or a SymPy expression in any one symbol. Decimal numbers are taken exactly."""
    if isinstance(f, Operator):
        return f
    try:
        given = parse_formula(f, {"r": r}) if isinstance(f, str) else sp.sympify(f, strict=True)
    except sp.SympifyError:
        given = None
    if not isinstance(given, sp.Expr) or given.is_Matrix or isinstance(given, sp.Lambda):
        raise InputError(f"an operator is a SymPy expression or a formula in r, not a {type(f).__name__}")
    if len(names := sorted({str(symbol) for symbol in given.free_symbols})) > 1:
        raise InputError(f"an operator has one symbol, the radius, but {given} has {', '.join(names)}")
    if given.has(sp.DiracDelta):
        raise InputError("DiracDelta is one-dimensional; the contact operator is nrqed.symbols.delta3(r)")
    given = given.xreplace(dict.fromkeys(given.free_symbols, r)).doit()
    if given.has(sp.I, sp.nan, sp.zoo, sp.oo, -sp.oo, AppliedUndef):
        raise InputError(f"an operator must be an explicit, real and finite function, and {given} is not")
    return _split(given.xreplace({x: _decimal(x) for x in given.atoms(sp.Float)}))


def _decimal(x: sp.Float) -> sp.Rational:
    return sp.Rational(str(x))


def _split(f: sp.Expr) -> Operator:
    contact, markers = sp.S.Zero, {delta: sp.Dummy() for delta in f.atoms(delta3)}
    marked = f.xreplace(markers)
    for delta, marker in markers.items():
        scale, factor = delta.args[0] / r, marked.diff(marker)
        if not (scale.is_number and scale.is_positive) or factor.has(*markers.values()):
            raise InputError(f"δ³ must stand at the nucleus, as delta3(r), and enter linearly; not so in {f}")
        if not (strength := factor.subs(r, 0)).is_real:
            raise InputError(f"the matrix element of {f} diverges or is undefined at the nucleus")
        contact += strength / scale**3
    return Operator(marked.xreplace(dict.fromkeys(markers.values(), sp.S.Zero)), contact)


def as_radial(f: sp.Expr) -> Radial:
    """An expression in r as a member of the exact algebra. Raises `NoClosedForm` if it is not one."""
    if not f.has(r):
        if not f.is_real:
            raise NoClosedForm
        return Radial.term() * f
    if f == r:
        return Radial.term(power=1)
    if f.is_Add or f.is_Mul:
        return reduce(add if f.is_Add else mul, map(as_radial, f.args))
    if isinstance(f, sp.sinh | sp.cosh):
        return as_radial(f.rewrite(sp.exp))
    if isinstance(f, sp.Ei) and (slope := f.args[0] / r).is_number and slope.is_real:
        return as_radial(sp.EulerGamma + sp.log(abs(slope)) + sp.log(r)) - Radial.term(ein=-slope)
    if isinstance(f, sp.log):
        c, k, a = _single_term(f.args[0])
        return as_radial(sp.log(c) - a * r) + Radial.term(logs=1) * k
    if isinstance(f, sp.Pow | sp.exp):
        return _power(*f.as_base_exp())
    raise NoClosedForm


def _single_term(f: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """(c, k, a) of c rᵏ exp(−a r), with c > 0."""
    match list(as_radial(f)):
        case [(shape, c)] if not (shape.logs or shape.ein) and c.is_positive:
            return c, shape.power, shape.rate
    raise NoClosedForm


def _power(base: sp.Expr, exponent: sp.Expr) -> Radial:
    if exponent.is_Integer and exponent > 0:
        return reduce(mul, [as_radial(base)] * int(exponent))
    if exponent.is_number and exponent.is_real:
        c, k, a = _single_term(base)
        return Radial.term(k * exponent, a * exponent) * c**exponent
    slope = exponent.diff(r)
    if base.is_number and base.is_positive and slope.is_number and slope.is_real:
        return Radial.term(rate=-slope * sp.log(base)) * as_radial(base ** exponent.subs(r, 0))
    raise NoClosedForm
