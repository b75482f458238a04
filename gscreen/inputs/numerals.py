"""The one reader of numbers, for options and tables, as physicists write them.

For example -0.097 9 (7), −9.79(7)×10⁻⁸, (-9.79 ± 0.07)e-8, -9.79*^-8, -0,0979 +/- 0.7% and 3.1224(12)(20).
"""

import math
import re
import unicodedata
from decimal import Decimal
from numbers import Real
from typing import NamedTuple

from uncertainties import UFloat

from gscreen.records.notation import parse_concise
from nrqed.errors import InputError

__all__: list[str] = []

_LONGEST = 200  # characters of a number
_PLUS_MINUS = r"(?:±|\+ ?/ ?-|\+-|\\pm)"
_TIMES_TEN = r" *[x×*·⋅] *10 ?(?:\^|\*\*|(?=[-+])) ?(?:[({] ?([-+]?\d+) ?[)}]|([-+]?\d+))"
# The digits after the point come in threes; a last group may have a fourth.
_GROUPED = re.compile(r"[.,]\d{3}(?: \d{3}(?![.,]?\d))*(?: \d{1,4}(?![.,]?\d))?")
_SIZE = r"[\d.,]+(?:[eEdD][-+]?\d+)?"
_PLAIN = re.compile(r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d{1,2})?", re.ASCII)
# The name of a part of the uncertainty, as in 1.23(4)_stat(5)_syst or 1.23 ± 0.04 (stat.).
_PART = r"(?:stat|syst?|theor?|th|exp|num|fit|model|nuc|nucl)\.?"
_NAMED_PART = re.compile(rf"(?<=[\d)}}]) ?(?:\({_PART}\)|_\{{{_PART}\}}|_?{_PART})(?![a-z])")
_UPPER_LOWER = re.compile(
    rf"(?<=[\d.]) ?(?:\^?\{{?\+({_SIZE})\}}? ?[/_]? ?\{{?-({_SIZE})\}}?"
    rf"|_?\{{?-({_SIZE})\}}? ?[/^]? ?\{{?\+({_SIZE})\}}?)"
)
COMMA_OR_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}(\(\d+\))?")


class Measured(NamedTuple):
    value: float
    uncertainty: float | None


class Unstated(float):
    """A default that can be told apart from the same number, given by the user."""


class Ambiguous(ValueError):
    """The text could be either of two numbers."""


def plain_characters(text: str) -> str:
    """Unicode's normal form would lose distinctions: 10⁻⁶ is a power, ᵃ a mark, and a thin space groups digits."""
    if not text.isascii():
        text = re.sub("[⁺⁻]?[⁰¹²³⁴-⁹]+|[ᵃᵇᶜᵈᵉᶠ]", r"^\g<0>", text)
        text = re.sub(r"(?<=\d{3})[\u2006\u2009\u200a\u202f](?=\d+(?![.,]?\d))", "", text)
        text = re.sub("[\ufeff\u200b\u200e\u200f]", "", unicodedata.normalize("NFKC", text))
        text = re.sub("[\u2010-\u2015\u2212]", "-", text).replace("∆", "Δ")
    return re.sub(" {3,}", "  ", text.replace("\x1a", ""))


def closed_up(text: str) -> str:
    """A cell, or a row of them, with each exponent as e-8, each ± as that sign, and no blank beside either."""
    if _PLAIN.fullmatch(text):
        return text
    text = re.sub(r"(?<=[\d.])`[\d.]*", "", text)  # Mathematica's mark of precision
    text = re.sub(r"Around\[([^],]+), *([^],]+)\]", r"\1±\2", text).replace("*^", "e")
    text = re.sub(rf" *{_PLUS_MINUS} *", "±", _NAMED_PART.sub("", text))
    text = re.sub(rf"(?<=[\d.)]){_TIMES_TEN}", lambda power: f"e{power[1] or power[2]}", text)
    text = re.sub(r"(?<![\d.,])10(?:\^|\*\*)(?:[({]([-+]?\d+)[)}]|([-+]?\d+))", r"1e\1\2", text)
    text = re.sub(r"(?<=[\d.)]) ([eEdD][-+]\d)", r"\1", text)
    text = re.sub(r"(?<=[\d)]) +(?=%|\([-+]?\d[-+/\d.,]*\)(?![eE]))", "", text)
    text = re.sub(r"(?<=\d) +(?=\(\d+[.,]?\d*\))", "", text)
    # A last group of digits that an uncertainty follows cannot be a cell of its own.
    return re.sub(r"[.,]\d{3}(?: \d{3})* \d{1,4}(?=\(\d|±)", lambda digits: digits[0].replace(" ", ""), text)


def ungrouped(text: str) -> str:
    """Without the blanks between groups of decimals. In a row, those look like the blanks between its cells."""
    return _GROUPED.sub(lambda digits: digits[0].replace(" ", ""), text)


