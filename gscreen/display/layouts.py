"""The records of a table as text, Markdown, LaTeX and CSV."""

import csv
import io
import re
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from gscreen.budgets import silicon
from gscreen.display.text import PPM, align_points, columns
from gscreen.literature.published import PAPER
from gscreen.records import Quantity, Record
from gscreen.records.notation import as_printed, concise
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError

__all__: list[str] = []

FORMATS = ("text", "csv", "latex", "markdown")

_TITLES = {
    1: "Table I. Energy and Fermi matrix elements of the ground state of Li-like ions, in atomic units",
    2: "Table II. Self-energy screening of the g factor of Li-like ions, point nucleus, in units of 1e-6",
    3: "Table III. QED screening of the g factor of Li-like ions, in units of 1e-6",
    4: "Table IV. Binding corrections g − g_e to the g factor of 28Si11+, in units of 1e-6",
}
_KEYS = {
    1: ("delta", "q3", "energy"),
    2: ("po", "vrzee", "vrscr", "d_zee", "d_scr", "dd_se", "dver", "total"),
    3: ("se_point", "se_fns", "se_fns_scaled", "vp_uehling", "vp_remainder", "vp", "higher_order", "total"),
}
_ONLY_IN_CSV = {1: (), 2: ("G", "one_photon"), 3: ("H0", "H1")}
_WIDTH = 110
_LATEX = {
    **{character: "\\" + character for character in "_%&#"},
    **{"−": "$-$", "–": "--", "±": r"$\pm$", "σ": r"$\sigma$", "α": r"$\alpha$", "<": "$<$"},
    **{"1e-6": "$10^{-6}$", "g − g_e": "$g - g_e$", "28Si11+": "$^{28}$Si$^{11+}$"},
}


