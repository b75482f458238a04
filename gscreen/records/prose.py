"""Sentences that hold numbers. Each format sets a number in its own way, and so must get it as a number."""

from typing import Any, NamedTuple

__all__: list[str] = []


class Number(NamedTuple):
    """A number in a sentence, and the format of its digits, such as ".1e". One with its uncertainty comes as 1.2(3)."""

    value: float | str
    form: str = ""

    @property
    def digits(self) -> tuple[str, int | None]:
        """What stands before the power of ten, and that power if there is one."""
        mantissa, _, power = format(self.value, self.form).partition("e")
        return mantissa, int(power) if power else None

    def __str__(self) -> str:
        """A bare power of ten is a unit, and is written 1e-6."""
        mantissa, power = self.digits
        return f"1e{power}" if mantissa == "1" and power is not None else format(self.value, self.form)


class Verbatim(str):
    """A text of the user's, such as the name of a folder, in which nothing is a symbol."""


class Prose(str):
    """A plain text to whoever does not ask for its `parts`, which are words, numbers and verbatim texts."""

    parts: tuple[str | Number, ...]

    def __new__(cls, *parts: str | Number) -> "Prose":
        prose = super().__new__(cls, "".join(map(str, parts)))
        prose.parts = tuple(piece for part in parts for piece in parts_of(part))
        return prose

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.parts


def parts_of(text: str | Number) -> tuple[str | Number, ...]:
    return text.parts if isinstance(text, Prose) else (text,)


MILLIONTH = Number(1e-6, "g")  # the unit of the tables
