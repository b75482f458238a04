"""Radial integrals that have no closed form, by adaptive Gauss rules in mpmath, in the variable t = ln r."""

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import Any

import mpmath
import sympy as sp
from mpmath import mpf
from sympy.core.relational import Relational

from nrqed.errors import InputError
from nrqed.orbitals.radial import AT_NUCLEUS, FAR_AWAY, Divergent, Radial
from nrqed.symbols import r

__all__: list[str] = []

DIGITS = 15  # that a result keeps, if its convergence supports so many
_WORKING_DIGITS = 50
_TOLERANCE = 1e-21  # of each panel, relative to the integral of the absolute value
_NODES = 24
_MOST_PANELS, _MOST_SPLITS = 600, 36
_SPLIT = 0.4375  # Off centre: a symmetric rule would pass the principal value of a pole as converged.
_EDGES = (0, 1, 2, 3, 4, 6, 8, 16, 32, 64, 128, 256, 512)  # of |t|
_HUGE = 1e300  # mpmath would spend minutes on the exponential of a larger number.

_Integrand = Callable[[Any], Any]


class _Unsettled(Exception):
    """Why the quadrature gives no number."""


def quadrature(f: sp.Expr, density: Radial, exact_part: Any = 0) -> sp.Expr:
    """exact_part + ∫₀^∞ f ρ r² dr, as a `Float` that holds only digits that have converged."""
    try:
        with mpmath.workdps(_WORKING_DIGITS):
            integrand = _integrand(f, density)
            _require_decay(integrand)
            value, error = _adaptive(integrand, _kinks(f))
            value += mpf(sp.N(exact_part, _WORKING_DIGITS))
            if abs(value) <= 10 * error:
                return sp.Float(0)
            return sp.Float(value, int(min(DIGITS, mpmath.log10(abs(value) / error))) if error else DIGITS)
    except _Unsettled as reason:
        raise InputError(f"cannot integrate {str(f)[:60]}: {reason}") from None


