"""Derivations of the angular coefficients of the free screened vertex."""

from typing import Any

import numpy as np
import sympy as sp

from nrqed.angular import harmonics, multipole_weight, states, vertex
from nrqed.angular.states import StateLike
from nrqed.derivations.angular import TOLERANCE, require_checkable
from nrqed.derivations.record import Comparison, Derivation, Step, compare, evaluate
from nrqed.second_routes import spinors

__all__: list[str] = []

_P1, _P2 = np.array([[0.3, -0.8, 0.5]]), np.array([[1.1, 0.4, -0.2]])
_LENGTHS = {"p1": float(np.linalg.norm(_P1)), "p2": float(np.linalg.norm(_P2))}
_KINEMATICS = {**_LENGTHS, "xi": float(_P1[0] @ _P2[0]) / (_LENGTHS["p1"] * _LENGTHS["p2"])}
_POINTS = ((0.7, 1.3, -0.6), (2.1, 0.4, 0.25), (1.0, 1.1, 0.9))  # p₁, p₂, ξ
_S_UP, _S_DOWN, _P_UP, _D_UP = (-1, 0.5), (-1, -0.5), (1, 0.5), (2, 0.5)
_MOMENTA = r"Here $\mathbf{q} = \mathbf{p}₁ − \mathbf{p}₂$, and $ξ$ is the cosine of the angle between the two momenta."
# For each operator between the spinors, how it is written, and the name of its coefficient.
_OPERATORS = {
    "1": (r"Y_{JM}(\mathbf{q})", "t"),
    "sigma": (r"\boldsymbol{σ}·\mathbf{Y}_{JLM}(\mathbf{q})", "s^σ"),
    "p1": (r"(\mathbf{p}₁/p₁)·\mathbf{Y}_{JLM}(\mathbf{q})", "s^{p₁}"),
    "p2": (r"(\mathbf{p}₂/p₂)·\mathbf{Y}_{JLM}(\mathbf{q})", "s^{p₂}"),
}


