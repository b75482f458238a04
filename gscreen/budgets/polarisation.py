"""The vacuum polarisation that gscreen does not compute: the Wichmann–Kroll and the magnetic loop."""

from uncertainties import UFloat, ufloat

from fits.polarisation import interpolated_share, leading_screened_remainder, neighbours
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


def _listed_share(archive: Archive, Z: int) -> tuple[float, float]:
    """The remainder over the Uehling part, with its uncertainty, at a Z that the paper lists."""
    record = archive.at_default_alpha().get(
        "uehling_screening", Z, nucleus="fermi", radius=default_radius(Ion(Z)).value
    )
    uehling, published = record.results["uehling"].value, TABLE_III[Z]["vp"]
    return published.value / uehling - 1, published.uncertainty / uehling


def screening_remainder(archive: Archive, Z: float, uehling: UFloat) -> tuple[UFloat, Source, str]:
    """The remainder of order 1/Z, its source, and a phrase that says how it was obtained.

    Its share of the Uehling part is a smooth function of Zα, and is what is interpolated.
    """
    place = Z * (ALPHA_INVERSE / archive.alpha_inverse)  # the Z with the same Zα at the paper's α
    if place < _LISTED[0]:
        how = f"below the published range, Z < {_LISTED[0]}: the leading one-electron terms times c1/Z, ±100%"
        return leading_screened_remainder(Z, derived().c1, archive.alpha), "estimate", how
    if place in _LISTED:
        return uehling * ufloat(*_listed_share(archive, int(place)), "vp_literature"), "literature", _COLUMN

    charges = neighbours(place, _LISTED)
    remainder = uehling * interpolated_share(place, charges, [_listed_share(archive, Z) for Z in charges])
    if place > _LISTED[-1]:
        return remainder, "estimate", f"extrapolated beyond Z = {charges[1]} from {_COLUMN}"
    return remainder, "literature", f"interpolated between Z = {charges[0]} and {charges[1]} in {_COLUMN}"
