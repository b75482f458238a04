"""What a record is: its configuration, its observable and its unit. These decide its format."""

from collections.abc import Mapping
from typing import Any, NamedTuple

__all__: list[str] = []

LESS = " − "  # between the two halves of a difference
_ONE_ELECTRON = ("hydrogenic", "closed_loop", "hydrogenic_recoil")
_CONFIGURATIONS_OF_FORMAT_1 = {"1s", "2s", "1s2 2s"}


class Kind(NamedTuple):
    """`unit` is that of the results that are values of the observable. It is "1" for a plain number."""

    configuration: str
    observable: str
    unit: str


def implied_kind(command: str, inputs: Mapping[str, Any]) -> Kind:
    """What a record of format 1 is if it does not say so, and so what every earlier release takes it for."""
    if command == "fermi":
        return Kind("1s2 2s", "nonrelativistic", "a.u.")
    if command in _ONE_ELECTRON:
        return Kind(inputs.get("state", "2s"), "g", "1")
    hydrogen_like = command == "g" and "nucleus" in inputs and "potential" not in inputs
    return Kind("1s" if hydrogen_like else "1s2 2s", "g", "1")


def format_of(kind: Kind, command: str, inputs: Mapping[str, Any]) -> int:
    """1 if an earlier release would understand the record. Any other gets 2, which those releases refuse."""
    implied = implied_kind(command, inputs)
    released = _CONFIGURATIONS_OF_FORMAT_1.issuperset(kind.configuration.split(LESS))
    same = kind[1:] == implied[1:] and (kind.configuration == implied.configuration or command == "g")
    return 1 if released and same else 2
