"""A table as cells of text, and its forms as plain text and Markdown."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from gscreen.display.plain import GAP, WIDTH, align_points, columns, wrapped
from gscreen.display.spelling import spelled

__all__: list[str] = []


class Column(NamedTuple):
    header: str
    symbol: str = ""  # the header in LaTeX's math mode
    numeric: bool = False


class Group(NamedTuple):
    """Rows that stay together, under a heading if they have one."""

    rows: list[list[str]]
    heading: str = ""


@dataclass
class TableGrid:
    """stubs: how many columns name the rows. They are repeated when a wide table is cut into panels.
    symbols: the LaTeX of each key that the notes may use.
    """

    name: str
    title: str
    columns: list[Column]
    stubs: int
    groups: list[Group]
    notes: list[str]
    symbols: dict[str, str] = field(default_factory=dict)

    @property
    def heading(self) -> str:
        return f"{self.name}. {self.title}" if self.name else self.title

    @property
    def rows(self) -> list[list[str]]:
        return [row for group in self.groups for row in group.rows]

    def panels(self, widths: Sequence[float], room: float) -> list[list[int]]:
        """The columns of each panel, for the fewest panels of nearly equal count that fit the room."""
        stubs, others = list(range(self.stubs)), range(self.stubs, len(self.columns))
        panels = [stubs]
        for count in range(1, len(others) + 1):
            cuts = [-(-len(others) * k // count) for k in range(count + 1)]
            panels = [[*stubs, *others[start:stop]] for start, stop in pairwise(cuts)]
            if all(sum(widths[index] for index in panel) <= room for panel in panels):
                break
        return panels


def as_text(grid: TableGrid) -> str:
    cells = [
        [spelled(column.header), *(align_points(entries) if column.numeric else map(spelled, entries))]
        for column, entries in zip(grid.columns, zip(*grid.rows, strict=True), strict=True)
    ]
    lines = wrapped(grid.heading)
    for panel in grid.panels([max(map(len, column)) + len(GAP) for column in cells], WIDTH):
        remaining = iter(columns(list(zip(*(cells[index] for index in panel), strict=True))))
        lines += ["", next(remaining)]
        for group in grid.groups:
            lines += wrapped(group.heading, GAP) if group.heading else []
            lines += [next(remaining) for _ in group.rows]
    return "\n".join([*lines, "", *(line for note in grid.notes for line in wrapped(note))])


def _in_markdown(text: str) -> str:
    """With a backslash before whatever would be markup, or mathematics in a notebook. An inner _ is neither."""
    markup = r"[\\`*<>|&$~]|(?<![^\W_])_|_(?![^\W_])|(?<=\])[(\[]"
    return re.sub(markup, r"\\\g<0>", " ".join(text.split())).replace(r"\$", r"<span>\$</span>")


def as_markdown(grid: TableGrid) -> str:
    rows = [
        [column.header for column in grid.columns],
        ["--:" if column.numeric else "---" for column in grid.columns],
    ]
    for group in grid.groups:
        rows += (
            [[f"*{_in_markdown(group.heading)}*", *[""] * (len(grid.columns) - 1)]] if group.heading else []
        )
        rows += [list(map(_in_markdown, row)) for row in group.rows]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join(
        [
            f"**{_in_markdown(grid.heading)}**",
            "",
            *lines,
            "",
            *(f"- {_in_markdown(note)}" for note in grid.notes),
        ]
    )
