"""Derivations of the free self-energy and vertex."""

from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from nrqed.derivations.record import Comparison, Derivation, Step, compare, compare_exactly, substitute
from nrqed.formulas import free_operators as free
from nrqed.second_routes import loops

__all__: list[str] = []

_P, _P_PRIME = np.array([0.35, 0.3, -0.4, 0.2]), np.array([0.2, -0.3, 0.1, 0.6])
_QUADRATURE = "quadrature over the four-dimensional loop momentum, with explicit Dirac matrices"
_TOLERANCE = 1e-8
_STRUCTURES = sp.symbols("pslash gamma_mu pprimeslash p_mu pprime_mu")
_SCALARS = sp.symbols("x y rho rhoprime p_dot_pprime")
_ORDER = r"Here $ρ = 1 − p²$, and the pole $2/ε − γ_{\mathrm{E}} + ln 4π$ is dropped."


def _commuting(formula: Any) -> Any:
    """A formula in plain symbols, in units of α/4π. Its products are read in the order p̸ γ^μ p̸′."""
    plain = {symbol.name: symbol for symbol in (*_STRUCTURES, *_SCALARS)}
    return substitute(formula, alpha=4 * sp.pi, **plain)


def _triangle() -> tuple[NDArray, NDArray, NDArray]:
    """x, y and weights on x + y < 1, by a tanh-sinh rule that takes the logarithm at the corner."""
    t = np.arange(-72, 73) / 24
    node = 1 / (1 + np.exp(-np.pi * np.sinh(t)))
    weight = np.pi * np.cosh(t) * node * node[::-1] / 24
    return np.outer(node, node), np.outer(node, node[::-1]), np.outer(weight * node, weight)


def matrices(formula: Any, p: NDArray, p_prime: NDArray) -> NDArray:
    """A formula at two four-momenta, in units of α/4π: a 4 × 4 matrix for each μ."""
    x, y, weights = _triangle()
    values = (x, y, 1 - p**2 @ loops.METRIC, 1 - p_prime**2 @ loops.METRIC, p * p_prime @ loops.METRIC)
    # Every integral is over the triangle of Feynman parameters, whose area is ½.
    integrals = {integral: sp.Dummy() for integral in formula.atoms(sp.Integral)}
    outer = formula.xreplace(integrals)
    integrand = 2 * outer.subs(dict.fromkeys(integrals.values(), 0))
    integrand += sum(outer.diff(marker) * integral.function for integral, marker in integrals.items())
    structures = _linear_terms(_commuting(integrand))
    total = np.zeros((4, 4, 4), complex)
    for powers, scalar in structures.items():
        first, second = powers[3:]
        factors = (loops.slash(p), loops.GAMMA, loops.slash(p_prime))
        left, gamma, right = (np.linalg.matrix_power(f, n) for f, n in zip(factors, powers[:3], strict=True))
        value = np.sum(weights * sp.lambdify(_SCALARS, scalar, "numpy")(*values))
        total += value * (p**first * p_prime**second)[:, None, None] * (left @ gamma @ right)
    return total


def _linear_terms(expression: sp.Expr) -> dict[tuple[int, ...], sp.Expr]:
    """The coefficients of a polynomial in the Dirac structures, without expanding the scalars."""
    terms: dict[tuple[int, ...], sp.Expr] = {(): expression}
    for structure in _STRUCTURES:
        lower, terms = terms, {}
        for powers, remainder in lower.items():
            for n in range(3):
                if (coefficient := remainder.diff(structure, n).subs(structure, 0) / sp.factorial(n)) != 0:
                    terms[(*powers, n)] = coefficient
    return terms


