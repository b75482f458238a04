"""Derivations of the one-electron angular algebra."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import sympy as sp

from nrqed import angular
from nrqed.angular import harmonics, reduced, states, zeeman
from nrqed.derivations.record import Comparison, Derivation, Step, compare, evaluate
from nrqed.errors import InputError
from nrqed.second_routes import spinors

__all__: list[str] = []

TOLERANCE = 1e-12
_KAPPAS = (-1, 1, -2, 2)
_QUADRATURE = "quadrature over explicit spinors"


def _checked(kappas: Sequence[int]) -> list[int]:
    if not isinstance(kappas, list | tuple) or not kappas:
        raise InputError(f"kappas must be a list of values of κ, not {kappas!r}")
    return [states.checked_kappa(kappa) for kappa in kappas]


def _projections(kappa: int) -> list[float]:
    return [m + 0.5 for m in range(-abs(kappa), abs(kappa))]


def _some_states(kappa: int) -> list[tuple[int, float]]:
    return [(kappa, mu) for mu in _projections(kappa) if abs(mu) in (0.5, abs(kappa) - 0.5)]


def _spinor_step(kappa: int) -> Step:
    chi, angles = states.state((kappa, 0.5)), sp.symbols("theta phi")
    components = {spin: c * sp.Ynm(chi.l, m, *angles) for spin, m, c in chi.components()}
    column = sp.Matrix([components.get(spin, 0) for spin in (states.HALF, -states.HALF)])
    return Step(f"Couple l and the spin. The spinor with kappa = {kappa} and mu = 1/2 is", column)


def charge_multipoles(L: int = 1, kappas: Sequence[int] = _KAPPAS) -> Derivation:
    kappas, L = _checked(kappas), states.rank("L", L)
    half = [states.state((kappa, 0.5)) for kappa in kappas]
    steps = [
        _spinor_step(kappas[-1]),
        Step(
            f"Sum over the spin with R3, for <a|Y_{L}0|b> at mu = 1/2:",
            sp.Matrix([[reduced.scalar_element(a, L, b) for b in half] for a in half]),
        ),
        Step(
            "By Wigner and Eckart, that is C_L times (-1)^(j_b - mu) C(j_a mu, j_b -mu|L 0)/sqrt(4 pi):",
            sp.Matrix([[angular.multipole_weight(L, a, b) for b in half] for a in half]),
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        derived, reference = [], []
        for value, (ka, kb) in zip(evaluate(formula), product(kappas, kappas), strict=True):
            for a, b in product(_some_states(ka), _some_states(kb)):
                derived.append(value * spinors.multipole_weight(L, a, b))
                reference.append(spinors.charge_multipole(L, b, a))
        return [
            compare(
                f"{_QUADRATURE}, at the smallest and largest projections",
                derived,
                reference,
                TOLERANCE,
                floor=0.1,
            )
        ]

    table = sp.ImmutableMatrix([[angular.C(L, a, b) for b in kappas] for a in kappas])
    return Derivation(
        steps, table, verify, f"C_{L}(kappa_a, kappa_b), with rows and columns kappa = {kappas}."
    )


def current_multipoles() -> Derivation:
    J, kappa_a, kappa_b = sp.symbols("J kappa_a kappa_b")
    steps = [
        Step(
            "Define S_JL by chi_a^+ sigma chi_b = sum over J, L, M of s^ba_JM S_JL(kappa_a, kappa_b) Y_JLM."
        ),
        Step(
            f"Sums over uncoupled states give any one of them. S_11 for kappa = {list(_KAPPAS)} is",
            sp.Matrix([[angular.S(1, 1, a, b) for b in _KAPPAS] for a in _KAPPAS]),
        ),
        Step(
            "For a closed form, write Y_JJM as L Y_JM, and the other two as sums of n Y_JM and r grad Y_JM. "
            "Then use sigma.L chi = -(1 + kappa) chi and sigma.n chi_kappa = -chi_-kappa."
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        derived, summed, reference = [], [], []
        for rank, ka, kb in product((1, 2, 3), (-1, 1, -2, 3), (-1, 2, -3)):
            a, b = (ka, 0.5), (kb, -0.5)
            ratios = evaluate(formula, J=rank, kappa_a=ka, kappa_b=kb)
            for ratio, L in zip(ratios, (rank - 1, rank, rank + 1), strict=True):
                flipped = kb if rank == L else -kb
                derived.append(ratio * spinors.charge_multipole(rank, a, (flipped, b[1])))
                summed.append(float(angular.S(rank, L, ka, kb)) * spinors.multipole_weight(rank, b, a))
                reference.append(spinors.current_multipole(rank, L, a, b))
        return [
            compare(_QUADRATURE, derived, reference, TOLERANCE),
            compare("the sums over uncoupled states", derived, summed, TOLERANCE),
        ]

    note = (
        "S_JL(kappa_a, kappa_b) for L = J - 1, J and J + 1, in units of C_J(-kappa_b, kappa_a), "
        "C_J(kappa_b, kappa_a) and C_J(-kappa_b, kappa_a)."
    )
    return Derivation(
        steps, reduced.current_to_charge_ratios(J, kappa_a, kappa_b).as_immutable(), verify, note
    )


def zeeman_elements(kappas: Sequence[int] = _KAPPAS) -> Derivation:
    kappas = _checked(kappas)
    half = [(kappa, 0.5) for kappa in kappas]
    upper, lower = (sp.Matrix([[zeeman.radial_weights(a, b)[i] for b in half] for a in half]) for i in (0, 1))
    steps = [
        Step("V_g = 2 (r x alpha)_z joins upper to lower components, through a multiple of sigma.Y_110."),
        Step("The factor of the integral of r^3 g_a f_b is", upper),
        Step("The factor of the integral of r^3 f_a g_b differs from it by", lower - upper),
    ]

    def verify(formula: Any) -> list[Comparison]:
        reference = [spinors.zeeman(a, b) for a in half for b in half]
        return [
            compare("quadrature over explicit four-spinors", evaluate(formula), reference, TOLERANCE, floor=1)
        ]

    note = f"<a|V_g|b> at mu = 1/2 over the integral of r^3 (g_a f_b + f_a g_b), for kappa = {kappas}."
    return Derivation(steps, upper.as_immutable(), verify, note)


def dirac_g() -> Derivation:
    steps = [
        Step(
            "(n x sigma)_z = -i [sigma.L, cos theta]. The projection theorem then gives the angular factor",
            zeeman.diagonal_angular_factor(),
        ),
        Step(
            "With P = r g and Q = r f, the Dirac equation makes d/dr [r (P^2 + Q^2)]",
            zeeman.virial_identity(),
        ),
        Step(
            "Its integral vanishes, and <beta> = epsilon for a point nucleus. So the integral of r^3 g f is",
            zeeman.diagonal_radial_integral(),
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        cases = [(1, -1, 0.1), (2, -1, 0.67), (2, 1, 0.4), (3, -2, 0.9), (5, 2, 0.3), (7, -4, 0.8)]
        energies, reference = zip(*(spinors.dirac_coulomb(*case) for case in cases), strict=True)
        derived = [evaluate(formula, kappa=c[1], epsilon=e) for c, e in zip(cases, energies, strict=True)]
        return [compare("quadrature over Dirac-Coulomb wave functions", derived, reference, TOLERANCE)]

    return Derivation(
        steps, zeeman.diagonal_element(), verify, "epsilon is the Dirac energy in units of the mass."
    )


def projection_factor(kappa_n: int = 2, kappa_c: int = 2) -> Derivation:
    kappa_n, kappa_c = _checked([kappa_n, kappa_c])
    projections = _projections(min(abs(kappa_n), abs(kappa_c)))
    elements = sp.Matrix([[angular.zeeman_element((kappa_n, m), (kappa_c, m)) for m in projections]])
    steps = [
        Step(
            f"The elements of V_g between kappa = {kappa_n} and {kappa_c}, at mu = {projections}, are",
            elements,
        ),
        Step("Divide each by the one at mu = 1/2."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        reference = np.array([spinors.zeeman((kappa_n, m), (kappa_c, m)) for m in projections])
        derived = evaluate(formula) * reference[projections.index(0.5)]
        return [compare("quadrature over explicit four-spinors", derived, reference, TOLERANCE, floor=1)]

    return Derivation(
        steps, sp.ImmutableMatrix([[angular.s_mu(kappa_n, kappa_c, m) for m in projections]]), verify
    )


def _harmonic_integral(l: Sequence[int], m: Sequence[int], count: int) -> Derivation:
    if not all(isinstance(values, list | tuple) and len(values) == count for values in (l, m)):
        raise InputError(f"l and m must each be a list of {count} integers")
    pairs = [states.checked_harmonic(*pair) for pair in zip(l, m, strict=True)]
    (l1, m1), (l2, m2) = pairs[-2:]
    angles = sp.symbols("theta phi")
    bra, *kets = (sp.Ynm(*pair, *angles, evaluate=False) for pair in pairs)
    series = sum(
        harmonics.gaunt(k, m1 + m2, l1, m1, l2, m2) * sp.Ynm(k, m1 + m2, *angles, evaluate=False)
        for k in range(l1 + l2 + 1)
    )
    steps = [
        Step("The integrand is", sp.conjugate(bra, evaluate=False) * sp.Mul(*kets)),
        Step("The Clebsch-Gordan series of the last two harmonics is", series),
        Step("Reduce in this way until two harmonics are left, which are orthonormal."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        reference = spinors.harmonic_integral(*(number for pair in pairs for number in pair))
        return [compare("quadrature over the sphere", evaluate(formula), reference, TOLERANCE, floor=0.1)]

    return Derivation(steps, harmonics.product_element(*pairs), verify)


def three_harmonics(l: Sequence[int] = (3, 2, 1), m: Sequence[int] = (1, 2, -1)) -> Derivation:
    return _harmonic_integral(l, m, 3)


def four_harmonics(l: Sequence[int] = (2, 3, 2, 1), m: Sequence[int] = (1, 2, -2, 1)) -> Derivation:
    return _harmonic_integral(l, m, 4)
