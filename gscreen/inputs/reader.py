"""A user's table of Z, value and uncertainty: from a file, a stream or a pandas frame."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, Any, NamedTuple, TypeAlias

from uncertainties import UFloat

from gscreen.inputs.cells import Header, Row, table_cells
from gscreen.inputs.columns import OPTIONS, Choice, Columns, listed, unread_words
from gscreen.inputs.decoding import COMMENT, lines_of
from gscreen.inputs.error_rule import ErrorRule
from gscreen.inputs.headers import LONGEST_NAME, ColumnHeader, column_header, number_in
from gscreen.inputs.ions import parse_ion
from gscreen.inputs.numerals import COMMA_OR_THOUSANDS, closed_up
from nrqed.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

__all__: list[str] = []

TableSource: TypeAlias = "str | os.PathLike[str] | IO[Any] | pd.DataFrame"

_LARGEST_FILE = 10_000_000
_NO_CHOICE = Choice()
_ABOUT_OTHER_COLUMNS = "units?|k|coverage(?:_factor)?|cl|confidence(?:_level)?"


class Point(NamedTuple):
    line: int
    Z: float
    value: float
    uncertainty: float


class Account(NamedTuple):
    """What was read: the column of the values, those of their uncertainty, and the same and more in sentences."""

    column: str
    uncertainty: list[dict[str, Any]]
    sentences: list[str]


class Reading(NamedTuple):
    """The rows by rising Z. Values and their standard uncertainties are both in `unit`."""

    points: list[Point]
    unit: float
    account: Account


def _check_decimal_marks(rows: list[Row], columns: list[ColumnHeader]) -> None:
    cells = [(row.line, cell) for row in rows for column in columns if (cell := row.cell(column))]
    commas = [(number, cell) for number, cell in cells if "," in cell and "," in closed_up(cell)]
    if commas and (point := next((number for number, cell in cells if "." in closed_up(cell)), None)):
        raise InputError(
            f"line {commas[0][0]}: {commas[0][1][:40]!r} has a comma, but line {point} has a decimal point; "
            "use one decimal mark, and none for thousands"
        )
    if commas and all(COMMA_OR_THOUSANDS.fullmatch(closed_up(cell)) for _, cell in commas):
        raise InputError(
            f"line {commas[0][0]}: the comma in {commas[0][1]!r} may mark decimals or thousands; use points"
        )


def _with_constant_columns(columns: Columns, rows: list[Row]) -> Columns:
    """A column such as unit or k says in each row what others say in the header."""
    value = columns.value
    for column in columns.every:
        if column.place in columns.places or not re.fullmatch(_ABOUT_OTHER_COLUMNS, column.stem):
            continue
        cells = {row.cell(column) for row in rows}
        if not any(cells) or (
            column.stem == "k" and not all(1 <= (number_in(cell) or 0) < 4 for cell in cells)
        ):
            continue
        if len(cells) > 1:
            raise InputError(
                f"the column {column.name!r} changes from row to row; bring the rows to one scale"
            )
        prefix = "" if column.stem.startswith("unit") else f"{column.stem} = "
        value = column_header(value.place, f"{value.name} [{prefix}{cells.pop()}]")
    return columns._replace(
        value=value, every=[value if c.place == value.place else c for c in columns.every]
    )


def _unread(header: Header, errors: list[tuple[ColumnHeader, list[str]]], choice: Choice) -> Iterator[str]:
    """Text that is not understood stops the reading. In a column that the user chose, it gets a sentence."""
    named = [(role, getattr(header.columns, role)) for role in ("Z", "value")]
    found = [(role, column, unread_words(column, role)) for role, column in named]
    for role, column, words in [*found, *(("uncertainty", *error) for error in errors)]:
        if not (text := " ".join(words)[:40]) or column.name == str(column.place + 1):
            continue
        if not getattr(choice, role):
            raise InputError(
                f"line {header.line}: cannot apply the unit or remark {text!r} in {listed([column])}; "
                f"remove it, or choose a column as it is with {OPTIONS[role]}"
            )
        yield f"The column {column.name} was taken as you chose it; {text!r} in its name changed no number."


def _passed_over(lines: list[str], header: Header, rows: list[Row], used: set[str]) -> Iterator[str]:
    if others := [column for column in header.columns.every if column.name and column.name not in used]:
        yield f"Not used: the column{'s' * (len(others) > 1)} {listed(others)}."
    first = rows[0].line
    remarks = [(n, line) for n, line in enumerate(lines, 1) if n < first or COMMENT.match(line)]
    for number, line in remarks[:50]:
        is_remark = not any(name in line for name in used if len(name) > 5) or COMMENT.match(line)
        pieces = (
            line[start : start + LONGEST_NAME] for start in range(0, len(line[:500]), LONGEST_NAME // 2)
        )
        if (
            number != header.line
            and is_remark
            and any((column_header(0, x).coverage or 1) != 1 for x in pieces)
        ):
            yield f"Line {number} seems to give a coverage factor. It was not applied; --coverage does that."


def _charge(row: Row, column: ColumnHeader) -> float:
    if re.search(r"[A-Za-z]", cell := row.cell(column)) and number_in(cell) is None:
        try:
            return float(parse_ion(cell).Z)
        except InputError as error:
            raise InputError(
                f"line {row.line}: the Z {cell[:40]!r} is no number and no Li-like ion ({error})"
            ) from None
    Z = row.number(column, "Z").value
    if Z <= 0:
        raise InputError(f"line {row.line}: Z must be positive, not {Z:g}")
    return Z


def parse_table(data: bytes, unit: float | None = None, choice: Choice = _NO_CHOICE) -> Reading:
    """A file's contents. `unit` is the caller's, which must not contradict one in the header."""
    header, rows = table_cells(lines := lines_of(data), choice)
    if not rows:
        raise InputError("found no rows of numbers under the header")
    columns = _with_constant_columns(header.columns, rows)
    header, stated = header._replace(columns=columns), columns.value.unit
    if stated and unit and not math.isclose(stated, unit):
        raise InputError(
            f"the header {columns.value.name!r} gives the unit {stated:g}, but --unit is {unit:g}"
        )
    unit = stated or unit or 1.0
    _check_decimal_marks(rows, [columns.every[place] for place in columns.places])
    values = [(_charge(row, columns.Z), *row.number(columns.value, "value")) for row in rows]
    rule = ErrorRule(columns, rows, choice, unit, inline=any(carried is not None for *_, carried in values))
    sentences = [rule.in_words(), *_unread(header, [(e.header, e.unread) for e in rule.errors], choice)]
    points: dict[float, Point] = {}
    for row, (Z, value, carried) in zip(rows, values, strict=True):
        if not 0 < (uncertainty := rule(row, value, carried)) < math.inf:
            raise InputError(f"line {row.line}: the uncertainty must be positive, not {uncertainty:g}")
        if Z in points:
            raise InputError(f"line {row.line}: Z = {Z:g} is repeated from line {points[Z].line}")
        points[Z] = Point(row.line, Z, value, uncertainty)
    if any(re.search(r"\)\(|±.*±|\d ?\^?[{(]?\+\d", closed_up(row.cell(columns.value))) for row in rows[:50]):
        sentences.append(
            "Within a cell, parts are added in quadrature, and the larger of two sides is taken."
        )
    used = {columns.Z.name, columns.value.name, *(entry["column"] for entry in rule.taken)}
    sentences += _passed_over(lines, header, rows, used)
    return Reading(
        [points[Z] for Z in sorted(points)], unit, Account(columns.value.name, rule.taken, sentences)
    )


def _as_csv(frame: "pd.DataFrame") -> str:
    """With every digit, also of `uncertainties` numbers, which print few."""
    last = frame.columns[-1] if frame.size else None
    if (
        isinstance(last, str)
        and "uncertainty" not in frame
        and all(isinstance(x, UFloat) for x in frame[last])
    ):
        numbers = list(frame[last])
        frame = frame.assign(
            **{last: [x.nominal_value for x in numbers], "uncertainty": [x.std_dev for x in numbers]}
        )
    exact = frame.map(lambda x: f"{x.nominal_value!r}±{x.std_dev!r}" if isinstance(x, UFloat) else x)
    indexed = any(name is not None and name not in frame.columns for name in frame.index.names)
    return exact.to_csv(index=indexed, header=not all(isinstance(name, int) for name in frame.columns))


def _name_and_text(source: TableSource) -> tuple[str, bytes | str]:
    """What to call the table in an error, and its text."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as stream:
            return os.fspath(source), stream.read(_LARGEST_FILE + 1)
    import pandas as pd

    if isinstance(source, pd.DataFrame):
        return "the frame, as CSV", _as_csv(source)
    if not hasattr(source, "read"):
        raise InputError(
            f"the table must be a path, an open file or a pandas frame, not {type(source).__name__}"
        )
    return "the input", source.read(_LARGEST_FILE + 1)


@contextmanager
def opened(source: TableSource) -> Iterator[bytes]:
    """The contents of a table. A refusal in the block gets the table's name."""
    try:
        name, data = _name_and_text(source)
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror or error}") from None
    try:
        if len(data) > _LARGEST_FILE:
            raise InputError("the file is larger than 10 MB")
        yield data.encode() if isinstance(data, str) else data
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
