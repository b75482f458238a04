"""Derivations of the 1/Z series."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

from nrqed.derivations.record import Comparison, Derivation, Step, compare, evaluate
from nrqed.expansion import series
from nrqed.orbitals import orbital, perturbed_orbital, shells
from nrqed.orbitals.equations import pair_potential
from nrqed.orbitals.operators import Operator, read_operator
from nrqed.orbitals.shells import CORE, Shell
from nrqed.second_routes import orbitals
from nrqed.symbols import r

__all__: list[str] = []

TOLERANCE = 1e-9
_BASIS = "perturbing the orbitals in a Legendre basis, in floating point"
_OUT_OF_REACH = (
    "the numerical route does not converge for this operator, so it neither confirms nor rejects the result"
)
_FLOOR = 1e-6  # under the scale of a result that may vanish


def _orbital_steps(n: int) -> list[Step]:
    return [
        Step(
            rf"Start from the determinant $1s²\,{n}s$ at $Z = 1$. The valence orbital is",
            orbital((n, 0)),
            f"R_{{{n}s}}(r)",
        ),
        Step("A $1s$ electron has the potential", pair_potential(CORE, CORE).expression(), "Y_{1s,1s}(r)"),
        Step(
            "The exchange potential of the two shells is",
            pair_potential(CORE, Shell(n, 0)).expression(),
            f"Y_{{1s,{n}s}}(r)",
        ),
    ]


def _series_derivation(
    steps: list[Step], derived: series.Series, second_route: Callable[[], Any], left: str
) -> Derivation:
    def verify(formula: Any) -> list[Comparison]:
        if (coefficients := second_route()) is None:
            return [Comparison(_OUT_OF_REACH, np.inf, TOLERANCE)]
        zeroth, first = coefficients
        charges = (1, 2, 5)
        scaled = [evaluate(formula, Z=z) / z**derived.power for z in charges]
        return [compare(_BASIS, scaled, [zeroth + first / z for z in charges], TOLERANCE, floor=_FLOOR)]

    note = "These are the two leading terms in $1/Z$, in atomic units."
    if not derived.exact:
        note += (
            " There is no closed form: the numbers are from quadrature, and all their digits have converged."
        )
    return Derivation(steps, derived.expression, verify, note, left=left)


def _electrons(state: shells.State) -> orbitals.Electrons:
    return [(*shell, spin) for shell, spin in state.electrons]


def _numerical(operator: Operator, state: shells.State, fermi: bool) -> tuple[float, float] | None:
    """None if two boxes disagree, as they do for an operator that is nearly too singular or grows fast."""
    function = sp.lambdify(r, operator.function, ["scipy", "numpy"])
    with np.errstate(all="ignore"):
        usual, wide = (
            orbitals.expectation(function, _electrons(state), fermi, float(operator.contact), wider)
            for wider in (1.0, 1.3)
        )
        return usual if compare("", usual, wide, TOLERANCE, _FLOOR).passed else None


def _state_step(state: shells.State) -> Step:
    occupied = sorted({shell for shell, _ in state.electrons})
    return Step(
        "In the variable $Zr$, the repulsion of the electrons is a perturbation of size $1/Z$. The orbitals are",
        sp.Tuple(*map(orbital, occupied)),
        [f"R_{{{shell}}}(r)" for shell in occupied],
    )


def energy(state: str = "1s2 2s") -> Derivation:
    derived, parsed = series.energy_series(state), shells.state(state)
    steps = [
        _state_step(parsed),
        Step("Their energies add up to", derived.zeroth, "E₀"),
        Step("The direct and exchange integrals of all pairs add up to", derived.first, "E₁"),
    ]
    return _series_derivation(steps, derived, lambda: orbitals.energy_series(_electrons(parsed)), "E")


def expectation(f: str = "exp(-r)", state: str = "1s2 2s", fermi: bool = False) -> Derivation:
    operator, parsed = read_operator(f), shells.state(state)
    derived = series.expectation(operator, state, fermi)
    weights = "the spin of electron $i$ over the total spin" if fermi else "1"
    steps = [
        Step("The operator is a sum over the electrons of $f(Zr)$, with", operator.expression, "f(r)"),
        _state_step(parsed),
        Step(
            f"At zeroth order the density is $∑_i w_i R_i²$, where $w_i$ is {weights}. Its integral with $f$ is",
            derived.zeroth,
            "f₀",
        ),
        Step(
            "The direct and exchange potentials $F$ of the other electrons change each orbital by $δR/Z$, where "
            "$(E − h) δR = (F − ⟨F⟩) R$. The integral of $2 ∑_i w_i R_i δR_i$ with $f$ is",
            derived.first,
            "f₁",
        ),
    ]

    second_route = partial(_numerical, operator, parsed, bool(fermi))
    return _series_derivation(steps, derived, second_route, "⟨∑_a f(Zr_a)⟩" + "_F" * bool(fermi))


def q_series(n: int = 2) -> Derivation:
    derived = series.q_series(n)
    steps = [
        *_orbital_steps(n),
        Step(
            "The one-electron part of $Q$ is $−h/3$. It moves no orbital, and its Fermi element is",
            derived.zeroth,
            "q₀",
        ),
        Step(
            "The two-electron part is $−2/3$ of the direct minus the exchange integral:", derived.first, "q₁"
        ),
    ]
    return _series_derivation(steps, derived, lambda: orbitals.q_series(n), "⟨Q⟩_F")


def radial_series(k: int = -1, n: int = 2) -> Derivation:
    derived, power = series.radial_series(k, n), f"r^{{{k}}}"
    steps = [
        *_orbital_steps(n),
        Step("The valence orbital has the mean", derived.zeroth, f"⟨{power}⟩₀"),
        Step(
            "The repulsion changes the orbitals, and so the spin density. That adds $1/Z$ times",
            derived.first,
            f"⟨{power}⟩₁",
        ),
    ]
    second_route = partial(_numerical, read_operator(r**k), shells.state(shells.lithium_like(n)), True)
    return _series_derivation(steps, derived, second_route, f"⟨{power}⟩_F")


def c1(n: int = 2) -> Derivation:
    derived = series.delta_series(n)
    steps = [
        *_orbital_steps(n),
        Step(
            "At zeroth order the spin density at the nucleus is that of the valence orbital:",
            derived.zeroth,
            "⟨δ⟩₀",
        ),
        Step(
            r"Solve $(E − h) δR = (δ³(\mathbf{r}) − ⟨δ³⟩) R$, with $δR$ orthogonal to $R$:",
            sp.Tuple(*(perturbed_orbital("delta(r)", (shell, 0)) for shell in (1, n))),
            ("δR_{1s}", f"δR_{{{n}s}}"),
        ),
        Step(
            "Move each orbital by $δR$ times the sign of its spin. The slope of the first-order energy is",
            derived.first,
            "⟨δ⟩₁",
        ),
        Step("Divide by the zeroth order."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        zeroth, first = orbitals.delta_series(n)
        return [compare(_BASIS, evaluate(formula), first / zeroth, TOLERANCE)]

    note = f"In atomic units, $⟨δ⟩_F = [Z³/({n**3}π)] (1 + c₁/Z + …)$."
    return Derivation(steps, series.c1(n), verify, note, left="c₁")
