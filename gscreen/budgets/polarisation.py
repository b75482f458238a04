"""The vacuum polarisation that gscreen does not compute: the Wichmann–Kroll and the magnetic loop."""

import math
from bisect import bisect

import numpy as np
from uncertainties import UFloat, ufloat

from gscreen.archive.lookup import Archive
from gscreen.budgets.coefficients import derived
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import default_radius
from gscreen.literature.published import TABLE_III
from gscreen.records.record import Source
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []

_LISTED = sorted(TABLE_III)
_COLUMN = f"the VP column of {TABLE_III[_LISTED[0]]['vp'].citation}, less the Uehling part"


def one_electron_remainder(z_alpha: float, alpha: float) -> UFloat:
    """The leading terms for 2s, which are published results:

        (α/π) (Zα)⁵/8 [ 7π/216 + 4 Zα (19/45 − π²/27) ].

    The first is the magnetic loop: a₅₀ = 127π/216 less the Uehling 5π/9. The second is the contact term of the
    Wichmann–Kroll potential, with the factor 4 of `nrqed.expansion.contact`. The next term of that potential is −2.4 Zα
    times the first, so the uncertainty is 2.5 Zα of the sum, and at most all of it.
    """
    terms = 7 * math.pi / 216 + 4 * z_alpha * (19 / 45 - math.pi**2 / 27)
    return alpha / math.pi * z_alpha**5 / 8 * terms * ufloat(1, min(2.5 * z_alpha, 1), "vp_leading_terms")


def _listed_share(archive: Archive, Z: int) -> tuple[float, float]:
    """The remainder over the Uehling part, with its uncertainty, at a Z that the paper lists."""
    record = archive.at_default_alpha().get(
        "uehling_screening", Z, nucleus="fermi", radius=default_radius(Ion(Z)).value
    )
    uehling, published = record.results["uehling"].value, TABLE_III[Z]["vp"]
    return published.value / uehling - 1, published.uncertainty / uehling


def screening_remainder(archive: Archive, Z: float, uehling: UFloat) -> tuple[UFloat, Source, str]:
    """The remainder of order 1/Z, its source, and a phrase that says how it was obtained.

    Its share of the Uehling part is a smooth function of Zα, and is what is interpolated. The published
    uncertainties of neighbouring ions are taken as fully correlated.
    """
    place = Z * (ALPHA_INVERSE / archive.alpha_inverse)  # the Z with the same Zα at the paper's α
    if place < _LISTED[0]:
        leading = one_electron_remainder(Z * archive.alpha, archive.alpha).nominal_value * derived().c1 / Z
        how = f"below the published range, Z < {_LISTED[0]}: the leading one-electron terms times c1/Z, ±100%"
        return leading * ufloat(1, 1, "vp_leading_terms"), "estimate", how
    if place in _LISTED:
        return uehling * ufloat(*_listed_share(archive, int(place)), "vp_literature"), "literature", _COLUMN

    above = min(bisect(_LISTED, place), len(_LISTED) - 1)
    charges = [_LISTED[above - 1], _LISTED[above], _LISTED[above - 2 if above > 1 else 2]]
    shares, errors = np.transpose([_listed_share(archive, charge) for charge in charges])
    share, error = (np.polyval(np.polyfit(charges[:2], y[:2], 1), place) for y in (shares, errors))
    published = ufloat(share, error, "vp_literature")
    if place > _LISTED[-1]:
        guess = abs(share - shares[1]) * ufloat(0, 1, "vp_extrapolation")
        return (
            uehling * (published + guess),
            "estimate",
            f"extrapolated beyond Z = {charges[1]} from {_COLUMN}",
        )
    curvature = abs(np.polyval(np.polyfit(charges, shares, 2), place) - share) * ufloat(
        0, 1, "vp_interpolation"
    )
    how = f"interpolated between Z = {charges[0]} and {charges[1]} in {_COLUMN}"
    return uehling * (published + curvature), "literature", how
