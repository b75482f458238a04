"""Default root-mean-square charge radii of nuclei, in fm."""

from typing import Any

from periodictable import elements

from allorder.orbitals.nucleus import SMALLEST_FERMI_RADIUS_FM
from gscreen.inputs.ions import Ion
from gscreen.literature.radii import DEFAULT_MASS_NUMBERS, MEASURED_RADII
from gscreen.records import Quantity
from nrqed.errors import InputError
from nrqed.nuclear_size import estimated_radius

__all__: list[str] = []

_LIGHTEST_ESTIMATED = 10  # the mass number from which the empirical formula holds
# The formula misses the measured radii by 0.07 fm rms. The actinides are deformed: the
# measured radius of ²³⁸U lies 0.1 fm above the formula.
_FIRST_ACTINIDE, _ACTINIDE_UNCERTAINTY_FM, _UNCERTAINTY_FM = 89, 0.1, 0.07


def mass_number(ion: Ion) -> int:
    """The ion's own; else the element's listed default, its commonest isotope, or the longest-lived one."""
    if int(ion.Z) != ion.Z:
        raise InputError(f"Z = {ion.Z:g} is no element and has no default radius; give the radius")
    element = elements[int(ion.Z)]
    listed = DEFAULT_MASS_NUMBERS.get(int(ion.Z))
    commonest = max(element.isotopes, key=lambda A: (element[A].abundance or 0, -abs(A - element.mass)))
    return ion.mass_number or listed or commonest


def default_radius(ion: Ion) -> Quantity:
    """The measured radius where one is listed, else the estimate 0.836 A^(1/3) + 0.570 fm."""
    A = mass_number(ion)
    if (ion.Z, A) in MEASURED_RADII:
        return MEASURED_RADII[int(ion.Z), A]
    if A < _LIGHTEST_ESTIMATED:
        raise InputError(f"no radius is listed for {ion}, and the estimate needs A > 9; give the radius")
    uncertainty = _ACTINIDE_UNCERTAINTY_FM if ion.Z >= _FIRST_ACTINIDE else _UNCERTAINTY_FM
    return Quantity(estimated_radius(A), uncertainty, "estimate", f"0.836 A^(1/3) + 0.570, A = {A}")


def default_nucleus(ion: Ion, factor: float = 1) -> dict[str, Any]:
    """The settings `nucleus` and `radius` for `factor` times the default radius.

    The model is a Fermi nucleus, or a sphere where the default radius is too small for that.
    """
    radius = default_radius(ion).value
    return {"nucleus": "fermi" if radius >= SMALLEST_FERMI_RADIUS_FM else "sphere", "radius": radius * factor}
