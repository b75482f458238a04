"""Exact algebra on hydrogenic s orbitals, in atomic units at Z = 1.

Every function that occurs is a finite sum of terms r^k (ln r)^m exp(−a r), which integrate in closed form.
"""

from collections.abc import Iterator
from functools import cache

import sympy as sp
from sympy.physics.hydrogen import E_nl, R_nl

from nrqed.symbols import r

__all__: list[str] = []


def orbital(n: int) -> sp.Expr:
    """The radial function R(r) of the ns state, with ∫ R² r² dr = 1."""
    return R_nl(n, 0, r, 1)


def hamiltonian(function: sp.Expr) -> sp.Expr:
    """h f = −(r f)″/(2r) − f/r, for r > 0."""
    return -sp.diff(r * function, r, 2) / (2 * r) - function / r


def _terms(function: sp.Expr) -> Iterator[tuple[sp.Expr, int, int, sp.Expr]]:
    """(c, k, m, a) of each term c r^k (ln r)^m exp(−a r)."""
    for term in sp.Add.make_args(sp.expand(function)):
        if term != 0:
            coefficient, rest = term.as_independent(r, as_Add=False)
            exponent = sum(factor.exp for factor in sp.Mul.make_args(rest) if isinstance(factor, sp.exp))
            powers = rest.as_powers_dict()
            yield coefficient, int(powers[r]), int(powers[sp.log(r)]), -exponent / r


@cache
def _moment(k: int, m: int, a: sp.Expr) -> sp.Expr:
    """∫₀^∞ r^k (ln r)^m exp(−a r) dr = ∂ᵐ/∂kᵐ [Γ(k+1)/a^(k+1)]."""
    s = sp.Dummy("s")
    return sp.expand(sp.diff(sp.gamma(s + 1) / a ** (s + 1), s, m).subs(s, k))


def integral(function: sp.Expr) -> sp.Expr:
    """∫₀^∞ f r² dr."""
    return sp.expand(sp.Add(*(c * _moment(k + 2, m, a) for c, k, m, a in _terms(function))))


def _tail(function: sp.Expr) -> sp.Expr:
    """∫_r^∞ f dr, for f without logarithms or negative powers."""
    return sp.Add(*(c * sp.uppergamma(k + 1, a * r) / a ** (k + 1) for c, k, _, a in _terms(function)))


@cache
def pair_potential(n1: int, n2: int) -> sp.Expr:
    """The potential ∫ R₁(r′) R₂(r′) r′² dr′ / max(r, r′) of the product of two s orbitals."""
    density = orbital(n1) * orbital(n2)
    return sp.expand((integral(density) - _tail(density * r**2)) / r + _tail(density * r))


def perturbed_orbital(n: int, source: sp.Expr, pole: sp.Expr = sp.S.Zero) -> sp.Expr:
    """The solution of (E − h) δR = source for r > 0 that is orthogonal to R and goes as pole/r at r = 0.

    This is the sum over the whole spectrum, in closed form (the method of Dalgarno and Lewis). The source is
    orthogonal to R, and is exp(−r/n) times powers of r from r⁻² on.
    """
    decay = sp.exp(-r / n)
    degree = max((k for _, k, _, _ in _terms(source)), default=0) + 1
    logarithm, *powers = unknowns = sp.symbols(f"u:{max(degree, n) + 2}", cls=sp.Dummy)
    polynomial = sum(u * r**k for k, u in enumerate(powers))
    trial = (pole / r + polynomial) * decay + logarithm * sp.log(r) * orbital(n)
    residual = sp.expand((E_nl(n, 1) * trial - hamiltonian(trial) - source) * r**3 / decay)
    (solution,) = sp.linsolve([*sp.Poly(residual, r).coeffs(), powers[0]], unknowns)
    particular = trial.subs(dict(zip(unknowns, solution, strict=True)))
    return sp.expand(particular - integral(particular * orbital(n)) * orbital(n))
