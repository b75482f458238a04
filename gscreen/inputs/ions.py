"""Ions as people write them: 14, Si, silicon, 28Si, Si-28, Si11+, ²⁸Si¹¹⁺, Si XII, Li-like Si, D, 6-14, 6,8,10."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from numbers import Real
from typing import TypeAlias

from periodictable import elements

from nrqed.errors import InputError

__all__: list[str] = []

HIGHEST_Z = 100
HYDROGEN_LIKE, HELIUM_LIKE, LITHIUM_LIKE, BORON_LIKE = 1, 2, 3, 5
Electrons: TypeAlias = int | tuple[int, ...]  # a number, or several among which the ion's charge decides
BY_CHARGE = (LITHIUM_LIKE, HYDROGEN_LIKE)
_SEQUENCES = {
    HYDROGEN_LIKE: "hydrogen-like",
    HELIUM_LIKE: "He-like",
    LITHIUM_LIKE: "Li-like",
    BORON_LIKE: "B-like",
}
_ISOTOPES_OF_HYDROGEN = {"d": 2, "deuterium": 2, "t": 3, "tritium": 3}
_NUMBERS = {
    **{name.lower(): e.number for e in elements if e.number for name in (e.symbol, e.name)},
    **{"aluminium": 13, "sulphur": 16, "caesium": 55},
    **dict.fromkeys(_ISOTOPES_OF_HYDROGEN, 1),
}
_ROMAN = {
    tens + ones: 10 * ten + one
    for ten, tens in enumerate(("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC", "C"))
    for one, ones in enumerate(("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"))
    if ten or one
}
_CHARGE = r"\d{0,3} ?[+-]|\+ ?\d{1,3}|\+{2,3}"
# The number of a spectrum is one more than the charge: Si XII, or si_12 in the database CHIANTI, is Si11+.
_ION = re.compile(
    r"(?:(?P<mass_before>\d{1,4})(?: ?_ ?(?P<protons>\d{1,3}))?[ -]*)?(?P<name>[a-z]+)"
    r"(?:[ -]*(?P<mass_after>\d{1,4})(?=$|[ (_]))??"
    rf"(?: ?\(?(?P<charge>{_CHARGE})\)?|[ _](?P<roman>[ivxlc]+)|_(?P<spectrum>\d{{1,3}}))?",
    re.ASCII | re.IGNORECASE,
)
_LIKE = re.compile(r"([a-z]{1,12}?)[ -]?like(?![a-z])[ _-]*", re.IGNORECASE)
_LONGEST_NAME = 60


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


Ions: TypeAlias = str | float | Ion | Iterable[str | float | Ion]


def _checked(Z: float) -> float:
    if not 1 <= Z <= HIGHEST_Z:
        raise InputError(f"Z = {Z:g} is outside the range 1 to {HIGHEST_Z}")
    return int(Z) if int(Z) == Z else Z


def _normalised(text: str) -> str:
    """Superscripts become digits and every dash a hyphen. LaTeX's markup goes, and so does "Z =" before a number."""
    text = re.sub("[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKC", text))
    text = re.sub(r"\\(?:math|text)[a-z]*|\\(?:rm|ion|sc)\b|\\[,; ]|[${}^~]", " ", text)
    return re.sub(r"^[Zz] ?= ?(?=\d)", "", " ".join(text.split()))


def _charge(match: re.Match[str]) -> int | None:
    if text := match["charge"]:
        return int(text.strip("+- ") or len(text.strip())) * (-1 if "-" in text else 1)
    if match["roman"] and match["roman"].upper() not in _ROMAN:
        raise InputError(f"{match['roman']!r} is not the Roman number of a spectrum")
    spectrum = match["spectrum"] or _ROMAN.get((match["roman"] or "").upper())
    return None if spectrum is None else int(spectrum) - 1


def _sequence(text: str) -> tuple[int | None, str]:
    """The number of electrons that a prefix such as "Li-like" gives, and the rest of the text."""
    like = _LIKE.match(text)
    if not like or like[1].lower() not in _NUMBERS:
        return None, text
    return _NUMBERS[like[1].lower()], _normalised(text[like.end() :])


def _parts(text: str) -> re.Match[str] | None:
    """A spectrum may follow its element without a blank, as in CIV, where the whole is no element."""
    match = _ION.fullmatch(text) if len(text) <= _LONGEST_NAME else None
    if match and match["name"].lower() not in _NUMBERS:
        spaced = re.sub(r"^(\d*[A-Z][a-z]?)([IVXLC]+)$", r"\1 \2", text)
        if (other := _ION.fullmatch(spaced)) and other["name"].lower() in _NUMBERS:
            return other
    return match


def _allowed(electrons: Electrons) -> tuple[int, ...]:
    return (electrons,) if isinstance(electrons, int) else electrons


def _without_charge(Z: float, electrons: Electrons, mass_number: int | None = None) -> Ion:
    allowed = _allowed(electrons)
    return Ion(Z, HYDROGEN_LIKE if Z == 1 and HYDROGEN_LIKE in allowed else allowed[0], mass_number)


