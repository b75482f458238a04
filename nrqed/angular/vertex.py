"""The angular coefficients of the free screened vertex ⟨ab|Λ⁽⁰⁾|cd⟩, as exact functions of p₁, p₂ and ξ.

The loop is on the line c → a, with c at the momentum p₂ and a at p₁. The other electron goes d → b and gives
it q = p₁ − p₂. Each coefficient is the mean, over all orientations of p̂₁ and p̂₂ at fixed ξ = p̂₁·p̂₂, of

    Σ_M s^db_JM χ†_a(p̂₁) O χ_c(p̂₂),      O = Y_JM(q̂),  σ·𝐘_JLM(q̂),  p̂₁·𝐘_JLM(q̂)  or  p̂₂·𝐘_JLM(q̂).

That mean is (1/4π) Σ_lm P_l(ξ) ∫ dp̂₁ dp̂₂ Y_lm(p̂₁) Y*_lm(p̂₂) (…). Pass −κ for a lower component.
"""

from collections.abc import Iterator

import sympy as sp

from nrqed.angular.harmonics import TRANSFER, Harmonic, difference_terms, product_element
from nrqed.angular.reduced import multipole_weight
from nrqed.angular.states import State, StateLike, cg, pauli, rank, state
from nrqed.symbols import p1, p2, xi

__all__: list[str] = []


def _mean(bra: Harmonic, at_p1: list[Harmonic], at_p2: list[Harmonic]) -> sp.Expr:
    """The mean of Y*_bra(p̂₁) Π Y(p̂₁) Π Y(p̂₂), a polynomial in ξ."""
    m = sum(m for _, m in at_p2)
    waves = (
        sp.legendre(l, xi) * product_element(bra, (l, m), *at_p1) * product_element((l, m), *at_p2)
        for l in range(abs(m), sum(l for l, _ in at_p2) + 1)
    )
    return sp.Add(*waves) / (4 * sp.pi)


def _spin_terms(a: State, c: State, operator: str, q: int) -> Iterator[tuple[Harmonic, Harmonic, sp.Expr]]:
    """The harmonics of a and c, with the element of the operator's spin part between their spins."""
    for spin_a, m_a, weight_a in a.components():
        for spin_c, m_c, weight_c in c.components():
            if spin := pauli(spin_a, q, spin_c) if operator == "sigma" else int(spin_a == spin_c):
                yield (a.l, m_a), (c.l, m_c), weight_a * weight_c * spin


def _component(a: State, c: State, operator: str, q: int, L: int, M: int) -> sp.Expr:
    """The mean of χ†_a(p̂₁) O_q q^L Y_LM(q̂) χ_c(p̂₂), with p̂_q = √(4π/3) Y_1q(p̂)."""
    extra1, extra2 = ([(1, q)] if operator == name else [] for name in ("p1", "p2"))
    norm = sp.sqrt(4 * sp.pi / 3) if extra1 or extra2 else 1
    terms = (
        spin * coefficient * _mean(bra, [first, *extra1], [ket, second, *extra2])
        for bra, ket, spin in _spin_terms(a, c, operator, q)
        for first, second, coefficient in difference_terms(L, M)
    )
    return norm * sp.Add(*terms)


def coefficient(operator: str, J: int, L: int, states: tuple[StateLike, ...]) -> sp.Expr:
    """The coefficient for the operator "1", "sigma", "p1" or "p2", and the states (a, b, c, d)."""
    a, b, c, d = map(state, states)
    J, L, M = rank("J", J), rank("L", L), int(d.mu - b.mu)
    weight = multipole_weight(J, d, b)
    if weight == 0 or a.mu - c.mu != M:
        return sp.S.Zero
    couplings = {0: sp.S.One} if operator == "1" else {q: cg(L, M - q, 1, q, J, M) for q in (-1, 0, 1)}
    terms = (value * _component(a, c, operator, q, L, M - q) for q, value in couplings.items() if value)
    return sp.factor_terms(sp.expand(weight * sp.Add(*terms))) / TRANSFER**L


def t(J: int, a: StateLike, b: StateLike, c: StateLike, d: StateLike) -> sp.Expr:
    """t(J), the coefficient of the time component.

    It is a factor of the free vertex ⟨ab|Λ|cd⟩, as a function of p1, p2 and xi. The loop is on the line from c to a,
    and the other electron goes from d to b. Each state is a pair (κ, μ), and J is the rank of the exchanged
    multipole. `derive("t")` shows the definition.

    >>> t(0, (-1, 0.5), (-1, 0.5), (-1, 0.5), (-1, 0.5))
    sqrt(2)/(32*pi**2)
    """
    return coefficient("1", J, J, (a, b, c, d))


def s_sigma(J: int, L: int, a: StateLike, b: StateLike, c: StateLike, d: StateLike) -> sp.Expr:
    """s^σ(JL), the coefficient of the terms in σ.

    L is J − 1, J or J + 1, and the other arguments are those of `t`. `derive("s_sigma")` shows an example.
    """
    return coefficient("sigma", J, L, (a, b, c, d))


def s_p1(J: int, L: int, a: StateLike, b: StateLike, c: StateLike, d: StateLike) -> sp.Expr:
    """s^p₁(JL), the coefficient of the terms in p̂₁.

    L is J − 1, J or J + 1, and the other arguments are those of `t`. `derive("s_p1")` shows an example.
    """
    return coefficient("p1", J, L, (a, b, c, d))


def s_p2(J: int, L: int, a: StateLike, b: StateLike, c: StateLike, d: StateLike) -> sp.Expr:
    """s^p₂(JL), the coefficient of the terms in p̂₂.

    L is J − 1, J or J + 1, and the other arguments are those of `t`. `derive("s_p2")` shows an example.
    """
    return coefficient("p2", J, L, (a, b, c, d))


def coulomb_gauge_functions() -> sp.Matrix:
    """R̃₃ and R̃₅ in the symbols R1 … R6 of the vertex's space part.

    They are the factors of χ†_κa χ_κc and of χ†_−κa χ_−κc in q·(ψ̄_a Γ ψ_c)/q².

    It is a column of two formulas. `derive("R_tilde")` shows the steps.
    """
    R1, R2, R3, R4, R5, R6 = sp.symbols("R1:7")
    # In the basis (χ_κ, χ_−κ) of either side, σ·p̂ is the matrix that swaps the two and changes the sign.
    helicity = -sp.Matrix([[0, 1], [1, 0]])
    of_sigma, of_p1, of_p2 = sp.Matrix([[0, R1], [R2, 0]]), sp.diag(R3, R5), sp.diag(R4, R6)
    q_dot_p1, q_dot_p2 = p1**2 - p1 * p2 * xi, p1 * p2 * xi - p2**2
    projected = p1 * helicity * of_sigma - p2 * of_sigma * helicity + q_dot_p1 * of_p1 + q_dot_p2 * of_p2
    return projected.diagonal().T / TRANSFER**2
