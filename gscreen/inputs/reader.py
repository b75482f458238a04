"""A user's table of Z, value and uncertainty: from a file, a stream or a pandas frame."""

import math
import os
import re
from typing import IO, TYPE_CHECKING, Any, NamedTuple, TypeAlias

from uncertainties import UFloat

from gscreen.inputs.cells import Row, table_cells
from gscreen.inputs.decoding import lines_of
from gscreen.inputs.headers import ColumnHeader, Columns
from gscreen.inputs.numerals import Measured, closed_up, parse_number
from nrqed.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

__all__: list[str] = []

TableSource: TypeAlias = "str | os.PathLike[str] | IO[Any] | pd.DataFrame"

_LARGEST_FILE = 10_000_000


class Point(NamedTuple):
    line: int
    Z: float
    value: float
    uncertainty: float


class Reading(NamedTuple):
    """The rows by rising Z. Values and uncertainties are both in `unit`; `column` is the name of the values."""

    points: list[Point]
    unit: float
    column: str


def _cell(row: Row, column: ColumnHeader | None) -> str:
    return row.cells[column.place] if column and column.place < len(row.cells) else ""


def _check_decimal_marks(rows: list[Row], columns: Columns) -> None:
    cells = [(row.line, closed_up(_cell(row, column))) for row in rows for column in columns]
    commas = [(number, cell) for number, cell in cells if "," in cell]
    points = [number for number, cell in cells if "." in cell]
    if commas and points:
        raise InputError(
            f"line {commas[0][0]}: {commas[0][1]!r} has a comma, but line {points[0]} has a decimal point; "
            "use one decimal mark, and none for thousands"
        )
    grouped = all(re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}(\(\d+\))?", cell) for _, cell in commas)
    if commas and grouped:
        raise InputError(
            f"line {commas[0][0]}: the comma in {commas[0][1]!r} may mark decimals or thousands; use points"
        )


def _number(line: int, name: str, cell: str) -> Measured:
    if not cell:
        raise InputError(f"line {line}: the {name} is missing")
    try:
        return parse_number(cell)
    except ValueError as error:
        hint = f"is ambiguous: {error}" if "brackets" in str(error) else "is not a finite number"
        raise InputError(f"line {line}: the {name} {cell[:40]!r} {hint}") from None


def _own_uncertainty(line: int, cell: str, column: ColumnHeader, value: float, unit: float) -> float:
    """The cell of the uncertainty's column, in the unit of the value."""
    text = closed_up(cell).removeprefix("±")
    number, nested = _number(line, "uncertainty", text.removesuffix("%"))
    if nested is not None:
        raise InputError(f"line {line}: the row gives two different uncertainties")
    if text.endswith("%") or column.relative:
        return abs(value) * number * (0.01 if text.endswith("%") else column.unit or 1) / column.sigmas
    return number * ((column.unit or unit) / unit) / column.sigmas


def _point(row: Row, columns: Columns, unit: float) -> Point:
    line, written, separate = row.line, _cell(row, columns.value), _cell(row, columns.uncertainty)
    if re.fullmatch(r"\(\d+\)", separate):  # The last digits, typeset in a column of their own.
        written, separate = written + separate, ""
    Z, _ = _number(line, "Z", _cell(row, columns.Z))
    value, uncertainty = _number(line, "value", written)
    if columns.uncertainty and separate:
        own = _own_uncertainty(line, separate, columns.uncertainty, value, unit)
        if uncertainty is not None and not math.isclose(uncertainty, own):
            raise InputError(f"line {line}: the row gives two different uncertainties")
        uncertainty = own
    if uncertainty is None:
        hint = "" if columns.uncertainty else "; name its column uncertainty, or write values like -0.2520(6)"
        raise InputError(f"line {line}: the uncertainty is missing{hint}")
    if Z <= 0:
        raise InputError(f"line {line}: Z must be positive, not {Z:g}")
    if not 0 < uncertainty < math.inf:
        raise InputError(f"line {line}: the uncertainty must be positive, not {uncertainty:g}")
    return Point(line, Z, value, uncertainty)


def parse_table(data: bytes, unit: float | None = None) -> Reading:
    """A file's contents. `unit` is the caller's, which must not contradict one in the header."""
    if len(data) > _LARGEST_FILE:
        raise InputError("the file is larger than 10 MB")
    columns, rows = table_cells(lines_of(data))
    stated = columns.value.unit
    if stated and unit and not math.isclose(stated, unit):
        raise InputError(
            f"the header {columns.value.name!r} gives the unit {stated:g}, but --unit is {unit:g}"
        )
    unit = stated or unit or 1.0
    _check_decimal_marks(rows, columns)
    points: dict[float, Point] = {}
    for row in rows:
        point = _point(row, columns, unit)
        if point.Z in points:
            raise InputError(f"line {row.line}: Z = {point.Z:g} is repeated from line {points[point.Z].line}")
        points[point.Z] = point
    return Reading([points[Z] for Z in sorted(points)], unit, columns.value.name)


def _as_csv(frame: "pd.DataFrame") -> str:
    """With every digit, also of `uncertainties` numbers, which print few."""
    exact = frame.map(lambda x: f"{x.nominal_value!r}±{x.std_dev!r}" if isinstance(x, UFloat) else x)
    indexed = any(name is not None and name not in frame.columns for name in frame.index.names)
    return exact.to_csv(index=indexed, header=not all(isinstance(name, int) for name in frame.columns))


def _contents(source: TableSource) -> tuple[str, bytes | str]:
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


def read_table(source: TableSource, unit: float | None = None) -> Reading:
    try:
        name, data = _contents(source)
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror or error}") from None
    try:
        return parse_table(data.encode() if isinstance(data, str) else data, unit)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
