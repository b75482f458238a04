"""The records of a table in each format: text, Markdown and LaTeX in the paper's units, and CSV in plain numbers."""

import csv
import io
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from numbers import Integral, Real
from typing import Any

from gscreen.budgets import silicon, whole_g
from gscreen.catalogue import label
from gscreen.catalogue.declaration import PPM
from gscreen.display.grid import Column, Group, TableGrid, as_markdown, as_text
from gscreen.display.latex import ARTICLE_WIDTH, REVTEX_COLUMN, REVTEX_WIDTH, Page, as_latex
from gscreen.display.plain import GAP, Footnotes
from gscreen.display.tables import LAYOUTS, NUCLEI, About, Layout, in_millionths
from gscreen.display.text import in_column
from gscreen.literature.published import EARLIER_TOTALS, PAPER, TABLE_III
from gscreen.records import Quantity, Record
from gscreen.records.prose import Number, Prose
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of

__all__: list[str] = []

FORMATS = ("text", "csv", "latex", "markdown")
STYLES = ("plain", "paper")
_BUDGET = 4  # the table whose rows are the results of one record
_MOST_DIGITS = 20
_NARROWEST = 200  # pt; one column of a two-column page has about 245


def checked_columns(number: int, columns: str | Sequence[str] | None) -> list[str] | None:
    """The names of a choice such as "po,total"."""
    if columns is None:
        return None
    names = columns.replace(",", " ").split() if isinstance(columns, str) else list(columns)
    if not names:
        raise InputError("no column was given")
    known = (*LAYOUTS[number].shown, *LAYOUTS[number].on_request)
    return list(dict.fromkeys(one_of(f"column of {LAYOUTS[number].name}", name, known) for name in names))


@dataclass(frozen=True)
class Look:
    """How a table is shown. `Table.render` explains the fields."""

    format: str = "text"
    digits: int | None = None
    columns: str | Sequence[str] | None = None
    width: float | None = None
    style: str = "plain"
    label: str | None = None
    caption: str | None = None
    notes: bool = True

    def keys(self, number: int) -> list[str] | None:
        """The columns of this table, unless they are its usual ones. Options that do not go together are refused."""
        one_of("format", self.format, FORMATS)
        one_of("style", self.style, STYLES)
        if self.digits is not None and not (
            isinstance(self.digits, Integral) and 0 <= self.digits <= _MOST_DIGITS
        ):
            raise InputError(
                f"the digits must be a whole number from 0 to {_MOST_DIGITS}, not {self.digits!r}"
            )
        if self.width is not None and not (
            isinstance(self.width, Real) and _NARROWEST <= self.width < math.inf
        ):
            raise InputError(
                f"the width must be a number of points, at least {_NARROWEST}, not {self.width!r}"
            )
        for name, given in {"width": self.width, "label": self.label}.items():
            if given is not None and self.format != "latex":
                raise InputError(f"a {name} applies to the format latex alone")
        if self.format == "csv" and self.digits is not None:
            raise InputError("CSV keeps every digit; a number of digits applies to text, markdown and latex")
        if self.format == "csv" and (self.style != "plain" or self.caption is not None or not self.notes):
            raise InputError("CSV has no style, caption or notes; those apply to text, markdown and latex")
        if self.format == "csv" and self.columns is not None and number == _BUDGET:
            raise InputError("the CSV form of Table IV has fixed columns")
        papers = list(LAYOUTS[number].paper.headers) if self.style == "paper" else None
        return checked_columns(number, self.columns) or papers


def _present(keys: Sequence[str], records: Sequence[Record]) -> list[str]:
    return [key for key in keys if any(key in record.results for record in records)]


def _printed(entry: dict[str, Any] | None, unit: str) -> list[str]:
    """The paper's value and the deviation from it."""
    return [in_column(Quantity.from_dict(entry), unit), f"{entry['sigma']:+z.1f}"] if entry else ["", ""]


