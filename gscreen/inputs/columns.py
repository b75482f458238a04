"""Which columns of a user's table hold Z, the value and its uncertainty."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from gscreen.inputs.headers import ColumnHeader, column_header
from nrqed.errors import InputError

__all__: list[str] = []


def _vocabulary(words: str) -> frozenset[str]:
    return frozenset(words.split())


_ERRORS = _vocabulary(
    "uncertainty uncertainties uncert unc errors error err std stdev sd sigma σ dev deviation ± u ci"
)
_OF_ANOTHER = _vocabulary(
    "d δ delta s e"
)  # These name an error only together with a quantity, as in d_value.
RELATIVE = _vocabulary("rel relative fractional")
EXPANDED = _vocabulary("expanded ci")
TOTAL = _vocabulary("total tot combined comb c")
STATISTICAL = _vocabulary("stat statistical random a")
_SYSTEMATIC = _vocabulary("sys syst systematic")
PARTS = STATISTICAL | _SYSTEMATIC | _vocabulary("b num numerical theory theor theo th model fit nuc nuclear")
UPPER = _vocabulary("upper up high hi plus pos max +")
LOWER = _vocabulary("lower down low lo minus neg min -")
_ABOUT_AN_ERROR = (_ERRORS | RELATIVE | EXPANDED | TOTAL | PARTS | UPPER | LOWER) | _vocabulary(
    "abs absolute standard of in on the type bar bars est estimated bound limit dimensionless"
)
_GLUED = re.compile(
    "|".join(sorted((word for word in _ABOUT_AN_ERROR if len(word) > 2), key=len, reverse=True))
)

# The names of a column, as patterns of its stem. An earlier one wins over a later.
_NAMES = {
    "Z": (
        "z",
        "z_?nuc|nuclear_charge(?:_z)?|atomic_number(?:_z)?",
        "ions?",
        "element|symbol|species|atom|system",
    ),
    "value": (
        "value|δg|dg|delta_g",
        "deltag|δ_g|values|val|screening|correction|result|y",
        "se_point",  # Of Table III, this is the column of order 1/Z.
        "(?:δg_?|dg_|delta_g_)?total",
        "(?:value_|δg_?|dg_|delta_g_)[a-zμ_]+",
    ),
}
# What else such a column may say, without a change to the meaning of its numbers.
_HARMLESS = {
    "Z": _vocabulary(
        "z znuc nuc nuclear charge atomic number e ion ions element symbol species atom system li like"
    ),
    "value": _ERRORS
    | _vocabulary(
        "value values val δg dg δ delta deltag g y result correction screening scr screened total se sescr self energy "
        "vp qed point pnt nucleus all order orders li like this work our calc calculated computed theory numerical "
        "dimensionless stat syst sys of the factor"
    ),
}
OPTIONS = {"Z": "--z-column", "value": "--value-column", "uncertainty": "--uncertainty-column"}


class Choice(NamedTuple):
    """What the user has chosen: columns by their names or their numbers from 1, and the coverage factor."""

    Z: str | None = None
    value: str | None = None
    uncertainty: tuple[str, ...] = ()
    coverage: float | None = None


class ErrorColumn(NamedTuple):
    """owner: the place of the column that it names, if it names one. words: the other words of its name."""

    header: ColumnHeader
    words: frozenset[str]
    owner: int | None

    @property
    def unread(self) -> list[str]:
        return sorted(self.words - _ABOUT_AN_ERROR - (_OF_ANOTHER if self.owner is not None else frozenset()))

    @property
    def may_be_a_bound(self) -> bool:
        """As are the columns lower and upper, or value_min and value_max."""
        words = self.words - {"ci", "σ" if self.header.coverage else ""}
        return bool(words & (UPPER | LOWER)) and not words & (_ERRORS | PARTS | _OF_ANOTHER)


class Columns(NamedTuple):
    """errors: the columns that the user chose, or else all that look like an uncertainty of anything."""

    every: list[ColumnHeader]
    Z: ColumnHeader
    value: ColumnHeader
    errors: list[ErrorColumn]

    @property
    def places(self) -> list[int]:
        return [self.Z.place, self.value.place, *(error.header.place for error in self.errors)]


def _pieces(words: Sequence[str]) -> frozenset[str]:
    """With words such as staterr taken apart."""
    pieces = ((word, _GLUED.findall(word)) for word in words if word)
    return frozenset(
        piece for word, parts in pieces for piece in (parts if "".join(parts) == word else [word])
    )


def _as_error(column: ColumnHeader, others: Sequence[ColumnHeader]) -> ErrorColumn | None:
    marks = _ERRORS | _SYSTEMATIC | STATISTICAL - {"a", "random"} | UPPER | LOWER
    text, words = "_".join(column.words), _pieces(column.words)
    for owner in sorted(others, key=lambda other: -len(other.stem)):
        if owner is not column and owner.stem and owner.stem in text and not _pieces(owner.words) <= marks:
            rest = _pieces(text.replace(owner.stem, "_", 1).split("_"))
            if rest <= _ABOUT_AN_ERROR | _OF_ANOTHER and rest & (marks | _OF_ANOTHER) and text not in _ERRORS:
                return ErrorColumn(column, rest, owner.place)
    error = ErrorColumn(column, words, None)
    is_named = words & (marks - UPPER - LOWER - {"u"}) or (words & marks and not error.unread)
    return error if is_named or column.coverage else None


@lru_cache(maxsize=16)
def _headers(names: tuple[str, ...]) -> list[ColumnHeader]:
    return [column_header(place, name) for place, name in enumerate(names)]


def _chosen(every: Sequence[ColumnHeader], name: str) -> list[ColumnHeader]:
    stem = column_header(0, name).stem
    return (
        [column for column in every if column.name == name]
        or [column for column in every if name == str(column.place + 1)]
        or [column for column in every if stem and column.stem == stem]
    )


def matches(names: Sequence[str], role: str, choice: Choice) -> list[ColumnHeader]:
    """The columns that may hold "Z" or the "value"."""
    every = _headers(tuple(names))
    if chosen := getattr(choice, role):
        return _chosen(every, chosen)
    for pattern in _NAMES[role]:
        found = [column for column in every if re.fullmatch(pattern, column.stem)]
        if found := [column for column in found if not _pieces(column.stem.split("_")) & _ERRORS]:
            return found
    return []


def unread_words(column: ColumnHeader, role: str) -> list[str]:
    """Of the column of "Z" or of the "value". A percentage beside value ± error might apply to either."""
    text = re.sub(r"^δg(?=[a-z])|(?<![^_])1_z(?![^_])", "", "_".join(column.words))
    unread = [word for word in text.split("_") if word and word not in _HARMLESS[role]]
    doubtful = column.unit and (role == "Z" or (column.in_percent and set(column.words) & _ERRORS))
    return unread or ([f"{column.unit:g}"] if doubtful else [])


def columns_of(names: Sequence[str], choice: Choice) -> Columns:
    every = _headers(tuple(names))

    def one(found: list[ColumnHeader], role: str, chosen: str | None) -> ColumnHeader:
        if not found:
            raise InputError(f"there is no column {chosen or role!r} among {listed(every)}")
        if len(found) > 1:
            raise InputError(f"two columns hold the {role}: {listed(found[:2])}; choose with {OPTIONS[role]}")
        return found[0]

    Z, value = (one(matches(names, role, choice), role, getattr(choice, role)) for role in ("Z", "value"))
    picked = [one(_chosen(every, name), "uncertainty", name) for name in choice.uncertainty]
    if len({Z, value, *picked}) < 2 + len(picked):
        raise InputError("one column was chosen twice")
    errors = [
        _as_error(column, every) or (ErrorColumn(column, _pieces(column.words), None) if picked else None)
        for column in picked or every
        if column not in (Z, value)
    ]
    return Columns(every, Z, value, [error for error in errors if error])


def listed(columns: Sequence[ColumnHeader], most: int = 6) -> str:
    names = [repr(column.name[:30]) for column in columns[:most]]
    return ", ".join(names) + (f" and {len(columns) - most} more" if len(columns) > most else "")