def difference_harmonic() -> Derivation:
    l, l1, l2 = sp.symbols("l l1 l2", integer=True, nonnegative=True)
    steps = [
        Step(
            r"$q^L Y_{LM}(\mathbf{q})$ is a polynomial of degree $L$ and a tensor of rank $L$, so only "
            "$l₁ + l₂ = L$ can occur."
        ),
        Step(
            "At $M = L$ every coupling is 1, and $r^l Y_{ll} = N_l (−x − iy)^l$ with",
            harmonics.stretched_norm(l),
            "N_l",
        ),
        Step(
            "Expand the power of the difference binomially. For $L = 1$ and $M = 0$,",
            harmonics.difference_harmonic(1, 0),
            r"Y₁₀(\mathbf{q})",
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        derived, reference = [], []
        for L in range(5):
            c = [evaluate(formula, l1=k, l2=L - k, **_KINEMATICS)[0] for k in range(L + 1)]
            for M in range(-L, L + 1):
                terms = [
                    c[k]
                    * spinors.clebsch(k, m, L - k, M - m, L, M)
                    * spinors.harmonic(k, m, _P1)
                    * spinors.harmonic(L - k, M - m, _P2)
                    for k in range(L + 1)
                    for m in range(-k, k + 1)
                ]
                derived.append(np.sum(terms))
                reference.append(spinors.harmonic(L, M, _P1 - _P2)[0])
        return [compare("the harmonics of an explicit difference, to $L = 4$", derived, reference, TOLERANCE)]

    note = (
        r"This is the coefficient of $[Y_{l₁}(\mathbf{p}₁) ⊗ Y_{l₂}(\mathbf{p}₂)]_{LM}$ in $Y_{LM}(\mathbf{q})$, with "
        rf"$L = l₁ + l₂$. {_MOMENTA}"
    )
    return Derivation(steps, harmonics.binomial_coefficient(l1, l2), verify, note, left="c^L_{l₁l₂}")


def _coefficient(operator: str, J: int, L: int, given: tuple[StateLike, ...]) -> Derivation:
    _, b, _, d = checked = tuple(map(states.state, given))
    J, L = states.rank("J", J), states.rank("L", L)
    require_checkable(J, L, *(s.kappa for s in checked))
    result = vertex.coefficient(operator, J, L, checked)
    middle, symbol = _OPERATORS[operator]
    named = ", ".join(f"${name} = ({s.kappa}, {s.mu})$" for name, s in zip("abcd", checked, strict=True))
    steps = [
        Step(
            rf"Average $s^{{db}}_{{JM}} χ_a†(\mathbf{{p}}₁) {middle} χ_c(\mathbf{{p}}₂)$ over the directions at fixed "
            f"$ξ$, for $J = {J}$ and $L = {L}$. The states $(κ, μ)$ are {named}."
        ),
        Step(f"Only $M = {d.mu - b.mu}$ occurs. Its weight is", multipole_weight(J, d, b), "s^{db}_{JM}"),
        Step(
            r"Expand the harmonic of $\mathbf{q}$ as in `Y_LM`. Its coefficients are",
            sp.Matrix([harmonics.difference_coefficient(k, L - k) for k in range(L + 1)]),
            [f"c^{{{L}}}_{{{k},{L - k}}}" for k in range(L + 1)],
        ),
        Step("Sum the terms: each is a Legendre polynomial of $ξ$ times $R₃$ or $R₄$ for either direction."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        plain = [(s.kappa, float(s.mu)) for s in checked]
        derived = [evaluate(formula, p1=p1, p2=p2, xi=xi) for p1, p2, xi in _POINTS]
        reference = [spinors.vertex_mean(operator, J, L, plain, *point) for point in _POINTS]
        return [
            compare(
                "quadrature over rotations of explicit spinors", derived, reference, TOLERANCE, floor=1e-3
            )
        ]

    return Derivation(steps, result, verify, _MOMENTA, left=symbol)


def time_coefficient(
    J: int = 1, a: StateLike = _S_UP, b: StateLike = _S_UP, c: StateLike = _P_UP, d: StateLike = _S_UP
) -> Derivation:
    return _coefficient("1", J, J, (a, b, c, d))


def space_coefficient(
    operator: str,
    J: int = 1,
    L: int = 1,
    a: StateLike = _P_UP,
    b: StateLike = _S_DOWN,
    c: StateLike | None = None,
    d: StateLike = _S_UP,
) -> Derivation:
    # σ and p̂ have opposite parities, so one default state would make one of the coefficients vanish.
    default = _S_DOWN if operator == "sigma" else (1, -0.5)
    return _coefficient(operator, J, L, (a, b, default if c is None else c, d))


def coulomb_gauge() -> Derivation:
    steps = [
        Step(r"The Coulomb gauge needs $\mathbf{q} (\mathbf{q}·\boldsymbol{Γ})/q²$ between the states."),
        Step(
            r"In the terms $R₁$ and $R₂$, $\boldsymbol{σ}·\mathbf{p}₁$ acts to the left and "
            r"$\boldsymbol{σ}·\mathbf{p}₂$ to the right. "
            "Each turns $χ_κ$ into $−p χ_{−κ}$, so only two spinor products remain."
        ),
        Step(
            r"The other four terms take $\mathbf{q}·\mathbf{p}₁$ and $\mathbf{q}·\mathbf{p}₂$, and everything is "
            "divided by",
            harmonics.TRANSFER**2,
            "q²",
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        R1, R2, R3, R4, R5, R6 = functions = (0.3, -1.2, 0.8, 1.9, -0.5, 0.7)
        tilde = evaluate(formula, **_KINEMATICS, **{f"R{i}": value for i, value in enumerate(functions, 1)})
        q, derived, reference = (_P1 - _P2)[0], [], []
        for (ka, ma), (kc, mc) in ((_S_UP, _S_DOWN), (_S_UP, _D_UP), ((-3, 1.5), _P_UP)):
            a, a_low, c, c_low = (
                spinors.spinor(*arguments)
                for arguments in ((ka, ma, _P1), (-ka, ma, _P1), (kc, mc, _P2), (-kc, mc, _P2))
            )
            upper, lower = spinors.charge(a, c)[0], spinors.charge(a_low, c_low)[0]
            space = R1 * spinors.current(a, c_low) + R2 * spinors.current(a_low, c)
            space += (R3 * _P1 + R4 * _P2) * upper + (R5 * _P1 + R6 * _P2) * lower
            derived.append(tilde[0] * upper + tilde[-1] * lower)
            reference.append(space[0] @ q / (q @ q))
        return [compare("the projection of explicit spinors", derived, reference, TOLERANCE)]

    return Derivation(
        steps,
        vertex.coulomb_gauge_functions().as_immutable(),
        verify,
        _MOMENTA,
        left=(r"\tilde{R}₃", r"\tilde{R}₅"),
    )
