"""The Zα expansion of the self-energy correction to g of one 2s electron, at first order in a local potential.

This is the argument of `contact` and `degeneracy` without a second electron, so the engine can test it on potentials
that it was not made for. In atomic units, the potential U = Z u(Zr) shifts g by α² Zα G(Zα), like a screening term.

For any spherical V, g = 2 − (2α²/3)⟨p²⟩ and ⟨p²⟩/2 = −m ∂E/∂m. So a small potential W shifts g by (4α²/3) m ∂⟨W⟩/∂m,
where the orbital follows the mass m. At Z = 1 that scales r by 1/m, which turns m ∂/∂m into −r d/dr on u.
"""

from typing import NamedTuple

import sympy as sp
from sympy.physics.hydrogen import R_nl

from nrqed.expansion.cited import LAMB_LOGARITHM, LAMB_TWO_COULOMB, hydrogenic_inputs
from nrqed.expansion.degeneracy import g51_term, own_splitting
from nrqed.expansion.schroedinger import integral, orbital
from nrqed.expansion.series import contact_response
from nrqed.symbols import r

__all__: list[str] = []


class Response(NamedTuple):
    """The coefficients of G. g51 is `contact` + `degeneracy`.

    density_rule: the g51 that follows from a₄₁ times the change of the density at the nucleus, as in the paper.
    """

    g30: sp.Expr
    contact: sp.Expr
    degeneracy: sp.Expr
    g60: sp.Expr
    density_rule: sp.Expr

    @property
    def g51(self) -> sp.Expr:
        return self.contact + self.degeneracy


def response(u: sp.Expr) -> Response:
    """u is a sum of terms rᵏ exp(−a r) with k ≥ 0, in the symbol `nrqed.symbols.r`."""
    R, cited = orbital(2), hydrogenic_inputs("se")

    def mean(f: sp.Expr) -> sp.Expr:
        return integral(R**2 * f)

    def slope(f: sp.Expr) -> sp.Expr:
        return -r * sp.diff(f, r)

    def density_change(f: sp.Expr) -> sp.Expr:
        return 2 * integral(contact_response(2) * R * f)

    def shift(lamb: sp.Expr, whole: sp.Expr, size: sp.Expr, growth: sp.Expr) -> sp.Expr:
        """A Lamb potential of mean `size`, and the first-order operator that makes up the rest of `whole`."""
        return 4 * lamb * growth / 3 + (whole - 4 * lamb) * size

    # The density at the nucleus grows as m³, and its response to u as m².
    density, density_growth = density_change(u), density_change(2 * u + slope(u))
    source = sp.diff(r * u, r, 2) / (4 * sp.pi * r)  # ∇²u/4π
    splitting = integral(R_nl(2, 1, r, 1) ** 2 * u) - mean(u)
    return Response(
        g30=-mean(slope(u)) / (3 * sp.pi),  # The anomalous moment gives α³⟨p²⟩/6π.
        contact=shift(
            LAMB_LOGARITHM, cited.a41, density + mean(source), density_growth + mean(slope(source))
        ),
        degeneracy=g51_term() * splitting / own_splitting(),
        g60=shift(LAMB_TWO_COULOMB, cited.a50, density, density_growth),
        density_rule=cited.a41 * density,
    )
