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
    steps = [
        Step(
            f"J{beta} is (i/2 pi) times the integral of <ab|I(omega)|ab>/(-omega + i0)^{beta}. "
            "Write the photon as an integral over k, with E_k^2 = k^2 + mu^2, and close the contour below:",
            sp.Integral(infrared.momentum_integrand(beta), (infrared.K, 0, sp.oo)),
        ),
        Step(
            "Write the power of E_k as an integral over a proper time t. The k integral is Gaussian:",
            sp.Integral(infrared.proper_time_integrand(beta), (infrared.T, 0, sp.oo)),
        ),
        Step(
            "That is Macdonald's integral for a Bessel function. At any photon mass:",
            infrared.massive_J(beta),
        ),
        Step("Expand in mu, and drop the terms that vanish with it."),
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
        return [compare(f"mpmath along Re omega = mu/2, at mu = {mass}", differences, [0, 0], 1e-10, floor=1)]

    note = (
        f"J{beta} is this kernel times 1 - alpha_1.alpha_2, between <ab| and |ab>. "
        "In a term without x12, that matrix element is 1."
    )
    return Derivation(steps, infrared.J(beta), verify, note)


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
    total = sp.factor(sum(parts.values()))
    steps = [
        Step(
            "Only the part of the photon that is constant in space diverges. I_0 is <ab|I|cd>, Iprime its "
            "derivative, I_a ... I_d the same with one state perturbed by V_g, and V_a is <a|V_g|a>."
        ),
        *(
            Step(f"The double and triple poles at omega = 0 give, in {name}:", double * J2 + triple * J3)
            for name, (double, triple) in infrared.pole_coefficients().items()
        ),
        Step(
            "In their sum, 1/mu cancels between dver and d.scr, and between d.Zee and dd.se. That leaves",
            total,
        ),
        Step(
            "I is symmetric in bra and ket, so the sum over permutations is", infrared.antisymmetrised(total)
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
        method = "each contribution integrated over omega on a five-level model, and fitted in mu"
        return [
            compare(method, derived, [coefficients for coefficients, _ in integrated], 1e-7),
            compare_exactly(
                "the sum over contributions and permutations vanishes",
                infrared.antisymmetrised(sum(named)),
                0,
            ),
        ]

    note = f"The divergent parts of {', '.join(parts)}. Those of dver and d.scr include their factor 2."
    return Derivation(steps, sp.ImmutableMatrix(list(parts.values())), verify, note)
