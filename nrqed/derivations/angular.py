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
_HIGHEST = 20  # Beyond it, the second routes lose their digits to rounding.
_KAPPAS = (-1, 1, -2, 2)
_QUADRATURE = "quadrature over explicit spinors"


def require_checkable(*numbers: int) -> None:
    if max(map(abs, numbers)) > _HIGHEST:
        raise InputError(
            f"a derivation checks ranks and values of |κ| up to {_HIGHEST}; the functions of nrqed.angular take any"
        )


def _checked(kappas: Sequence[int]) -> list[int]:
    if not isinstance(kappas, list | tuple) or not kappas:
        raise InputError(f"kappas must be a list of values of κ, not {kappas!r}")
    checked = [states.checked_kappa(kappa) for kappa in kappas]
    require_checkable(*checked)
    return checked


def _listed(values: Sequence[Any]) -> str:
    return ", ".join(str(sp.Rational(value)) for value in values)


def _rows_and_columns(kappas: Sequence[int]) -> str:
    return f"The rows and the columns have $κ = {_listed(kappas)}$."


def _projections(kappa: int) -> list[float]:
    return [m + 0.5 for m in range(-abs(kappa), abs(kappa))]


def _some_states(kappa: int) -> list[tuple[int, float]]:
    return [(kappa, mu) for mu in _projections(kappa) if abs(mu) in (0.5, abs(kappa) - 0.5)]


def _spinor_step(kappa: int) -> Step:
    chi, angles = states.state((kappa, 0.5)), sp.symbols("theta phi")
    components = {spin: c * sp.Ynm(chi.l, m, *angles) for spin, m, c in chi.components()}
    column = sp.Matrix([components.get(spin, 0) for spin in (states.HALF, -states.HALF)])
    return Step(f"Couple $l$ and the spin. The spinor with $κ = {kappa}$ and $μ = 1/2$ is", column, "χ_{κμ}")


