"""The records of a budget as one table, with a row for each ion."""

from collections.abc import Iterator, Sequence
from typing import Any

from gscreen.catalogue import CATALOGUE, label
from gscreen.display.formats import as_csv, plain_cells
from gscreen.display.grid import Column, Group, TableGrid, as_markdown, as_text
from gscreen.display.latex import Page, as_latex
from gscreen.display.tables import other_alpha, where
from gscreen.display.text import in_column
from gscreen.records import Record
from gscreen.records.notation import as_printed
from gscreen.records.prose import MILLIONTH, Prose

__all__: list[str] = []

_TITLE = Prose("The g factor, and its corrections to the Dirac value in units of ", MILLIONTH)
_RESTS_ON = {"estimate": "These include estimates", "literature": "These include published values"}
_NOTES = (
    where(
        "In part from {origin}.",
        lambda record: any(result.source == "stored" for result in record.results.values()),
    ),
    where(
        "The nuclear radius is an estimate at Z = {Z}.",
        lambda record: record.inputs.get("radius_fm", {}).get("source") == "estimate",
    ),
    other_alpha,
)


def _keys(records: Sequence[Record]) -> list[str]:
    return ["total", "wavelength", *CATALOGUE[records[0].command].effects]


def _compared(records: Sequence[Record]) -> list[str]:
    """The keys of the published values: the measurement, and the theories by their years."""
    return sorted({key for record in records for key in record.diagnostics.get("sigma", {})})


def g_csv(records: Sequence[Record]) -> str:
    """Each ion's total and effects, its largest source of uncertainty, and after a comparison the published values."""
    rows = []
    for record in records:
        row: dict[str, Any] = {"Z": record.Z, "ion": record.ion}
        if record.command != "g":
            row |= {"configuration": record.configuration, "unit": record.unit}
        for key in _keys(records):
            row |= plain_cells(record, key, key, f"{key}_", compared=False)
        row["largest_source"] = record.diagnostics["largest_source"]
        for key, sigma in sorted(record.diagnostics.get("sigma", {}).items()):
            row |= plain_cells(record, key, key, f"{key}_", compared=False)
            row |= {f"{key}_sigma": sigma, f"{key}_citation": record.results[key].citation}
        if "weight" in record.results:
            row["weight"] = record.results["weight"].value
        if given := record.inputs.get("given"):
            measured = (
                f"{ion}={as_printed(each['value'], each['uncertainty'])}" for ion, each in given.items()
            )
            row["rests_on_measurement"] = " ".join(measured)
        rows.append(row)
    return as_csv(rows)


def _notes(records: Sequence[Record]) -> Iterator[str]:
    for source, phrase in _RESTS_ON.items():
        held = {
            key for record in records for key, result in record.results.items() if result.source == source
        }
        if keys := [key for key in _keys(records) if key in held]:
            yield f"{phrase}: {', '.join(keys)}."
    if potential := next(filter(None, (record.inputs.get("potential") for record in records)), None):
        yield f"Li-like ions are computed in the {potential} potential."
    yield from (note if isinstance(note, str) else note(records) for note in _NOTES)
    if _compared(records):
        yield "σ: the deviation of the total from the column before, over the combined uncertainty."
    for record in records:
        for key in record.diagnostics.get("sigma", {}):
            yield f"{key} of {record.ion}: {record.results[key].citation}."
    remarks = [(note, record.ion) for record in records for note in record.diagnostics["notes"]]
    for note in dict.fromkeys(note for note, _ in remarks if not isinstance(note, Prose)):
        ions = [ion for other, ion in remarks if other == note]
        yield note if len(ions) == len(records) else f"{', '.join(ions)}: {note}"


def _grid(records: Sequence[Record]) -> TableGrid:
    """A note with a number in it repeats a cell of its ion, and is left out."""
    keys, compared = _keys(records), _compared(records)
    keys = [key for key in keys if any(key in record.results for record in records)]
    of_g = records[0].command == "g"
    title = _TITLE if of_g else Prose(f"The {records[0].observable} and its parts, in {records[0].unit}")

    def cell(record: Record, key: str) -> str:
        unit = label("g", key).unit if of_g else ""
        return in_column(record.results[key], unit) if key in record.results else ""

    def row(record: Record) -> list[str]:
        cells = [f"{record.Z:g}", record.ion, *(cell(record, key) for key in keys)]
        for key in compared:
            sigma = record.diagnostics.get("sigma", {}).get(key)
            cells += [cell(record, key), "" if sigma is None else f"{sigma:+z.1f}"]
        return [*cells, record.diagnostics["largest_source"]]

    numeric = [*keys, *(name for key in compared for name in (key, "σ"))]
    columns = [Column("Z", "Z"), Column("Ion"), *(Column(name, numeric=True) for name in numeric)]
    groups = [Group([row(record)]) for record in records]
    return TableGrid(
        "", title, [*columns, Column("Largest error")], 2, groups, list(filter(None, _notes(records)))
    )


def g_table(records: Sequence[Record], format: str) -> str:
    if format == "csv":
        return g_csv(records)
    return (
        as_latex(_grid(records), Page())
        if format == "latex"
        else {"text": as_text, "markdown": as_markdown}[format](_grid(records))
    )
