"""Derivations of the Zα expansion: a₄₀ of one electron, and the screening of 1s² ns."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from nrqed.derivations import complete as own_screening
from nrqed.derivations.record import Comparison, Derivation, Step, compare, evaluate
from nrqed.derivations.series import TOLERANCE
from nrqed.expansion import cited, series
from nrqed.expansion import one_loop as expansion
from nrqed.expansion.bethe import bethe_logarithms
from nrqed.expansion.closed_forms import ORDERS, series_of_G
from nrqed.second_routes import orbitals, pseudostates
from nrqed.symbols import Z, Zalpha, alpha

__all__: list[str] = []

_Q, _DELTA = sp.symbols("Q_F delta_F")
_INPUTS = sp.symbols("a20 a41 a40 a50")
_SUBSTITUTION = "putting $⟨δ⟩_F$ for the hydrogenic density"
_FIT = "the algebra, by solving for it from values of $G$ built on the numerical $1/Z$ series"
_COUPLINGS = np.array([0.1, 0.3, 0.6, 0.9])


def a40(n: int = 2) -> Derivation:
    logarithms, value = bethe_logarithms(n), cited.a40(n)
    ln_k0, ln_k3 = (sp.Float(round(x.nominal_value, cited.A40_DECIMALS)) for x in logarithms)
    steps = [
        Step(
            f"The self-energy changes the $g$ factor of ${n}s$ by $(α/π) (Zα)⁴ [a₄₁ ln(Zα)⁻² + a₄₀]/n³$ at this order. "
            "Pachucki, Jentschura and Yerokhin, Phys. Rev. Lett. 93, 150401 (2004), reduce the constant to two Bethe "
            "logarithms. That formula is cited:",
            cited.a40_formula(sp.Symbol("n"), sp.Symbol("ln_k0"), sp.Symbol("ln_k3"), sp.S.One),
            "a₄₀",
        ),
        Step(
            r"In atomic units, let $G = (H − E + k)⁻¹$. For a large cutoff $ε$, $∫₀^ε k\,dk\,⟨\mathbf{p} G \mathbf{p}⟩ "
            "= ε⟨p²⟩ − (2/n³) (ln 2ε − ln k₀)$. Solve for $G$ by finite elements, and integrate along the imaginary "
            "axis, which gives the principal value at the poles of lower $p$ states:",
            ln_k0,
            "ln k₀",
        ),
        Step(
            r"Likewise, $∫₀^ε k²\,dk\,⟨\mathbf{r} G r⁻³ G \mathbf{r}⟩ = ε⟨1/r⟩ − (4/n³) (ln 2ε − ln k₃)$. At large "
            "$k$, use the acceleration form, in which no large terms cancel:",
            ln_k3,
            "ln k₃",
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        reference = cited.a40_formula(n, *pseudostates.bethe_logarithms(n))
        method = "both logarithms as sums over the $p$ spectrum in a B-spline basis"
        return [compare(method, evaluate(formula), reference, TOLERANCE)]

    mantissa, exponent = f"{value.std_dev:.0e}".split("e")
    note = (
        f"The number is rounded to {cited.A40_DECIMALS} decimals. Before that, three grids give it an uncertainty of "
        f"${mantissa}×10^{{{int(exponent)}}}$. The check tests the logarithms, and not the cited formula."
    )
    return Derivation(steps, cited.hydrogenic_inputs("se", n).a40, verify, note, left="a₄₀")


def _approximate(n: int) -> str:
    return (
        f"The self-energy's $g₅₀$ is approximate: it takes $a₄₀$ of one ${n}s$ electron for three electrons."
    )


def _rejected(what: str, instead: str) -> str:
    return (
        f"{what} from {_SUBSTITUTION}. The all-order results reject that for the self-energy, and the check below "
        f"tests the algebra alone. Use {instead}."
    )


def _correction_steps(part: str, n: int) -> list[Step]:
    inputs = expansion.hydrogenic_inputs(part, n)
    origin = "are cited" if part == "vp" else "are cited, but for the self-energy's $a₄₀$ (see `a40`)"
    return [
        Step(
            "In the one-electron expansion, put the Fermi elements of three electrons for those of one:",
            sp.Add(*expansion.terms(Z, alpha, _Q, _DELTA, expansion.HydrogenicInputs(*_INPUTS))),
            "δg",
        ),
        Step(f"The coefficients of ${n}s$ {origin}:", sp.Tuple(*inputs), ("a₂₀", "a₄₁", "a₄₀", "a₅₀")),
    ]


def _screening_steps(part: str, n: int) -> list[Step]:
    return [
        *_correction_steps(part, n),
        Step(
            "The terms of relative order $1/Z$ in the Fermi elements are (see `Q_F` and `c1`)",
            sp.Tuple(series.q_series(n).first * Z, series.delta_series(n).first * Z**2),
            ("⟨Q⟩_F⁽¹⁾", "⟨δ⟩_F⁽¹⁾"),
        ),
        Step(
            "Insert these, and divide by $α² Zα$. That gives $G = g₃₀ + (Zα)² [g₅₁ ln(Zα)⁻² + g₅₀ + Zα g₆₀]$."
        ),
    ]


def _completion_step(part: str, n: int) -> Step:
    changes = {name: change for name, change in expansion.completion(part, n).items() if change != 0}
    return Step(
        "A contact potential is not screened like $⟨δ⟩_F$ (see `g51`, `g60`, `g50_vp` and `g60_vp` with "
        "`complete=True`). That changes the coefficients of $G$ by",
        sp.Tuple(*(sp.N(change, 7) for change in changes.values())),
        [f"Δg_{{{name[1:]}}}" for name in changes],
    )


def _one_electron_form(z_alpha: float, q3: float, delta: float, part: str, n: int) -> float:
    """δg/(α/π) in the form of the one-electron expansion, from ⟨Q⟩_F/Z² and ⟨δ⟩_F/Z³."""
    a20, a41, a40, a50 = map(float, expansion.hydrogenic_inputs(part, n))
    return a20 * q3 * z_alpha**2 + math.pi * delta * z_alpha**4 * (
        a41 * math.log(z_alpha**-2) + a40 + z_alpha * a50
    )


def _numerical_coefficients(part: str, complete: bool, n: int) -> dict[str, float]:
    """g30 … g60, solved from four values of G that rest on the numerical 1/Z series."""
    if part == "total":
        se, vp = (_numerical_coefficients(each, complete, n) for each in ("se", "vp"))
        return {name: se[name] + vp[name] for name in ORDERS}
    x, q3, delta = _COUPLINGS, orbitals.q_series(n)[1], orbitals.delta_series(n)[1]
    G = [_one_electron_form(v, q3, delta, part, n) / (np.pi * v**2) for v in x]
    solved: NDArray = np.linalg.solve(np.stack([x**0, x**2 * np.log(x**-2), x**2, x**3], axis=1), G)
    return dict(zip(ORDERS, solved, strict=True)) | (own_screening.numerical(part, n) if complete else {})


def _tolerance(complete: bool) -> float:
    return own_screening.TOLERANCE if complete else TOLERANCE


def coefficient(order: str, part: str, n: int = 2, complete: bool = False) -> Derivation:
    result = expansion.coefficients(part, complete=complete, n=n)[order]
    if complete and (order, part) in own_screening.DERIVATIONS:
        title = f"$g_{{{order[1:]}}}$ of {own_screening.EFFECTS[part]}, with each operator screened in its own way"
        return replace(own_screening.DERIVATIONS[order, part](n), title=title)

    def verify(formula: Any) -> list[Comparison]:
        reference = _numerical_coefficients(part, False, n)[order]
        return [compare(_FIT, evaluate(formula), reference, TOLERANCE, floor=0.01)]

    note = _approximate(n) if order == "g50" else ""
    if order in ("g51", "g60") and part == "se":
        note = _rejected("This is the paper's formula,", f"`{order}_complete`, or `complete=True`")
    elif order in ("g50", "g60") and part == "vp":
        note = (
            f"This is the paper's approximate formula, from {_SUBSTITUTION}. The Uehling potential is screened in "
            "another way: use `complete=True`."
        )
    return Derivation(_screening_steps(part, n), result, verify, note, left=f"g_{{{order[1:]}}}")


def G(order: str = "g60", part: str = "se", n: int = 2, complete: bool = False) -> Derivation:
    result = expansion.G_expression(order, part, complete=complete, n=n)

    def verify(formula: Any) -> list[Comparison]:
        kept = dict(list(_numerical_coefficients(part, complete, n).items())[: ORDERS.index(order) + 1])
        points = (0.02, 0.2, 0.7)
        derived = [evaluate(formula, Zalpha=x) for x in points]
        reference = [series_of_G(x, kept) for x in points]
        return [compare("the numerical $1/Z$ series", derived, reference, _tolerance(complete), floor=0.01)]

    steps, note = _screening_steps(part, n), f"The screening correction is $α² Zα G$. {_approximate(n)} "
    if not complete:
        note += _rejected("$g₅₁$ and $g₆₀$ follow the paper,", "`complete=True`")
        return Derivation(steps, result, verify, note, left="G(Zα)")
    title = "the $Zα$ expansion of the screening correction, with each operator screened in its own way"
    steps.append(_completion_step(part, n))
    return Derivation(steps, result, verify, note + own_screening.standing(n), title=title, left="G(Zα)")


def correction(part: str = "total", n: int = 2, complete: bool = False) -> Derivation:
    result = sp.Add(*expansion.terms(Z, alpha, _Q, _DELTA, expansion.hydrogenic_inputs(part, n)))
    if complete:
        result += alpha**3 * Z * expansion.as_G(expansion.completion(part, n)).subs(Zalpha, Z * alpha)

    def verify(formula: Any) -> list[Comparison]:
        (q0, q1), (d0, d1) = orbitals.q_series(n), orbitals.delta_series(n)
        coefficients, derived, reference = _numerical_coefficients(part, complete, n), [], []
        for z, a in ((3, 0.02), (14, 1 / 137), (40, 0.01)):
            elements = {"Q_F": (q0 + q1 / z) * z**2, "delta_F": (d0 + d1 / z) * z**3}
            alone = a / math.pi * _one_electron_form(z * a, 1 / (6 * n**2), 1 / (n**3 * math.pi), part, n)
            derived.append(evaluate(formula, Z=z, alpha=a, **elements))
            reference.append(alone + a**3 * z * series_of_G(z * a, coefficients))
        method = "the one-electron expansion and its screening, from the Fermi elements of numerical orbitals"
        return [compare(method, derived, reference, _tolerance(complete))]

    steps = _correction_steps(part, n)
    note = (
        "$⟨Q⟩_F$ and $⟨δ⟩_F$ are in atomic units. The term in $a₄₀$ is approximate: its screening, the part that "
        f"comes from $⟨δ⟩_F − Z³/({n**3}π)$, is uncertain by 20 per cent. "
    )
    if not complete:
        note += _rejected("The screening of the terms in $a₄₁$ and $a₅₀$ is the paper's,", "`complete=True`")
        return Derivation(steps, result, verify, note, left="δg")
    title = (
        "the one-loop correction of a Li-like ion through $α⁶$, with the complete screening of order $1/Z$"
    )
    steps.append(_completion_step(part, n))
    return Derivation(steps, result, verify, note + own_screening.standing(n), title=title, left="δg")
