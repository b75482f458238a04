"""Ions as people write them: 14, Si, silicon, 28Si, Si-28, Si11+, ²⁸Si¹¹⁺, D, 6-14, 6,8,10."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Real

from periodictable import elements

from nrqed.errors import InputError

__all__: list[str] = []

HIGHEST_Z = 100
HYDROGEN_LIKE, LITHIUM_LIKE = 1, 3
BY_CHARGE = 0  # in place of either: the charge in the ion's name decides
_SEQUENCES = {HYDROGEN_LIKE: "hydrogen-like", LITHIUM_LIKE: "Li-like"}
_ISOTOPES_OF_HYDROGEN = {"d": 2, "deuterium": 2, "t": 3, "tritium": 3}
_NUMBERS = {
    **{name.lower(): e.number for e in elements if e.number for name in (e.symbol, e.name)},
    **{"aluminium": 13, "sulphur": 16, "caesium": 55},
    **dict.fromkeys(_ISOTOPES_OF_HYDROGEN, 1),
}
_ION = re.compile(
    r"(?:(?P<mass_before>\d{1,4})-?)?(?P<name>[a-z]+)"
    r"(?:-?(?P<mass_after>\d{1,4})|(?P<charge>\d{0,3}[+-]|\+\d{1,3}))?",
    re.ASCII | re.IGNORECASE,
)


@dataclass(frozen=True)
class Ion:
    """A nuclear charge, a number of electrons, and the mass number if one was given."""

    Z: float
    electrons: int = LITHIUM_LIKE
    mass_number: int | None = None

    def __str__(self) -> str:
        if int(self.Z) != self.Z or self.Z > HIGHEST_Z:
            return f"{_SEQUENCES[self.electrons]} Z={self.Z:g}"
        charge = int(self.Z) - self.electrons
        size = abs(charge) if abs(charge) > 1 else ""
        sign = "+" if charge > 0 else "-" if charge < 0 else ""
        return f"{self.mass_number or ''}{elements[int(self.Z)].symbol}{size}{sign}"


def _checked(Z: float) -> float:
    if not 1 <= Z <= HIGHEST_Z:
        raise InputError(f"Z = {Z:g} is outside the range 1 to {HIGHEST_Z}")
    return int(Z) if int(Z) == Z else Z


def _normalised(text: str) -> str:
    """Superscripts become digits, and every dash a hyphen."""
    return re.sub("[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKC", text)).strip()


def _charge(text: str) -> int:
    return int(text.strip("+-") or 1) * (-1 if "-" in text else 1)


def _without_charge(Z: float, electrons: int, mass_number: int | None = None) -> Ion:
    return Ion(Z, electrons or (HYDROGEN_LIKE if Z == 1 else LITHIUM_LIKE), mass_number)


def parse_ion(ion: str | float | Ion, electrons: int = LITHIUM_LIKE) -> Ion:
    """One ion, from its name or its Z. A charge in the name must leave that many electrons.

    With `BY_CHARGE` it may leave one or three. Without a charge that is three, but for hydrogen.
    """
    if isinstance(ion, Ion):
        return ion
    if isinstance(ion, Real) and not isinstance(ion, bool):
        return _without_charge(_checked(float(ion)), electrons)
    text = _normalised(str(ion))
    if re.fullmatch(r"-?\d+(\.\d*)?", text):
        if not float(text).is_integer():
            raise InputError(f"Z = {text} is not a whole number; the Python functions take that as a float")
        return _without_charge(_checked(float(text)), electrons)
    match = _ION.fullmatch(text.replace(" ", ""))
    if not match or (match["mass_before"] and match["mass_after"]):
        raise InputError(f"cannot read {ion!r} as an ion; write it like 14, Si, silicon, Si-28 or 28Si11+")
    if match["name"].lower() not in _NUMBERS:
        raise InputError(f"unknown element {match['name']!r}")
    element = elements[_checked(_NUMBERS[match["name"].lower()])]
    mass = match["mass_before"] or match["mass_after"]
    if named := _ISOTOPES_OF_HYDROGEN.get(match["name"].lower()):
        if mass and int(mass) != named:
            raise InputError(f"{match['name']} has the mass number {named}, not {int(mass)}")
        mass = named
    if mass and int(mass) not in element.isotopes:
        known = f"{element.isotopes[0]} to {element.isotopes[-1]}"
        raise InputError(f"{element.name} has no isotope {int(mass)}; its known mass numbers are {known}")
    parsed = _without_charge(element.number, electrons, int(mass) if mass else None)
    if not match["charge"]:
        return parsed
    fitting = [replace(parsed, electrons=count) for count in ([electrons] if electrons else _SEQUENCES)]
    if (named_ion := replace(parsed, electrons=element.number - _charge(match["charge"]))) not in fitting:
        choices = ", and ".join(f"the {_SEQUENCES[each.electrons]} ion is {each}" for each in fitting)
        raise InputError(f"the charge of {ion} does not fit: {choices}")
    return named_ion


def _expand(item: str, electrons: int) -> list[Ion]:
    ends = re.fullmatch(r"(\d+)-(\d+)|([A-Za-z]+)-([A-Za-z]+)", item)
    if not ends:
        return [parse_ion(item, electrons)]
    first, last = (int(parse_ion(end, electrons).Z) for end in ends.groups() if end)
    if first > last:
        raise InputError(f"the range {item} runs backwards")
    return [_without_charge(Z, electrons) for Z in range(first, last + 1)]


def parse_ions(words: Iterable[str], electrons: int = LITHIUM_LIKE) -> list[Ion]:
    """The ions of a command line, with lists and ranges expanded, in the order given and each once."""
    items = [item.strip() for word in words for item in _normalised(word).split(",") if item.strip()]
    if not items:
        raise InputError("no ion was given")
    return list(dict.fromkeys(ion for item in items for ion in _expand(item, electrons)))
