"""A record as text, in the paper's units."""

import math
from typing import Any, NamedTuple

from gscreen.catalogue import CATALOGUE, label
from gscreen.display.plain import GAP, Footnotes, align_points, columns, wrapped
from gscreen.literature.published import LAST_DIGIT
from gscreen.records import Quantity, Record
from gscreen.records.notation import as_printed, concise, to_decimals
from gscreen.records.prose import Prose, Verbatim
from gscreen.records.record import kind_of
from nrqed.choices import UNITS
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []

# The inputs that a heading names.
SETTINGS = {
    "state": "{} state",
    "to": "to {}",
    "nucleus": "{} nucleus",
    "magnetisation": "{} magnetisation",
    "potential": "{} potential",
    "gauge": "{} gauge",
    "precision": "{} precision",
    "nuclear_mass": "nuclear mass {} electron masses",
    "operator": "O = {}",
}
_OBSERVABLES = {"hyperfine": "the hyperfine splitting", "g": "the g factor", "energy": "the energy"}


class ResultLine(NamedTuple):
    key: str
    number: str
    unit: str
    meaning: str
    source: str


class Summary(NamedTuple):
    """All that is shown of a record."""

    heading: str
    settings: list[str]
    lines: list[ResultLine]
    notes: list[str]


def in_unit(quantity: Quantity, unit: str = "") -> str:
    """A quantity as 1.234(5). In a unit such as "1e-6" it gets no exponent of its own."""
    if unit:
        return in_column(quantity, unit)
    return concise(quantity.value, quantity.uncertainty)


def in_column(quantity: Quantity, unit: str, digits: int | None = None) -> str:
    """1.234(5) without an exponent, so that a column reads in one unit, and with at most `digits` decimals."""
    scale = float(unit or 1)
    value, uncertainty = quantity.value / scale, quantity.uncertainty / scale
    published = quantity.source == "literature" and quantity.budget is None and uncertainty
    whole = as_printed(value, uncertainty) if published else concise(value, uncertainty, exponent=False)
    if list(quantity.budget or ()) == [LAST_DIGIT]:
        whole = f"{value:.{max(round(-math.log10(2 * uncertainty)), 0)}f}"
    if digits is None or len(whole.partition("(")[0].partition(".")[2]) <= digits:
        return whole
    return to_decimals(value, uncertainty, digits)


def stored_origin(record: Record) -> str:
    """Where the stored results of a record come from."""
    folder = record.diagnostics.get("records_folder")
    if folder is None:
        return "the records that ship with gscreen"
    return Prose(
        "the records in ", Verbatim("".join(c if c.isprintable() else repr(c)[1:-1] for c in folder))
    )


def settings_of(inputs: dict[str, Any], footnotes: Footnotes | None = None) -> list[str]:
    settings = [phrase.format(inputs[name]) for name, phrase in SETTINGS.items() if name in inputs]
    if inputs.get("alpha_inverse", ALPHA_INVERSE) != ALPHA_INVERSE:
        settings.append(f"1/α = {inputs['alpha_inverse']}")
    settings += [f"{name} held at {value:.7g}" for name, value in inputs.get("fixed", {}).items()]
    lines = [", ".join(settings)] if settings else []
    if radius := inputs.get("radius_fm"):
        origin = radius.get("source", "given")
        origin = footnotes.marked(origin, radius.get("citation")) if footnotes else origin
        lines.append(f"rms radius {concise(radius['value'], radius['uncertainty'])} fm ({origin})")
    return lines


def summarise(record: Record) -> Summary:
    """A result that was not computed says so. `diagnostics["notes"]`, a list of sentences, ends the notes."""
    footnotes = Footnotes()
    settings = settings_of(record.inputs, footnotes)
    lines = []
    kind = kind_of(record)
    for key, result in record.results.items():
        meaning, unit, _ = label(record.command, key)
        shown = unit and f"× {unit}"
        if unit and kind.observable != "g":  # Millionths suit only the g factor's corrections.
            unit, shown = "", "" if kind.unit == UNITS["g"] else kind.unit
        plain = result.source == "computed" and not result.citation
        source = "" if plain else footnotes.marked(result.source, result.citation)
        lines.append(ResultLine(key, in_unit(result, unit), shown, meaning, source))
    notes = footnotes.notes()
    if any(result.source == "stored" for result in record.results.values()):
        notes.insert(0, f"Stored results are from {stored_origin(record)}.")
    subject = "All ions" if record.Z is None else f"{record.ion} (Z = {record.Z:g})"
    title = CATALOGUE[record.command].title if record.command in CATALOGUE else record.command
    heading = f"{subject}: {title.replace('{}', _OBSERVABLES.get(kind.observable, kind.observable))}"
    if kind.unit in UNITS.values() and kind.observable != "g" and "{}" not in title:
        heading += f", {_OBSERVABLES.get(kind.observable, kind.observable)}"
    return Summary(heading, settings, lines, [*notes, *record.diagnostics.get("notes", [])])


def render(record: Record) -> str:
    """A heading, the settings, a line for each result, and the footnotes."""
    return as_text(summarise(record))


def as_text(summary: Summary) -> str:
    heading, settings, lines, notes = summary
    numbers = align_points([line.number for line in lines])
    rows = [
        (line.key, number, line.unit, line.source, line.meaning)
        for line, number in zip(lines, numbers, strict=True)
    ]
    above = [part for paragraph in (heading, *settings) for part in wrapped(paragraph)]
    below = [part for note in notes for part in wrapped(note, later=2 * GAP)]
    return "\n".join([*above, *columns(rows), *below])
