"""The spin and the magnetic moment of a nucleus: the listed ones, or the user's."""

import math
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from gscreen.inputs.ions import Ion
from gscreen.inputs.numerals import given_number
from gscreen.inputs.radii import mass_number
from gscreen.literature.data_files import rows_of
from gscreen.records import Quantity
from nrqed.errors import InputError

__all__: list[str] = []

_LISTED = "the table of the package mendeleev 1.4"
_LARGEST_SPIN, _LARGEST_MOMENT = 20, 100


class Magnet(NamedTuple):
    """`moment` is in nuclear magnetons. `parity` is 0 where it is not known."""

    spin: float
    parity: int
    moment: Quantity


@cache
def _listed() -> dict[tuple[int, int], Magnet]:
    return {
        (int(Z), int(A)): Magnet(spin, int(parity), Quantity(moment, uncertainty, "literature", _LISTED))
        for Z, A, spin, parity, moment, uncertainty in rows_of("moments.csv")
    }


def has_spin(ion: Ion) -> bool:
    """An odd A always has one, and an even A if it is listed."""
    return bool(mass_number(ion) % 2) or (int(ion.Z), mass_number(ion)) in _listed()


def _given_spin(given: Any, A: int) -> float:
    try:
        spin = float(Fraction(text)) if len(text := str(given)) < 9 and "e" not in text.lower() else math.nan
    except (ValueError, ZeroDivisionError):
        spin = math.nan
    if not (0 < spin <= _LARGEST_SPIN and 2 * spin % 2 == A % 2):
        kind = "1/2, 3/2" if A % 2 else "1, 2"
        raise InputError(
            f"the spin of a nucleus with A = {A} must be {kind} and so on, not {str(given)[:20]}"
        )
    return spin


def _given_moment(given: Any) -> Quantity:
    value, uncertainty = given_number(given, "the moment", "a number of nuclear magnetons, like 4.092(2)")
    if not (uncertainty or 0) < abs(value) < _LARGEST_MOMENT:
        raise InputError(
            f"the moment must exceed its uncertainty and be below {_LARGEST_MOMENT}, not {given}"
        )
    return Quantity(value, uncertainty or 0.0, "literature", "the value that was given")


def magnet(ion: Ion, spin: Any = None, moment: Any = None) -> Magnet:
    Z, A = int(ion.Z), mass_number(ion)
    listed, nucleus = _listed().get((Z, A)), str(Ion(Z, Z, A))
    own_spin = None if spin is None else _given_spin(spin, A)
    if own_spin and moment is not None:
        return Magnet(
            own_spin, listed.parity if listed and listed.spin == own_spin else 0, _given_moment(moment)
        )
    if listed is None and Z % 2 == A % 2 == 0:
        others = sorted((each for charge, each in _listed() if charge == Z), key=lambda each: abs(each - A))
        nearest = f"; the nearest isotope with one has A = {others[0]}" if others else ""
        raise InputError(f"{nucleus} has spin zero, and so no hyperfine splitting{nearest}")
    if listed is None:
        raise InputError(f"no moment is listed for {nucleus}; give --spin and --moment")
    if own_spin not in (None, listed.spin):
        raise InputError(
            f"the listed moment of {nucleus} is for the spin {Fraction(listed.spin)}; give --moment too"
        )
    return listed if moment is None else listed._replace(moment=_given_moment(moment))
