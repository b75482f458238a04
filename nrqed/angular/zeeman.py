"""The operator of the g factor, V_g = 2 (r × α)_z, between Dirac states, in units ħ = c = m = 1."""

import sympy as sp

from nrqed.angular.reduced import vector_element
from nrqed.angular.states import HALF, State, StateLike, checked_kappa, integer, state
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
    """⟨a|V_g|b⟩ in units of ∫ r³ (g_a f_b + f_a g_b) dr. The two radial weights are equal."""
    return radial_weights(a, b)[0]


def s_mu(kappa_n: int, kappa_c: int, projection: object) -> sp.Expr:
    """s_μc: the element ⟨n μ|V_g|c μ⟩ over its value at μ = ½. It is zero if V_g does not couple them."""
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


def dirac_energy(n: int, kappa: int) -> sp.Expr:
    """The Dirac energy of a point nucleus, with the rest mass."""
    n, kappa = integer("n", n), checked_kappa(kappa)
    if State(kappa, HALF).l >= n:
        raise InputError(f"no bound state has n = {n} and κ = {kappa}: l must be less than n")
    return 1 / sp.sqrt(1 + (Zalpha / (n - abs(kappa) + sp.sqrt(kappa**2 - Zalpha**2))) ** 2)


def diagonal_element() -> sp.Expr:
    """⟨v|V_g|v⟩ at μ = ½, in κ and the energy ε."""
    return sp.factor(2 * diagonal_angular_factor() * diagonal_radial_integral())


def dirac_g(n: int, kappa: int) -> sp.Expr:
    """The Dirac g factor of the state (n, κ) of a point nucleus, as a function of `Zalpha`."""
    energy = dirac_energy(n, kappa)
    return diagonal_element().subs({KAPPA: checked_kappa(kappa), ENERGY: energy})
