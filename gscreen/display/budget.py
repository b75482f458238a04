"""A budget as text: its effects alone, or with every term, note and source of uncertainty."""

from gscreen.budgets.combining import RESTS_ON
from gscreen.catalogue import CATALOGUE
from gscreen.catalogue.uncertainties import UNCERTAINTIES
from gscreen.display.plain import columns
from gscreen.display.text import Summary, as_text, render, settings_of, stored_origin, summarise
from gscreen.literature.unchecked import RECALLED, SECOND_HAND
from gscreen.records import Record

__all__: list[str] = []

_IN_PART = {"estimate": "in part estimated", "literature": "in part literature"}
_UNCHECKED = {RECALLED: "recalled", SECOND_HAND: "second hand"}


def _origin(record: Record, key: str) -> str:
    """Where a row comes from. A published value that was not read in its source says so, footnotes or none."""
    result = record.results[key]
    if key == "weight":
        return "computed" if record.inputs["weight"] == "nuclear" else "given"
    effects = CATALOGUE[record.command].effects
    keys = effects if key in ("total", "wavelength") else effects.get(key)
    if keys is None:
        unchecked = [word for phrase, word in _UNCHECKED.items() if phrase in (result.citation or "")]
        return ", ".join([result.source, *unchecked])
    mixed = any(record.results[part].source != result.source for part in keys if part in record.results)
    return _IN_PART.get(result.source, result.source) if mixed else result.source


def brief(record: Record) -> str:
    """The effects, the total and the record's own notes, which name the largest uncertainty."""
    whole = summarise(record)
    terms = {term for terms in CATALOGUE[record.command].effects.values() for term in terms}
    given = {key for key, result in record.results.items() if RESTS_ON in (result.citation or "")}
    lines = [
        line._replace(source=_origin(record, line.key) + " + exp." * (line.key in given))
        for line in whole.lines
        if line.key not in terms
    ]
    stored = any(result.source == "stored" for result in record.results.values())
    notes = [
        *record.diagnostics.get("notes", []),
        *[f"Stored results are from {stored_origin(record)}."] * stored,
        f"Some published inputs are {RECALLED}. --details shows every term and note.",
    ]
    return as_text(Summary(whole.heading, settings_of(record.inputs), lines, notes))


def detailed(record: Record) -> str:
    """Every term and footnote, and the total's uncertainty by source, from the largest down."""
    errors = sorted((record.results["total"].budget or {}).items(), key=lambda entry: -entry[1])
    rows = [(source, f"{error:.1e}", UNCERTAINTIES.get(source, "")) for source, error in errors if error]
    heading = "The uncertainty of the total is the sum in quadrature of these:"
    return "\n".join([render(record), heading, *columns(rows)])
