"""Plain text that fits a terminal: columns, wrapped lines and footnotes.

Symbols that standard output lacks are spelled out first, so that they count in the widths.
"""

import textwrap
from collections.abc import Sequence

from gscreen.display.spelling import spelled
from gscreen.records.prose import Prose

__all__: list[str] = []

WIDTH = 100
GAP = "  "
_NARROWEST_LAST_COLUMN = 24


def wrapped(text: str, first: str = "", later: str = GAP) -> list[str]:
    """The lines of a paragraph, after these indents."""
    lines = textwrap.wrap(
        spelled(text), WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )
    return lines or [first.rstrip()]


def columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """Indented lines of left-aligned columns. The last column wraps; an empty one takes no room."""
    cells = [[spelled(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = []
    for *leading, last in cells:
        start = GAP + "".join(cell.ljust(n) + GAP for cell, n in zip(leading, widths, strict=False) if n)
        if len(start + last) <= WIDTH:
            lines.append((start + last).rstrip())
        elif WIDTH - len(start) >= _NARROWEST_LAST_COLUMN:
            lines += wrapped(last, start, " " * len(start) + GAP)
        else:
            lines += [start.rstrip(), *wrapped(last, 3 * GAP, 3 * GAP)]
    return lines


def whole_part(number: str) -> str:
    """The sign and the digits before the decimal point."""
    return number.partition("(")[0].partition(".")[0]


def align_points(numbers: Sequence[str]) -> list[str]:
    """Pad numbers on the left so that their decimal points line up."""
    whole = [len(whole_part(number)) for number in numbers]
    return [" " * (max(whole) - digits) + number for number, digits in zip(numbers, whole, strict=True)]


class Footnotes:
    """Citations, numbered as they are first met."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def marked(self, text: str, citation: str | None) -> str:
        """The text with the mark of the citation, if there is one: "literature [2]"."""
        if not citation:
            return text
        return f"{text} [{self._numbers.setdefault(citation, len(self._numbers) + 1)}]"

    def notes(self) -> list[str]:
        return [
            Prose(f"[{number}] ", citation, "" if citation.endswith(".") else ".")
            for citation, number in self._numbers.items()
        ]
