"""A user's table of Z, value and uncertainty, in whatever way an editor or a spreadsheet saved it."""

import codecs
import csv
import math
import os
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from gscreen.records.notation import parse_concise
from nrqed.errors import InputError

__all__: list[str] = []

_LARGEST_FILE = 10_000_000
_DELIMITERS = "\t;,| "  # The space stands for any run of blanks.
# A spreadsheet's error, such as #DIV/0!, starts a damaged row and not a comment.
_COMMENT = re.compile(r"^\s*(?!#(?:N/A|NV\b|[A-ZÄÖÜ/0]+[!?]))(?:[#%!]|//|```)+")
_COLUMNS = {
    "z": "Z",
    **dict.fromkeys(["value", "δg", "dg", "delta_g"], "value"),
    **dict.fromkeys(["uncertainty", "error", "sigma", "σ"], "uncertainty"),
}
_MARKS = {  # UTF-32's little-endian mark starts like UTF-16's, so it comes first.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Point(NamedTuple):
    line: int
    Z: float
    value: float
    uncertainty: float


class _Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]


def _decode(data: bytes) -> str:
    """Numbers read the same in all Windows code pages, so a wrong guess can only garble a comment."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive; save the table as CSV")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) / 4:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"the file is not text, or is damaged {encoding.upper()}") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("the file is not text")
    text = re.sub("[\ufeff\u200b\u200e\u200f\x1a]", "", unicodedata.normalize("NFKC", text))
    return re.sub("[\u2010-\u2015\u2212]", "-", text)


def _rows(lines: list[str], delimiter: str, first: int) -> Iterator[tuple[int, list[str]]]:
    """The line number and the cells of each row. A quoted cell may span lines."""
    if delimiter == " ":
        lines = [" ".join(re.sub(r"\s+\(", "(", line).split()) + "\n" for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = first
    try:
        for cells in reader:
            yield number, [cell.strip().strip("'") for cell in cells]
            if number + 1 < first + reader.line_num and _swallows_rows(cells, delimiter):
                raise InputError(f"line {number}: a quotation mark is not closed")
            number = first + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    return any(re.search(rf"\n\d+{re.escape(delimiter)}\s*[-+]?\d", cell) for cell in cells)


def _names(cells: list[str]) -> list[str]:
    return [_COLUMNS.get(re.sub(r"\s*[(\[].*", "", cell).lower(), cell) for cell in cells]


def _find_header(lines: list[str]) -> _Header:
    """The first line with the columns Z and value. One inside a comment counts if there is no other."""
    candidates = [(n, line) for n, line in enumerate(lines, 1) if "z" in line.lower() and len(line) < 10_000]
    headers = (
        _Header(number, delimiter, names)
        for number, line in sorted(candidates, key=lambda item: bool(_COMMENT.match(item[1])))
        for delimiter in _DELIMITERS
        for _, cells in _rows([_COMMENT.sub("", line)], delimiter, number)
        if {"Z", "value"} <= set(names := _names(cells))
    )
    header = next((header for header in headers if _is_followed_by_data(header, lines)), None)
    if header is None:
        raise InputError(
            "found no line that names the columns Z, value and uncertainty above rows of numbers"
        )
    for name in set(_COLUMNS.values()):
        if header.names.count(name) > 1:
            raise InputError(f"line {header.line}: two columns hold the {name}")
    return header


def _is_followed_by_data(header: _Header, lines: list[str]) -> bool:
    """False for a title that only mentions Z and value, with the real header under it."""
    rest = (line for line in lines[header.line :] if re.search(r"\w", line) and not _COMMENT.match(line))
    following = next(rest, "")
    return bool(following) and "Z" not in _names(re.split(r"[\s;,|\"]+", following))


def _cells(lines: list[str], header: _Header) -> Iterator[tuple[int, dict[str, str]]]:
    body = [
        "" if _COMMENT.match(line) else re.sub(r"\s#\s[^\"]*$", "", line) for line in lines[header.line :]
    ]
    width = max(index for index, name in enumerate(header.names, 1) if name)
    for number, cells in _rows([line + "\n" for line in body], header.delimiter, header.line + 1):
        if not re.search(r"[^-=:\s]", "".join(cells)) or _names(cells) == header.names:
            continue
        if any(cells[width:]):
            hint = "; with decimal commas, separate by semicolons" if header.delimiter == "," else ""
            raise InputError(f"line {number}: a cell lies outside the named columns{hint}")
        named = dict(zip(header.names, cells, strict=False))
        yield number, {name: named.get(name, "") for name in ("Z", "value", "uncertainty")}


def _check_decimal_marks(rows: list[tuple[int, dict[str, str]]]) -> None:
    cells = [(number, cell) for number, row in rows for cell in row.values()]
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


def _number(line: int, name: str, cell: str) -> tuple[float, float | None]:
    if not cell:
        raise InputError(f"line {line}: the {name} is missing")
    # Journals print blanks between groups of digits, as in -0.097 9 (7).
    compact = re.sub(r"(?<=\d{3}) (?=\d)| (?=\()|(?<=^[-+]) ", "", cell)
    try:
        value, uncertainty = parse_concise(compact.replace(",", "."))
    except ValueError:
        value, uncertainty = math.nan, None
    if not math.isfinite(value):
        raise InputError(f"line {line}: the {name} {cell[:40]!r} is not a finite number")
    return value, uncertainty


def _point(line: int, row: dict[str, str]) -> Point:
    Z, _ = _number(line, "Z", row["Z"])
    value, uncertainty = _number(line, "value", row["value"])
    if row["uncertainty"] or uncertainty is None:
        separate, nested = _number(line, "uncertainty", row["uncertainty"])
        if nested is not None or not math.isclose(uncertainty or separate, separate):
            raise InputError(f"line {line}: the row gives two different uncertainties")
        uncertainty = separate
    if Z <= 0:
        raise InputError(f"line {line}: Z must be positive, not {Z:g}")
    if not 0 < uncertainty < math.inf:
        raise InputError(f"line {line}: the uncertainty must be positive, not {uncertainty:g}")
    return Point(line, Z, value, uncertainty)


def parse_table(data: bytes) -> list[Point]:
    """The rows of a file's contents, by rising Z."""
    if len(data) > _LARGEST_FILE:
        raise InputError("the file is larger than 10 MB")
    lines = re.split(r"\r*\n|\r", _decode(data))
    rows = list(_cells(lines, _find_header(lines)))
    _check_decimal_marks(rows)
    points: dict[float, Point] = {}
    for line, row in rows:
        point = _point(line, row)
        if point.Z in points:
            raise InputError(f"line {line}: Z = {point.Z:g} is repeated from line {points[point.Z].line}")
        points[point.Z] = point
    return [points[Z] for Z in sorted(points)]


def read_table(path: str | os.PathLike[str]) -> list[Point]:
    try:
        with open(path, "rb") as stream:
            return parse_table(stream.read(_LARGEST_FILE + 1))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
