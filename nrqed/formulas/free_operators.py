"""The renormalised one-loop self-energy and vertex of a free electron, in the Feynman gauge, with m = 1.

    Σ(p)      = −4πiα ∫ d^Dk/(2π)^D γ^σ S(p−k) γ_σ / k²,                   S(p) = (p̸ + 1)/(p² − 1),
    Γ^μ(p,p′) = −4πiα ∫ d^Dk/(2π)^D γ^σ S(p−k) γ^μ S(p′−k) γ_σ / k².

Σ_R is Σ − δm and Γ_R is Γ, each without its multiple of the pole 2/ε − γ + ln 4π, where D = 4 − ε.
Results are written in ρ = 1 − p², ρ′ = 1 − p′² and products in the order p̸ γ^μ p̸′.
"""

from functools import cache
from typing import NamedTuple

import sympy as sp

from nrqed.formulas.dirac_algebra import (
    DIMENSION,
    EPSILON,
    GAMMA,
    P_DOT_P_PRIME,
    P_MU,
    P_PRIME,
    P_PRIME_MU,
    RHO_PRIME,
    P,
    by_structure,
    contract,
    normal_order,
)
from nrqed.symbols import alpha, rho

__all__: list[str] = []

COUPLING = alpha / (4 * sp.pi)
X, Y, M = sp.symbols("x y M", positive=True)  # Feynman parameters, and the mass² of the combined denominator
_U = sp.Symbol("u", positive=True)  # M/x when both ends have the same momentum


class Laurent(NamedTuple):
    """pole · (2/ε − γ + ln 4π) + finite."""

    pole: sp.Expr
    finite: sp.Expr


@cache
def master_integral(s: int, n: int) -> sp.Expr:
    """−16π² i (n−1)! ∫ d^Dℓ/(2π)^D (ℓ²)^s/(ℓ² − M)^n, through ε⁰."""
    half = DIMENSION / 2
    beta = sp.gamma(s + half) * sp.gamma(n - s - half) / sp.gamma(half)
    exact = (-1) ** (n + s) * beta * (4 * sp.pi / M) ** (EPSILON / 2) * M ** (2 + s - n)
    return sp.expand(sp.series(exact, EPSILON, 0, 1).removeO())


def _split(expression: sp.Expr) -> Laurent:
    expanded = sp.expand(EPSILON * expression)
    pole = expanded.subs(EPSILON, 0) / 2
    finite = expanded.diff(EPSILON).subs(EPSILON, 0) - pole * (sp.log(4 * sp.pi) - sp.EulerGamma)
    return Laurent(sp.expand(pole), sp.expand(sp.expand_log(finite, factor=True)))


def combined_mass(y: sp.Expr = Y) -> sp.Expr:
    """M of the denominator ℓ² − M, after the shift k = ℓ + x p + y p′."""
    return normal_order((X * P + y * P_PRIME) ** 2) + X * rho + y * RHO_PRIME


def self_energy_numerator() -> sp.Expr:
    return contract(P - X * P + 1)


def vertex_numerators() -> tuple[sp.Expr, sp.Expr]:
    """The factors of ℓ⁰ and ℓ². Odd powers of ℓ drop out, and ℓ̸ γ^μ ℓ̸ averages to ℓ² γ^ρ γ^μ γ_ρ / D."""
    shift = X * P + Y * P_PRIME
    constant = contract((P - shift + 1) * GAMMA * (P_PRIME - shift + 1))
    return constant, by_structure(contract(contract(GAMMA)), sp.factor) / DIMENSION


@cache
def self_energy_integrand() -> Laurent:
    """Σ in units of α/4π, under ∫₀¹ dx."""
    return _split(self_energy_numerator() * master_integral(0, 2))


