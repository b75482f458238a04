"""Nuclear masses, from the atomic masses of AME2020 that `periodictable` holds."""

from periodictable import elements

from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import mass_number
from nrqed.errors import InputError
from nrqed.expansion.nucleus import nuclear_mass

__all__: list[str] = []


def mass_ratio(ion: Ion) -> float:
    """m/M for the ion's isotope, or else its element's default one. Its error is far below that of the recoil."""
    if int(ion.Z) != ion.Z:
        raise InputError(f"Z = {ion.Z:g} is no element and has no nuclear mass")
    element, A = elements[int(ion.Z)], mass_number(ion)
    if A not in element.isotopes:
        known = f"{element.isotopes[0]} to {element.isotopes[-1]}"
        raise InputError(f"no mass is known for {element.name}-{A}; the mass numbers with one are {known}")
    return 1 / nuclear_mass(ion.Z, element[A].mass)
