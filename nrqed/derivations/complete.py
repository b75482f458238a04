"""g51 and g60 with each operator screened in its own way. docs/theory/logarithm.md gives the argument in full."""

import math
from typing import Any

import sympy as sp

from nrqed.derivations.record import Comparison, Derivation, Step, compare, evaluate
from nrqed.expansion import contact, degeneracy, series
from nrqed.expansion.cited import LAMB_LOGARITHM, LAMB_TWO_COULOMB, hydrogenic_inputs
from nrqed.second_routes import orbitals, shifts

__all__: list[str] = []

_METHOD = "the same operators, on numerical orbitals in a finite field"
_TOLERANCE = 1e-6  # of a central difference
_CONFIRMED = "The check tests the algebra; `gscreen check` holds the result against the all-order results."
_C1, _D1, _E1 = sp.symbols("c1 d1 e1")


def _screening_steps() -> list[Step]:
    return [
        Step(
            "An operator sigma.B delta(r) acts at first order, and is screened like delta_F, by 1 + c1/Z. c1 is",
            series.c1(),
        ),
        Step(
            "A potential A delta(r) shifts g by 4 alpha^2 A Z^3/(8 pi), in part at second order. In a field lambda, "
            "the relativistic Zeeman operator changes the mass of an electron of spin s by 8 lambda s/3, its "
            "nuclear charge by -2 lambda s/3, A by -2 lambda s, and the repulsion of a pair by "
            "-2 lambda (s + s')/3. The slope in lambda of the first-order energy gives the screening 1 + d1/Z. d1 is",
            contact.d1(),
        ),
    ]


def _numerical_c1() -> float:
    zeroth, first = orbitals.delta_series(2)
    return first / zeroth


def g51() -> Derivation:
    a41, lamb = hydrogenic_inputs("se").a41, 4 * LAMB_LOGARITHM
    steps = [
        Step("The logarithm of one electron has the cited coefficient a41 =", a41),
        *_screening_steps(),
        Step(
            "The same potential between electrons, -A delta(r_ab), gives e1/Z in place of 1 + d1/Z:",
            contact.e1(),
        ),
        Step(
            "The cited logarithm of the Lamb shift is the potential (4/3) alpha^3 ln(Zalpha^-2) times "
            "Z delta(r_a) - 2 delta(r_ab), summed. It gives 4 times 4/3 of a41; the rest of a41 is an operator "
            "sigma.B delta(r). Together they give",
            (lamb * (_D1 + 2 * _E1) + (a41 - lamb) * _C1) / (8 * sp.pi),
        ),
        Step(
            "The core lifts 2p above 2s by w. In the self-energy screening one electron emits and absorbs the "
            "photon, so 2p has no exchange with the core, and w/Z is",
            degeneracy.own_splitting(),
        ),
        Step(
            "Soft photons shift the level by (2 alpha^3/(3 pi)) <r (H - E)^3 ln(1/(H - E)) r>. In the 2p shell the "
            "cube holds the product of w, the fine structure and the Zeeman energy. Its logarithm is cut off at "
            "the fine structure, which is Zalpha^2 below the binding energy. That adds",
            degeneracy.g51_term(),
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        factor, d1, e1 = shifts.contact_shifts()
        potential = factor * float(LAMB_LOGARITHM)
        contacts = potential * (d1 + 2 * e1) + (float(a41) - potential) * _numerical_c1()
        reference = contacts / (8 * math.pi) + shifts.degeneracy_logarithm()
        return [compare(_METHOD, evaluate(formula), reference, _TOLERANCE)]

    note = (
        "This replaces the paper's g51. The last step was found after the fit to the all-order results. "
        f"{_CONFIRMED} See docs/theory/logarithm.md."
    )
    return Derivation(steps, sp.together(sp.expand(contact.coefficients()["g51"])), verify, note)


def g60() -> Derivation:
    a50, lamb = hydrogenic_inputs("se").a50, 4 * LAMB_TWO_COULOMB
    steps = [
        Step("The term in Zalpha^5 of one electron has the cited coefficient a50 =", a50),
        *_screening_steps(),
        Step(
            "The cited term in Zalpha of the Lamb shift is a contact potential, of strength", LAMB_TWO_COULOMB
        ),
        Step(
            "It gives 4 times that of a50; the rest of a50 is an operator sigma.B delta(r). Both need two Coulomb "
            "photons, so their terms between electrons are of order 1/Z^2. Together they give",
            (lamb * _D1 + (a50 - lamb) * _C1) / (8 * sp.pi),
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        factor, d1, _ = shifts.contact_shifts()
        potential = factor * float(LAMB_TWO_COULOMB)
        reference = (potential * d1 + (float(a50) - potential) * _numerical_c1()) / (8 * math.pi)
        return [compare(_METHOD, evaluate(formula), reference, _TOLERANCE)]

    note = f"This replaces the paper's g60. {_CONFIRMED} See docs/theory/logarithm.md."
    return Derivation(steps, contact.coefficients()["g60"], verify, note)
