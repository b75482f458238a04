"""The multipoles of a transition charge and current. These two expansions define C_J and S_JL:

χ†_b χ_d   = Σ_JM  s^db_JM C_J(κ_d, κ_b) Y_JM,
χ†_b σ χ_d = Σ_JLM s^db_JM S_JL(κ_b, κ_d) 𝐘_JLM,      s^db_JM = (−1)^(j_b−μ_b) C(j_d μ_d, j_b −μ_b | J M)/√4π.
"""

from typing import Any

import sympy as sp

from nrqed.angular.any_kappa import charge_multipole
from nrqed.angular.harmonics import gaunt
from nrqed.angular.states import HALF, State, StateLike, any_kappa, cg, pauli, rank, state, symbolic

__all__: list[str] = []


def multipole_weight(J: int, d: StateLike, b: StateLike) -> sp.Expr:
    """s^db_JM at M = μ_d − μ_b, the only M for which it is not zero.

    J is the rank of the multipole. d and b are the states before and after the transition, each a pair (κ, μ).

    >>> multipole_weight(0, (-1, 0.5), (-1, 0.5))
    sqrt(2)/(4*sqrt(pi))
    """
    ket, bra = state(d), state(b)
    coupling = cg(ket.j, ket.mu, bra.j, -bra.mu, rank("J", J), ket.mu - bra.mu)
    return sp.S.NegativeOne ** (bra.j - bra.mu) * coupling / sp.sqrt(4 * sp.pi)


def scalar_element(bra: State, J: int, ket: State) -> sp.Expr:
    """⟨bra|Y_JM|ket⟩ at M = μ_bra − μ_ket."""
    return sp.Add(
        *(
            c1 * c2 * gaunt(bra.l, m1, ket.l, m2, J, m1 - m2)
            for spin1, m1, c1 in bra.components()
            for spin2, m2, c2 in ket.components()
            if spin1 == spin2
        )
    )


def vector_element(bra: State, J: int, L: int, ket: State) -> sp.Expr:
    """⟨bra|σ·𝐘_JLM|ket⟩ at M = μ_bra − μ_ket."""
    total = sp.S.Zero
    for spin1, m1, c1 in bra.components():
        for spin2, m2, c2 in ket.components():
            q = int(spin1 - spin2)
            coupling = cg(L, m1 - m2, 1, q, J, bra.mu - ket.mu)
            total += c1 * c2 * coupling * pauli(spin1, q, spin2) * gaunt(bra.l, m1, ket.l, m2, L, m1 - m2)
    return total


def C(L: Any, kappa_a: Any, kappa_b: Any) -> sp.Expr:
    """C_L(κ_a, κ_b) = ⟨κ_a‖√(4π/(2L+1)) Y_L‖κ_b⟩. Any argument may be symbolic, as in `C(2, kappa, kappa)`."""
    if symbolic(L, kappa_a, kappa_b):
        return charge_multipole(L if symbolic(L) else rank("L", L), any_kappa(kappa_a), any_kappa(kappa_b))
    # At μ = ½ the weight vanishes only outside the triangle, so that one element gives the reduced one.
    a, b = state((kappa_a, HALF)), state((kappa_b, HALF))
    weight = multipole_weight(rank("L", L), a, b)
    return scalar_element(a, rank("L", L), b) / weight if weight else sp.S.Zero


def S(J: int, L: int, kappa_a: Any, kappa_b: Any) -> sp.Expr:
    """S_JL(κ_a, κ_b) = √(4π/(2J+1)) ⟨κ_b‖σ·𝐘_JL‖κ_a⟩. Each κ may be symbolic, as in `S(1, 1, kappa, -kappa)`."""
    if symbolic(kappa_a, kappa_b):
        J, L, kappa_a, kappa_b = rank("J", J), rank("L", L), any_kappa(kappa_a), any_kappa(kappa_b)
        if not abs(J - 1) <= L <= J + 1:
            return sp.S.Zero
        ratio = current_to_charge_ratios(sp.Integer(J), kappa_a, kappa_b)[L - J + 1]
        return ratio * C(J, kappa_b if L == J else -kappa_b, kappa_a)
    a, b, J, L = state((kappa_a, HALF)), state((kappa_b, HALF)), rank("J", J), rank("L", L)
    weight = multipole_weight(J, b, a)
    return vector_element(b, J, L, a) / weight if weight else sp.S.Zero


def current_to_charge_ratios(J: sp.Expr, kappa_a: sp.Expr, kappa_b: sp.Expr) -> sp.Matrix:
    """S_J,J−1/C_J(−κ_b, κ_a), S_JJ/C_J(κ_b, κ_a) and S_J,J+1/C_J(−κ_b, κ_a), for any J > 0 and κ.

    They follow from σ·L χ_κ = −(1+κ) χ_κ and σ·r̂ χ_κ = −χ_−κ alone.
    """

    def rotated(kappa: sp.Expr) -> sp.Expr:
        """⟨κ|σ·(L Y)|κ_a⟩ = ⟨κ|[σ·L, Y]|κ_a⟩, in units of ⟨κ|Y|κ_a⟩."""
        return -(1 + kappa) + (1 + kappa_a)

    # ⟨κ_b|σ·r̂ = −⟨−κ_b|, and σ·r∇Y = −(σ·r̂) σ·(L Y).
    radial = -1
    gradient = -radial * rotated(-kappa_b)
    return sp.Matrix(
        [
            (J * radial + gradient) / sp.sqrt(J * (2 * J + 1)),
            rotated(kappa_b) / sp.sqrt(J * (J + 1)),
            (-(J + 1) * radial + gradient) / sp.sqrt((J + 1) * (2 * J + 1)),
        ]
    )
