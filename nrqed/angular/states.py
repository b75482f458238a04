"""Quantum numbers, their validation, and the spin-angular spinor χ_κμ as a sum over uncoupled states."""

from collections.abc import Iterator
from functools import cache
from numbers import Real
from typing import Any, NamedTuple

import sympy as sp
from sympy.physics.wigner import clebsch_gordan

from nrqed.errors import InputError

__all__: list[str] = []

HALF = sp.S.Half
StateLike = tuple[Any, Any]  # (κ, μ), with μ as 0.5, "1/2", a Fraction or a SymPy number


def _rational(value: Any) -> sp.Rational | None:
    try:
        number = sp.Rational(float(value) if isinstance(value, Real) else value)
    except (TypeError, ValueError, OverflowError, ZeroDivisionError):
        return None
    # SymPy turns an infinity or a NaN into 0.
    return number if isinstance(value, str) or float(number) == float(value) else None


def symbolic(*values: Any) -> bool:
    return any(isinstance(value, sp.Expr) and not value.is_number for value in values)


def integer(name: str, value: Any) -> int:
    if symbolic(value):
        raise InputError(f"{name} must be an integer here, since no closed form takes the symbolic {value}")
    number = _rational(value)
    if number is None or not number.is_integer:
        raise InputError(f"{name} must be an integer, not {value!r}")
    return int(number)


def rank(name: str, value: Any) -> int:
    if integer(name, value) < 0:
        raise InputError(f"{name} must not be negative, but is {value}")
    return integer(name, value)


def checked_kappa(kappa: Any) -> int:
    if integer("κ", kappa) == 0:
        raise InputError("no state has κ = 0: s is −1, p1/2 is 1, p3/2 is −2")
    return integer("κ", kappa)


def checked_harmonic(l: Any, m: Any) -> tuple[int, int]:
    if abs(integer("m", m)) > rank("l", l):
        raise InputError(f"no spherical harmonic has l = {l} and m = {m}")
    return rank("l", l), integer("m", m)


class State(NamedTuple):
    kappa: int
    mu: sp.Rational

    @property
    def j(self) -> sp.Rational:
        return abs(self.kappa) - HALF

    @property
    def l(self) -> int:  # noqa: E743
        return self.kappa if self.kappa > 0 else -self.kappa - 1

    @property
    def lower(self) -> "State":
        """The spinor of the lower component, χ_−κμ = −σ·r̂ χ_κμ."""
        return State(-self.kappa, self.mu)

    def components(self) -> Iterator[tuple[sp.Rational, int, sp.Expr]]:
        """(σ, m, coefficient) of χ_κμ = Σ C(l m, ½ σ | j μ) Y_lm |σ⟩."""
        for spin in (HALF, -HALF):
            if abs(m := int(self.mu - spin)) <= self.l:
                yield spin, m, cg(self.l, m, HALF, spin, self.j, self.mu)


def _half_integer(mu: Any) -> sp.Rational:
    projection = _rational(mu)
    if projection is None or projection.q != 2:
        raise InputError(f"μ must be a half-integer such as 1/2, not {mu!r}")
    return projection


def any_kappa(kappa: Any) -> sp.Expr:
    return kappa if symbolic(kappa) else sp.Integer(checked_kappa(kappa))


def any_state(pair: StateLike) -> tuple[sp.Expr, sp.Expr]:
    """(κ, μ), where either may be symbolic."""
    if isinstance(pair, tuple | list) and len(pair) == 2 and symbolic(*pair):
        return any_kappa(pair[0]), pair[1] if symbolic(pair[1]) else _half_integer(pair[1])
    kappa, projection = state(pair)
    return sp.Integer(kappa), projection


def state(pair: StateLike) -> State:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise InputError(f"a state is a pair (κ, μ), not {pair!r}")
    kappa, projection = checked_kappa(pair[0]), _half_integer(pair[1])
    if abs(projection) > abs(kappa):
        raise InputError(f"κ = {kappa} has j = {abs(kappa) - HALF}, so μ cannot be {projection}")
    return State(kappa, projection)


@cache
def cg(j1: Any, m1: Any, j2: Any, m2: Any, j: Any, m: Any) -> sp.Expr:
    """The Clebsch-Gordan coefficient C(j₁ m₁, j₂ m₂ | j m), zero outside its range."""
    if m1 + m2 != m or abs(m1) > j1 or abs(m2) > j2 or abs(m) > j or not abs(j1 - j2) <= j <= j1 + j2:
        return sp.S.Zero
    return clebsch_gordan(*map(sp.Rational, (j1, j2, j, m1, m2, m)))


def pauli(bra: sp.Rational, q: int, ket: sp.Rational) -> sp.Expr:
    """⟨bra|σ_q|ket⟩, for the spherical component q."""
    return sp.sqrt(3) * cg(HALF, ket, 1, q, HALF, bra)