def _named(text: str, electrons: Electrons) -> tuple[Ion, int | None]:
    """The ion as if it had no charge in its name, and that charge."""
    if re.fullmatch(r"-?\d+(\.\d*)?", text):
        if not float(text).is_integer():
            raise InputError(
                f"Z = {text[:_LONGEST_NAME]} is not a whole number; the Python functions take that as a float"
            )
        return _without_charge(_checked(float(text)), electrons), None
    match = _parts(text)
    if not match or (match["mass_before"] and match["mass_after"]):
        raise InputError(
            f"cannot read {text[:_LONGEST_NAME]!r} as an ion; write it like 14, Si, silicon, Si-28, 28Si11+ or Si XII"
        )
    if match["name"].lower() not in _NUMBERS:
        raise InputError(f"unknown element {match['name']!r}")
    element = elements[_checked(_NUMBERS[match["name"].lower()])]
    if match["protons"] and int(match["protons"]) != element.number:
        raise InputError(f"{element.name} has Z = {element.number}, not {int(match['protons'])}")
    mass = match["mass_before"] or match["mass_after"]
    if named := _ISOTOPES_OF_HYDROGEN.get(match["name"].lower()):
        if mass and int(mass) != named:
            raise InputError(f"{match['name']} has the mass number {named}, not {int(mass)}")
        mass = named
    if mass and int(mass) not in element.isotopes:
        known = f"{element.isotopes[0]} to {element.isotopes[-1]}"
        raise InputError(f"{element.name} has no isotope {int(mass)}; its known mass numbers are {known}")
    return _without_charge(element.number, electrons, int(mass) if mass else None), _charge(match)


def parse_ion(ion: str | float | Ion, electrons: Electrons = LITHIUM_LIKE) -> Ion:
    """One ion, from its name or its Z. A charge, a spectrum or a sequence in the name must leave that many electrons.

    Of several numbers, a name without a charge means the first. Hydrogen then has one electron, if it may.
    """
    if isinstance(ion, Ion):
        return ion
    if isinstance(ion, Real) and not isinstance(ion, bool):
        return _without_charge(_checked(float(ion) if abs(ion) < 1e300 else math.inf), electrons)
    like, text = _sequence(_normalised(str(ion)))
    parsed, charge = _named(text, electrons)
    count = like if charge is None else int(parsed.Z) - charge
    if count is None:
        return parsed
    if like not in (None, count):
        raise InputError(f"{ion} contradicts itself: that charge leaves {count} electrons, not {like}")
    fitting = [replace(parsed, electrons=each) for each in sorted(_allowed(electrons))]
    if (named_ion := replace(parsed, electrons=count)) not in fitting:
        choices = ", and ".join(f"the {_SEQUENCES[each.electrons]} ion is {each}" for each in fitting)
        raise InputError(f"the charge of {ion} does not fit: {choices}")
    return named_ion


def _expand(item: str, electrons: Electrons, prefix: str) -> list[Ion]:
    ends = re.fullmatch(r"(\d+)-(\d+)|([A-Za-z]+)-([A-Za-z]+)", item)
    if not ends:
        return [parse_ion(prefix + item, electrons)]
    first, last = (int(parse_ion(end, electrons).Z) for end in ends.groups() if end)
    if first > last:
        raise InputError(f"the range {item} runs backwards")
    return [parse_ion(f"{prefix}{Z}", electrons) for Z in range(first, last + 1)]


def _goes_on(before: str, word: str) -> bool:
    """Whether a word is the rest of the one before. It never is if it names an ion by itself, as I and V do."""
    first = word.partition(",")[0].strip()
    is_spectrum = first.upper() in _ROMAN and _NUMBERS.get(first.lower(), math.inf) > HIGHEST_Z
    is_spectrum &= first in (first.upper(), first.lower())  # Xx is a mistyped element.
    is_rest = bool(re.fullmatch(rf"\(?(?:{_CHARGE})\)?|=.*|like", first))
    return not before.endswith(",") and (before.endswith("=") or is_spectrum or is_rest)


def _joined(words: Iterable[str]) -> list[str]:
    """The shell parts Si 11+, Si XII and Z = 14 into words."""
    joined: list[str] = []
    for word in words:
        if joined and _goes_on(joined[-1], _normalised(word)):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def _items(words: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each ion or range, with its prefix. "H-like" holds to the end of its word, or alone for the words after it."""
    standing = ""
    for word in _joined(words):
        prefix = standing
        for text in map(_normalised, word.replace("\\,", " ").split(",")):
            like, item = _sequence(text)
            if like and (match := _LIKE.match(text)):
                prefix = f"{match[1]}-like "
                standing = standing if item else prefix
            if item:
                yield item, prefix


def parse_ions(words: Iterable[str], electrons: Electrons = LITHIUM_LIKE) -> list[Ion]:
    """The ions of a command line, with lists and ranges expanded, in the order given and each once."""
    items = list(_items(words))
    if not items:
        raise InputError("no ion was given")
    return list(dict.fromkeys(ion for item, prefix in items for ion in _expand(item, electrons, prefix)))


def ions_of(ions: Ions | None, electrons: Electrons = LITHIUM_LIKE) -> list[Ion]:
    """One ion or several, each once, where text may hold lists and ranges. None gives none."""
    if ions is None:
        return []
    items = list(ions) if isinstance(ions, Iterable) and not isinstance(ions, str) else [ions]
    if not items:
        raise InputError("no ion was given")
    groups = (  # Words may belong together, as "Si" and "11+" do.
        parse_ions(map(str, run), electrons) if are_words else [parse_ion(item, electrons) for item in run]
        for are_words, run in groupby(items, lambda item: isinstance(item, str))
    )
    return list(dict.fromkeys(ion for group in groups for ion in group))


def doubts(words: Iterable[str]) -> Iterator[str]:
    """A sentence for each two words that are read as two ions but could be one, such as Li I and 28 Si."""
    for first, second in pairwise(map(_normalised, _joined(words))):
        try:
            charges = [int(_named(word, BY_CHARGE)[0].Z) for word in (first, second)]
            whole, charge = _named(f"{first} {second}", BY_CHARGE)
        except InputError:
            continue
        if charge is None or charge < whole.Z:
            one, other = (f"{elements[Z].name} (Z = {Z})" for Z in charges)
            yield f'{first} {second} is read as two ions, {one} and {other}; for one, put "{first} {second}" in quotes'
