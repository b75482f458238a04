"""Derivations of the perturbation identities, checked on a model atom with rational matrix elements."""

import operator
from fractions import Fraction
from itertools import product
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from numpy.typing import NDArray
from sympy.core.function import AppliedUndef

from nrqed.derivations.record import (
    Comparison,
    Derivation,
    Step,
    compare,
    compare_exactly,
    evaluate,
    substitute,
)
from nrqed.formulas import perturbation
from nrqed.second_routes.model import CORE, VALENCE, Model

__all__: list[str] = []

_DIAGONALISED = "diagonalising the perturbed model in mpmath"
_TOLERANCE = 1e-14
_OMEGA = Fraction(-3, 8)
_MODEL = "The model has the levels $e_k$ and a symmetric potential $U_{kl}$. Level 0 is the state $a$."


def _values(model: Model) -> dict[str, Fraction]:
    pairs = product(range(model.levels), repeat=2)
    levels = {f"e_{k}": energy for k, energy in enumerate(model.energies)}
    return {"omega": _OMEGA, **levels, **{f"U_{k}{l}": model.U[k, l] for k, l in pairs}}


def _one_electron_checks(formula: Any, model: Model, printed: NDArray, quantity: Any) -> list[Comparison]:
    exact = substitute(formula, **_values(model))
    return [
        compare_exactly("the sums over states of Appendix B", exact, list(printed.ravel())),
        compare(_DIAGONALISED, evaluate(exact), model.slope(quantity, "U"), _TOLERANCE),
    ]


def perturbed_state(levels: int = 3) -> Derivation:
    solved = perturbation.first_order(levels)
    steps = [Step(_MODEL), Step("Solve $(e − H − U)|a⟩ = 0$ and $⟨a|a⟩ = 1$ to first order in $U$.")]

    def verify(formula: Any) -> list[Comparison]:
        model = Model(levels)
        printed = np.array([model.U[0, 0], *(model.U[0] * model.inverse_gaps(0))])
        return _one_electron_checks(formula, model, printed, lambda e, states: np.array([e[0], *states[0]]))

    result = sp.ImmutableMatrix([solved.energy, *solved.state])
    return Derivation(steps, result, verify, left=["δe", *(f"⟨{k}|δa⟩" for k in range(levels))])