@cache
def vertex_integrand() -> Laurent:
    """Γ^μ in units of α/4π, under ∫ dx dy over x + y < 1."""
    constant, quadratic = vertex_numerators()
    inverse_dimension = sp.series(1 / DIMENSION, EPSILON, 0, 2).removeO()
    quadratic = quadratic * DIMENSION * inverse_dimension
    return _split(constant * master_integral(0, 3) + quadratic * master_integral(1, 3))


def _tidy(scalar: sp.Expr) -> sp.Expr:
    return sp.collect(sp.expand(scalar), sp.log(rho), sp.factor)


def _integrate_over_x(scalar: sp.Expr) -> sp.Expr:
    """∫₀¹ dx with M = x u, where u is linear in x and runs from ρ to 1."""
    plain, with_u = sp.expand(scalar.subs(M, X * _U)).as_independent(_U, as_Add=True)
    x_of_u = sp.solve(sp.cancel(combined_mass(y=sp.S.Zero) / X) - _U, X)[0]
    total = sp.integrate(plain, (X, 0, 1))
    for term in sp.Add.make_args(sp.expand(with_u.subs(X, x_of_u) * x_of_u.diff(_U))):
        constant, function = sp.factor(term).as_independent(_U, as_Add=False)
        primitive = sp.integrate(function, _U)
        total += constant * (primitive.subs(_U, 1) - primitive.subs(_U, rho))
    return _tidy(total)


def mass_counterterm() -> Laurent:
    """δm in units of α/4π: Σ at p̸ = 1."""
    on_shell = {P: 1, M: combined_mass(y=sp.S.Zero).subs(rho, 0)}
    return Laurent(*(sp.integrate(sp.expand(f.subs(on_shell)), (X, 0, 1)) for f in self_energy_integrand()))


@cache
def self_energy() -> sp.Expr:
    """Σ_R(p), in closed form.

    It is the renormalised self-energy of a free electron, in the Feynman gauge and with m = 1, written in ρ = 1 −
    p². `derive("self_energy")` shows the steps.
    """
    subtracted = self_energy_integrand().finite - mass_counterterm().finite
    return COUPLING * by_structure(subtracted, _integrate_over_x)


def finite_vertex_integrand() -> sp.Expr:
    """The finite part of `vertex_integrand`, with the terms in 1/M over one denominator."""
    finite = vertex_integrand().finite
    numerator = sp.expand(M * finite).subs(sp.log(M), 0).subs(M, 0)
    return by_structure(finite - numerator / M, sp.factor) + by_structure(numerator, sp.factor) / M


@cache
def vertex() -> sp.Expr:
    """Γ_R^μ(p, p′), as an integral over two Feynman parameters.

    It is the renormalised vertex of a free electron, in the Feynman gauge and with m = 1. `derive("vertex")` shows
    the steps.
    """
    integrand = finite_vertex_integrand().subs(M, combined_mass())
    return COUPLING * sp.Integral(integrand, (Y, 0, 1 - X), (X, 0, 1))


@cache
def forward_vertex() -> sp.Expr:
    """Γ_R^μ(p, p), in closed form.

    It is `vertex` at equal momenta, with m = 1. `derive("ward")` shows the steps.
    """
    equal = {P_PRIME: P, P_PRIME_MU: P_MU, RHO_PRIME: rho, P_DOT_P_PRIME: 1 - rho}
    # The integrand depends on x + y alone. Call that x; the other integral gives a factor x.
    integrand = X * normal_order(vertex_integrand().finite.subs(equal).subs(Y, 0))
    return COUPLING * by_structure(integrand, _integrate_over_x)


def self_energy_gradient() -> sp.Expr:
    """∂Σ_R/∂p_μ, with ∂p̸/∂p_μ = γ^μ and ∂ρ/∂p_μ = −2p^μ."""
    sigma = sp.expand(self_energy() / COUPLING)
    gradient = (sigma.subs(P, 1) - sigma.subs(P, 0)) * GAMMA - 2 * P_MU * sigma.diff(rho)
    return COUPLING * by_structure(gradient, _tidy)