def _guarded(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def guarded(x: Any) -> Any:
        if abs(x) < _HUGE:
            return function(x)
        if function is mpmath.exp and mpmath.re(x) < 0:
            return mpf(0)
        raise OverflowError

    return guarded


def _ein(z: Any) -> Any:
    if abs(z) < 4:
        return z * mpmath.hyp2f2(1, 1, 2, 2, -z)
    return mpmath.euler + mpmath.log(abs(z)) - mpmath.ei(-z)


def _integrand(f: sp.Expr, density: Radial) -> _Integrand:
    """f ρ r³ as a function of t."""
    guards: dict[str, Any] = {name: _guarded(getattr(mpmath, name)) for name in ("exp", "sin", "cos")}
    # So that the guard of exp also covers a power such as r^r.
    towers = f.replace(lambda x: x.is_Pow and x.exp.has(r), lambda x: sp.Function("power")(*x.args))
    guards["power"] = lambda base, exponent: guards["exp"](exponent * mpmath.log(base))
    try:
        function = sp.lambdify(r, towers, [guards, "mpmath"])
    except NotImplementedError:
        raise _Unsettled("mpmath does not know one of its functions") from None
    # Near the nucleus, the poles of single terms cancel, in ρ and perhaps in f.
    lost_orders = 4 + max([0, *(-int(shape.power) for shape in density.terms)])

    @cache
    def groups(digits: int) -> list[tuple[Any, int, Any, list[tuple[Any, Any]]]]:
        found: dict[Any, list[tuple[Any, Any]]] = {}
        for (k, *rest), c in density:
            found.setdefault(tuple(rest), []).append((mpf(k.evalf(digits)), mpf(c.evalf(digits))))
        return [
            (mpf(a.evalf(digits)), m, mpf(b.evalf(digits)), powers) for (a, m, b), powers in found.items()
        ]

    def integrand(t: Any) -> Any:
        digits = _WORKING_DIGITS * (1 + int(lost_orders * max(0, -t) / 2.3 + 40) // _WORKING_DIGITS)
        with mpmath.workdps(digits):
            x = mpmath.exp(t)
            try:
                value = mpmath.mpmathify(function(x))
            except (NameError, TypeError):
                raise _Unsettled("mpmath cannot evaluate it") from None
            except (ZeroDivisionError, OverflowError, ValueError):
                value = mpmath.inf
            if not mpmath.isfinite(value):
                raise Divergent(AT_NUCLEUS if t < -8 else FAR_AWAY if t > 6 else f"near r = {float(x):.3g}")
            if mpmath.im(value):
                raise _Unsettled(f"it is not real at r = {float(x):.3g}")
            weight = mpmath.fsum(
                mpmath.exp(-a * x)
                * t**m
                * (_ein(b * x) if b else 1)
                * mpmath.fdot((c, x**k) for k, c in powers)
                for a, m, b, powers in groups(digits)
            )
            return mpmath.re(value) * weight * x**3

    return integrand


def _require_decay(integrand: _Integrand) -> None:
    """Each end is probed at three points, lest one be a zero of an oscillating function."""
    for where, near, far in ((AT_NUCLEUS, -80, -160), (FAR_AWAY, 12, 24)):
        inner, outer = (max(abs(integrand(mpf(t) + j / 7)) for j in range(3)) for t in (near, far))
        if outer > 0.4 * inner:
            raise Divergent(where)


def _kinks(f: sp.Expr) -> list[Any]:
    """The values of t at which a function that is defined in pieces changes its form."""
    if f.has(sp.floor, sp.ceiling, sp.frac, sp.Mod):
        raise _Unsettled("it has infinitely many steps")
    pieces = f.rewrite(sp.Piecewise)
    switches = [relation.lhs - relation.rhs for relation in pieces.atoms(Relational)]
    switches += [part.args[0] for part in pieces.atoms(sp.Abs, sp.sign)]
    if not all(switch.is_polynomial(r) for switch in switches):
        raise _Unsettled("its pieces must meet at the roots of polynomials")
    roots = [root for switch in switches for root in sp.Poly(switch, r).sqf_part().nroots(n=_WORKING_DIGITS)]
    return [mpmath.log(mpf(root)) for root in roots if root.is_positive]


@cache
def _rule() -> list[tuple[Any, Any]]:
    return list(zip(*mpmath.gauss_quadrature(_NODES, "legendre01"), strict=True))


def _panel(integrand: _Integrand, start: Any, end: Any) -> tuple[Any, Any]:
    """The integrals of the function and of its absolute value."""
    terms = [(end - start) * weight * integrand(start + (end - start) * x) for x, weight in _rule()]
    return mpmath.fsum(terms), mpmath.fsum(terms, absolute=True)


def _adaptive(integrand: _Integrand, kinks: list[Any]) -> tuple[Any, Any]:
    """The integral over all t, and a bound on its error."""
    pending, scale = [], mpf(0)
    for side, where in ((1, FAR_AWAY), (-1, AT_NUCLEUS)):
        edges = sorted({*map(mpf, _EDGES), *(side * t for t in kinks if side * t > 0)})
        for near, far in pairwise(edges):
            start, end = sorted((side * near, side * far))
            value, size = _panel(integrand, start, end)
            pending.append((start, end, value, 0))
            scale += size
            if near >= max([6, *(side * t for t in kinks)]) and size <= _TOLERANCE * scale:
                break
        else:
            raise _Unsettled(f"the integral converges too slowly {where}, if at all")
    total = error = mpf(0)
    for _ in range(_MOST_PANELS):
        start, end, whole, splits = pending.pop()
        cut = start + _SPLIT * (end - start)
        (left, left_size), (right, right_size) = _panel(integrand, start, cut), _panel(integrand, cut, end)
        scale = max(scale, left_size + right_size)
        if (change := abs(left + right - whole)) <= _TOLERANCE * scale:
            total, error = total + left + right, error + change
        elif splits == _MOST_SPLITS:
            raise _Unsettled(
                f"it is singular near r = {float(mpmath.exp(cut)):.3g}, where the integral may diverge"
            )
        else:
            pending += [(start, cut, left, splits + 1), (cut, end, right, splits + 1)]
        if not pending:
            return total, error + _TOLERANCE * scale
    raise _Unsettled("it varies too fast for the quadrature to converge")