def self_energy() -> Derivation:
    integrand, counterterm = free.self_energy_integrand(), free.mass_counterterm()
    steps = [
        Step(
            "In $4 − ε$ dimensions, join the denominators with $x$ and shift the loop momentum to $l$. The "
            "denominator becomes $(l² − M)²$, with",
            free.combined_mass(sp.S.Zero),
            "M",
        ),
        Step("Contract the photon's indices in the numerator:", free.self_energy_numerator(), "N"),
        Step("The momentum integral, in units of $α/4π$, is", free.master_integral(0, 2), "K"),
        Step("Without the pole, the integrand over $x$ is", integrand.finite, r"[N K]_{\mathrm{finite}}"),
        Step(
            "On the mass shell it gives the counterterm, with a factor of the pole and a finite part:",
            sp.Tuple(*counterterm),
            (r"δm_{\mathrm{pole}}", r"δm_{\mathrm{finite}}"),
        ),
        Step("Subtract that, and integrate over $x$."),
    ]

    def verify(formula: Any) -> list[Comparison]:
        plain, rho = _commuting(formula), _SCALARS[2]
        at_rest = complex(sp.limit(plain.subs(_STRUCTURES[0], 0), rho, 1)) * np.eye(4)
        derived = [matrices(formula, p, p)[0] - at_rest for p in (_P, _P_PRIME)]
        reference = [loops.self_energy_change(p) for p in (_P, _P_PRIME)]
        return [
            compare(_QUADRATURE, derived, reference, _TOLERANCE),
            compare_exactly(
                "it vanishes on the mass shell", sp.limit(plain.subs(_STRUCTURES[0], 1), rho, 0), 0
            ),
        ]

    return Derivation(steps, free.self_energy(), verify, _ORDER, left="Σ_R(p)")


def vertex() -> Derivation:
    constant, quadratic = free.vertex_numerators()
    steps = [
        Step(
            "In $4 − ε$ dimensions, join the denominators with $x$ and $y$ and shift the loop momentum to $l$. The "
            "denominator becomes $(l² − M)³$, with",
            free.combined_mass(),
            "M",
        ),
        Step("Contract the photon's indices. The numerator's factor of $l²$ is", quadratic, "N₂"),
        Step("Its momentum integral, in units of $α/4π$, is", free.master_integral(1, 3), "K₂"),
        Step(
            "The rest of the numerator is finite, and is needed at $ε = 0$:",
            free.by_structure(constant.subs(free.EPSILON, 0), sp.factor),
            "N₀",
        ),
        Step("Its momentum integral is", free.master_integral(0, 3), "K₀"),
    ]

    def verify(formula: Any) -> list[Comparison]:
        derived = matrices(formula, _P, _P_PRIME)
        divergence = np.tensordot((_P - _P_PRIME) * loops.METRIC, derived, 1)
        difference = (
            matrices(free.self_energy(), _P_PRIME, _P_PRIME)[0] - matrices(free.self_energy(), _P, _P)[0]
        )
        return [
            compare(_QUADRATURE, derived, loops.vertex(_P, _P_PRIME), _TOLERANCE),
            compare("the Ward-Takahashi identity with the self-energy", divergence, difference, 1e-12),
        ]

    note = _ORDER + r" Products stand in the order $\slashed{p}$, $γ^μ$, $\slashed{p}′$."
    return Derivation(steps, free.vertex(), verify, note, left="Γ_R^μ(p, p′)")


def ward_identity() -> Derivation:
    steps = [
        Step(
            "At $p′ = p$ the vertex's integrand depends on $x + y$ alone, and both integrals are elementary."
        ),
        Step(
            "The Ward identity says that it is minus the gradient of the self-energy, which is",
            free.self_energy_gradient(),
            "∂Σ_R/∂p_μ",
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        return [
            compare(_QUADRATURE, matrices(formula, _P, _P), loops.vertex(_P, _P), _TOLERANCE),
            compare_exactly(
                "the Ward identity", _commuting(formula), -_commuting(free.self_energy_gradient())
            ),
        ]

    return Derivation(steps, free.forward_vertex(), verify, _ORDER, left="Γ_R^μ(p, p)")
