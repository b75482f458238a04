"""Measurements that a user gives: ION for the listed one, or ION=VALUE."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from gscreen.inputs.ions import Electrons, Ion, parse_ion
from gscreen.inputs.numerals import given_number
from gscreen.records import Quantity
from nrqed.errors import InputError

__all__: list[str] = []

Given: TypeAlias = str | Iterable[str] | Mapping[Any, Any] | None
YOUR_VALUE = "the value that was given"


def _parted(text: Any) -> tuple[Any, str | None]:
    """The = of Z=14 belongs to the ion."""
    match = re.fullmatch(r"(.*?)(?<!\b[Zz])(?<!\b[Zz] )=(.*)", text[:300]) if isinstance(text, str) else None
    return (match[1], match[2]) if match else (text, None)


def _measured(ion: Ion, given: Any) -> Quantity:
    value, uncertainty = given_number(
        given, f"the measurement of {ion}", "a number with its uncertainty, like 1.25(3)"
    )
    if not uncertainty or not abs(value) + uncertainty < math.sqrt(1e300):
        raise InputError(
            f"the measurement of {ion} needs a finite uncertainty above zero, as in {ion}=1.25(3)"
        )
    return Quantity(value, uncertainty, "literature", YOUR_VALUE)


def given_measurements(given: Given, electrons: Electrons) -> list[tuple[Ion, Quantity | None]]:
    """Each ion with its value, or with None for the listed one."""
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        several = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
        pairs = [_parted(text) for text in several if text is not None]
    ions = [parse_ion(name, electrons) for name, _ in pairs]
    return [
        (ion, None if value is None else _measured(ion, value))
        for ion, (_, value) in zip(ions, pairs, strict=True)
    ]
