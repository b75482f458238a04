"""Derivations of the 1/Z series and of the Zα expansion."""

import math
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from nrqed.derivations.record import Comparison, Derivation, Step, compare, evaluate
from nrqed.expansion import one_loop as expansion
from nrqed.expansion import series
from nrqed.orbitals import orbital, perturbed_orbital
from nrqed.orbitals.equations import pair_potential
from nrqed.orbitals.shells import CORE, Shell
from nrqed.second_routes import orbitals
from nrqed.symbols import Z, alpha

__all__: list[str] = []

_BASIS = "perturbing the orbitals by the repulsion, in a Legendre basis"
_TOLERANCE = 1e-9
_Q, _DELTA = sp.symbols("Q_F delta_F")
_CITED = sp.symbols("a20 a41 a40 a50")
_APPROXIMATE = "g50 is approximate: it takes a40 of one 2s electron for the three-electron state."
_SUBSTITUTION = "putting delta_F for the hydrogenic density"


def _rejected(what: str, instead: str) -> str:
    return (
        f"{what} from {_SUBSTITUTION}. The all-order results reject that for the self-energy, and the check below "
        f"tests the algebra alone. Use {instead}."
    )


def _orbital_steps(n: int) -> list[Step]:
    return [
        Step(f"Start from the determinant 1s^2 {n}s at Z = 1. The valence orbital is", orbital((n, 0))),
        Step("A 1s electron has the potential", pair_potential(CORE, CORE).expression()),
        Step("The exchange potential of the two shells is", pair_potential(CORE, Shell(n, 0)).expression()),
    ]


def _series_derivation(steps: list[Step], derived: series.Series, second_route: Any) -> Derivation:
    def verify(formula: Any) -> list[Comparison]:
        zeroth, first = second_route()
        charges = (1, 2, 5)
        scaled = [evaluate(formula, Z=z) / z**derived.power for z in charges]
        return [compare(_BASIS, scaled, [zeroth + first / z for z in charges], _TOLERANCE)]

    result = derived.zeroth * Z**derived.power + derived.first * Z ** (derived.power - 1)
    return Derivation(steps, result, verify, "The two leading terms, in atomic units.")


def q_series(n: int = 2) -> Derivation:
    derived = series.q_series(n)
    steps = [
        *_orbital_steps(n),
        Step(
            "The one-electron part of Q is -h/3. It moves no orbital, and its Fermi element is",
            derived.zeroth,
        ),
        Step("The two-electron part is -2/3 of the direct minus the exchange integral:", derived.first),
    ]
    return _series_derivation(steps, derived, lambda: orbitals.q_series(n))


def radial_series(k: int = -1, n: int = 2) -> Derivation:
    derived = series.radial_series(k, n)
    steps = [
        *_orbital_steps(n),
        Step(f"The valence orbital's mean of r^{k} is", derived.zeroth),
        Step(f"Perturb each orbital by r^{k} sigma_z. The slope of the first-order energy is", derived.first),
    ]
    return _series_derivation(steps, derived, lambda: orbitals.radial_series(k, n))


