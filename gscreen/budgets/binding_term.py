"""The Hylleraas number g2 of g = 2 + α² g2 + …, for any Z from 3 to 100."""

from uncertainties import UFloat

from fits.interpolation import interpolate_inverse_z
from gscreen.archive.lookup import Archive
from gscreen.catalogue.fermi import HYLLERAAS_Z
from gscreen.records.uncertain import number
from gscreen.solvers.request import request
from nrqed.expansion.g2_orders import leading_g2

__all__: list[str] = []

_PRECISION = "standard"  # It gives α² g2 to 1e-11, far below what else is unknown in the exchange of photons.
_LARGEST_ERROR = 5e-7  # of a g2 from the 1/Z series. Between the lightest elements, the solver does better.
MORE_PHOTONS = (
    "This is computed in the Breit approximation, from the Hylleraas solver and a Dirac basis. The uncertainty "
    "includes an estimate of the QED effects that this method omits."
)


def g2(archive: Archive, Z: float) -> UFloat:
    """From the ion's record; or from the 1/Z series through the records of other ions; or else from the solver."""
    if own := archive.fermi_with("g2", Z, _PRECISION):
        return number(own.results["g2"], "hylleraas")
    records = {charge: archive.fermi_with("g2", charge, _PRECISION) for charge in HYLLERAAS_Z}
    rests = {
        z: number(record.results["g2"], "hylleraas") - leading_g2(z)
        for z, record in records.items()
        if record
    }
    if len(rests) == len(records) and min(rests) < Z < max(rests):
        rest = interpolate_inverse_z(Z, rests)
        if rest.std_dev < _LARGEST_ERROR:
            return leading_g2(Z) + rest
    (record,) = archive.compute_all([request("fermi", Z, precision=_PRECISION)])
    return number(record.results["g2"], "hylleraas")


def binding_term(archive: Archive, Z: float, alpha: float) -> UFloat:
    """α² g2."""
    return alpha**2 * g2(archive, Z)
