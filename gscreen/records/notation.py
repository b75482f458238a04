"""Numbers in the form 1.234(5)."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from uncertainties import ufloat

__all__: list[str] = []

_NUMBER = re.compile(
    r"(?P<digits>[+-]?(?:\d+\.?\d*|\.\d+))(?:\((?P<error>\d+(?:\.\d+)?)\))?(?:[ed](?P<power>[+-]?\d{1,3}))?",
    re.IGNORECASE | re.ASCII,
)


def concise(value: float, uncertainty: float, *, exponent: bool = True) -> str:
    """1.234(5), with two digits of uncertainty up to 35 and one above. An exact number gets 15 digits."""
    if uncertainty == 0:
        return f"{value:z.15g}" if exponent else f"{Decimal(f'{value:z.15g}'):f}"
    tiny = exponent and max(abs(value), uncertainty) < 1e-7
    text = f"{ufloat(value, uncertainty):{'eS' if tiny else 'fS'}}"
    return re.sub(r"^-(?=[0.]+\()", "", text)  # What rounds to zero has no sign.


def to_decimals(value: float, uncertainty: float, decimals: int) -> str:
    """1.234(5) with so many decimals. The uncertainty is rounded up, or left out if below half of the last place."""
    units = round(uncertainty * 10**decimals, 9)  # The last bit must not round 2 up to 3.
    return f"{value:z.{decimals}f}" + (f"({math.ceil(units)})" if units >= 0.5 else "")


def as_printed(value: float, uncertainty: float) -> str:
    """A published number with the digits that it had: one of uncertainty, unless either needs a second."""
    first = Decimal(f"{uncertainty:.2g}").adjusted()
    last = min(int(Decimal(f"{number:.13g}").as_tuple().exponent) for number in (value, uncertainty))
    return f"{ufloat(value, uncertainty):.{2 if last < first else 1}ufS}"


def parse_concise(text: str) -> tuple[float, float | None]:
    """The value and the uncertainty, if it has one, of 1.234, 1.234(5), 12.3(1.2), 1.234(5)e-6 or 1.0D-06.

    `uncertainties.ufloat_fromstr` would make up an uncertainty where there is none, and accept nan.
    """
    match = _NUMBER.fullmatch(text.strip().replace("−", "-"))
    if not match:
        raise ValueError(f"{text!r} is not a number")
    digits, error, power = Decimal(match["digits"]), match["error"], int(match["power"] or 0)
    if error is None:
        return float(digits.scaleb(power)), None
    last_place = 0 if "." in error else int(digits.as_tuple().exponent)
    return float(digits.scaleb(power)), float(Decimal(error).scaleb(last_place + power))


def spans(charges: Iterable[Any]) -> str:
    """Values of Z as 3–14, 20."""
    runs: list[list[Any]] = []
    for Z in sorted(set(charges)):
        if runs and runs[-1][-1] + 1 == Z:
            runs[-1].append(Z)
        else:
            runs.append([Z])
    return ", ".join(f"{run[0]:g}" + (f"–{run[-1]:g}" if len(run) > 1 else "") for run in runs)
