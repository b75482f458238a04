"""What the near-degeneracy of 2s and 2p adds to the self-energy screening of the g factor. Atomic units.

Soft photons shift a level by (2α³/3π) ⟨r f(H − E) r⟩, with f(ω) = ω³ ln(1/α²|ω|). In the 2p shell,

    H − E = w + Δ P_3/2 + μ_B B (L_z + σ_z − 1),

where w is the 2p–2s splitting by the core and Δ = Z⁴α²/32 the fine structure. The g factor takes the product w Δ B
from the cube. At first order in 1/Z its logarithm is cut off by Δ, and not by a binding energy Z², which leaves one
more ln(Zα)⁻². In a light ion w is far above Δ, so the series in 1/Z does not converge for this term.
"""

from functools import cache

import sympy as sp
from sympy.physics.hydrogen import R_nl

from nrqed.constants import ALPHA
from nrqed.errors import InputError
from nrqed.expansion.schroedinger import integral, orbital, pair_potential
from nrqed.expansion.soft_photons import nonlinear_shift
from nrqed.symbols import r

__all__: list[str] = []

_P_ORBITAL = R_nl(2, 1, r, 1)
_FINE_STRUCTURE = sp.Rational(1, 32)


@cache
def own_splitting() -> sp.Expr:
    """w/Z as the self-energy screening sees it: one electron emits and absorbs, so 2p has no exchange."""
    direct = integral((_P_ORBITAL**2 - orbital(2) ** 2) * pair_potential(1, 1))
    return 2 * direct + integral(orbital(1) * orbital(2) * pair_potential(1, 2))


@cache
def splitting() -> sp.Expr:
    """w/Z of the ion. The exchange of 2p with the core enters g through the two-photon exchange."""
    density, s = orbital(1) * _P_ORBITAL, sp.Dummy("s", positive=True)
    inner = sp.integrate((density * r**3).subs(r, s), (s, 0, r))
    return own_splitting() - 2 * integral(density * inner / r**2) / 3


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
def _strength() -> sp.Expr:
    """δg Z²/α³ for a unit slope: 2 (2/3π) |⟨2s|r|2p⟩|², with a third of the dipole strength in each 2p state."""
    return 4 / (3 * sp.pi) * integral(orbital(2) * _P_ORBITAL * r) ** 2 / 3


def g51_term() -> sp.Expr:
    """The share of g51."""
    _, upper, mixed = _weights()
    return _strength() * (6 * upper + 3 * mixed) * own_splitting() * _FINE_STRUCTURE


def nonlinear_part(Z: float, w: float, alpha: float = ALPHA) -> float:
    """The shift of g for a splitting w ≠ 0, less its value and its slope at w = 0."""
    return nonlinear_shift(Z, w, alpha)


def finite_size_term(Z: float, level_shift: float, alpha: float = ALPHA) -> float:
    """What the self-energy screening of order 1/Z gains when the nuclear size lifts 2s above 2p_1/2.

    The slope in w is then taken at w = −level_shift, and has the large logarithm ln(Δ/level_shift).
    """
    return float(own_splitting()) * Z * nonlinear_shift(Z, -level_shift, alpha, 1)


def beyond_first_order(Z: float, alpha: float = ALPHA) -> float:
    """The orders 1/Z² and higher of this term in g, summed, with w and Δ at their leading orders.

    It is an estimate of what a series in 1/Z leaves out, not a complete correction. Z is from 3 to 100.
    """
    if not (3 <= Z <= 100 and 0 < alpha * Z < 1):
        raise InputError(
            f"the estimate needs Z from 3 to 100 and Zα between 0 and 1, not Z = {Z} and α = {alpha}"
        )
    return nonlinear_part(Z, float(splitting()) * Z, alpha)
