"""The Zα expansion of the self-energy correction to g of one ns electron, at first order in a local potential.

This is the argument of `contact` and `degeneracy` without a second electron, so the engine can test it on potentials
that it was not made for. In atomic units, the potential U = Z u(Zr) shifts g by α² Zα G(Zα), like a screening term.

For any spherical V, g = 2 − (2α²/3)⟨p²⟩ and ⟨p²⟩/2 = −m ∂E/∂m. So a small potential W shifts g by (4α²/3) m ∂⟨W⟩/∂m,
where the orbital follows the mass m. At Z = 1 that scales r by 1/m, which turns m ∂/∂m into −r d/dr on u.
"""

from typing import Any, NamedTuple

import sympy as sp

from nrqed.errors import InputError
from nrqed.expansion.cited import LAMB_LOGARITHM, LAMB_TWO_COULOMB, SELF_ENERGY_A41, SELF_ENERGY_A50
from nrqed.expansion.degeneracy import g51_term, own_splitting
from nrqed.orbitals import radial_integral, shells
from nrqed.orbitals.equations import contact_response, radial_function
from nrqed.orbitals.operators import read_operator
from nrqed.symbols import delta3, r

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


def _added_charge(u: sp.Expr) -> sp.Expr:
    """The q of u = −q/r + a finite rest. Any other singularity would change the orders of the expansion."""
    if not u.has(delta3, sp.Piecewise, sp.Abs, sp.sign, sp.Heaviside, sp.Min, sp.Max):
        try:
            charge = -sp.limit(r * u, r, 0)
            if charge.is_real and sp.limit(u + charge / r, r, 0).is_real:
                return charge
        except (NotImplementedError, ValueError, sp.PoleError):
            pass
    raise InputError(
        f"the potential must be smooth, and at the nucleus finite apart from a term in 1/r; {u} is not"
    )


def response(u: Any, n: int = 2) -> Response:
    """u is an operator as for `nrqed.series.expectation`. What has no closed form is a `Float` from mpmath."""
    u, s = read_operator(u).expression, shells.shell((n, 0))
    charge = _added_charge(u)

    def mean(f: sp.Expr) -> sp.Expr:
        return radial_integral(f, s)

    def slope(f: sp.Expr) -> sp.Expr:
        return -r * sp.diff(f, r)

    def density_change(f: sp.Expr) -> sp.Expr:
        return 2 * read_operator(f).integral(contact_response(s) * radial_function(s))

    def shift(lamb: sp.Expr, whole: sp.Expr, size: sp.Expr, growth: sp.Expr) -> sp.Expr:
        """A Lamb potential of mean `size`, and the first-order operator that makes up the rest of `whole`."""
        return 4 * lamb * growth / 3 + (whole - 4 * lamb) * size

    # The density at the nucleus grows as m³, and its response to u as m².
    density, density_growth = density_change(u), density_change(2 * u + slope(u))
    source = sp.diff(r * u, r, 2) / (4 * sp.pi * r)  # ∇²u/4π, for r > 0
    # A charge at the nucleus also strengthens the contact terms: once for each Coulomb photon in them.
    stronger = charge * mean(delta3(r))
    splitting = radial_integral(u, (n, 1)) - mean(u) if n > 1 else 0
    return Response(
        g30=-mean(slope(u)) / (3 * sp.pi),  # The anomalous moment gives α³⟨p²⟩/6π.
        contact=shift(
            LAMB_LOGARITHM, SELF_ENERGY_A41, density + mean(source), density_growth + mean(slope(source))
        )
        + SELF_ENERGY_A41 * stronger,
        degeneracy=g51_term(n) * splitting / own_splitting(n) if n > 1 else sp.S.Zero,
        g60=shift(LAMB_TWO_COULOMB, SELF_ENERGY_A50, density, density_growth)
        + 2 * SELF_ENERGY_A50 * stronger,
        density_rule=SELF_ENERGY_A41 * density,
    )
