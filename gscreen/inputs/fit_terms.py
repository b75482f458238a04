"""The terms and the held coefficients of a fit, as a user writes them."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from gscreen.inputs.numerals import given_number
from nrqed.errors import InputError

__all__: list[str] = []

Held: TypeAlias = Mapping[str, float | str] | str | Iterable[str] | None

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "_{}")
_FACTOR = r"(x|\(?Z(?:α|alpha)\)?|L)(?:(?:\^|\*\*)?[{(]?([0-9]{1,2})[})]?)?[*·]?"


def term_powers(text: str) -> tuple[int, int]:
    """(k, m) of "x^4 L^3", with x = Zα and L = ln x⁻². The coefficient's name, here g73, will do too."""
    plain = "".join(str(text).split()).translate(_SUPERSCRIPTS)
    if named := re.fullmatch(r"g([3-9]|[1-9][0-9])([0-9])", plain.translate(_SUBSCRIPTS)):
        return int(named[1]) - 3, int(named[2])
    if plain == "1":
        return 0, 0
    if len(plain) > 40 or not re.fullmatch(f"(?:{_FACTOR})+", plain):
        raise InputError(
            f"cannot read the term {str(text)[:40]!r}; write whole powers of x = Zα and L = ln x⁻², like 'x^4 L^3'"
        )
    factors = [(base == "L", int(power or 1)) for base, power in re.findall(_FACTOR, plain)]
    return sum(power for is_log, power in factors if not is_log), sum(
        power for is_log, power in factors if is_log
    )


def held_coefficients(given: Held, named: Mapping[str, Mapping[str, float]]) -> dict[str, float]:
    """From {"g51": -0.37} or "g51=-0.37". A value may also be the name of a set of coefficients in `named`."""
    texts = (
        [] if given is None or isinstance(given, Mapping) else [given] if isinstance(given, str) else given
    )
    pairs = given.items() if isinstance(given, Mapping) else [str(text).partition("=")[::2] for text in texts]
    held: dict[str, float] = {}
    for written, value in pairs:
        name = str(written).strip().lower().translate(_SUBSCRIPTS)[:20]
        if name in held:
            raise InputError(f"{name} is held twice")
        if (word := str(value).strip().lower()) in named:
            if name not in named[word]:
                raise InputError(f"the set {word} has no {name}, but only {', '.join(named[word])}")
            value = named[word][name]
        held[name] = given_number(value, f"the value of {name}", "a number, as in g51=-0.3757").value
        if not math.fabs(held[name]) < 1e30:
            raise InputError(f"the value of {name} must be a finite number below 1e30, not {held[name]:g}")
    return held
