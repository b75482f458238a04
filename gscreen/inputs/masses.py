"""The masses of ions and nuclei, from the atomic masses of AME2020 and NIST's ionisation energies."""

from functools import cache

from periodictable import elements
from uncertainties import UFloat

from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import mass_number
from gscreen.literature.constants import ATOMIC_MASS_UNIT_EV, CODATA, ELECTRON_MASS_U
from gscreen.literature.data_files import rows_of
from gscreen.records.deviates import deviate
from nrqed.errors import InputError

__all__: list[str] = []

ELECTRON_MASS = ELECTRON_MASS_U.value + ELECTRON_MASS_U.uncertainty * deviate("electron_mass", CODATA)  # in u


def atomic_mass(ion: Ion) -> UFloat:
    """That of the neutral atom, in u, for the ion's isotope or else its element's default one."""
    if int(ion.Z) != ion.Z:
        raise InputError(f"Z = {ion.Z:g} is no element and has no nuclear mass")
    element, A = elements[int(ion.Z)], mass_number(ion)
    if A not in element.isotopes:
        known = f"{element.isotopes[0]} to {element.isotopes[-1]}"
        raise InputError(f"no mass is known for {element.name}-{A}; the mass numbers with one are {known}")
    # periodictable has no public name for the uncertainty.
    return element[A].mass + element[A]._mass_unc * deviate("atomic_mass", f"{A}{element.symbol}")


@cache
def _ionisation_steps() -> list[list[float]]:
    return rows_of("binding_energies.csv")


def ionisation_mass(Z: float, electrons: int) -> UFloat:
    """The energy that strips an atom down to so many electrons, at most five, as a mass in u."""
    steps = (
        energy + error * deviate("binding_energy", f"Z = {Z:g}, down to {left:g}")
        for charge, left, energy, error in _ionisation_steps()
        if charge == Z and left >= electrons
    )
    return sum(steps, 0 * ELECTRON_MASS) / ATOMIC_MASS_UNIT_EV


def mass_ratio(ion: Ion) -> float:
    """m/M of the ion's nucleus. Its error is far below that of the recoil."""
    nucleus = atomic_mass(ion) - ion.Z * ELECTRON_MASS + ionisation_mass(ion.Z, 0)
    return float(ELECTRON_MASS.n / nucleus.n)
