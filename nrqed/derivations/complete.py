"""The coefficients of G with each operator screened in its own way. docs/theory/logarithm.md gives the argument."""

import math
from collections.abc import Callable
from typing import Any

import sympy as sp

from nrqed.derivations.record import Comparison, Derivation, Step, compare, evaluate
from nrqed.expansion import cited, contact, degeneracy, one_loop, series
from nrqed.second_routes import orbitals, shifts

__all__: list[str] = []

TOLERANCE = 1e-6  # of a central difference
EFFECTS = {"se": "the self-energy", "vp": "vacuum polarisation"}
_METHOD = "the same operators, on numerical orbitals in a finite field"
_C1, _D1, _E1 = sp.symbols("c1 d1 e1")


def standing(n: int) -> str:
    """How far the argument is confirmed."""
    confirmed = (
        r"The check tests the algebra; `gscreen check` compares the result for $1s²\,2s$ "
        "with the all-order results."
    )
    return confirmed + rf" No all-order result for $1s²\,{n}s$ has tested it." * (n != 2)


def numerical(part: str, n: int) -> dict[str, float]:
    """The coefficients that differ from the paper's, by the second route."""
    (factor, d1, e1), (density, first) = shifts.contact_shifts(n), orbitals.delta_series(n)
    inputs = cited.hydrogenic_inputs(part, n)

    def split(lamb: sp.Expr, whole: sp.Expr, screening: float) -> float:
        return density * factor * float(lamb) * screening + (float(whole) - factor * float(lamb)) * first

    if part == "vp":
        uehling = float(inputs.a40) * (d1 + e1) / (n**3 * math.pi)
        return {"g50": uehling, "g60": split(cited.UEHLING_TWO_COULOMB, inputs.a50, d1)}
    return {
        "g51": split(cited.LAMB_LOGARITHM, inputs.a41, d1 + 2 * e1) + shifts.degeneracy_logarithm(n),
        "g60": split(cited.LAMB_TWO_COULOMB, inputs.a50, d1),
    }


def _derivation(order: str, part: str, n: int, steps: list[Step], remark: str = "") -> Derivation:
    def verify(formula: Any) -> list[Comparison]:
        return [compare(_METHOD, evaluate(formula), numerical(part, n)[order], TOLERANCE)]

    result, left = one_loop.coefficients(part, complete=True, n=n)[order], f"g_{{{order[1:]}}}"
    note = f"This replaces the paper's ${left}$. {remark}{standing(n)} See `docs/theory/logarithm.md`."
    tidy = result if result.has(sp.Float) else sp.together(sp.expand(result))
    return Derivation(steps, tidy, verify, note, left=left)


def _spin_density_step(n: int) -> Step:
    return Step(
        r"An operator $\boldsymbol{σ}·\mathbf{B} δ³(\mathbf{r})$ acts at first order. It is screened like $⟨δ⟩_F$, "
        "by $1 + c₁/Z$, with",
        series.c1(n),
        "c₁",
    )


def _potential_step(n: int) -> Step:
    return Step(
        rf"A potential $A δ³(\mathbf{{r}})$ shifts $g$ by $4α² A Z³/({n**3}π)$, in part at second order. In a field "
        "$λ$, the relativistic Zeeman operator changes the mass of an electron of spin $s = ±1$ by $8λs/3$, its "
        "nuclear charge by $−2λs/3$, $A$ by $−2λs$, and the repulsion of a pair by $−2λ(s + s′)/3$. The slope in $λ$ "
        "of the first-order energy gives the screening $1 + d₁/Z$, with",
        contact.d1(n),
        "d₁",
    )


def _pair_step(n: int) -> Step:
    return Step(
        r"The same potential between electrons, $−A δ³(\mathbf{r}_{ab})$, gives $e₁/Z$ in place of $1 + d₁/Z$:",
        contact.e1(n),
        "e₁",
    )


def g51(n: int = 2) -> Derivation:
    a41, lamb = cited.hydrogenic_inputs("se", n).a41, 4 * cited.LAMB_LOGARITHM
    steps = [
        Step("The logarithm of one electron has the cited coefficient", a41, "a₄₁"),
        _spin_density_step(n),
        _potential_step(n),
        _pair_step(n),
        Step(
            "The cited logarithm of the Lamb shift is the potential $(4/3) α³ ln(Zα)⁻²$ times "
            r"$Z ∑_a δ³(\mathbf{r}_a) − 2 ∑_{a<b} δ³(\mathbf{r}_{ab})$. Its part of $a₄₁$ is $4 × 4/3$; the rest is an "
            r"operator $\boldsymbol{σ}·\mathbf{B} δ³(\mathbf{r})$. Together they give",
            (lamb * (_D1 + 2 * _E1) + (a41 - lamb) * _C1) / (n**3 * sp.pi),
            r"g₅₁^{\mathrm{contact}}",
        ),
        Step(
            f"The core lifts ${n}p$ above ${n}s$ by $w$. In the self-energy screening one electron emits and absorbs "
            f"the photon, so ${n}p$ has no exchange with the core:",
            degeneracy.own_splitting(n),
            "w/Z",
        ),
        Step(
            r"Soft photons shift the level by $−(2α³/3π) ⟨\mathbf{r} (H − E)³ ln|H − E| \mathbf{r}⟩$. In the "
            f"${n}p$ shell the cube has the product of $w$, the fine structure and the Zeeman energy. Its logarithm "
            "is cut off at the fine structure, which is $(Zα)²$ times the binding energy. That adds",
            degeneracy.g51_term(n),
            r"g₅₁^{\mathrm{soft}}",
        ),
    ]
    return _derivation(
        "g51", "se", n, steps, "The last step was found after the fit to the all-order results. "
    )


def _g60(part: str, lamb: sp.Expr, n: int) -> Derivation:
    a50 = cited.hydrogenic_inputs(part, n).a50
    steps = [
        Step("The term in $(Zα)⁵$ of one electron has the cited coefficient", a50, "a₅₀"),
        _spin_density_step(n),
        _potential_step(n),
        Step("The cited term of relative order $Zα$ in the Lamb shift is a contact potential:", lamb, "A₅₀"),
        Step(
            r"Its part of $a₅₀$ is $4A₅₀$; the rest is an operator $\boldsymbol{σ}·\mathbf{B} δ³(\mathbf{r})$. Both "
            "need two Coulomb photons, so their terms between electrons are of order $1/Z²$. Together they give",
            (4 * lamb * _D1 + (a50 - 4 * lamb) * _C1) / (n**3 * sp.pi),
            "g₆₀",
        ),
    ]
    return _derivation("g60", part, n, steps)


def g60(n: int = 2) -> Derivation:
    return _g60("se", cited.LAMB_TWO_COULOMB, n)


def _uehling_g50(n: int) -> Derivation:
    a40 = cited.hydrogenic_inputs("vp", n).a40
    steps = [
        Step(
            "The Uehling potential is a contact potential, and gives all of the cited coefficient", a40, "a₄₀"
        ),
        _potential_step(n),
        _pair_step(n),
        Step(
            "The loop belongs to a photon and not to an electron, so each pair has it once:",
            a40 * (_D1 + _E1) / (n**3 * sp.pi),
            "g₅₀",
        ),
    ]
    return _derivation("g50", "vp", n, steps)


DERIVATIONS: dict[tuple[str, str], Callable[[int], Derivation]] = {
    ("g51", "se"): g51,
    ("g60", "se"): g60,
    ("g50", "vp"): _uehling_g50,
    ("g60", "vp"): lambda n: _g60("vp", cited.UEHLING_TWO_COULOMB, n),
}
