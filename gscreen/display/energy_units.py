"""A record of an energy, in the unit in which it is to be printed."""

from dataclasses import replace

from gscreen.records import Quantity, Record
from nrqed.constants import MEGAHERTZ_PER_EV
from nrqed.errors import InputError

__all__: list[str] = []

_PLANCK, _LIGHT, _CHARGE = 6.62607015e-34, 299792458.0, 1.602176634e-19  # exact in the SI
_PER_EV = {
    "eV": 1.0,
    "cm-1": _CHARGE / (100 * _PLANCK * _LIGHT),
    "MHz": MEGAHERTZ_PER_EV,
    "hartree": 1 / 27.211386245988,  # CODATA 2018
}
UNITS = (*_PER_EV, "nm")


def _scaled(result: Quantity, factor: float) -> Quantity:
    budget = result.budget and {source: factor * error for source, error in result.budget.items()}
    return replace(
        result,
        value=factor * result.value,
        uncertainty=factor * result.uncertainty,
        budget=budget,
        components=None,
    )


def _with_wavelength(record: Record) -> Record:
    """Wavelengths do not add up, so the rows stay in eV."""
    total = record.results["total"]
    if abs(total.value) < 10 * total.uncertainty:
        raise InputError(
            f"the energy of {record.ion} is too near zero to have a wavelength; choose another unit"
        )
    wavelength = 1e7 / (_PER_EV["cm-1"] * abs(total.value))
    own = Quantity(
        wavelength, wavelength * total.uncertainty / abs(total.value), total.source, total.citation
    )
    return replace(record, results=record.results | {"wavelength": own})


def in_unit(record: Record, unit: str) -> Record:
    if unit in ("eV", "nm"):
        return record if unit == "eV" else _with_wavelength(record)
    results = {
        key: result if key == "weight" else _scaled(result, _PER_EV[unit])
        for key, result in record.results.items()
    }
    notes = [*record.diagnostics["notes"], "The figures in these notes are in eV."]
    return replace(record, results=results, unit=unit, diagnostics=record.diagnostics | {"notes": notes})
