"""The two ways in which a calculation refuses to give a number."""

from collections.abc import Iterable
from typing import TypeVar

__all__ = ["InputError", "NumericalError"]

Choice = TypeVar("Choice")


class InputError(ValueError):
    """The request is impossible or out of range. The message is one line that names the cause.

    `gscreen.screening("Xx")` raises it.
    """


class NumericalError(ArithmeticError):
    """The arithmetic broke down: a non-finite number, a lost pivot, an iteration that did not settle.

    A command then exits with status 1; see docs/reference/commands.md.
    """


def one_of(name: str, given: object, choices: Iterable[Choice]) -> Choice:
    """The choice that equals `given`. Anything else is refused: "the `name` must be one of …"."""
    listed = list(choices)
    for choice in listed:
        same = choice == given
        if not getattr(same, "ndim", 0) and same:  # An array compares element by element.
            return choice
    raise InputError(f"the {name} must be one of {', '.join(map(str, listed))}, not {given!r}")
