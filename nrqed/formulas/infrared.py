"""The infrared integrals J_β with a photon mass μ, and the divergent part of every contribution (m = 1).

    J_β = (i/2π) ∫ dω ⟨ab|I(ω)|ab⟩ / (−ω + i0)^β,      I(ω) = α α₁μ α₂^μ exp(i √(ω² − μ² + i0) x₁₂)/x₁₂.

Functions here return the kernel that stands with α₁μ α₂^μ = 1 − α₁·α₂ between the states. In a term that does
not depend on x₁₂ the vector part drops out, because α = i[H, r] has no element between states of one energy.
"""

from functools import cache
from numbers import Integral
from typing import Any, NamedTuple

import sympy as sp

from nrqed.errors import InputError
from nrqed.formulas.exchange import DIRECT, EXCHANGE, element
from nrqed.symbols import alpha, mu, x12

__all__: list[str] = []

K, T, ENERGY = sp.symbols("k t E_k", positive=True)


def frequency_integral(beta: int) -> sp.Expr:
    """(i/2π) ∫ dω / [(E_k² − ω² − i0)(−ω + i0)^β]. Closed below, the contour holds only ω = E_k."""
    omega = sp.Symbol("omega")
    residue = sp.residue(1 / ((ENERGY**2 - omega**2) * (-omega) ** beta), omega, ENERGY)
    return sp.I / (2 * sp.pi) * -2 * sp.pi * sp.I * residue


def momentum_integrand(beta: int) -> sp.Expr:
    """J_β under ∫₀^∞ dk, from exp(i √(ω² − μ²) x)/x = (2/πx) ∫₀^∞ dk k sin(kx)/(E_k² − ω² − i0)."""
    return alpha * 2 / (sp.pi * x12) * K * sp.sin(K * x12) * frequency_integral(beta)


@cache
def proper_time_integrand(beta: int) -> sp.Expr:
    """J_β under ∫₀^∞ dt, from E_k^(−2s) = ∫₀^∞ dt t^(s−1) exp(−t k² − t μ²)/Γ(s)."""
    numerator, power = momentum_integrand(beta).as_coeff_exponent(ENERGY)
    gaussian = sp.integrate(numerator * sp.exp(-T * K**2), (K, 0, sp.oo))
    return gaussian * T ** (-power / 2 - 1) * sp.exp(-T * mu**2) / sp.gamma(-power / 2)


def massive_J(beta: int) -> sp.Expr:
    """The kernel of J_β at any photon mass.

    `beta` and the units are those of `J`.

    >>> massive_J(2)
    -alpha*besselk(0, mu*x12)/pi
    """
    if not isinstance(beta, Integral) or beta < 1:
        raise InputError(f"β must be a positive integer, not {beta!r}")
    exponential = sp.exp(-T * mu**2 - x12**2 / (4 * T))
    factor, power = sp.simplify(proper_time_integrand(beta) / exponential).as_coeff_exponent(T)
    # Macdonald's integral (DLMF 10.32.10): ∫₀^∞ t^(ν−1) exp(−t μ² − x²/4t) dt = 2 (x/2μ)^ν K_ν(μx).
    nu = power + 1
    return sp.simplify(sp.expand_func(factor * 2 * (x12 / (2 * mu)) ** nu * sp.besselk(nu, mu * x12)))


@cache
def J(beta: int) -> sp.Expr:
    """The kernel of J_β, without the terms that vanish with μ.

    J_β = (i/2π) ∫ dω ⟨ab|I(ω)|ab⟩/(−ω + i0)^β, with the photon mass μ and m = 1. `beta` is the order of the pole, a
    positive integer. The kernel stands with 1 − α₁·α₂ between the states.

    >>> J(1)
    alpha/(2*x12)
    """
    return sp.factor_terms(sp.expand(sp.series(massive_J(beta), mu, 0, 1).removeO()))


def divergence(beta: int) -> sp.Expr:
    """The terms of J_β that do not depend on x₁₂. For β ≤ 3 they hold all of its dependence on μ."""
    return sp.factor_terms(sp.expand(J(beta)).as_independent(x12, as_Add=True)[0])


class LoopLine(NamedTuple):
    """The electron line c → a that carries the loop, in columns and matrices of SymPy or numpy."""

    a: Any
    c: Any
    delta_a: Any  # the orbitals perturbed by V_g
    delta_c: Any
    screened_a: Any  # any orbital orthogonal to a
    V: Any  # V_g
    X: Any  # ⟨· b|I(Δ_db)|· d⟩
    X_prime: Any  # the same with I′
    X_delta_b: Any  # the same with b or d perturbed by V_g
    X_delta_d: Any
    V_b: Any  # ⟨b|V_g|b⟩
    V_d: Any


