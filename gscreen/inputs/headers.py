"""What the header of a user's table says: which columns hold Z, the value and its uncertainty, and in what units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from nrqed.errors import InputError

__all__: list[str] = []

# The names of each column, as patterns. An earlier one wins over a later; {value} is the name of the value's column.
_ERROR = (
    r"(?:uncertainty|uncertainties|uncert|unc|errors?|err|std|stdev|sd|sigma|σ"
    r"|(?:std|standard)_?(?:dev|deviation|err|error|uncertainty))"
)
_NAMES = {
    "Z": ("z", "z_?nuc|nuclear_charge(?:_z)?|atomic_number(?:_z)?"),
    "value": (
        "value|δg|dg|delta_g",
        "deltag|δ_g|values|val|screening|correction|result|y",
        "se_point",  # Of Table III, this is the column of order 1/Z.
        "(?:δg_?|dg_|delta_g_)?total",
        f"(?:δg_?|dg_|delta_g_)(?!{_ERROR}$)[a-z.]+",
    ),
    "uncertainty": (
        "uncertainty|error|sigma|σ",
        "{value}_uncertainty",
        f"{{value}}_?{_ERROR}|(?:{_ERROR}|d|δ|u)_?{{value}}",
        f"(?:(?:abs|absolute|rel|relative|num|numerical|[1-5])_?)?{_ERROR}(?:_(?:abs|rel|percent))?|±|u",
    ),
}
_WORDS = {"%": 1e-2, "percent": 1e-2, "ppm": 1e-6, "ppb": 1e-9}
_POWER = r"(?:(?<![\d.])1(?:\.0*)?[ed]|10 ?(?:\^|\*\*|(?=-)))[({]?[-+]?(\d{1,2})[)}]?"
_UNIT = rf"(?:{_POWER}|%|percent|ppm|ppb)"
_UNIT_PHRASE = rf"(?:(?:in )?units of |in |[x×*·/] ?)?{_UNIT}"
_BRACKETS = r"\([^)]*\)+|\[[^]]*\]"
_TWO_WORDS = r"(?:nuclear|atomic|delta|std|standard|abs|absolute|rel|relative|num|numerical)\.?"
_OTHER_UNITS = r"\b[mkμ]?(?:ev|hz)\b|\b(?:hartree|digits?|ppt|cl)\b|\d ?%"


class ColumnHeader(NamedTuple):
    """unit: as the header gives it. relative: whether an uncertainty is a fraction of the value."""

    place: int
    name: str
    unit: float | None = None
    relative: bool = False
    sigmas: int = 1


class Columns(NamedTuple):
    Z: ColumnHeader
    value: ColumnHeader
    uncertainty: ColumnHeader | None

    @property
    def places(self) -> list[int]:
        return [column.place for column in self if column]


def split_at_blanks(line: str) -> list[str]:
    """The names of a header whose cells are separated by blanks. A unit stays with its name."""
    name = rf"(?:{_POWER} ?[x×*·]? ?(?=δ|dg|delta))?(?:{_TWO_WORDS} (?=g\b|[a-y]{{2}})|δ (?=g\b))*"
    name += rf"(?:\"[^\"]*\"|(?:{_BRACKETS}|\S)+)(?: +(?:{_BRACKETS}|{_UNIT_PHRASE}(?!\S)(?! ?[x×*·]? ?δ)))*"
    line = re.sub(rf"(?:±|\+/-) *(?={_ERROR})", " ", line.expandtabs(), flags=re.IGNORECASE)
    return [match[0].strip('"') for match in re.finditer(name, line, re.IGNORECASE)]


def bare(name: str) -> str:
    """A name without its unit, in small letters and joined by underscores."""
    text = re.sub(rf"{_BRACKETS}|(?<=.) ?(?:±|\+/-).*", " ", name.lower().replace("+/-", "±"))
    text = re.sub(rf"(?<![a-z]){_UNIT_PHRASE} ?[x×*·]?|[x×*·] ?{_POWER}", " ", text)
    return re.sub(r"[\s_]+", "_", text.replace(". ", " ").strip(" \t_.,:/"))


def _column(place: int, name: str) -> ColumnHeader:
    """A correction to g is small, so Δg × 10⁶ and Δg [10⁻⁶] both mean the unit 1e-6."""
    text = name.lower()
    if re.search(_OTHER_UNITS, text):
        raise InputError(
            f"cannot apply the unit of the column {name!r}; give plain numbers, ppm or a power of ten"
        )
    found = re.search(_UNIT, text)
    unit = found and (float(f"1e-{found[1]}") if found[1] else _WORDS[found[0]])
    sigmas = re.search(r"(?<![\d^-])([1-5])[ _-]?(?:σ|sigma)", text)
    relative = bool(re.search(r"%|percent|(?<![a-z])rel(?:ative|err|(?![a-z]))", text))
    return ColumnHeader(place, name, unit, relative, int(sigmas[1]) if sigmas else 1)


def _matches(names: Sequence[str], role: str, value: str = "") -> list[int]:
    stems = [bare(name) for name in names]
    for pattern in _NAMES[role]:
        known = re.compile(pattern.replace("{value}", re.escape(value)))
        if places := [place for place, stem in enumerate(stems) if known.fullmatch(stem)]:
            return places
    return []


def names_z(names: Sequence[str]) -> bool:
    return bool(_matches(names, "Z"))


def names_value(names: Sequence[str]) -> bool:
    return bool(_matches(names, "value"))


def columns_of(names: Sequence[str]) -> Columns:
    """For a header that names Z and a value."""

    def one(role: str, value: str = "") -> list[ColumnHeader]:
        places = _matches(names, role, value)
        if len(places) > 1:
            raise InputError(f"two columns hold the {role}: {names[places[0]]!r} and {names[places[1]]!r}")
        return [_column(place, names[place]) for place in places]

    (Z,), (value,) = one("Z"), one("value")
    return Columns(Z, value, next(iter(one("uncertainty", bare(value.name))), None))