def charge_multipoles(L: int = 1, kappas: Sequence[int] = _KAPPAS) -> Derivation:
    kappas, L = _checked(kappas), states.rank("L", L)
    require_checkable(L)
    half = [states.state((kappa, 0.5)) for kappa in kappas]
    steps = [
        _spinor_step(kappas[-1]),
        Step(
            "Sum over the spin with the integral $R₃$ of three harmonics. At $μ = 1/2$,",
            sp.Matrix([[reduced.scalar_element(a, L, b) for b in half] for a in half]),
            f"⟨a|Y_{{{L},0}}|b⟩",
        ),
        Step(
            "By the Wigner-Eckart theorem, that is $C_L$ times the weight "
            "$s^{ab}_{L0} = (−1)^{(j_b − μ)} C(j_a μ, j_b −μ|L 0)/(4π)^{1/2}$:",
            sp.Matrix([[angular.multipole_weight(L, a, b) for b in half] for a in half]),
            f"s^{{ab}}_{{{L},0}}",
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
    return Derivation(steps, table, verify, _rows_and_columns(kappas), left=f"C_{{{L}}}(κ_a, κ_b)")


def current_multipoles() -> Derivation:
    J, kappa_a, kappa_b = sp.symbols("J kappa_a kappa_b")
    steps = [
        Step(
            r"Define $S_{JL}$ by $χ_a† \boldsymbol{σ} χ_b = ∑_{JLM} s^{ba}_{JM} S_{JL}(κ_a, κ_b) \mathbf{Y}_{JLM}$."
        ),
        Step(
            f"Sums over uncoupled states give any one of them. For $κ = {_listed(_KAPPAS)}$,",
            sp.Matrix([[angular.S(1, 1, a, b) for b in _KAPPAS] for a in _KAPPAS]),
            "S₁₁",
        ),
        Step(
            r"For a closed form, write $\mathbf{Y}_{JJM}$ as a multiple of $\mathbf{L} Y_{JM}$, and the other two as "
            r"sums of $\mathbf{n} Y_{JM}$ and $r∇Y_{JM}$. Then use $\boldsymbol{σ}·\mathbf{L} χ_κ = −(1 + κ) χ_κ$ "
            r"and $\boldsymbol{σ}·\mathbf{n} χ_κ = −χ_{−κ}$."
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

    left = ("S_{J,J−1}/C_J(−κ_b, κ_a)", "S_{J,J}/C_J(κ_b, κ_a)", "S_{J,J+1}/C_J(−κ_b, κ_a)")
    ratios = reduced.current_to_charge_ratios(J, kappa_a, kappa_b).as_immutable()
    return Derivation(steps, ratios, verify, "$S_{JL}$ has the arguments $(κ_a, κ_b)$.", left=left)


def zeeman_elements(kappas: Sequence[int] = _KAPPAS) -> Derivation:
    kappas = _checked(kappas)
    half = [(kappa, 0.5) for kappa in kappas]
    upper, lower = (sp.Matrix([[zeeman.radial_weights(a, b)[i] for b in half] for a in half]) for i in (0, 1))
    steps = [
        Step(
            r"$V_g = 2 (\mathbf{r} × \boldsymbol{α})_z$ joins upper to lower components, through a multiple of "
            r"$\boldsymbol{σ}·\mathbf{Y}₁₁₀$. So $⟨a|V_g|b⟩ = A_{ab} ∫ r³ g_a f_b\,dr + B_{ab} ∫ r³ f_a g_b\,dr$."
        ),
        Step("At $μ = 1/2$, the first angular factor is", upper, "A"),
        Step("The second is the same:", lower - upper, "B − A"),
    ]

    def verify(formula: Any) -> list[Comparison]:
        reference = [spinors.zeeman(a, b) for a in half for b in half]
        return [
            compare("quadrature over explicit four-spinors", evaluate(formula), reference, TOLERANCE, floor=1)
        ]

    note = r"At $μ = 1/2$, $⟨a|V_g|b⟩ = A_{ab} ∫ r³ (g_a f_b + f_a g_b)\,dr$. " + _rows_and_columns(kappas)
    return Derivation(steps, upper.as_immutable(), verify, note, left="A")


def dirac_g() -> Derivation:
    steps = [
        Step(
            r"Write $(\mathbf{n} × \boldsymbol{σ})_z = −i [\boldsymbol{σ}·\mathbf{L}, cos θ]$. The projection theorem "
            r"then gives the factor of $2 ∫ r³ g f\,dr$:",
            zeeman.diagonal_angular_factor(),
            "A",
        ),
        Step(
            "With $P = r g$ and $Q = r f$, the Dirac equation gives",
            zeeman.virial_identity(),
            "[r (P² + Q²)]′",
        ),
        Step(
            "The integral of that vanishes, and $⟨β⟩ = ε$ for a point nucleus. So",
            zeeman.diagonal_radial_integral(),
            r"∫ r³ g f\,dr",
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        cases = [(1, -1, 0.1), (2, -1, 0.67), (2, 1, 0.4), (3, -2, 0.9), (5, 2, 0.3), (7, -4, 0.8)]
        energies, reference = zip(*(spinors.dirac_coulomb(*case) for case in cases), strict=True)
        derived = [evaluate(formula, kappa=c[1], epsilon=e) for c, e in zip(cases, energies, strict=True)]
        return [compare("quadrature over Dirac-Coulomb wave functions", derived, reference, TOLERANCE)]

    note = "$ε$ is the Dirac energy in units of the mass."
    return Derivation(steps, zeeman.diagonal_element(), verify, note, left=r"g_{\mathrm{D}}")


def projection_factor(kappa_n: int = 2, kappa_c: int = 2) -> Derivation:
    kappa_n, kappa_c = _checked([kappa_n, kappa_c])
    projections = _projections(min(abs(kappa_n), abs(kappa_c)))
    elements = sp.Matrix([[angular.zeeman_element((kappa_n, m), (kappa_c, m)) for m in projections]])
    steps = [
        Step(
            f"For $κ_n = {kappa_n}$, $κ_c = {kappa_c}$ and $μ = {_listed(projections)}$, the angular factors of "
            "$⟨n μ|V_g|c μ⟩$ are",
            elements,
            "A_μ",
        ),
        Step("Divide each by the one at $μ = 1/2$."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        reference = np.array([spinors.zeeman((kappa_n, m), (kappa_c, m)) for m in projections])
        derived = evaluate(formula) * reference[projections.index(0.5)]
        return [compare("quadrature over explicit four-spinors", derived, reference, TOLERANCE, floor=1)]

    factors = sp.ImmutableMatrix([[angular.s_mu(kappa_n, kappa_c, m) for m in projections]])
    return Derivation(steps, factors, verify, left="s_μ")


def _harmonic_integral(l: Sequence[int], m: Sequence[int], count: int) -> Derivation:
    if not all(isinstance(values, list | tuple) and len(values) == count for values in (l, m)):
        raise InputError(f"l and m must each be a list of {count} integers")
    pairs = [states.checked_harmonic(*pair) for pair in zip(l, m, strict=True)]
    require_checkable(*(rank for rank, _ in pairs))
    (l1, m1), (l2, m2) = pairs[-2:]
    angles = sp.symbols("theta phi")
    bra, *kets = (sp.Ynm(*pair, *angles, evaluate=False) for pair in pairs)
    series = sum(
        harmonics.gaunt(k, m1 + m2, l1, m1, l2, m2) * sp.Ynm(k, m1 + m2, *angles, evaluate=False)
        for k in range(l1 + l2 + 1)
    )
    steps = [
        Step("The integrand is", sp.conjugate(bra, evaluate=False) * sp.Mul(*kets), "F"),
        Step(
            "The Clebsch-Gordan series of the last two harmonics is",
            series,
            f"Y_{{{l1},{m1}}} Y_{{{l2},{m2}}}",
        ),
        Step("Reduce in this way until two harmonics are left, which are orthonormal."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        reference = spinors.harmonic_integral(*(number for pair in pairs for number in pair))
        return [compare("quadrature over the sphere", evaluate(formula), reference, TOLERANCE, floor=0.1)]

    return Derivation(steps, harmonics.product_element(*pairs), verify, left=rf"R_{count} = ∫ F\,dΩ")


def three_harmonics(l: Sequence[int] = (3, 2, 1), m: Sequence[int] = (1, 2, -1)) -> Derivation:
    return _harmonic_integral(l, m, 3)


def four_harmonics(l: Sequence[int] = (2, 3, 2, 1), m: Sequence[int] = (1, 2, -2, 1)) -> Derivation:
    return _harmonic_integral(l, m, 4)