class Grid(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    numeric: range  # the columns of numbers
    notes: list[str]


def _cell(quantity: Quantity, unit: str) -> str:
    """1.234(5) without an exponent, so that a column reads in one unit."""
    scale = float(unit or 1)
    value, uncertainty = quantity.value / scale, quantity.uncertainty / scale
    if quantity.source == "literature" and quantity.budget is None:
        return as_printed(value, uncertainty)
    return concise(value, uncertainty, exponent=False)


def _printed(entry: dict[str, Any] | None, unit: str) -> list[str]:
    """The paper's value and the deviation from it."""
    return [_cell(Quantity.from_dict(entry), unit), f"{entry['sigma']:+.1f}"] if entry else ["", ""]


def _span(charges: Sequence[Any]) -> str:
    runs: list[list[Any]] = []
    for Z in sorted(set(charges)):
        if runs and runs[-1][-1] + 1 == Z:
            runs[-1].append(Z)
        else:
            runs.append([Z])
    return ", ".join(f"{run[0]:g}" + (f"–{run[-1]:g}" if len(run) > 1 else "") for run in runs)


def _origin_notes(records: Sequence[Record], key: str) -> list[str]:
    phrases = {"stored": "From the records that ship with gscreen", "computed": "Computed in this run"}
    charges = {source: [r.Z for r in records if r.results[key].source == source] for source in phrases}
    notes = [f"{phrases[source]}: Z = {_span(found)}." for source, found in charges.items() if found]
    alpha_inverse = records[0].inputs.get("alpha_inverse", ALPHA_INVERSE)
    return notes + ([f"1/α = {alpha_inverse}."] if alpha_inverse != ALPHA_INVERSE else [])


def _qed_notes(records: Sequence[Record]) -> list[str]:
    def where(marker: str) -> list[Any]:
        return [r.Z for r in records if (r.results["vp_remainder"].citation or "").startswith(marker)]

    treated = {
        "Interpolated": where("interpolated"),
        "Estimated from the leading one-electron terms, ±100%,": where("below"),
        "Extrapolated": where("extrapolated"),
    }
    guessed = [record.Z for record in records if record.inputs["radius_fm"]["source"] == "estimate"]
    return [
        "total = se_point + se_fns + vp + higher_order. se_fns is computed directly, for a Fermi nucleus.",
        "se_fns_scaled is the paper's estimate of it, and higher_order is an estimate by the paper's rule.",
        "vp = vp_uehling + vp_remainder. vp_remainder is literature: the VP screening of Cakir et al. (2020), "
        f"as in Table III of {PAPER}, less vp_uehling."
        + "".join(f" {how} at Z = {_span(found)}." for how, found in treated.items() if found),
        *([f"The nuclear radius is an estimate at Z = {_span(guessed)}."] if guessed else []),
    ]


def _ion_grid(number: int, records: Sequence[Record]) -> Grid:
    keys, unit = _KEYS[number], "" if number == 1 else PPM
    rows = []
    for record in records:
        rows.append([f"{record.Z:g}", *(_cell(record.results[key], unit) for key in keys)])
        if published := record.diagnostics.get("published"):
            values, sigmas = zip(*(_printed(published.get(key), unit) for key in keys), strict=True)
            rows += [["paper", *values], ["σ", *sigmas]]
    notes = _origin_notes(records, keys[number == 3]) + (_qed_notes(records) if number == 3 else [])
    return Grid(["Z", *keys], rows, range(1, len(keys) + 1), notes)


def _budget_grid(record: Record) -> Grid:
    published = record.diagnostics.get("published")
    gaps = record.diagnostics["sigma_from_experiment"]
    notes: dict[str, int] = {}
    rows, previous = [], ""
    for key, result in record.results.items():
        name, order = silicon.EFFECTS.get(key) or (silicon.TOTALS[key], "")
        source: str = result.source
        if result.citation:
            source += f" [{notes.setdefault(result.citation, len(notes) + 1)}]"
        compared = _printed(published.get(key), PPM) if published else []
        gap = f"{gaps[key]:+.1f}" if key in gaps else ""
        rows.append(["" if name == previous else name, order, _cell(result, PPM), *compared, gap, source])
        previous = name
    header = ["Effect", "Order", "Value", *(["paper", "σ"] if published else []), "σ from exp.", "Source"]
    explained = ["stored: from the records that ship with gscreen."] * any(
        row[-1] == "stored" for row in rows
    )
    explained += [f"[{index}] {citation[0].upper()}{citation[1:]}." for citation, index in notes.items()]
    return Grid(header, rows, range(2, len(header) - 1), explained)


def _grid(number: int, records: Sequence[Record]) -> Grid:
    grid = _budget_grid(records[0]) if number == 4 else _ion_grid(number, records)
    if "published" in records[0].diagnostics:
        held = ", with the paper's uncertainty of the row's total" if number == 2 else ""
        grid.notes.append(f"paper: {PAPER}. σ: the deviation from it over the combined uncertainty{held}.")
    return grid


def _text(title: str, grid: Grid) -> str:
    cells = [
        align_points(column) if index in grid.numeric else column
        for index, column in enumerate(zip(*grid.rows, strict=True))
    ]
    notes = [line for note in grid.notes for line in textwrap.wrap(note, _WIDTH, subsequent_indent="  ")]
    return "\n".join([title, "", *columns([grid.header, *zip(*cells, strict=True)]), "", *notes])


def _markdown(title: str, grid: Grid) -> str:
    rule = ["--:" if index in grid.numeric else "---" for index in range(len(grid.header))]
    lines = [f"| {' | '.join(row)} |" for row in (grid.header, rule, *grid.rows)]
    return "\n".join([f"**{title}**", "", *lines, "", *(f"- {note}" for note in grid.notes)])


def _escaped(text: str) -> str:
    pattern = "|".join(map(re.escape, sorted(_LATEX, key=len, reverse=True)))
    return re.sub(r"1/Z\^(\d\+?)", r"$1/Z^{\1}$", re.sub(pattern, lambda match: _LATEX[match[0]], text))


def _latex(title: str, grid: Grid) -> str:
    """A longtable, since a hundred rows fill more than a page."""

    def line(row: Sequence[str], numeric: Sequence[int] = ()) -> str:
        cells = (
            f"${cell}$" if cell and index in numeric else _escaped(cell) for index, cell in enumerate(row)
        )
        return " & ".join(cells) + r" \\"

    alignment = "".join("r" if index in grid.numeric else "l" for index in range(len(grid.header)))
    head = [r"\hline", line(grid.header), r"\hline"]
    return "\n".join(
        [
            r"% Needs \usepackage{longtable}.",
            r"{\footnotesize\setlength{\tabcolsep}{3pt}",
            rf"\begin{{longtable}}{{{alignment}}}",
            rf"\caption{{{_escaped(title.partition('. ')[2])}.}} \\",
            *(*head, r"\endfirsthead", *head, r"\endhead"),
            *(line(row, grid.numeric) for row in grid.rows),
            r"\hline",
            r"\end{longtable}",
            *(rf"\noindent {_escaped(note)}\par" for note in grid.notes),
            "}",
        ]
    )


def _plain(record: Record, key: str, name: str, prefix: str, compared: bool) -> dict[str, Any]:
    result = record.results[key]
    cells = {name: result.value, f"{prefix}uncertainty": result.uncertainty, f"{prefix}source": result.source}
    if compared:
        entry = record.diagnostics["published"].get(key, {})
        names = {"published": "value", "published_uncertainty": "uncertainty", "sigma": "sigma"}
        cells |= {prefix + column: entry.get(field) for column, field in names.items()}
    return cells


def plain_rows(number: int, records: Sequence[Record]) -> list[dict[str, Any]]:
    """The table in plain numbers, with a column for each uncertainty and each source."""
    compared = "published" in records[0].diagnostics
    if number == 4:
        return [
            {
                "key": key,
                "effect": silicon.TOTALS.get(key) or silicon.EFFECTS[key].name,
                "order": silicon.EFFECTS[key].order if key in silicon.EFFECTS else "",
                **_plain(records[0], key, "value", "", compared),
                "note": result.citation or "",
            }
            for key, result in records[0].results.items()
        ]
    rows = []
    for record in records:
        row: dict[str, Any] = {"Z": record.Z}
        for key in (*_KEYS[number], *_ONLY_IN_CSV[number]):
            row |= _plain(record, key, key, f"{key}_", compared and key in _KEYS[number])
        if number == 3:
            radius = record.inputs["radius_fm"]
            row |= {"radius_fm": radius["value"], "radius_fm_uncertainty": radius["uncertainty"]}
            row |= {
                "radius_fm_source": radius["source"],
                "vp_remainder_note": record.results["vp_remainder"].citation,
            }
        rows.append(row)
    return rows


def _csv(rows: list[dict[str, Any]]) -> str:
    stream = io.StringIO()
    writer = csv.DictWriter(stream, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    for row in rows:
        rounded = {k: f"{v:.3g}" for k, v in row.items() if v and k.endswith(("uncertainty", "sigma"))}
        writer.writerow(row | rounded)
    return stream.getvalue().rstrip("\n")


def render(number: int, records: Sequence[Record], format: str) -> str:
    if format not in FORMATS:
        raise InputError(f"the format must be one of {', '.join(FORMATS)}, not {format!r}")
    if format == "csv":
        return _csv(plain_rows(number, records))
    return {"text": _text, "markdown": _markdown, "latex": _latex}[format](
        _TITLES[number], _grid(number, records)
    )