def _ion_grid(
    layout: Layout,
    records: Sequence[Record],
    keys: Sequence[str],
    digits: int | None,
    headers: Mapping[str, str],
) -> TableGrid:
    """`headers` stand in place of the results' own symbols."""
    command = records[0].command
    labels = {key: label(command, "total" if key in EARLIER_TOTALS else key) for key in keys}
    # Where Z does not tell the rows apart, or an isotope was asked for, the ion is named too.
    named = len({record.Z for record in records}) < len(records) or any(r.ion[0].isdigit() for r in records)
    groups = []
    for record in records:
        cells = [
            in_column(record.results[key], unit, digits) if key in record.results else ""
            for key, (_, unit, _) in labels.items()
        ]
        rows = [[f"{record.Z:g}", *[record.ion] * named, *cells]]
        published = record.diagnostics.get("published", {})
        if published.keys() & labels.keys():
            values, sigmas = zip(
                *(_printed(published.get(key), labels[key].unit) for key in labels), strict=True
            )
            rows += [["paper", *[""] * named, *values], ["σ", *[""] * named, *sigmas]]
        groups.append(Group(rows))
    stubs = [Column("Z", "Z"), *[Column("Ion")] * named]
    columns = [
        *stubs,
        *(Column(key, headers.get(key, entry.symbol), numeric=True) for key, entry in labels.items()),
    ]
    unit = label(command, layout.shown[0]).unit
    notes: list[str] = [
        Prose(f"{key} is a plain number, not in units of ", Number(float(unit or 1), "g"), ".")
        for key in labels
        if labels[key].unit != unit
    ]
    symbols = {key: label(command, key).symbol for key in (*layout.shown, *layout.on_request)}
    symbols = {key: symbol for key, symbol in symbols.items() if symbol} | dict(headers)
    return TableGrid(layout.name, layout.title, columns, len(stubs), groups, notes, symbols)


def _effect(record: Record, key: str) -> tuple[str, str]:
    """The effect and the order of a row of Table IV, or for the whole g factor the effect and the term.

    A total has neither an order nor a term.
    """
    if record.command != "g":
        return silicon.EFFECTS.get(key) or (silicon.TOTALS[key], "")
    for effect, terms in whole_g.EFFECTS.items():
        if key == effect or key in terms:
            return label("g", effect).meaning, label("g", key).meaning.strip() if key in terms else "in all"
    return "g" if key == "total" else key.replace("_", " ").capitalize(), ""


def _heading(effect: str, order: str) -> str:
    return effect if order else ""


def _budget_grid(
    layout: Layout, record: Record, keys: Sequence[str], digits: int | None, with_notes: bool
) -> TableGrid:
    published, gaps = record.diagnostics.get("published"), record.diagnostics.get("sigma_from_experiment", {})
    keys = [key for key in keys if gaps or key != "sigma_from_experiment"]
    compared = [Column("paper", numeric=True), Column("σ", numeric=True)] if published else []
    columns = {
        "value": [Column("Value", r"\Delta g", numeric=True), *compared],
        "sigma_from_experiment": [Column("σ from exp.", numeric=True)],
        "source": [Column("Source")],
    }
    footnotes = Footnotes()

    def row(key: str) -> list[str]:
        result, (name, order) = record.results[key], _effect(record, key)
        cells = {
            "value": [
                in_column(result, PPM, digits),
                *(_printed(published.get(key), PPM) if published else []),
            ],
            "sigma_from_experiment": [f"{gaps[key]:+z.1f}" if key in gaps else ""],
            "source": [footnotes.marked(result.source, result.citation if with_notes else None)]
            if "source" in keys
            else [],
        }
        return [GAP + order if order else name, *(cell for column in keys for cell in cells[column])]

    groups = [
        Group([row(key) for key in members], heading)
        for heading, members in groupby(record.results, lambda key: _heading(*_effect(record, key)))
    ]
    chosen = [Column("Effect"), *(column for key in keys for column in columns[key])]
    title = in_millionths(f"The g factor of {record.ion}") if record.command == "g" else layout.title
    notes = [*footnotes.notes(), *record.diagnostics.get("notes", [])]
    return TableGrid(layout.name, title, chosen, 1, groups, notes)


def _notes(layout: Layout, records: Sequence[Record], keys: Collection[str]) -> Iterator[str]:
    for entry in layout.notes:
        about, note = entry if isinstance(entry, About) else (keys, entry)
        if not set(about).isdisjoint(keys) and (sentence := note if isinstance(note, str) else note(records)):
            yield sentence


def _title(number: int, record: Record, keys: Sequence[str]) -> str:
    """That of a table with a row for each ion."""
    title, inputs = LAYOUTS[number].title, record.inputs
    if number == 1:
        return title if "energy" in keys else title.removeprefix("Energy and ")
    if number == 2:
        title += f", {NUCLEI.get(inputs['nucleus'], inputs['nucleus'])}" + ", Coulomb gauge" * (
            inputs.get("gauge") == "coulomb"
        )
    return in_millionths(title)