def c1(n: int = 2) -> Derivation:
    derived = series.delta_series(n)

    def response(shell: int) -> sp.Expr:
        return perturbed_orbital("delta(r)", (shell, 0))

    steps = [
        *_orbital_steps(n),
        Step(
            "At zeroth order the spin density at the nucleus is that of the valence orbital:", derived.zeroth
        ),
        Step("Solve (E - h) dR = (delta(r) - <delta>) R, with dR orthogonal to R. For 1s:", response(1)),
        Step(f"For {n}s:", response(n)),
        Step(
            "Move each orbital by dR times the sign of its spin. The slope of the first-order energy is",
            derived.first,
        ),
        Step("Divide by the zeroth order."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        zeroth, first = orbitals.delta_series(n)
        return [compare(_BASIS, evaluate(formula), first / zeroth, _TOLERANCE)]

    return Derivation(
        steps, series.c1(n), verify, f"delta_F = Z^3/({n**3} pi) (1 + c1/Z + ...), in atomic units."
    )


def _correction_steps(part: str) -> list[Step]:
    inputs = expansion.hydrogenic_inputs(part)
    return [
        Step(
            "In the one-electron expansion, put the Fermi elements of three electrons for those of one:",
            sp.Add(*expansion.terms(Z, alpha, _Q, _DELTA, expansion.HydrogenicInputs(*_CITED))),
        ),
        Step("The coefficients (a20, a41, a40, a50) of the 2s state are cited inputs:", sp.Tuple(*inputs)),
    ]


def _screening_steps(part: str) -> list[Step]:
    return [
        *_correction_steps(part),
        Step("The term of relative order 1/Z in Q_F is (see Q_F)", series.q_series().first * Z),
        Step("That in delta_F is (see c1)", series.c1() * series.delta_series().zeroth * Z**2),
        Step("Insert these, and divide by alpha^2 Zalpha."),
    ]


def _one_electron_form(z_alpha: float, q3: float, delta: float, part: str) -> float:
    """δg/(α/π) in the form of the one-electron expansion, from ⟨Q⟩_F/Z² and ⟨δ⟩_F/Z³."""
    a20, a41, a40, a50 = map(float, expansion.hydrogenic_inputs(part))
    return a20 * q3 * z_alpha**2 + math.pi * delta * z_alpha**4 * (
        a41 * math.log(z_alpha**-2) + a40 + z_alpha * a50
    )


def _numerical_coefficients(part: str) -> NDArray:
    """g30 … g60, solved from four values of G that rest on the numerical 1/Z series."""
    x = np.array([0.1, 0.3, 0.6, 0.9])
    G = [
        _one_electron_form(v, orbitals.q_series(2)[1], orbitals.delta_series(2)[1], part) / (np.pi * v**2)
        for v in x
    ]
    return np.linalg.solve(np.stack([x**0, x**2 * np.log(x**-2), x**2, x**3], axis=1), G)


_FIT = "the algebra, by solving for it from values of G built on the numerical 1/Z series"


def coefficient(order: str, part: str) -> Derivation:
    def verify(formula: Any) -> list[Comparison]:
        reference = _numerical_coefficients(part)[expansion.ORDERS.index(order)]
        return [compare(_FIT, evaluate(formula), reference, _TOLERANCE, floor=0.01)]

    result = expansion.coefficients(part)[order]
    note = _APPROXIMATE if order == "g50" else ""
    if order in ("g51", "g60") and part == "se":
        note = _rejected("This is the paper's value,", f"{order}_complete")
    elif order in ("g50", "g60") and part == "vp":
        note = (
            f"This is the paper's approximate value, from {_SUBSTITUTION}. The Uehling potential is screened by "
            "d1 and e1 instead: see g51_complete."
        )
    return Derivation(_screening_steps(part), result, verify, note)


def series_of_G(order: str = "g60", part: str = "se") -> Derivation:
    result = expansion.G_expression(order, part)

    def verify(formula: Any) -> list[Comparison]:
        kept, points = expansion.ORDERS.index(order) + 1, (0.02, 0.2, 0.7)
        powers = np.array([[1, x**2 * math.log(x**-2), x**2, x**3] for x in points])
        reference = powers[:, :kept] @ _numerical_coefficients(part)[:kept]
        derived = [evaluate(formula, Zalpha=x) for x in points]
        return [compare("the numerical 1/Z series", derived, reference, _TOLERANCE, floor=0.01)]

    paper = _rejected("g51 and g60 are the paper's,", "g51_complete and g60_complete")
    note = f"The screening correction is alpha^2 Zalpha G. {_APPROXIMATE} {paper}"
    return Derivation(_screening_steps(part), result, verify, note)


def correction(part: str = "total") -> Derivation:
    def verify(formula: Any) -> list[Comparison]:
        q3, delta = orbitals.q_series(2)[0], orbitals.delta_series(2)[0]
        cases = ((3, 0.02), (14, 1 / 137), (40, 0.01))
        derived = [evaluate(formula, Z=z, alpha=a, Q_F=q3 * z**2, delta_F=delta * z**3) for z, a in cases]
        reference = [
            a / math.pi * _one_electron_form(z * a, 1 / 24, 1 / (8 * math.pi), part) for z, a in cases
        ]
        method = "the one-electron expansion, from the Fermi elements of a numerical 2s orbital"
        return [compare(method, derived, reference, _TOLERANCE)]

    result = sp.Add(*expansion.terms(Z, alpha, _Q, _DELTA, expansion.hydrogenic_inputs(part)))
    note = (
        "Q_F and delta_F are in atomic units. The term in a40 is approximate: its screening, the share that "
        "comes from delta_F - Z^3/(8 pi), is uncertain by 20 per cent. "
    ) + _rejected(
        "The screening of the terms in a41 and a50 is the paper's,",
        "g51_complete and g60_complete at order 1/Z",
    )
    return Derivation(_correction_steps(part), result, verify, note)
