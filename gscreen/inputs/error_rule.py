"""How the columns of a user's table make up the standard uncertainty of each value."""

import math
import re
from collections.abc import Sequence
from typing import Any

from gscreen.inputs.cells import Row
from gscreen.inputs.columns import (
    EXPANDED,
    LOWER,
    PARTS,
    RELATIVE,
    STATISTICAL,
    TOTAL,
    UPPER,
    Choice,
    Columns,
    ErrorColumn,
    listed,
)
from gscreen.inputs.headers import ColumnHeader, number_in
from gscreen.inputs.numerals import closed_up
from nrqed.errors import InputError

__all__: list[str] = []

_CHOOSE = "choose with --uncertainty-column"
_ROUNDING = 1.25  # the factor by which a printed total may differ from the sum of its printed parts
_SAMPLE = 50  # rows that show what kind of numbers a column has

Group = list[ErrorColumn]  # one column, or that of an upper and that of a lower error


def _owner(error: ErrorColumn, columns: Columns, rows: Sequence[Row]) -> ColumnHeader:
    """The column that it names, or else the nearest before it that could have an error: a count or a text has none."""
    if error.owner is not None:
        return columns.every[error.owner]

    def is_measured(column: ColumnHeader) -> bool:
        return column.place not in columns.places and any(
            (number_in(row.cell(column)) or 0) % 1 for row in rows[:_SAMPLE]
        )

    before, after = columns.every[: error.header.place], columns.every[error.header.place :]
    return next(
        column for column in [*before[::-1], *after] if column == columns.value or is_measured(column)
    )


def _is_relative(error: ErrorColumn) -> bool:
    return error.header.in_percent or bool(error.words & RELATIVE)


def _group(errors: Group) -> Group:
    """Of the columns that hold one part. If they give it in two forms, the plainer is taken."""

    def rank(error: ErrorColumn) -> tuple[bool, ...]:
        expanded = (error.header.coverage or 1) != 1 or bool(error.words & EXPANDED)
        return not error.words & TOTAL, bool(error.words & (UPPER | LOWER)), _is_relative(error), expanded

    group = [error for error in errors if rank(error) == min(map(rank, errors))]
    sides = sorted((bool(error.words & UPPER), bool(error.words & LOWER)) for error in group)
    if sides in ([(False, False)], [(False, True), (True, False)]):
        return group
    names = listed([error.header for error in group])
    if len(group) == 1:
        raise InputError(f"the column {names} gives only one side of the uncertainty; {_CHOOSE}")
    raise InputError(f"two columns hold the uncertainty: {names}; {_CHOOSE}, or give it twice to add them")


def _groups(errors: Sequence[ErrorColumn]) -> dict[frozenset[str], Group]:
    """By the words that name the part. The whole uncertainty has none."""
    found: dict[frozenset[str], Group] = {}
    for error in errors:
        found.setdefault(frozenset() if error.words & TOTAL else error.words & PARTS, []).append(error)
    return {part: _group(group) for part, group in found.items()}


def _values_own(columns: Columns, rows: Sequence[Row]) -> list[ErrorColumn]:
    """In our own CSV, KEY_sigma is the deviation from KEY_published. A lone column such as max is no error."""
    stems = {column.stem for column in columns.every}
    own = [
        error
        for error in columns.errors
        if _owner(error, columns, rows) == columns.value
        and error.header.stem.replace("_sigma", "_published") not in stems - {error.header.stem}
    ]
    lone = sum(bool(error.words & (UPPER | LOWER)) for error in own) == 1
    return [error for error in own if not (lone and error.may_be_a_bound)]