def loops(line: LoopLine, G_a: Any, G_c: Any) -> dict[str, list[tuple[Any, Any]]]:
    """The contributions of the paper's Sec. III. G_a is (ε_a − ω − H)⁻¹, so ∂G_a/∂ε_a = −G_a².

    A pair (O, ket) stands for (i/2π) ∫ dω ⟨a|…O…|ket⟩, with the two ends of the photon at the dots.
    """

    def between(bra: Any, operator: Any, ket: Any) -> Any:
        return (bra.T @ operator @ ket)[0, 0]

    a, c, V, X = line.a, line.c, line.V, line.X
    V_a, V_c, plain = between(a, V, a), between(c, V, c), between(a, X, c)
    retarded = line.X_prime * (line.V_d - line.V_b) / 2
    moved = between(line.delta_a, X, c) + between(a, line.X_delta_b + retarded, c)
    screened = line.screened_a + between(a, line.X_prime, c) / 2 * a
    return {
        "po": [(2 * G_a, screened + line.delta_a)],
        "vr.Zee": [(2 * (G_a @ V @ G_a - V_a * G_a @ G_a), screened)],
        "ver.scr": [(2 * G_a @ X @ G_c, line.delta_c), (2 * G_a @ (line.X_delta_d + retarded) @ G_c, c)],
        "red.scr": [(-2 * G_a @ G_a, plain * line.delta_a + moved * a)],
        "dver": [(2 * G_a @ X @ G_c @ V @ G_c, c)],
        "d.scr": [(-2 * V_c * G_a @ X @ G_c @ G_c, c)],
        "d.Zee": [(-plain * (G_a @ G_a @ V @ G_a + G_a @ V @ G_a @ G_a), a)],
        "dd.se": [(2 * V_a * plain * G_a @ G_a @ G_a, a)],
    }


def _symbolic_line(w: sp.Symbol) -> tuple[LoopLine, sp.Matrix, sp.Matrix]:
    """A line in the basis (a, δa, c, δc), and its two propagators at ω = −w."""
    energies = sp.symbols("e:4", cls=sp.Dummy)
    a, delta_a, c, delta_c = (sp.eye(4)[:, i] for i in range(4))

    def matrix(names: dict[tuple[int, int], str]) -> sp.Matrix:
        return sp.Matrix(4, 4, lambda i, j: sp.Symbol(names[i, j]) if (i, j) in names else sp.Dummy())

    def zeeman(i: int, name: str) -> sp.Matrix:
        """With the gap as its coupling, V_g perturbs a state by exactly the next vector of the basis."""
        gap = energies[i] - energies[i + 1]
        return sp.Matrix([[sp.Symbol(name), gap], [gap, sp.Dummy()]])

    line = LoopLine(
        *(a, c, delta_a, delta_c, sp.Dummy() * delta_a),
        V=sp.diag(zeeman(0, "V_a"), zeeman(2, "V_c")),
        X=matrix({(0, 2): "I_0", (1, 2): "I_a", (0, 3): "I_c"}),
        X_prime=matrix({(0, 2): "Iprime"}),
        X_delta_b=matrix({(0, 2): "I_b"}),
        X_delta_d=matrix({(0, 2): "I_d"}),
        V_b=sp.Symbol("V_b"),
        V_d=sp.Symbol("V_d"),
    )
    G_a, G_c = (sp.diag(*(1 / (energies[i] + w - energy) for energy in energies)) for i in (0, 2))
    return line, G_a, G_c


@cache
def pole_coefficients() -> dict[str, tuple[sp.Expr, sp.Expr]]:
    """The factors of J₂ and J₃ in each contribution, for the part of the photon that is constant in space."""
    w = sp.Dummy("w")
    line, G_a, G_c = _symbolic_line(w)
    coefficients = {}
    for name, terms in loops(line, G_a, G_c).items():
        regular = sp.expand(
            w**3 * sum((line.a.T @ operator @ ket)[0, 0] for operator, ket in terms), deep=False
        )
        regular = sp.Add(*(sp.cancel(term) for term in sp.Add.make_args(regular)))
        coefficients[name] = (sp.factor(regular.diff(w).subs(w, 0)), sp.factor(regular.subs(w, 0)))
    return coefficients


def divergent_parts() -> dict[str, sp.Expr]:
    """⟨ab|Λ_IR|cd⟩ of each contribution.

    I_0 is ⟨ab|I|cd⟩ and Iprime is ⟨ab|I′|cd⟩. I_a … I_d are I_0 with that state perturbed by V_g, and
    V_a … V_d are the diagonal elements of V_g.

    The units have m = 1. `derive("infrared")` shows how the parts cancel.
    """
    return {
        name: double * divergence(2) + triple * divergence(3)
        for name, (double, triple) in pole_coefficients().items()
    }


# (sign, a, b, c, d) of the sum over the permutations P and Q of the valence and the core state.
PERMUTATIONS = ((1, "vcvc"), (1, "cvcv"), (-1, "cvvc"), (-1, "vccv"))


def antisymmetrised(expression: sp.Expr) -> sp.Expr:
    """Σ_PQ (−1)^(P+Q) of an expression in the symbols of `divergent_parts`."""
    total = sp.S.Zero
    for sign, states in PERMUTATIONS:
        function = DIRECT if sign > 0 else EXCHANGE[0]
        # I′ is odd, so it vanishes in a direct term and has the sign of Δ_db in an exchange term.
        slope = (states[3] == "v") - (states[1] == "v")
        values = {"I_0": element(function, *states), "Iprime": slope * element(EXCHANGE[1], *states)}
        for i, slot in enumerate("abcd"):
            values[f"V_{slot}"] = sp.Symbol(f"V_{states[i]}")
            values[f"I_{slot}"] = element(function, *(s + "_V" * (k == i) for k, s in enumerate(states)))
        total += sign * expression.xreplace({sp.Symbol(name): value for name, value in values.items()})
    return sp.expand(total)