def _plain(text: str, power: int = 0) -> float:
    value, uncertainty = parse_concise(text)
    if uncertainty is not None:
        raise ValueError("two uncertainties")
    return float(Decimal(repr(value)).scaleb(power))


def _symmetric(text: str) -> str:
    """With the larger of an upper and a lower error in place of both: 1.2(+3/-4), 1.2^{+0.3}_{-0.4}, 1.2 +0.3 -0.4."""

    def larger(pair: re.Match[str]) -> str:
        return max(filter(None, pair.groups()), key=_plain)

    def after_the_value(pair: re.Match[str]) -> str:
        if "." in text[: pair.start()] and all(size.isdigit() for size in filter(None, pair.groups())):
            raise Ambiguous("the errors may be last digits; write them in full, or like 1.23(+4/-5)")
        return f"±{larger(pair)}"

    text = re.sub(r"\(\+([\d.]+)(?:[/ ]|\)\()?-([\d.]+)\)", lambda pair: f"({larger(pair)})", text)
    return _UPPER_LOWER.sub(after_the_value, text)


def _with_brackets(text: str) -> Measured:
    text = re.sub(r"([eEdD][-+]?\d+)((?:\([\d.]+\))+)$", r"\2\1", text)
    parts = re.fullmatch(r"([^(]+)((?:\([^()]+\)){2,})([^()]*)", text)
    if not parts:
        return Measured(*parse_concise(text))
    each = [parse_concise(parts[1] + error + parts[3]) for error in re.findall(r"\(.*?\)", parts[2])]
    return Measured(each[0][0], math.hypot(*(error or 0.0 for _, error in each)))


def _with_plus_minus(text: str) -> Measured:
    shared = re.fullmatch(r"\((.*)\)(?:[eEdD]([-+]?\d{1,3}))?", text)
    numbers, power = (shared[1], int(shared[2] or 0)) if shared else (text, 0)
    first, *others = numbers.split("±")
    value = _plain(first, power)
    errors = [
        abs(value) * _plain(one[:-1], -2) if one.endswith("%") else _plain(one, power) for one in others
    ]
    if min(errors) < 0:
        raise ValueError("a negative uncertainty")
    return Measured(value, math.hypot(*errors))


def parse_number(cell: str) -> Measured:
    """The value of a text, and its uncertainty if it has one. Anything else raises ValueError.

    Several parts of an uncertainty are added in quadrature. Of an upper and a lower error, the larger is taken.
    """
    if len(cell) > _LONGEST:
        raise ValueError("too long")
    if _PLAIN.fullmatch(cell):
        return Measured(float(cell), None)
    cell = plain_characters(cell).strip()
    if re.fullmatch(rf"[^(eEx×*·⋅]*(?:{_PLUS_MINUS}|\d ?\^?\{{?\+)[^)]*{_TIMES_TEN}", cell):
        raise Ambiguous("the power of ten may belong to both numbers; put them in brackets")
    text = re.sub(r"(?<=\d)(?:\\[,;]|[_'](?=\d))", "", cell)
    text = re.sub(r"\.\d{5}(?: \d{5})* \d{1,5}(?![.,\d])", lambda fives: fives[0].replace(" ", ""), text)
    text = re.sub(r"(?<=\d) (?=\d{3}\b)|(?<=^[-+]) |(?<=\() | (?=\))", "", ungrouped(closed_up(text)))
    text = _symmetric(text.replace(",", "."))
    measured = _with_plus_minus(text) if "±" in text else _with_brackets(text)
    if not math.isfinite(measured.value):
        raise ValueError("too large")
    return measured


def given_number(given: object, name: str, wanted: str, unit: str = "") -> Measured:
    """The number of an option or an argument: a Python number, one of `uncertainties`, or a text.

    name, wanted: for the message if it is none. unit: a pattern for the one unit that may follow the text.
    """
    try:
        if isinstance(given, UFloat):
            return Measured(given.nominal_value, given.std_dev)
        if isinstance(given, Real) and not isinstance(given, bool):
            return Measured(float(given), None)
        text = str(given).strip()
        text = re.sub(rf"(?i) ?(?:{unit})(?= ?(?:{_PLUS_MINUS}|$))", "", text) if unit else text
        if COMMA_OR_THOUSANDS.fullmatch(text):
            raise Ambiguous("the comma may mark decimals or thousands; use a point")
        return parse_number(text)
    except Ambiguous as error:
        raise InputError(f"{name} {str(given)[:40]!r} is ambiguous: {error}") from None
    except OverflowError:
        raise InputError(f"{name} is too large") from None
    except ValueError:
        raise InputError(f"{name} must be {wanted}, not {str(given)[:40]!r}") from None
