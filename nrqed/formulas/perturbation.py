"""How a potential U changes a state, its propagators and the one-photon exchange (the paper's Apps. A and B).

The one-electron identities are solved from their definitions on a symbolic model with the levels e_0, e_1, …
and a real symmetric U. Level 0 is the reference state a, P = |a⟩⟨a|, and R = Σ_{k≠a} |k⟩⟨k|/(ε_a − ε_k).
"""

from functools import cache
from itertools import product
from numbers import Integral
from typing import Any, NamedTuple

import sympy as sp

from nrqed.errors import InputError
from nrqed.formulas.exchange import DIRECT, EXCHANGE, element

__all__: list[str] = []


class FirstOrder(NamedTuple):
    """The first-order changes. The full propagator is taken at ε_a − ω.

    `first_order()` returns them: energy is a formula, state a column, and the two propagators are matrices.
    """

    energy: sp.Expr
    state: sp.Matrix
    reduced_propagator: sp.Matrix
    full_propagator: sp.Matrix


def _model(levels: int) -> tuple[sp.Matrix, sp.Matrix, sp.Matrix, sp.Matrix]:
    """H, U, P and R."""
    H = sp.diag(*sp.symbols(f"e_:{levels}"))
    U = sp.Matrix(levels, levels, lambda i, j: sp.Symbol(f"U_{min(i, j)}{max(i, j)}"))
    P = sp.diag(1, sp.zeros(levels - 1))
    return H, U, P, (H[0, 0] * sp.eye(levels) - H + P).inv() - P


def _unknown(rows: int, columns: int) -> sp.Matrix:
    return sp.Matrix(rows, columns, lambda *_: sp.Dummy())


@cache
def first_order(levels: int = 3) -> FirstOrder:
    """Solve (ε−H)a = 0, ⟨a|a⟩ = 1, (ε−H)R = 1−P, PR = 0 and (ε−ω−H)G = 1 to first order in U.

    The model has the energies e_0, e_1, … and a real symmetric U, in any one unit. `levels` is their number, and
    level 0 is the state a.

    >>> first_order(2).energy
    U_00
    """
    if not isinstance(levels, Integral) or not 2 <= levels <= 5:
        raise InputError(f"the model takes 2 to 5 levels, not {levels!r}")
    H, U, _, R = _model(levels)
    one, step, omega = sp.eye(levels), sp.Dummy(), sp.Symbol("omega")
    unknowns = [_unknown(1, 1), _unknown(levels, 1), _unknown(levels, levels), _unknown(levels, levels)]
    G = ((H[0, 0] - omega) * one - H).inv()
    energy, a, reduced, full = (
        zeroth + step * first for zeroth, first in zip((H[:1, :1], one[:, 0], R, G), unknowns, strict=True)
    )
    gap = energy[0] * one - H - step * U
    definitions = [gap @ a, a.T @ a, gap @ reduced + a @ a.T, a.T @ reduced, (gap - omega * one) @ full]
    equations = [entry.diff(step).subs(step, 0) for definition in definitions for entry in definition]
    variables = [entry for unknown in unknowns for entry in unknown]
    (solution,) = sp.linsolve(equations, variables)
    values = dict(zip(variables, map(sp.factor, solution), strict=True))
    solved = [sp.ImmutableMatrix(unknown.xreplace(values)) for unknown in unknowns]
    return FirstOrder(solved[0][0], *solved[1:])


def _words(R: Any, P: Any, U: Any, U_aa: Any, times: Any) -> list[Any]:
    """Every product that is linear in U and has the dimension of δR."""
    R2 = times(R, R)
    return [times(times(R, U), R), times(times(R2, U), P), times(times(P, U), R2), U_aa * R2]


@cache
def _word_coefficients() -> tuple[sp.Expr, ...]:
    _, U, P, R = _model(3)
    unknowns = sp.symbols("c:4", cls=sp.Dummy)
    difference = -first_order(3).reduced_propagator
    for unknown, word in zip(unknowns, _words(R, P, U, U[0, 0], sp.Matrix.__matmul__), strict=True):
        difference += unknown * word
    numerators = (sp.numer(sp.together(entry)) for entry in difference)
    model_symbols = sorted(difference.free_symbols - set(unknowns), key=str)
    (solution,) = sp.linsolve([c for f in numerators for c in sp.Poly(f, model_symbols).coeffs()], unknowns)
    return tuple(solution)


def reduced_variation(R: Any, P: Any, U: Any, U_aa: Any, times: Any) -> Any:
    """δR in operator form, with the coefficients that the model's solution fixes. `times` multiplies two."""
    first, *others = (
        int(c) * w for c, w in zip(_word_coefficients(), _words(R, P, U, U_aa, times), strict=True)
    )
    return sum(others, first)


def exchange_derivative(perturbations: str = "V") -> sp.Expr:
    """The part of ⟨vc|I(0)|vc⟩ − ⟨cv|I(Δ)|vc⟩ that is linear in each of "V" (V_g), "U" or "UV".

    v_V is the change of the normalised v under V, v_UV its mixed second-order change, and likewise for c and
    for Delta = ε_v − ε_c. See `nrqed.formulas.exchange` for the functions. "V" gives the one-photon exchange g factor.

    `perturbations` is one of those three. `derive("one_photon")` shows an example.
    """
    if perturbations not in ("U", "V", "UV"):
        raise InputError(f'the perturbations must be "U", "V" or "UV", not {perturbations!r}')
    u, v = sp.symbols("u v", cls=sp.Dummy)
    orders = {"": sp.S.One, "_U": u, "_V": v, "_UV": u * v}
    shift = sum(weight * sp.Symbol(f"Delta{suffix}") for suffix, weight in orders.items() if suffix)
    energy = sp.S.Zero
    for suffixes in product(orders, repeat=4):
        weight = sp.Mul(*(orders[suffix] for suffix in suffixes))
        if max(sp.degree(weight, u), sp.degree(weight, v)) < 2:
            direct, crossed = (
                [s + x for s, x in zip(states, suffixes, strict=True)] for states in ("vcvc", "cvvc")
            )
            taylor = (shift**k / sp.factorial(k) * element(f, *crossed) for k, f in enumerate(EXCHANGE))
            energy += weight * (element(DIRECT, *direct) - sum(taylor))
    return sp.Poly(energy, u, v).coeff_monomial(orders[f"_{perturbations}"])
