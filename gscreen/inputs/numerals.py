"""Numbers as physicists write them: -0.097 9 (7), −9.79(7)×10⁻⁸, (-9.79 ± 0.07)e-8, -9.79*^-8, -0,0979 +/- 0.7%."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from gscreen.records.notation import parse_concise

__all__: list[str] = []

_PLUS_MINUS = r"(?:±|\+ ?/ ?-|\+-|\\pm)"
_TIMES_TEN = r" *[x×*·⋅] *10 ?(?:\^|\*\*|(?=[-+]))(?:[({] ?([-+]?\d+) ?[)}]|([-+]?\d+))"
# The digits after the point come in threes; a last group may have a fourth.
_GROUPED = re.compile(r"[.,]\d{3}(?: \d{3}(?![.,]?\d))*(?: \d{1,4}(?![.,]?\d))?")


class Measured(NamedTuple):
    value: float
    uncertainty: float | None


def closed_up(text: str) -> str:
    """A cell, or a row of them, with each exponent as e-8, each ± as that sign, and no blank beside either."""
    text = re.sub(r"(?<=[\d.])`[\d.]*", "", text)  # Mathematica's mark of precision
    text = re.sub(r"Around\[([^],]+), *([^],]+)\]", r"\1±\2", text).replace("*^", "e")
    text = re.sub(rf" *{_PLUS_MINUS} *", "±", text)
    text = re.sub(rf"(?<=[\d.)]){_TIMES_TEN}", lambda power: f"e{power[1] or power[2]}", text)
    text = re.sub(r"(?<![\d.,])10(?:\^|\*\*)\{?([-+]?\d+)\}?", r"1e\1", text)
    text = re.sub(r"(?<=[\d.)]) ([eEdD][-+]\d)", r"\1", text)
    text = re.sub(r"(?<=\d) +(?=%|\(\d+[.,]?\d*\))", "", text)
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


def parse_number(cell: str) -> Measured:
    """The value of a cell, and its uncertainty if it has one. Anything else raises ValueError."""
    if re.fullmatch(rf"[^(eEx×*·⋅]*{_PLUS_MINUS}[^)]*{_TIMES_TEN}", cell):
        raise ValueError("the power of ten may belong to both numbers; put them in brackets")
    text = re.sub(r"(?<=\d) (?=\d{3}\b)|(?<=^[-+]) |(?<=\() | (?=\))", "", ungrouped(closed_up(cell)))
    text = text.replace(",", ".")
    if "±" not in text:
        measured = Measured(*parse_concise(re.sub(r"([eEdD][-+]?\d+)(\(\d+\))$", r"\2\1", text)))
    else:
        shared = re.fullmatch(r"\((.*)\)(?:[eEdD]([-+]?\d{1,3}))?", text)
        pair, power = (shared[1], int(shared[2] or 0)) if shared else (text, 0)
        first, _, second = pair.partition("±")
        value = _plain(first, power)
        relative = second.endswith("%")
        measured = Measured(
            value, abs(value) * _plain(second[:-1], -2) if relative else _plain(second, power)
        )
    if not math.isfinite(measured.value):
        raise ValueError("too large")
    return measured
