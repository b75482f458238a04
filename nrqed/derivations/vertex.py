"""Derivations of the angular coefficients of the free screened vertex."""

from typing import Any

import numpy as np
import sympy as sp

from nrqed.angular import harmonics, multipole_weight, states, vertex
from nrqed.angular.states import StateLike
from nrqed.derivations.angular import TOLERANCE
from nrqed.derivations.record import Comparison, Derivation, Step, compare, evaluate
from nrqed.second_routes import spinors

__all__: list[str] = []

_P1, _P2 = np.array([[0.3, -0.8, 0.5]]), np.array([[1.1, 0.4, -0.2]])
_LENGTHS = {"p1": float(np.linalg.norm(_P1)), "p2": float(np.linalg.norm(_P2))}
_KINEMATICS = {**_LENGTHS, "xi": float(_P1[0] @ _P2[0]) / (_LENGTHS["p1"] * _LENGTHS["p2"])}
_POINTS = ((0.7, 1.3, -0.6), (2.1, 0.4, 0.25), (1.0, 1.1, 0.9))  # p₁, p₂, ξ
_S_UP, _S_DOWN, _P_UP, _D_UP = (-1, 0.5), (-1, -0.5), (1, 0.5), (2, 0.5)


def difference_harmonic() -> Derivation:
    l, l1, l2 = sp.symbols("l l1 l2", integer=True, nonnegative=True)
    steps = [
        Step(
            "q^L Y_LM(q) is a polynomial of degree L and a tensor of rank L, so only l1 + l2 = L can occur."
        ),
        Step("At M = L every coupling is 1, and r^l Y_ll is (-x - i y)^l times", harmonics.stretched_norm(l)),
        Step(
            "Expand the power of the difference binomially. For L = 1, M = 0:",
            harmonics.difference_harmonic(1, 0),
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
        return [compare("the harmonics of an explicit difference, to L = 4", derived, reference, TOLERANCE)]

    note = "The coefficient of [Y_l1(p1) x Y_l2(p2)]_LM in Y_LM(p1 - p2), with L = l1 + l2."
    return Derivation(steps, harmonics.binomial_coefficient(l1, l2), verify, note)


def _coefficient(operator: str, J: int, L: int, given: tuple[StateLike, ...]) -> Derivation:
    _, b, _, d = checked = tuple(map(states.state, given))
    J, L = states.rank("J", J), states.rank("L", L)
    result = vertex.coefficient(operator, J, L, checked)
    middle = "Y_JM(q)" if operator == "1" else f"{operator}.Y_JLM(q)"
    named = ", ".join(f"{name} = ({s.kappa}, {s.mu})" for name, s in zip("abcd", checked, strict=True))
    steps = [
        Step(
            f"Average s^db_JM chi_a^+(p1) {middle} chi_c(p2) over the directions at fixed xi, "
            f"for J = {J}, L = {L} and (kappa, mu): {named}."
        ),
        Step(f"Only M = {d.mu - b.mu} occurs. Its weight s^db_JM is", multipole_weight(J, d, b)),
        Step(
            "Expand the harmonic of q = p1 - p2. For l1 = 0 ... L its coefficients are",
            sp.Matrix([harmonics.difference_coefficient(k, L - k) for k in range(L + 1)]),
        ),
        Step("Sum the terms: each is a Legendre polynomial of xi times R3 or R4 for either direction."),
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

    return Derivation(steps, result, verify)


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
        Step("The Coulomb gauge needs q (q.Gamma)/q^2 between the states, with q = p1 - p2."),
        Step(
            "In the terms R1 and R2, sigma.p1 acts to the left and sigma.p2 to the right. "
            "Each turns chi_kappa into -p chi_-kappa, so only two spinor products remain."
        ),
        Step("The other four terms take q.p1 and q.p2, and everything is divided by", harmonics.TRANSFER**2),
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

    return Derivation(steps, vertex.coulomb_gauge_functions().as_immutable(), verify)
