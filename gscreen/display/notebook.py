"""Results as HTML tables, for Jupyter."""

import html
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from gscreen.display.plain import align_points
from gscreen.display.text import summarise
from gscreen.records import Record

__all__: list[str] = []

Item = TypeVar("Item")

_CELL = "text-align:left"
_NUMBER = f"{_CELL};font-family:monospace;white-space:pre"


def escape(text: str) -> str:
    """A notebook takes what stands between two dollar signs for mathematics, unless a tag parts them."""
    return html.escape(text).replace("$", "<span>$</span>")


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Sequence[int] = ()) -> str:
    """The decimal points of the `numeric` columns line up."""
    columns = [
        [f'<td style="{_NUMBER}">{escape(cell)}</td>' for cell in align_points(column)]
        if index in numeric
        else [f'<td style="{_CELL}">{escape(cell)}</td>' for cell in column]
        for index, column in enumerate(zip(*rows, strict=True))
    ]
    head = "".join(f'<th style="{_CELL}">{escape(name)}</th>' for name in header)
    body = "\n".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    return f"<table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody>\n</table>"


def record_html(record: Record) -> str:
    heading, settings, lines, notes = summarise(record)
    above = "<br>".join([f"<b>{escape(heading)}</b>", *map(escape, settings)])
    rows = [line._replace(source=line.source or "computed") for line in lines]
    table = html_table(["Result", "Value", "Unit", "Meaning", "Source"], rows, numeric=[1])
    return f"<p>{above}</p>\n{table}\n<p><small>{'<br>'.join(map(escape, notes))}</small></p>"


class Shown(list[Item]):
    """A list that a notebook shows as `html` lays it out."""

    def __init__(self, items: Iterable[Item], html: Callable[[Sequence[Item]], str]) -> None:
        super().__init__(items)
        self._html = html

    def _repr_html_(self) -> str:
        return self._html(self)
