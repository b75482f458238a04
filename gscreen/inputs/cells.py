"""From the lines of a user's table to its cells: the header, the separator, and which cell is in which column."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from gscreen.inputs import headers
from gscreen.inputs.headers import ColumnHeader, Columns
from gscreen.inputs.numerals import closed_up, ungrouped
from nrqed.errors import InputError

__all__: list[str] = []

_DELIMITERS = "&\t;,| "  # The space stands for any run of blanks.
_LONGEST_HEADER = 10_000
# A spreadsheet's error, such as #DIV/0!, starts a damaged row and not a comment.
_COMMENT = re.compile(r"^\s*(?!#(?:N/A|NV\b|[A-ZÄÖÜ/0]+[!?]))(?:[#%!]|//|```)+")
_FRAME_SIZE = re.compile(r"\[\d+ rows x \d+ columns\]")
_WHOLE = re.compile(r"[1-9]\d*(?:[.,]0*)?")
_NUMERIC = re.compile(r"[-+(±]*[.,]?\d")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Header(NamedTuple):
    """`line` is the last one above the rows. A table without a header gets these names by position."""

    line: int
    delimiter: str
    names: list[str]
    columns: Columns


def _rows(lines: list[str], delimiter: str, first: int) -> Iterator[Row]:
    """A quoted cell may span lines."""
    if delimiter == " ":
        lines = [" ".join(closed_up(line).split()) + "\n" for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = first
    try:
        for cells in reader:
            yield Row(number, [cell.strip().strip("'") for cell in cells])
            swallowed = (re.search(rf"\n\d+{re.escape(delimiter)}\s*[-+]?\d", cell) for cell in cells)
            if number + 1 < first + reader.line_num and any(swallowed):
                raise InputError(f"line {number}: a quotation mark is not closed")
            number = first + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None


def _split(line: str, delimiter: str) -> list[str]:
    return next(_rows([line], delimiter, 0), Row(0, [])).cells


def _names(line: str, delimiter: str) -> list[str]:
    text = _COMMENT.sub("", line)
    return headers.split_at_blanks(text) if delimiter == " " else _split(text, delimiter)


def _content(lines: list[str], after: int) -> Iterator[tuple[int, str]]:
    for index in range(after, len(lines)):
        if re.search(r"\w", lines[index]) and not _COMMENT.match(lines[index]):
            yield index + 1, lines[index]


def _named_header(lines: list[str]) -> Header | None:
    """The first line with the columns Z and value above rows. One inside a comment counts if there is no other."""
    candidates = [
        (n, line)
        for n, line in enumerate(lines, 1)
        if len(line) < _LONGEST_HEADER and re.search("z|nuclear|atomic", line, re.I)
    ]
    for number, line in sorted(candidates, key=lambda item: bool(_COMMENT.match(item[1]))):
        if (
            line.strip().lower() == "z" and number > 1
        ):  # pandas prints the name of the index on a line of its own.
            line = f"Z {lines[number - 2]}"
        for delimiter in _DELIMITERS:
            names = _names(line, delimiter)
            if not (headers.names_z(names) and headers.names_value(names)):
                continue
            _, following = next(_content(lines, number), (0, ""))
            # A title may mention Z and value, with the real header under it.
            if following and not headers.names_z(re.split(r"[\s;,|&\"]+", following)):
                try:
                    return Header(number, delimiter, names, headers.columns_of(names))
                except InputError as error:
                    raise InputError(f"line {number}: {error}") from None
    return None


def _implied_header(lines: list[str]) -> Header:
    """Without names, the columns can only be Z, the value and its uncertainty, perhaps after a row index."""
    starts = (
        (number, delimiter, cells)
        for number, line in _content(lines, 0)
        for delimiter in _DELIMITERS
        if len(cells := _split(line, delimiter)) > 1
        and re.fullmatch(r"\d+(?:\.\d*)?(?:[eE]\+?\d+)?", cells[0])
        and (delimiter != " " or any(map(_NUMERIC.match, cells[1:])))
    )
    number, delimiter, cells = next(starts, (0, "", []))
    if not number:
        raise InputError("found no rows of numbers under the columns Z, value and uncertainty")
    above = next((n for n in range(number - 1, 0, -1) if re.search(r"[^\W\d]", lines[n - 1])), 0)
    names = list(filter(None, _names(lines[above - 1], delimiter))) if above else []
    recognised = headers.names_z(names) or headers.names_value(names)
    if (
        len(names) - len(cells) in (-1, 0)
        and len(names) > 1
        and (recognised or not _COMMENT.match(lines[above - 1]))
    ):
        lacking = "the value" if headers.names_z(names) else "Z"
        raise InputError(
            f"line {above}: none of {', '.join(names)} names {lacking}; call the columns Z, value, uncertainty"
        )
    implied = ["Z", "value", "uncertainty"]
    return Header(
        number - 1, delimiter, implied, Columns(*(ColumnHeader(*pair) for pair in enumerate(implied)))
    )


def _has_index(rows: list[Row], header: Header, named: bool) -> bool:
    """pandas and R number the rows in a first column that has no name. Z then follows one place later."""
    Z, value = header.columns.Z.place, header.columns.value.place
    table = [_joined(cells) if header.delimiter == " " else cells for _, cells in rows]
    if not all(len(cells) > Z + 1 and _WHOLE.fullmatch(cells[Z + 1]) for cells in table):
        return False
    if Z + 1 not in header.columns.places and _WHOLE.fullmatch(table[0][Z]):
        return False  # Those whole numbers may be the next column's own, such as mass numbers.
    return all(
        any(cells[len(header.names) :]) or (not named and _carries_uncertainty(cells, value + 1))
        for cells in table
    )


def _joined(cells: list[str]) -> list[str]:
    """Cells between blanks, if the blanks after three decimals only group digits."""
    return _split(ungrouped(" ".join(f'"{cell}"' if " " in cell else cell for cell in cells)), " ")


def _carries_uncertainty(cells: list[str], place: int) -> bool:
    return place < len(cells) and bool(re.search(r"\d\(\d|±", cells[place]))


def _fitted_to_blanks(row: Row, header: Header) -> Row:
    """Blanks cannot mark an empty cell, and they also group digits, so the cells must be counted."""
    columns, width = header.columns, len(header.names)

    def completed(cells: list[str]) -> list[str]:
        if (
            columns.uncertainty
            and len(cells) == width - 1
            and _carries_uncertainty(cells, columns.value.place)
        ):
            return [*cells[: columns.uncertainty.place], "", *cells[columns.uncertainty.place :]]
        return cells

    cells = completed(row.cells)
    crowded = len(cells) > width or _carries_uncertainty(cells, columns.value.place)
    if crowded and len(joined := completed(_joined(row.cells))) == width:
        cells = joined
    if len(cells) < width and max(columns.places) >= len(columns.places):
        raise InputError(
            f"line {row.line}: there are {len(cells)} cells under {width} names; separate them by commas"
        )
    return Row(row.line, cells)


def _check_short_rows(rows: list[Row], header: Header) -> None:
    """Only a remark may be left out at the end of a row: where a number is, any cell may be the one that is missing."""
    longest = max(rows, key=lambda row: len(row.cells))
    for line, cells in rows:
        if len(cells) > max(header.columns.places) and any(map(_NUMERIC.match, longest.cells[len(cells) :])):
            raise InputError(
                f"line {line}: there are {len(cells)} cells, but line {longest.line} has {len(longest.cells)}"
            )


def table_cells(lines: list[str]) -> tuple[Columns, list[Row]]:
    """The columns, and the rows with each cell in the place of its name."""
    named = _named_header(lines)
    header = named or _implied_header(lines)
    body = [
        "\n" if _COMMENT.match(line) or _FRAME_SIZE.match(line) else re.sub(r"\s#\s[^\"]*$", "", line) + "\n"
        for line in lines[header.line :]
    ]
    rows = [
        row
        for row in _rows(body, header.delimiter, header.line + 1)
        if re.search(r"[^-=:\s]", "".join(row.cells))
        and _names(lines[row.line - 1], header.delimiter) != header.names
    ]
    if cut := next((line for line, cells in rows if "..." in cells[:3] and ".." in cells[0]), None):
        raise InputError(f"line {cut}: rows were left out when the table was printed; save it with to_csv")
    if rows and _has_index(rows, header, bool(named)):
        rows = [Row(line, cells[1:]) for line, cells in rows]
    if rows and header.delimiter == " ":
        rows = [_fitted_to_blanks(row, header) for row in rows]
    width = max(place for place, name in enumerate(header.names, 1) if name)
    for line, cells in rows:
        if any(cells[width:]):
            hint = "; with decimal commas, separate by semicolons" if header.delimiter == "," else ""
            cause = (
                "a cell lies outside the named columns" if named else "more than three columns need a header"
            )
            raise InputError(f"line {line}: {cause}{hint}")
    if rows and header.delimiter == " ":
        _check_short_rows(rows, header)
    return header.columns, rows