def reduced_propagator(levels: int = 3) -> Derivation:
    R, P, U = sp.symbols("R P U", commutative=False)
    steps = [
        Step(_MODEL),
        Step("With $P = |a⟩⟨a|$, solve $(e − H − U) R = 1 − P$ and $P R = 0$ to first order in $U$."),
        Step(
            "Match the solution to products of operators. For any model it is",
            perturbation.reduced_variation(R, P, U, sp.Symbol("U_aa"), operator.mul),
            "δR",
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        model = Model(levels)
        U, inverse = model.U, model.inverse_gaps(0)
        printed = np.outer(inverse, inverse) * U - np.diag(U[0, 0] * inverse**2)
        printed[0] = printed[:, 0] = -U[0] * inverse**2
        return _one_electron_checks(formula, model, printed, lambda e, s: s[1:].T / (e[0] - e[1:]) @ s[1:])

    return Derivation(steps, perturbation.first_order(levels).reduced_propagator, verify, left="δR")


def full_propagator(levels: int = 3) -> Derivation:
    steps = [
        Step(_MODEL),
        Step("Solve $(e − ω − H − U) G = 1$ to first order in $U$. The energy $e$ moves as well."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        model, omega = Model(levels), mpmath.mpf(float(_OMEGA))
        inverse = 1 / (model.energies[0] - _OMEGA - model.energies)
        printed = np.outer(inverse, inverse) * model.U - np.diag(model.U[0, 0] * inverse**2)
        return _one_electron_checks(formula, model, printed, lambda e, s: s.T / (-e + e[0] - omega) @ s)

    return Derivation(steps, perturbation.first_order(levels).full_propagator, verify, left="δG")


def _perturbed(model: Model, U: NDArray, V: NDArray) -> dict[str, Any]:
    """v, c and Delta with their changes under U, V and both. a_UV is the change of a_V under U."""
    values: dict[str, Any] = dict.fromkeys(("Delta_U", "Delta_V", "Delta_UV"), 0)
    for name, level, sign in (("v", VALENCE, 1), ("c", CORE, -1)):
        a, R = np.eye(model.levels, dtype=int)[level].astype(object), np.diag(model.inverse_gaps(level))
        delta_R = perturbation.reduced_variation(R, np.outer(a, a), U, U[level, level], operator.matmul)
        a_U, a_V = R @ U @ a, R @ V @ a
        values |= {name: a, f"{name}_U": a_U, f"{name}_V": a_V, f"{name}_UV": delta_R @ V @ a + R @ V @ a_U}
        for suffix, shift in (("U", a @ U @ a), ("V", a @ V @ a), ("UV", 2 * a @ V @ a_U)):
            values[f"Delta_{suffix}"] += sign * shift
    return values


def _on_model(formula: Any, model: Model, U: NDArray, V: NDArray) -> sp.Expr:
    values, gap = _perturbed(model, U, V), model.energies[VALENCE] - model.energies[CORE]
    photons = {"direct": model.photon(0), **{f"exchange{k}": model.photon(gap, k) for k in range(3)}}
    elements = {}
    for element in formula.atoms(AppliedUndef):
        a, b, c, d = (values[state.name] for state in element.args)
        elements[element] = sp.sympify(photons[element.name] @ d @ c @ b @ a)
    return substitute(formula.xreplace(elements), **values)


_EXCHANGE_STEPS = (
    Step(
        "The valence electron $v$ and a core electron $c$ exchange a photon $I(ω)$. With $Δ = e_v − e_c$, their energy "
        "is $⟨vc|I(0)|vc⟩ − ⟨cv|I(Δ)|vc⟩$. In SymPy, the elements of $I(0)$ are called `direct`, and those of $I(Δ)$ "
        "and its derivatives `exchange0`, `exchange1` and `exchange2`."
    ),
    Step("Under $V = V_g$, a state $a$ changes by $a_V = R V a$, and its energy by $⟨a|V|a⟩$."),
)
_NOTE = "This is for one core state, and is to be summed over its projections."


def one_photon() -> Derivation:
    def verify(formula: Any) -> list[Comparison]:
        model = Model()
        value = _on_model(formula, model, model.U, model.V)
        return [
            compare_exactly(
                r"$Λ_{\mathrm{1ph}}$ of Appendix A", value, model.antisymmetrised(model.one_photon)
            ),
            compare(_DIAGONALISED, value, model.slope(model.exchange_energy, "V"), _TOLERANCE),
        ]

    steps = [*_EXCHANGE_STEPS, Step("Keep the terms linear in $V$, and use the symmetries of $I$.")]
    return Derivation(steps, perturbation.exchange_derivative("V"), verify, _NOTE, left=r"Δg_{\mathrm{1ph}}")


def perturbed_one_photon() -> Derivation:
    R, P, U, V, a = sp.symbols("R P U V a", commutative=False)
    mixed = (
        perturbation.reduced_variation(R, P, U, sp.Symbol("U_aa"), operator.mul) * V * a + R * V * R * U * a
    )
    steps = [
        *_EXCHANGE_STEPS,
        Step(
            "Under $U$ as well, the energy changes by $2⟨a|V R U|a⟩$, and $a_V$ changes by",
            sp.expand(mixed),
            "a_{UV}",
        ),
        Step("Keep the terms linear in both $U$ and $V$."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        model = Model()
        value = _on_model(formula, model, model.U, model.V)
        appendix, orbital = map(model.antisymmetrised, (model.perturbed_one_photon, model.perturbed_orbital))
        return [
            compare_exactly(r"$Λ_{\mathrm{irred}} + Λ_{\mathrm{red}}$ of Appendix A", value, appendix),
            compare_exactly("the perturbed-orbital terms of Section III, with $U$ for $Σ$", value, orbital),
            compare_exactly("exchanging $U$ and $V_g$", value, _on_model(formula, model, model.V, model.U)),
            compare(_DIAGONALISED, value, model.slope(model.exchange_energy, "UV"), _TOLERANCE),
        ]

    return Derivation(
        steps, perturbation.exchange_derivative("UV"), verify, _NOTE, left=r"δ_U Δg_{\mathrm{1ph}}"
    )
