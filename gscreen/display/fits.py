"""The records of `fit` as text and for a notebook."""

from collections.abc import Sequence

from gscreen.display.notebook import escape, html_table, record_html
from gscreen.display.plain import align_points, columns, wrapped
from gscreen.display.spelling import SUPERSCRIPTS
from gscreen.display.text import in_unit
from gscreen.records import Record
from gscreen.records.notation import concise
from nrqed.expansion.closed_forms import ORDERS

__all__: list[str] = []

_SERIES = "Δg = α² Zα G,  G = g30 + (Zα)² H1/(8π) = g30 + (Zα)² [g51 ln(Zα)⁻² + g50 + Zα g60 + …]"
_PARTS = {"se": "self-energy", "vp": "vacuum polarisation", "total": "sum of the two loops"}
_RAISED = str.maketrans("0123456789", SUPERSCRIPTS[:10])

Rows = list[tuple[str, ...]]


def model_in_words(order: int, priors: bool) -> str:
    rest = "priors on the later ones" if priors else "the later ones cut off"
    return f"the terms of G through (Zα){str(order).translate(_RAISED)} free, and {rest}"


def _fits(records: Sequence[Record]) -> list[Record]:
    return [record for record in records if record.Z is None]


def _ions(records: Sequence[Record]) -> Rows:
    """The header, and then the rows."""
    ions, fits = [record for record in records if record.Z is not None], _fits(records)
    residuals = zip(*(fit.diagnostics["residuals"] for fit in fits), strict=True)
    return [
        ("Z", "G", "H1", *(f"fit {number}" for number in range(1, len(fits) + 1))),
        *(
            (
                f"{ion.Z:g}",
                in_unit(ion.results["G"]),
                in_unit(ion.results["H1"]),
                *(f"{r:+z.1f}" for r in row),
            )
            for ion, row in zip(ions, residuals, strict=True)
        ),
    ]


def _origin(records: Sequence[Record]) -> str:
    inputs = records[-1].inputs
    further = "".join(f", and x^{k} L^{m} as g{k + 3}{m}" for k, m in inputs["terms"])
    return " ".join(
        [
            f"Δg, the {_PARTS[inputs['part']]}, is the column {inputs['column']}, in units of {inputs['unit']:g}.",
            *records[-1].diagnostics["reading"],
            f"The fits have {model_in_words(inputs['order'], inputs['priors'])}{further}.",
            "The table's last columns are their residuals, in σ.",
        ]
    )


def _quality(record: Record) -> str:
    return "χ² = {chi2:.1f} for {dof:.1f} degrees of freedom".format(**record.diagnostics)


def _scan(record: Record) -> Rows:
    """The header and the rows, for the leading coefficients that are free. Empty without a scan."""
    if not (scan := record.diagnostics.get("scan")):
        return []
    names = [name for name in ORDERS if name in record.results]
    return [
        ("order", "Z", *names, "χ²/dof"),
        *(
            (
                str(entry["order"]),
                "{:g}–{:g}".format(*entry["Z"]),
                *(concise(*entry["coefficients"][name].values()) for name in names),
                f"{entry['chi2'] / max(entry['dof'], 1):.2f}",
            )
            for entry in scan
        ),
    ]


def _aligned(table: Rows, first_number: int) -> list[str]:
    header, *rows = table
    cells = [
        align_points(column) if index >= first_number else column
        for index, column in enumerate(zip(*rows, strict=True))
    ]
    return columns([header, *zip(*cells, strict=True)])


def _coefficients(number: int, record: Record) -> list[str]:
    fixed = ", ".join(f"{name} = {value:.7g}" for name, value in sorted(record.inputs["fixed"].items()))
    numbers = align_points([in_unit(result) for result in record.results.values()])
    budgets = [
        "data ±{data:.1e}, model ±{model:.1e}".format(**q.budget or {}) for q in record.results.values()
    ]
    notes = [line for note in record.diagnostics["notes"] for line in wrapped(note, "  ")]
    heading = wrapped(f"Fit {number}. With {fixed or 'all coefficients free'}; {_quality(record)}")
    scan = ["", *_aligned(table, 2)] if (table := _scan(record)) else []
    return ["", *heading, *columns(list(zip(record.results, numbers, budgets, strict=True))), *notes, *scan]


def fit_text(records: Sequence[Record]) -> str:
    fits = [line for entry in enumerate(_fits(records), 1) for line in _coefficients(*entry)]
    return "\n".join([*wrapped(_SERIES), *wrapped(_origin(records)), *_aligned(_ions(records), 1), *fits])


def _html(table: Rows, first_number: int) -> str:
    return html_table(table[0], table[1:], numeric=range(first_number, len(table[0]))) if table else ""


def fit_html(records: Sequence[Record]) -> str:
    fits = [f"{record_html(fit)}<p>{_quality(fit)}</p>{_html(_scan(fit), 2)}" for fit in _fits(records)]
    return "\n".join(
        [f"<p>{escape(_SERIES)}<br>{escape(_origin(records))}</p>", _html(_ions(records), 1), *fits]
    )
