"""Derivations of the infrared integrals and of their cancellation."""

from functools import cache, partial
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from numpy.typing import NDArray

from nrqed.derivations.record import (
    Comparison,
    Derivation,
    Step,
    compare,
    compare_exactly,
    evaluate,
    substitute,
)
from nrqed.formulas import infrared
from nrqed.second_routes import contour
from nrqed.second_routes.model import Model
from nrqed.symbols import mu

__all__: list[str] = []


def pole_integral(beta: int) -> Derivation:
    kernel = f"j_{beta}"
    steps = [
        Step(
            rf"$J_{beta} = (i/2π) ∫ dω\,⟨ab|I(ω)|ab⟩/(−ω + i0)^{beta}$ is the element of a kernel ${kernel}$. Write "
            "the photon of mass $μ$ as an integral over $k$, with $E_k² = k² + μ²$, and close the contour below:",
            sp.Integral(infrared.momentum_integrand(beta), (infrared.K, 0, sp.oo)),
            kernel,
        ),
        Step(
            "Write the power of $E_k$ as an integral over a proper time $t$. The integral over $k$ is Gaussian:",
            sp.Integral(infrared.proper_time_integrand(beta), (infrared.T, 0, sp.oo)),
            kernel,
        ),
        Step(
            "That is Macdonald's integral for a Bessel function. At any photon mass:",
            infrared.massive_J(beta),
            kernel,
        ),
        Step("Expand in $μ$, and drop the terms that vanish with it."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        # The difference is taken at 50 digits, so that the finite part shows beside 1/μ.
        mass, differences = "1e-11", []
        with mpmath.workdps(50):
            for distance in (0.5, 3.0):
                value = substitute(
                    formula, alpha=sp.Rational(1, 7), mu=sp.Rational(mass), x12=sp.Rational(distance)
                )
                reference = sp.Float(contour.J(beta, mass, distance) / 7, 50)
                differences.append(complex(sp.N(value - reference, 50)))
        return [
            compare(
                r"mpmath along $\mathrm{Re}\,ω = μ/2$, at $μ = 10⁻¹¹$", differences, [0, 0], 1e-10, floor=1
            )
        ]

    note = (
        rf"$J_{beta} = ⟨ab|(1 − \boldsymbol{{α}}₁·\boldsymbol{{α}}₂) {kernel}|ab⟩$. "
        r"In a term without $x₁₂$, the element of $1 − \boldsymbol{α}₁·\boldsymbol{α}₂$ is 1."
    )
    return Derivation(steps, infrared.J(beta), verify, note, left=kernel)


def _model_line(model: Model, a: int, b: int, c: int, d: int) -> tuple[infrared.LoopLine, dict[str, float]]:
    """The line c → a of the model atom, and the values of the symbols of `divergent_parts`."""
    V, unit = model.V.astype(float), np.eye(model.levels)
    delta = [V[k] * model.inverse_gaps(k).astype(float) for k in range(model.levels)]
    I0, I1 = (model.photon(model.energies[d] - model.energies[b], k).astype(float) for k in (0, 1))
    X, X_b, X_d = I0[:, b, :, d], np.einsum("ijk,j->ik", I0[..., d], delta[b]), I0[:, b] @ delta[d]
    screened = model.inverse_gaps(a).astype(float) * X[:, c]
    columns = (vector[:, None] for vector in (unit[a], unit[c], delta[a], delta[c], screened))
    line = infrared.LoopLine._make([*columns, V, X, I1[:, b, :, d], X_b, X_d, V[b, b], V[d, d]])
    values = {"I_0": X[a, c], "Iprime": I1[a, b, c, d], "I_a": delta[a] @ X[:, c], "I_c": X[a] @ delta[c]}
    values |= {"I_b": X_b[a, c], "I_d": X_d[a, c]}
    return line, values | {f"V_{slot}": V[k, k] for slot, k in zip("abcd", (a, b, c, d), strict=True)}


@cache
def _integrated(states: str) -> tuple[NDArray, dict[str, float]]:
    """The factors of 1/μ and ln μ of each contribution on the model, and the values of the symbols."""
    model = Model(levels=5)
    a, b, c, d = ("cv".index(state) for state in states)
    line, values = _model_line(model, a, b, c, d)
    molecule = contour.Molecule(model.energies.astype(float))
    diagrams = partial(infrared.loops, line)
    return contour.singular_coefficients(partial(molecule.loops, a, c, diagrams)), values


def cancellation() -> Derivation:
    parts = infrared.divergent_parts()
    J2, J3 = sp.symbols("J2 J3")
    total, left = sp.factor(sum(parts.values())), [rf"Λ_{{\mathrm{{{name}}}}}" for name in parts]
    steps = [
        Step(
            "Only the part of the photon that is constant in space diverges. Let $I₀ = ⟨ab|I|cd⟩$, let $I′$ be its "
            "derivative, $I_a$ to $I_d$ the same with one state perturbed by $V_g$, and $V_a = ⟨a|V_g|a⟩$."
        ),
        Step(
            "In each contribution, the double and triple poles at $ω = 0$ give",
            sp.Matrix(
                [double * J2 + triple * J3 for double, triple in infrared.pole_coefficients().values()]
            ),
            left,
        ),
        Step(
            "In their sum, $1/μ$ cancels between dver and d.scr, and between d.Zee and dd.se. That leaves",
            total,
            "Λ",
        ),
        Step(
            "$I$ is symmetric in bra and ket, so the sum over the permutations $P$ and $Q$ of the states is",
            infrared.antisymmetrised(total),
            "∑_{PQ} (−1)^{(P+Q)} Λ",
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        # For A/μ + B ln μ + C, the slope times μ² is −A + Bμ.
        named = substitute(
            formula, **{s.name: mu if s.name == "mu" else sp.Symbol(s.name) for s in formula.free_symbols}
        )
        slope = (mu**2 * named.diff(mu)).expand()
        singular = sp.Matrix.hstack(-slope.subs(mu, 0), slope.diff(mu))
        integrated = [_integrated(states) for _, states in infrared.PERMUTATIONS]
        derived = [evaluate(singular, alpha=1, mu=1, **values) for _, values in integrated]
        method = "each contribution integrated over $ω$ on a five-level model, and fitted in $μ$"
        return [
            compare(method, derived, [coefficients for coefficients, _ in integrated], 1e-7),
            compare_exactly(
                "the sum over contributions and permutations vanishes",
                infrared.antisymmetrised(sum(named)),
                0,
            ),
        ]

    note = "These are the divergent parts alone. Those of dver and d.scr include their factor 2."
    return Derivation(steps, sp.ImmutableMatrix(list(parts.values())), verify, note, left=left)
