"""From the lines of a user's table to its cells: the header, the separator, and which cell is in which column."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from gscreen.inputs.columns import OPTIONS, Choice, Columns, columns_of, matches
from gscreen.inputs.decoding import COMMENT
from gscreen.inputs.headers import ColumnHeader, column_header, number_in, split_at_blanks
from gscreen.inputs.ions import parse_ion
from gscreen.inputs.numerals import Ambiguous, Measured, closed_up, parse_number, ungrouped
from nrqed.errors import InputError

__all__: list[str] = []

_DELIMITERS = "&\t;,| "  # The space stands for any run of blanks.
_MOST_COLUMNS = 300
_MOST_CANDIDATES = 100  # of the lines that might be the header
_FRAME_SIZE = re.compile(r"\[\d+ rows x \d+ columns\]")
_WHOLE = re.compile(r"[1-9]\d*(?:[.,]0*)?")
_NUMERIC = re.compile(r"[-+(±]*[.,]?\d")
_MAY_NAME_Z = re.compile(
    r"(?<![a-z])(?:z|znuc|nuclear|atom(?:ic)?|ions?|element|symbol|species|system)(?![a-z])", re.I
)
_FOOTNOTE = re.compile(
    r"(?<=[\w)+]) ?(?:\^? ?[*†‡§¶]+|\^\(?[a-z](?:,[a-z])*\)?|\[[a-z]\]|(?<=\))(?: ?[a-d]|\^\d+))$"
)
_REMARKS = re.compile(r"(?:comment|note|remark|ref(?:erence)?|source)s?\.?", re.I)


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: ColumnHeader) -> str:
        """Without the mark of a footnote."""
        return _FOOTNOTE.sub("", self.cells[column.place]) if column.place < len(self.cells) else ""

    def number(self, column: ColumnHeader, role: str, text: str | None = None) -> Measured:
        """The number of a cell, or of the text that was made of it."""
        if not (cell := self.cell(column) if text is None else text):
            raise InputError(f"line {self.line}: the {role} is missing")
        try:
            return parse_number(cell)
        except ValueError as error:
            hint = f"is ambiguous: {error}" if isinstance(error, Ambiguous) else "is not a finite number"
            raise InputError(f"line {self.line}: the {role} {cell[:40]!r} {hint}") from None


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
    text = COMMENT.sub("", line)
    return split_at_blanks(text) if delimiter == " " else _split(text, delimiter)


def _content(lines: list[str], after: int) -> Iterator[tuple[int, str]]:
    for index in range(after, len(lines)):
        if re.search(r"\w", lines[index]) and not COMMENT.match(lines[index]):
            yield index + 1, lines[index]


def _is_ion(cell: str) -> bool:
    with suppress(InputError):
        return bool(parse_ion(cell))
    return False


def _second_row(lines: list[str], header: Header) -> list[str] | None:
    """The cells of the next line if it goes on with the header, as a row of units does. It may be a comment."""
    line, Z = "".join(lines[header.line : header.line + 1]), header.columns.Z
    cells = _names(line, header.delimiter)
    if header.delimiter == " ":
        cells = re.findall(r"\([^)]*\)|\[[^]]*\]|\S+", COMMENT.sub("", line))
        cells = [""] * (Z.place == 0 and len(cells) == len(header.names) - 1) + cells
    row, says = Row(0, cells), [column_header(0, cell) for cell in cells]
    if not any(each.unit or each.coverage or re.search(r"[^\W\d_]", each.name) for each in says):
        return None
    if cells == header.names or re.search(r"\d", row.cell(Z)) or _is_ion(row.cell(Z)):
        return None
    if COMMENT.match(line) and any(set(each.words) - {"-", "σ"} for each in says):
        return None
    if any(each.words and number_in(each.name) is not None for each in says):
        return None  # a row that lacks its Z
    if any(cells[len(header.names) :]) or (header.delimiter == " " and len(cells) < len(header.names)):
        raise InputError(
            f"line {header.line + 1}: cannot match this row to the names above it; separate by commas"
        )
    return cells


def _completed(lines: list[str], header: Header, choice: Choice) -> Header:
    """With a row of units taken into the names."""
    if (cells := _second_row(lines, header)) is None:
        return header
    remarks = [cell.strip("[]-") for cell in cells] + [""] * len(header.names)
    names = [
        f"{name} [{remark}]" if remark else name for name, remark in zip(header.names, remarks, strict=False)
    ]
    return _header(header.line + 1, header.delimiter, names, choice)


def _header(line: int, delimiter: str, names: list[str], choice: Choice) -> Header:
    try:
        return Header(line, delimiter, names, columns_of(names, choice))
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


def _named_header(lines: list[str], choice: Choice) -> Header | None:
    """The first line with the columns Z and value above rows. One inside a comment counts if there is no other."""
    chosen = [name.lower() for name in (choice.Z, choice.value) if name and not name.isdigit()]
    if choice.Z and choice.value and not chosen:
        return None
    candidates = [
        (number, line)
        for number, line in enumerate(lines, 1)
        if _MAY_NAME_Z.search(line) or any(name in line.lower() for name in chosen)
    ]
    plain = islice((pair for pair in candidates if not COMMENT.match(pair[1])), _MOST_CANDIDATES)
    for number, line in [
        *plain,
        *[pair for pair in candidates if COMMENT.match(pair[1])][-_MOST_CANDIDATES:],
    ]:
        if line.strip().lower() == "z" and number > 1:
            line = f"Z {lines[number - 2]}"  # pandas prints the name of the index on a line of its own.
        for delimiter in _DELIMITERS:
            names = _names(line, delimiter)
            if not (
                1 < len(names) <= _MOST_COLUMNS
                and all(matches(names, role, choice) for role in ("Z", "value"))
            ):
                continue
            _, following = next(_content(lines, number), (0, ""))
            words = re.split(r"[\s;,|&\"]+", following)[:_MOST_COLUMNS]
            # A title may mention Z and value, with the real header under it.
            is_title = matches(words, "Z", Choice()) and not any(
                re.match(r"[-+]?\d*[.,]\d", word) for word in words
            )
            if following and not is_title:
                return _completed(lines, _header(number, delimiter, names, choice), choice)
    return None


def _implied_header(lines: list[str], choice: Choice) -> tuple[Header, bool]:
    """Without names, the columns can only be Z, the value and its uncertainty, perhaps after a row index.

    The user may choose others by their numbers. The second result says whether that was so.
    """
    starts = (
        (number, delimiter, cells)
        for number, line in islice(_content(lines, 0), 10 * _MOST_CANDIDATES)
        for delimiter in _DELIMITERS
        if len(cells := _split(line, delimiter)) > 1
        and (
            (re.fullmatch(r"\d+(?:\.\d*)?(?:[eE]\+?\d+)?", cells[0]) and delimiter != " ")
            or (
                any(map(_NUMERIC.match, cells[1:])) and (number_in(cells[0]) is not None or _is_ion(cells[0]))
            )
        )
    )
    number, delimiter, cells = next(starts, (0, "", []))
    if not number:
        raise InputError("found no rows of numbers under the columns Z, value and uncertainty")
    above = next((n for n in range(number - 1, 0, -1) if re.search(r"[^\W\d]", lines[n - 1])), 0)
    names = _names(lines[above - 1], delimiter)[:_MOST_COLUMNS] if above else []
    given = list(filter(None, names))
    lacking = [role for role in ("Z", "value") if not matches(names, role, choice)]
    is_header = len(given) > 1 and len(given) - len(cells) in (-1, 0)
    if is_header and not lacking:
        return _header(above, delimiter, names, choice), True
    if is_header and (len(lacking) < 2 or not COMMENT.match(lines[above - 1])):
        role, shown = lacking[0], ", ".join(given)[:80]
        wanted = repr(getattr(choice, role)) if getattr(choice, role) else "Z" if role == "Z" else "the value"
        raise InputError(
            f"line {above}: none of {shown} names {wanted}; choose the column with {OPTIONS[role]}"
        )
    if choice.Z or choice.value or choice.uncertainty:
        places = [str(place) for place in range(1, min(len(cells), _MOST_COLUMNS) + 1)]
        third = ("3",) if len(cells) == 3 else ()
        choice = Choice(choice.Z or "1", choice.value or "2", choice.uncertainty or third)
        return _header(number, delimiter, places, choice)._replace(line=number - 1), True
    return _header(number - 1, delimiter, ["Z", "value", "uncertainty"], choice), False


def _has_index(rows: list[Row], header: Header, named: bool) -> bool:
    """pandas and R number the rows in a first column that has no name. Z then follows one place later."""
    Z, value = header.columns.Z.place, header.columns.value.place

    def table() -> Iterator[list[str]]:
        return (_joined(cells) if header.delimiter == " " else cells for _, cells in rows)

    if not all(
        len(cells) > Z + 1 and (_WHOLE.fullmatch(cells[Z + 1]) or _is_ion(cells[Z + 1])) for cells in table()
    ):
        return False
    if Z + 1 not in header.columns.places and _WHOLE.fullmatch(next(table())[Z]):
        return False  # Those whole numbers may be the next column's own, such as mass numbers.
    return all(
        any(cells[len(header.names) :]) or (not named and _carries_uncertainty(cells, value + 1))
        for cells in table()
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
            len(columns.errors) == 1
            and len(cells) == width - 1
            and _carries_uncertainty(cells, columns.value.place)
        ):
            place = columns.errors[0].header.place
            return [*cells[:place], "", *cells[place:]]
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
    for column in header.columns.every[len(longest.cells) :]:
        if column.place not in header.columns.places and not _REMARKS.fullmatch(column.name):
            raise InputError(
                f"line {header.line}: no row has a cell under {column.name!r}; separate them by commas"
            )
    for line, cells in rows:
        if len(cells) > max(header.columns.places) and any(map(_NUMERIC.match, longest.cells[len(cells) :])):
            raise InputError(
                f"line {line}: there are {len(cells)} cells, but line {longest.line} has {len(longest.cells)}"
            )


def table_cells(lines: list[str], choice: Choice) -> tuple[Header, list[Row]]:
    """The header, and the rows with each cell in the place of its name."""
    found = _named_header(lines, choice)
    header, named = (found, True) if found else _implied_header(lines, choice)
    repeated = {line.strip() for line in lines[max(header.line - 2, 0) : header.line]}
    body = [
        "\n" if COMMENT.match(line) or _FRAME_SIZE.match(line) else re.sub(r"\s#\s[^\"]*$", "", line) + "\n"
        for line in lines[header.line :]
    ]
    rows = [
        row
        for row in _rows(body, header.delimiter, header.line + 1)
        if re.search(r"[^-=:\s]", "".join(row.cells))
        and lines[row.line - 1].strip() not in repeated
        and row.cells != header.names
    ]
    if cut := next((line for line, cells in rows if "..." in cells[:3] and ".." in cells[0]), None):
        raise InputError(f"line {cut}: rows were left out when the table was printed; save it with to_csv")
    if rows and _has_index(rows, header, named):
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
    return header, rows
