"""The frequency integrals of two-photon exchange, for photons I(ω) = 2k/(ω² − k² + i0).

Any retarded interaction is a sum of such photons, so what holds for them holds for QED. With u = 1 − i0,

    ladder  = (i/2π) ∫ dω I(ω) I(ω − d) / [(ε_a − ω − uε₁)(ε_b + ω − uε₂)],    x₁ = ε_a − ε₁,  x₂ = ε_b − ε₂,
    crossed = (i/2π) ∫ dω I(ω) I(ω − d) / [(ε_a − ω − uε₁)(ε_d − ω − uε₂)],    x₁ = ε_a − ε₁,  x₂ = ε_d − ε₂,

where d = ε_a − ε_c. Closed below, (i/2π) ∫ is the sum of the residues there.
"""

from functools import cache
from typing import NamedTuple

import sympy as sp

__all__: list[str] = []

omega, k, d, x_1, x_2, y_1, y_2, gap = sp.symbols("omega k d x_1 x_2 y_1 y_2 gap")


class FrequencyFactors(NamedTuple):
    """The factors of the matrix elements. A hole is a core state, whose pole is passed on the other side."""

    ladder: sp.Expr
    first_is_hole: sp.Expr
    second_is_hole: sp.Expr
    two_holes: sp.Expr
    crossed: sp.Expr
    chain: sp.Expr  # with the photons' frequencies y₁ = ε_a − E and y₂ = ε_c − E, and gap = E − ε_n
    reducible: sp.Expr  # the same at gap = 0


def photon(frequency: sp.Expr) -> sp.Expr:
    return 2 * k / ((frequency - k) * (frequency + k))


def _residues(integrand: sp.Expr, *poles: sp.Expr) -> sp.Expr:
    """The sum over the photons' poles below the contour, and the given simple poles."""
    terms = [sp.factor(integrand * (omega - pole)).subs(omega, pole) for pole in (k, d + k, *poles)]
    return sp.factor(sp.Add(*terms))


@cache
def kernels() -> FrequencyFactors:
    numerator = photon(omega) * photon(omega - d)
    ladder = numerator / ((x_1 - omega) * (x_2 + omega))
    # Where the first line is the hole of a pinched pair, the other has the energy E + ω. The mean of the integrals
    # that pass above and below the double pole of −1/ω² is the one that passes above, less half of its residue.
    pinched = -photon(y_1 - omega) * photon(y_2 - omega)
    return FrequencyFactors(
        ladder=_residues(ladder, -x_2),
        first_is_hole=_residues(ladder, x_1, -x_2),
        second_is_hole=_residues(ladder),
        two_holes=_residues(ladder, x_1),
        crossed=_residues(numerator / ((x_1 - omega) * (x_2 - omega))),
        chain=photon(y_1) * photon(y_2) / gap,
        reducible=sp.factor(-sp.diff(pinched, omega).subs(omega, 0) / 2),
    )