def _grid(number: int, records: Sequence[Record], keys: Sequence[str], look: Look) -> TableGrid:
    layout, is_paper = LAYOUTS[number], look.style == "paper"
    digits = layout.paper.digits if is_paper and look.digits is None else look.digits
    if number == _BUDGET:
        grid = _budget_grid(layout, records[0], keys, digits, look.notes)
    else:
        keys = _present(keys, records)
        records = [
            replace(r, results={key: r.results[key] for key in keys if key in r.results}) for r in records
        ]
        grid = _ion_grid(layout, records, keys, digits, layout.paper.headers if is_paper else {})
        grid.title = _title(number, records[0], keys)
    grid.notes[:0] = _notes(layout, records, keys)
    if digits is not None:
        grid.notes.append("Where no uncertainty is shown, it is below half a unit of the last digit.")
    if "published" in records[0].diagnostics:
        grid.notes.append(
            f"paper: {PAPER}. σ: the deviation from it over the combined uncertainty{layout.compared}. A value that it "
            "prints without an uncertainty counts with half a unit of its last digit."
        )
    return grid if look.notes else replace(grid, notes=[])


def plain_cells(record: Record, key: str, name: str, prefix: str, compared: bool) -> dict[str, Any]:
    if key not in record.results:
        return {}
    result = record.results[key]
    cells = {name: result.value, f"{prefix}uncertainty": result.uncertainty, f"{prefix}source": result.source}
    if compared:
        entry = record.diagnostics["published"].get(key, {})
        names = {"published": "value", "published_uncertainty": "uncertainty", "sigma": "sigma"}
        cells |= {prefix + column: entry.get(field) for column, field in names.items()}
    return cells


def plain_rows(
    number: int, records: Sequence[Record], columns: Sequence[str] | None = None
) -> list[dict[str, Any]]:
    """The table in plain numbers, with a column for each uncertainty and each source."""
    layout, compared = LAYOUTS[number], "published" in records[0].diagnostics
    if number == _BUDGET:
        return [
            {
                "key": key,
                **dict(zip(("effect", "order"), _effect(records[0], key), strict=True)),
                **plain_cells(records[0], key, "value", "", compared),
                "note": result.citation or "",
            }
            for key, result in records[0].results.items()
        ]
    rows = []
    for record in records:
        row: dict[str, Any] = {"Z": record.Z}
        for key in columns or (*layout.shown, *layout.on_request):
            row |= plain_cells(record, key, key, f"{key}_", compared and key in layout.shown)
        if columns is None and "radius_fm" in record.inputs:
            radius = record.inputs["radius_fm"]
            row["radius_fm"] = radius["value"]
            row |= {f"radius_fm_{name}": radius[name] for name in ("uncertainty", "source")}
        if columns is None:
            row |= layout.csv_notes
        usual = {
            "alpha_inverse": ALPHA_INVERSE,
            "nucleus": "fermi" if number == 3 else "point",
            "gauge": "feynman",
        }
        row |= {
            name: record.inputs[name] for name in usual if record.inputs.get(name, usual[name]) != usual[name]
        }
        rows.append(row | {"ion": record.ion})
    return rows


def as_csv(rows: list[dict[str, Any]]) -> str:
    stream = io.StringIO()
    writer = csv.DictWriter(stream, list({name: None for row in rows for name in row}), lineterminator="\n")
    writer.writeheader()
    for row in rows:
        rounded = {k: f"{v:.3g}" for k, v in row.items() if v and k.endswith(("uncertainty", "sigma"))}
        writer.writerow(row | rounded)
    return stream.getvalue().rstrip("\n")


def _with_earlier_totals(record: Record) -> Record:
    """They are for the physical α and the usual nuclei."""
    inputs, row = record.inputs, next((row for Z, row in TABLE_III.items() if Z == record.Z), {})
    is_usual = (
        inputs["alpha_inverse"] == ALPHA_INVERSE and inputs.get("radius_fm", {}).get("source") != "given"
    )
    return replace(
        record, results=record.results | {key: row[key] for key in EARLIER_TOTALS if is_usual and key in row}
    )


def render(number: int, records: Sequence[Record], look: Look) -> str:
    chosen, paper = look.keys(number), LAYOUTS[number].paper
    own = [key for key in chosen or () if key not in EARLIER_TOTALS]
    if number != _BUDGET and (absent := set(own) - set(_present(own, records))):
        raise InputError(f"these records have no result {', '.join(sorted(absent))}")
    if look.format == "csv":
        return as_csv(plain_rows(number, records, chosen))
    if chosen and own != chosen:
        records = list(map(_with_earlier_totals, records))
    grid = _grid(number, records, chosen or LAYOUTS[number].shown, look)
    if look.format != "latex":
        grid.title = grid.title if look.caption is None else look.caption
        return as_text(grid) if look.format == "text" else as_markdown(grid)
    if look.style == "paper":
        is_narrow = paper.narrow and look.columns is None
        width = look.width or (REVTEX_COLUMN if is_narrow else REVTEX_WIDTH)
        return as_latex(
            grid, Page(width, look.label, look.caption, ruled=True, grouped=paper.grouped, narrow=is_narrow)
        )
    return as_latex(grid, Page(look.width or ARTICLE_WIDTH, look.label, look.caption))
