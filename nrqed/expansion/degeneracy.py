"""What the near-degeneracy of ns and np adds to the self-energy screening of the g factor of 1s² ns. Atomic units.

Soft photons shift a level by (2α³/3π) ⟨r f(H − E) r⟩, with f(ω) = ω³ ln(1/α²|ω|). In the np shell,

    H − E = w + Δ P_3/2 + μ_B B (L_z + σ_z − 1),

where w is the np–ns splitting by the core and Δ = Z⁴α²/4n³ the fine structure. The g factor takes the product w Δ B
from the cube. At first order in 1/Z its logarithm is cut off by Δ, and not by a binding energy Z², which leaves one
more ln(Zα)⁻². In a light ion w is far above Δ, so the series in 1/Z does not converge for this term.
"""

from functools import cache
from typing import Any

import sympy as sp
from uncertainties import wrap

from nrqed.constants import ALPHA
from nrqed.errors import InputError
from nrqed.expansion.soft_photons import nonlinear_shift
from nrqed.orbitals import radial_integral, slater_integral
from nrqed.orbitals.shells import lithium_like
from nrqed.symbols import r
from nrqed.uncertain import nominal

__all__: list[str] = []


@cache
def own_splitting(n: int = 2) -> sp.Expr:
    """w/Z as the self-energy screening sees it: one electron emits and absorbs, so np has no exchange."""
    s, p = (n, 0), (n, 1)
    direct = slater_integral(0, p, "1s") - slater_integral(0, s, "1s")
    return 2 * direct + slater_integral(0, s, "1s", "1s", s)


@cache
def splitting(n: int = 2) -> sp.Expr:
    """w/Z of the ion. The exchange of np with the core enters g through the two-photon exchange."""
    return own_splitting(n) - slater_integral(1, (n, 1), "1s", "1s", (n, 1)) / 3


@cache
def _weights() -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """The slope in μ_B B of Tr[P_up f(H − E)], as factors of f′(w), f′(w + Δ) and [f(w + Δ) − f(w)]/Δ."""
    orbit_up = sp.sqrt(2) * sp.Matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]])
    raising = sp.kronecker_product(orbit_up, sp.Matrix([[0, 0], [1, 0]]))
    l_z, sigma_z = sp.kronecker_product(sp.diag(1, 0, -1), sp.eye(2)), sp.diag(*[1, -1] * 3)
    one = sp.eye(6)
    upper = (2 * one + l_z * sigma_z + raising + raising.T) / 3
    lower, zeeman, up = one - upper, l_z + sigma_z - one, (one + sigma_z) / 2
    first, second, mixed = (
        (up * a * zeeman * b).trace() for a, b in ((lower, lower), (upper, upper), (lower, upper))
    )
    return first, second, 2 * mixed


@cache
def _strength(n: int) -> sp.Expr:
    """δg Z²/α³ for a unit slope: 2 (2/3π) |⟨ns|r|np⟩|², with a third of the dipole strength in each np state."""
    return 4 / (3 * sp.pi) * radial_integral(r, (n, 0), (n, 1)) ** 2 / 3


def g51_term(n: int = 2) -> sp.Expr:
    """The share of the complete g51 of 1s² ns that soft photons between ns and np give. `g51_term()` is 32/(243π)."""
    lithium_like(n)
    _, upper, mixed = _weights()
    return _strength(n) * (6 * upper + 3 * mixed) * own_splitting(n) / (4 * n**3)


def nonlinear_part(Z: float, w: float, alpha: float = ALPHA) -> float:
    """The shift of g of 1s² 2s for a splitting w ≠ 0, less its value and its slope at w = 0."""
    return nonlinear_shift(Z, w, alpha)


def finite_size_term(Z: float, level_shift: float, alpha: float = ALPHA) -> float:
    """What the self-energy screening of order 1/Z gains when the nuclear size lifts 2s above 2p_1/2.

    The slope in w is then taken at w = −level_shift, and has the large logarithm ln(Δ/level_shift).
    """
    return float(own_splitting()) * Z * nonlinear_shift(Z, -level_shift, alpha, 1)


def beyond_first_order(Z: Any, alpha: Any = ALPHA) -> Any:
    """The orders 1/Z² and higher of this term in the g of 1s² 2s, summed, with w and Δ at their leading orders.

    It is an estimate of what a series in 1/Z leaves out, not a complete correction. Z is from 3 to 100. Z and α may be
    `uncertainties` numbers. Try `beyond_first_order(14)`.
    """
    if not (3 <= nominal(Z) <= 100 and 0 < nominal(alpha * Z) < 1):
        raise InputError(
            f"the estimate needs Z from 3 to 100 and Zα between 0 and 1, not Z = {Z} and α = {alpha}"
        )
    return wrap(nonlinear_part)(Z, float(splitting()) * Z, alpha)