class ErrorRule:
    """whole: the columns of the whole uncertainty. parts: those that are added to it in quadrature.
    checks: parts that the whole already holds. `inline` says whether the values carry uncertainties themselves.
    """

    def __init__(
        self, columns: Columns, rows: Sequence[Row], choice: Choice, unit: float, inline: bool
    ) -> None:
        self._columns, self._choice, self._unit = columns, choice, unit
        self._inline = inline and not choice.uncertainty
        self.errors = columns.errors if choice.uncertainty else _values_own(columns, rows)
        groups = self._as_chosen() if choice.uncertainty else _groups(self.errors)
        self._whole = groups.pop(frozenset(), [])
        self._is_total = any(error.words & TOTAL for error in self._whole)
        # Beside a systematic part, a plain error is the statistical one. Beside that or several, it is their sum.
        holds_parts = self._is_total or len(groups) > 1 or any(part & STATISTICAL for part in groups)
        summed = (self._whole or self._inline) and holds_parts
        self._parts, self._checks = ([], list(groups.values())) if summed else (list(groups.values()), [])
        self._bounds = [group for group in (self._whole, *groups.values()) if self._are_bounds(group, rows)]
        self._coverage = {error.header: self._coverage_of(error) for error in self.errors}
        self._coverage[columns.value] = self._coverage_of(None)
        if not (inline or self.errors):
            raise InputError(f"line {rows[0].line}: the uncertainty is missing; {self._hint(rows)}")

    def _as_chosen(self) -> dict[frozenset[str], Group]:
        """Several chosen columns are all added, but for an upper and a lower error of one part."""
        groups: dict[frozenset[str], Group] = {}
        for error in self.errors:
            label = (
                {"side", *error.words & PARTS} if error.words & (UPPER | LOWER) else {str(error.header.place)}
            )
            groups.setdefault(frozenset(label), []).append(error)
        return groups

    def _hint(self, rows: Sequence[Row]) -> str:
        if not self._columns.errors:
            return "name its column uncertainty, or write values like -0.2520(6)"
        error = self._columns.errors[0]
        owner = _owner(error, self._columns, rows)
        return f"{listed([error.header])} seems to be that of {listed([owner])}; if not, {_CHOOSE}"

    def _are_bounds(self, group: Group, rows: Sequence[Row]) -> bool:
        """Whether the two columns enclose every value, and so are the ends of an interval."""
        if len(group) != 2 or not all(error.may_be_a_bound for error in group):
            return False
        headers = (group[0].header, self._columns.value, group[1].header)
        triples = ([number_in(row.cell(header)) or 0 for header in headers] for row in rows[:_SAMPLE])
        return all(sorted(triple)[1] == triple[1] for triple in triples)

    def _coverage_of(self, error: ErrorColumn | None) -> float:
        header, given = error.header if error else self._columns.value, self._choice.coverage
        stated = header.coverage or self._columns.value.coverage
        if stated and given and not math.isclose(stated, given, rel_tol=1e-3):
            raise InputError(
                f"{listed([header])} has the coverage factor {stated:.4g}, but --coverage is {given:g}"
            )
        if not (stated or given) and error and error.words & EXPANDED:
            raise InputError(f"{listed([header])} does not say its coverage factor; give it with --coverage")
        return stated or given or 1.0

    def _one(self, row: Row, error: ErrorColumn, value: float, is_bound: bool) -> float:
        header, cell = error.header, closed_up(row.cell(error.header)).removeprefix("±")
        if re.fullmatch(r"\(\d+\)", cell):  # The last digits, typeset in a column of their own.
            return row.number(self._columns.value, "value", row.cell(self._columns.value) + cell)[1] or 0.0
        size, nested = row.number(header, "uncertainty", cell.removesuffix("%"))
        if nested is not None:
            raise InputError(f"line {row.line}: the row gives two different uncertainties")
        if size < 0 and not (is_bound or error.words & LOWER):
            raise InputError(f"line {row.line}: the uncertainty must be positive, not {size:g}")
        if cell.endswith("%") or _is_relative(error):
            return abs(value * size) * (0.01 if cell.endswith("%") else header.unit or 1)
        return abs(size * ((header.unit or self._unit) / self._unit) - value * is_bound)

    def _size(self, row: Row, group: Group, value: float) -> float:
        is_bound = group in self._bounds
        return max(self._one(row, error, value, is_bound) / self._coverage[error.header] for error in group)

    def __call__(self, row: Row, value: float, carried: float | None) -> float:
        """The standard uncertainty in the unit of the value. `carried` is that in the value's own cell."""
        whole = (
            carried / self._coverage[self._columns.value] if carried is not None and self._inline else None
        )
        if self._whole and (whole is None or row.cell(self._whole[0].header)):
            own = self._size(row, self._whole, value)
            if whole is not None and not math.isclose(whole, own):
                raise InputError(f"line {row.line}: the row gives two different uncertainties")
            whole = own
        if whole is None and self._inline:
            raise InputError(f"line {row.line}: the uncertainty is missing")
        if self._checks and whole:
            ratio = math.hypot(*(self._size(row, group, value) for group in self._checks)) / whole
            if ratio > _ROUNDING or not (self._is_total or (len(self._checks) > 1 and ratio * _ROUNDING > 1)):
                parts = listed([group[0].header for group in self._checks])
                raise InputError(
                    f"line {row.line}: the uncertainty is not the sum of its parts {parts}; {_CHOOSE}"
                )
        return math.hypot(whole or 0.0, *(self._size(row, group, value) for group in self._parts))

    @property
    def taken(self) -> list[dict[str, Any]]:
        """Each column that enters, as a record lists it."""
        errors = [error for group in (self._whole, *self._parts) for error in group]
        entries = [(self._columns.value, False)] * self._inline + [
            (e.header, _is_relative(e)) for e in errors
        ]
        return [
            {
                "column": header.name,
                "coverage": float(self._coverage[header]),
                "unit": header.unit or (1.0 if relative else self._unit),
                "relative": relative,
            }
            for header, relative in entries
        ]

    def in_words(self) -> str:
        def phrase(group: Group) -> str:
            first, names = group[0], " and ".join(error.header.name for error in group)
            kind = "the larger distance to" if group in self._bounds else "the larger of"
            text = f"{kind} the columns {names}" if len(group) > 1 else f"the column {names}"
            text += " times the value" * _is_relative(first)
            text += f", in units of {first.header.unit:g}" if first.header.unit else ""
            return f"{text}, divided by the coverage factor {self._coverage[first.header]:.4g}"

        phrases = [phrase(group) for group in (self._whole, *self._parts) if group]
        if self._inline and not self._whole:
            coverage = self._coverage[self._columns.value]
            phrases.insert(
                0,
                f"that in the column {self._columns.value.name}, divided by the coverage factor {coverage:.4g}",
            )
        return f"Its standard uncertainty is {'; and, in quadrature, '.join(phrases)}."
