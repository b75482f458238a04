"""Exact algebra on the radial functions of hydrogenic perturbation theory.

Each is a finite sum of terms c rᵏ exp(−a r) (ln r)ᵐ, some of them times Ein(b r). The entire function
Ein(z) = ∫₀^z (1 − e⁻ᵗ) dt/t = γ + ln|z| − Ei(−z) enters when a perturbation holds an exponential.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

import sympy as sp

from nrqed.errors import InputError
from nrqed.symbols import r

__all__: list[str] = []

_MOST_PRODUCTS = 20_000  # Beyond this, quadrature is quicker than the closed form, and easier to read.
_ZERO = sp.S.Zero


class NoClosedForm(Exception):
    """A function or its integral is outside this algebra."""


class Divergent(InputError):
    """An integral does not exist. `where` completes the sentence "it diverges …"."""

    def __init__(self, where: str) -> None:
        super().__init__(f"the integral diverges {where}")
        self.where = where


AT_NUCLEUS, FAR_AWAY = "at the nucleus", "at large r"


class Shape(NamedTuple):
    """r^power exp(−rate r) (ln r)^logs, times Ein(ein r) unless `ein` is 0."""

    power: sp.Expr = _ZERO
    rate: sp.Expr = _ZERO
    logs: int = 0
    ein: sp.Expr = _ZERO

    def times(self, other: "Shape") -> "Shape":
        if self.ein and other.ein:
            raise NoClosedForm
        return Shape(
            self.power + other.power, self.rate + other.rate, self.logs + other.logs, self.ein + other.ein
        )


class Radial:
    """A sum of shapes with exact coefficients. It is never changed, and it is false if it vanishes."""

    def __init__(self, terms: Iterable[tuple[Shape, Any]] = ()) -> None:
        gathered = defaultdict(list)
        for shape, coefficient in terms:
            gathered[shape].append(coefficient)
        sums = ((shape, _expanded(sp.Add(*parts))) for shape, parts in gathered.items())
        self.terms: dict[Shape, sp.Expr] = {shape: total for shape, total in sums if total != 0}

    @staticmethod
    def term(power: Any = 0, rate: Any = 0, logs: int = 0, ein: Any = 0) -> "Radial":
        return Radial([(Shape(sp.S(power), sp.S(rate), logs, sp.S(ein)), 1)])

    def __iter__(self) -> Iterator[tuple[Shape, sp.Expr]]:
        return iter(self.terms.items())

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: "Radial") -> "Radial":
        return Radial([*self, *other])

    def __sub__(self, other: "Radial") -> "Radial":
        return self + other * -1

    def __mul__(self, other: Any) -> "Radial":
        """The product with a number or with another function. The function stands on the left."""
        if not isinstance(other, Radial):
            return Radial((shape, c * other) for shape, c in self)
        if len(self.terms) * len(other.terms) > _MOST_PRODUCTS:
            raise NoClosedForm
        return Radial((one.times(two), c * d) for one, c in self for two, d in other)

    def times_power(self, k: int) -> "Radial":
        return Radial((shape._replace(power=shape.power + k), c) for shape, c in self)

    def derivative(self) -> "Radial":
        terms = []
        for shape, c in self:
            k, a, m, b = shape
            terms += [(Shape(k - 1, a, m, b), k * c), (shape, -a * c), (Shape(k - 1, a, m - 1, b), m * c)]
            if b:
                terms += [(Shape(k - 1, a, m), c), (Shape(k - 1, a + b, m), -c)]
        return Radial(terms)

    def laplacian(self, l: int) -> "Radial":
        """(r f)″/r − l(l + 1) f/r², for r > 0."""
        curvature = self.times_power(1).derivative().derivative().times_power(-1)
        return curvature - self.times_power(-2) * (l * (l + 1))

    def near_origin(self, highest: int) -> "Radial":
        """The expansion about r = 0, up to the power `highest`."""
        return Radial(
            (Shape(k + j, logs=m), c * _taylor(j, a, b))
            for (k, a, m, b), c in self
            for j in range(int(sp.floor(highest - k)) + 1)
        )

    def at_origin(self) -> sp.Expr:
        leading = self.near_origin(0).terms
        if leading.keys() - {Shape()}:
            raise Divergent(AT_NUCLEUS)
        return leading.get(Shape(), _ZERO)

    def tail(self) -> "Radial":
        """∫_r^∞ f dr, for polynomials times decaying exponentials."""
        return Radial(
            (Shape(sp.S(j), a), c * sp.factorial(k) / sp.factorial(j) / a ** (k + 1 - j))
            for (k, a, _, _), c in self
            for j in range(k + 1)
        )

    def integral(self) -> sp.Expr:
        """∫₀^∞ f r² dr. Terms that diverge at r = 0 may cancel each other, so each gives its finite part."""
        integrand = self.times_power(2)
        if integrand.near_origin(-1):
            raise Divergent(AT_NUCLEUS)
        for k, a, _, b in integrand.terms:
            if (slowest := min(a, a + b)) < 0 or (slowest == 0 and k >= (0 if b < 0 else -1)):
                raise Divergent(FAR_AWAY)
        return _expanded(sp.Add(*(c * _moment(shape) for shape, c in integrand)))

    def expression(self) -> sp.Expr:
        """In SymPy, with the powers of r gathered in front of each transcendental factor."""
        gathered: dict[sp.Expr, sp.Expr] = defaultdict(lambda: _ZERO)
        for (k, a, m, b), c in self:
            ein = sp.EulerGamma + _log(abs(b)) + sp.log(r) - sp.Ei(-b * r) if b else 1
            for part in sp.Add.make_args(sp.expand(sp.log(r) ** m * ein)):
                number, factor = part.as_independent(r, as_Add=False)
                gathered[factor * sp.exp(-a * r)] += sp.expand(number * c * r**k)
        return sp.Add(*(sp.factor_terms(powers) * factor for factor, powers in gathered.items()))


def _expanded(number: sp.Expr) -> sp.Expr:
    return number if number.is_Rational else sp.expand_mul(number)


def _log(x: sp.Expr) -> sp.Expr:
    """In logarithms of primes, so that equal numbers look equal."""
    if not x.is_Rational:
        return sp.log(x)
    return sp.Add(*(power * sp.log(prime) for prime, power in sp.factorrat(x, limit=1000).items()))


def _taylor(j: int, a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """The coefficient of rʲ in exp(−a r), or in exp(−a r) Ein(b r)."""
    if not b:
        return sp.expand((-a) ** j) / sp.factorial(j)
    return sp.Add(*(-_taylor(j - i, a, _ZERO) * (-b) ** i / (i * sp.factorial(i)) for i in range(1, j + 1)))


@cache
def _moment(shape: Shape) -> sp.Expr:
    """∫₀^∞ of a shape, from ∫ rˢ exp(−a r) dr = Γ(s + 1)/aˢ⁺¹ continued in s. A pole in s is dropped."""
    k, a, m, b = shape
    if b:
        if m or k <= -1 or min(a, a + b) == 0:
            raise NoClosedForm
        return _expanded(_moment(Shape(k, a)) * _ein_factor(k, b / a))
    if a == 0:
        return _ZERO
    at_pole = k.is_integer and k < 0
    if not (m or at_pole):
        return sp.gamma(k + 1) / a ** (k + 1)
    s = sp.Dummy("s")
    if at_pole:
        residue = sp.gamma(1 + s) / sp.Mul(*(s - i for i in range(1, -k)))
        value = sp.diff(residue * sp.exp(-s * _log(a)), s, m + 1) / (m + 1)
    else:
        value = sp.diff(sp.gamma(k + 1 + s) * sp.exp(-s * _log(a)), s, m)
    return sp.expand(value.subs(s, 0) / a ** (k + 1))


def _ein_factor(k: sp.Expr, x: sp.Expr) -> sp.Expr:
    """H(k) = ∫₀^x [1 − (1 + t)⁻ᵏ⁻¹] dt/t, by which Ein(a x r) multiplies the integral of rᵏ exp(−a r).

    H(k) − H(k − 1) = [1 − (1 + x)⁻ᵏ]/k leads down to −1 < k ≤ 0.
    """
    steps = int(sp.ceiling(k))
    lowest = k - steps
    if lowest == 0:
        start = _log(1 + x)
    elif lowest == -sp.S.Half:
        start = 2 * sp.log((1 + sp.sqrt(1 + x)) / 2)
    else:
        start = (lowest + 1) * x * sp.hyper((1, 1, lowest + 2), (2, 2), -x)
    return start + sp.Add(*((1 - (1 + x) ** (j - k)) / (k - j) for j in range(steps)))
