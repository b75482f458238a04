"""What the name of one column says: its words, its unit and its coverage factor. No text of it is dropped."""

import math
import re
from contextlib import suppress
from statistics import NormalDist
from typing import NamedTuple

from gscreen.inputs.numerals import parse_number

__all__: list[str] = []

LONGEST_NAME = 120

_BRACKETS = r"\((?:[^()]|\([^()]*\))*\)|\[[^][]*\]"
_NAMED_UNITS = {
    **{"%": 1e-2, "percent": 1e-2, "per cent": 1e-2, "‰": 1e-3, "per mille": 1e-3, "permille": 1e-3},
    **{"ppm": 1e-6, "parts per million": 1e-6, "ppb": 1e-9, "parts per billion": 1e-9},
}
# 10e-6 is not among these: it is 1e-5, but is often meant as 1e-6.
_POWER = (
    r"(?:(?<![\d.])(?:1(?:[.,]0*)? ?(?:[ed]|\*\^)|(?:1(?:[.,]0*)? ?[x×*·⋅] ?)?10 ?(?:\^|\*\*|(?=[-+]))|e(?=[-+]))"
    r" ?(?:\([-+]?\d\d?\)|\{[-+]?\d\d?\}|[-+]?\d\d?)|(?<![\d.])(?:0[.,]0+1|(?:1/)?1(?:[ ,]?000)+))(?!\d|\.\d)"
)
_UNIT = rf"(?:(?:in[ _])?units?[ _]of[ _]|in[ _]|times |[x×*·⋅/] ?)?({_POWER}|{'|'.join(_NAMED_UNITS)})"
_LEVEL = r"(?:c\.? ?[li]\b\.?|conf(?:idence)?\b\.?(?: level| interval| limits?)?)"
_PERCENT = r"([5-9]\d(?:[.,]\d+)?)"
_CONFIDENCE = (
    rf"(?<![\d.])(?:at )?{_PERCENT} ?(?:(?:%|percent|pct) ?{_LEVEL}?|{_LEVEL})"
    rf"|(?<![a-z])(?:c\.?[li]\.?|confidence(?: level| interval)?|p(?= ?=)) ?[=:]? ?(?:{_PERCENT}|0[.,]([5-9]\d+)) ?%?"
)
_COUNTS = {"one": "1", "two": "2", "three": "3"}
_FACTOR = rf"([1-9](?:[.,]\d+)?|{'|'.join(_COUNTS)})"
_COVERAGE = (
    rf"(?<![a-z])(?:coverage(?: factor)?(?: of| k)?|k) ?[=:]? ?{_FACTOR}(?!\d)"
    rf"|(?<![\d.])(?:at )?{_FACTOR}[ *×-]?(σ|sigmas?|sig\b|s\.?d\b\.?|std\b|standard deviations?)"
)
_FIRST_OF_TWO = r"(?:nuclear|atomic|delta|std|standard|abs|absolute|rel|relative|num|numerical)\.?"
_KIND_OF_ERROR = r"(?:stat|syst?|statistical|systematic|total|upper|lower|expanded|combined)\.?"


class ColumnHeader(NamedTuple):
    """words: all of the name but its unit and its coverage, in small letters. stem: those outside brackets.
    unit: as the name gives it. coverage: how many standard deviations an uncertainty in this column stands for.
    """

    place: int
    name: str
    words: tuple[str, ...]
    stem: str
    unit: float | None = None
    in_percent: bool = False
    coverage: float | None = None


def split_at_blanks(line: str) -> list[str]:
    """The names of a header whose cells are separated by blanks. A unit or a coverage stays with its name."""
    error = r"(?:err(?:or)?|unc(?:ertainty)?)\b"
    name = rf"(?:{_POWER} ?[x×*·]? ?(?=δ|dg|delta))?"
    name += rf"(?:{_FIRST_OF_TWO} (?=g\b|[a-y]{{2}})|δ (?=g\b)|{_KIND_OF_ERROR} (?={error}))*"
    remark = rf"{_BRACKETS}|(?:{_CONFIDENCE}|k ?= ?[\d.]+|{_UNIT})(?!\S)(?! ?[x×*·]? ?δ)"
    name += rf"(?:\"[^\"]*\"|(?:{_BRACKETS}|\S)+)(?: +(?:{remark}))*"
    line = re.sub(r"(?:±|\+/-) *(?=err|unc|σ|sigma|s[td])", " ", line.expandtabs(), flags=re.IGNORECASE)
    return [match[0].strip('" ') for match in re.finditer(name, line, re.IGNORECASE)]


