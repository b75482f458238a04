"""The operator of the g factor, V_g = 2 (r × α)_z, between Dirac states, in units ħ = c = m = 1."""

from typing import Any

import sympy as sp

from nrqed.angular.any_kappa import first_that_holds
from nrqed.angular.reduced import vector_element
from nrqed.angular.states import (
    HALF,
    State,
    StateLike,
    any_kappa,
    any_state,
    checked_kappa,
    integer,
    state,
    symbolic,
)
from nrqed.errors import InputError
from nrqed.symbols import Zalpha, r

__all__: list[str] = []

KAPPA = sp.Symbol("kappa", real=True)
ENERGY = sp.Symbol("epsilon", real=True)


def _cross(bra: State, ket: State) -> sp.Expr:
    """⟨bra|(r̂ × σ)_z|ket⟩, with (r̂ × σ)_z = σ·(ẑ × r̂) and ẑ × r̂ = −i √(8π/3) 𝐘₁₁₀."""
    if bra.mu != ket.mu:
        return sp.S.Zero
    return -sp.I * sp.sqrt(8 * sp.pi / 3) * vector_element(bra, 1, 1, ket)


def radial_weights(a: StateLike, b: StateLike) -> tuple[sp.Expr, sp.Expr]:
    """The factors of ∫ r³ g_a f_b dr and of ∫ r³ f_a g_b dr in ⟨a|V_g|b⟩."""
    bra, ket = state(a), state(b)
    return 2 * sp.I * _cross(bra, ket.lower), -2 * sp.I * _cross(bra.lower, ket)


def zeeman_element(a: StateLike, b: StateLike) -> sp.Expr:
    """⟨a|V_g|b⟩ in units of ∫ r³ (g_a f_b + f_a g_b) dr. The two radial weights are equal.

    κ and μ may be symbolic, as in `zeeman_element((kappa, m), (-kappa - 1, m))`, with |μ| ≤ j understood.
    """
    (kappa_a, mu_a), (kappa_b, mu_b) = any_state(a), any_state(b)
    if not symbolic(kappa_a, mu_a, kappa_b, mu_b):
        return radial_weights(a, b)[0]
    # Where j differs by one, κ_a + κ_b = ±1 and the larger j is |κ_a − κ_b|/2.
    total, difference = sp.expand(kappa_a + kappa_b), sp.expand(kappa_a - kappa_b)
    cases = [] if total.is_odd else [(2 * mu_a * diagonal_angular_factor().subs(KAPPA, kappa_a), difference)]
    if difference != 0:
        mixing = sp.sqrt(1 - 4 * mu_a**2 / difference**2)
        cases += [(-mixing, total - 1), (mixing, total + 1)]
    return first_that_holds([(first_that_holds(cases), mu_a - mu_b)])


def s_mu(kappa_n: Any, kappa_c: Any, projection: Any) -> sp.Expr:
    """s_μc: the element ⟨n μ|V_g|c μ⟩ over its value at μ = ½. It is zero if V_g does not couple them.

    Any argument may be symbolic: `s_mu(kappa, kappa, m)` is 2m.
    """
    if symbolic(kappa_n, kappa_c, projection):
        element, reference = (zeeman_element((kappa_n, m), (kappa_c, m)) for m in (projection, HALF))
        if isinstance(reference, sp.Piecewise):
            branches = zip(element.args, reference.args, strict=True)
            return sp.Piecewise(
                *((top.expr / low.expr if low.expr else 0, top.cond) for top, low in branches)
            )
        return element / reference if reference else sp.S.Zero
    core = state((kappa_c, projection))
    reference = zeeman_element((kappa_n, HALF), (kappa_c, HALF))
    if reference == 0 or abs(core.mu) > abs(checked_kappa(kappa_n)):
        return sp.S.Zero
    return zeeman_element((kappa_n, core.mu), core) / reference


def virial_identity() -> sp.Expr:
    """d/dr [r (P² + Q²)] by the radial Dirac equations, for P = r g, Q = r f and any potential."""
    P, Q, V = sp.symbols("P Q V")
    dP, dQ = -KAPPA * P / r + (ENERGY + 1 - V) * Q, KAPPA * Q / r - (ENERGY - 1 - V) * P
    density = r * (P**2 + Q**2)
    return sp.expand(density.diff(r) + density.diff(P) * dP + density.diff(Q) * dQ)


def diagonal_radial_integral() -> sp.Expr:
    """∫ r³ g f dr in the field of a point nucleus. The virial identity integrates to zero."""
    P, Q, upper, lower, mixed = sp.symbols("P Q upper lower mixed")
    integrated = virial_identity().subs(r * P * Q, mixed).subs({P**2: upper, Q**2: lower})
    # The mass is the only scale, so ⟨β⟩ = ∂ε/∂m = ε.
    return sp.solve([integrated, upper + lower - 1, upper - lower - ENERGY], [upper, lower, mixed])[mixed]


def diagonal_angular_factor() -> sp.Expr:
    """`zeeman_element` of the state (κ, ½) with itself, for any κ."""
    # (r̂ × σ)_z = −i [σ·L, cos θ], and r̂·J = σ·r̂/2 gives cos θ by the projection theorem.
    commutator = -(1 + KAPPA) + (1 - KAPPA)
    cosine = -HALF * HALF / (KAPPA**2 - HALF**2)
    return sp.factor(2 * sp.I * -sp.I * commutator * cosine)


def dirac_energy(n: Any, kappa: Any) -> sp.Expr:
    """The Dirac energy of a point nucleus, with the rest mass."""
    n, kappa = n if symbolic(n) else integer("n", n), any_kappa(kappa)
    if not symbolic(n) and n <= (0 if symbolic(kappa) else State(kappa, HALF).l):
        raise InputError(f"no bound state has n = {n} and κ = {kappa}: l must be less than n")
    return 1 / sp.sqrt(1 + (Zalpha / (n - abs(kappa) + sp.sqrt(kappa**2 - Zalpha**2))) ** 2)


def diagonal_element() -> sp.Expr:
    """⟨v|V_g|v⟩ at μ = ½, in κ and the energy ε."""
    return sp.factor(2 * diagonal_angular_factor() * diagonal_radial_integral())


def dirac_g(n: Any, kappa: Any) -> sp.Expr:
    """The Dirac g factor of the state (n, κ) of a point nucleus, as a function of `Zalpha`. Both may be symbolic.

    >>> dirac_g(1, -1)
    2/3 + 4/(3*sqrt(Zalpha**2/(1 - Zalpha**2) + 1))
    """
    energy = dirac_energy(n, kappa)
    return diagonal_element().xreplace({KAPPA: any_kappa(kappa), ENERGY: energy})