def _coverage_of(level: str) -> float:
    """For a normal distribution. 68, 68.3, 95.4 and 99.7 percent are roundings of whole standard deviations."""
    decimals = len(level.partition(".")[2])
    for sigmas in (1, 2, 3):
        if level != "95" and f"{100 * math.erf(sigmas / math.sqrt(2)):.{decimals}f}" == level:
            return sigmas
    return NormalDist().inv_cdf(0.5 + float(level) / 200)


def _size_of(unit: str) -> float:
    """A correction to g is small, so Δg × 10⁶ and Δg [10⁻⁶] both mean the unit 1e-6."""
    if unit in _NAMED_UNITS:
        return _NAMED_UNITS[unit]
    power = re.search(r"[-+^*ed] ?[({]?(\d\d?)[)}]?$", unit)
    return float(f"1e-{power[1] if power else unit.count('0')}")


def _words(text: str) -> tuple[str, ...]:
    text = re.sub(r"(?<![a-z\d])[-+]|[-+](?![a-z\d])", r" \g<0> ", text)  # A sign is a word, a hyphen not.
    return tuple(re.findall(r"[^\W_]+|(?<= )[-+](?= )|[^-\w\s()[\]{}.,:;/\"'*†\\]", text))


def column_header(place: int, name: str) -> ColumnHeader:
    """A second unit or coverage that differs from the first stays among the words, where nothing can read it."""
    if len(name) > LONGEST_NAME:
        return ColumnHeader(place, name[:LONGEST_NAME], ("…",), "…")
    found: dict[str, float] = {}

    def take(kind: str, match: re.Match[str], number: float, rest: str = "") -> str:
        return f" {rest} " if math.isclose(found.setdefault(kind, number), number, rel_tol=0.03) else match[0]

    def coverage(match: re.Match[str]) -> str:
        count = match[1] or match[2]
        return take(
            "coverage", match, float(_COUNTS.get(count, count.replace(",", "."))), (match[3] and "σ") or ""
        )

    def confidence(match: re.Match[str]) -> str:
        level = (match[1] or match[2] or f"{match[3][:2]}.{match[3][2:]}").replace(",", ".").rstrip(".")
        return take("coverage", match, _coverage_of(level[:8]), "ci" if "ci" in match[0] else "")

    text = re.sub(r"\+/?-", "±", name.lower().replace("_", " "))
    text = re.sub(r"\^[a-f*†]\b|\[ ?[-1]? ?\]|\(-\)", " ", text)  # the mark of a footnote, or of no unit
    text = re.sub(_CONFIDENCE, confidence, re.sub(rf"(?<![\^-]){_COVERAGE}", coverage, text))
    text = re.sub(
        rf"(?<![a-z]){_UNIT} ?[x×*·]?|[x×*·] ?({_POWER})",
        lambda m: take("unit", m, _size_of(m[1] or m[2])),
        text,
    )
    stem = "_".join(_words(re.sub(rf"{_BRACKETS}|(?<=\S) *±.*", " ", text)))
    in_percent = found.get("unit") in (1e-2, 1e-3) and bool(re.search("%|‰|per", name.lower()))
    return ColumnHeader(place, name, _words(text), stem, found.get("unit"), in_percent, found.get("coverage"))


def unit_in(text: str) -> float | None:
    """The size of a unit that is given by name, such as ppm."""
    return _NAMED_UNITS.get(text.strip().lower())


def number_in(cell: str) -> float | None:
    with suppress(ValueError):
        return parse_number(cell).value
    return None
