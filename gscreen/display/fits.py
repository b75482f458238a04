"""The records of `fit` as text and for a notebook."""

from collections.abc import Sequence

from gscreen.display.notebook import escape, html_table, record_html
from gscreen.display.plain import align_points, columns, wrapped
from gscreen.display.text import in_unit
from gscreen.records import Record

__all__: list[str] = []

_SERIES = "Δg = α² Zα G,  G = g30 + (Zα)² H1/(8π) = g30 + (Zα)² [g51 ln(Zα)⁻² + g50 + Zα g60 + …]"
_HEADER = ("Z", "G", "H1")


def _ions(records: Sequence[Record]) -> list[tuple[str, ...]]:
    ions = [record for record in records if record.Z is not None]
    return [(f"{ion.Z:g}", *(in_unit(ion.results[key]) for key in _HEADER[1:])) for ion in ions]


def _origin(records: Sequence[Record]) -> str:
    values = "Δg is the column {column}, in units of {unit:g}.".format(**records[-1].inputs)
    return " ".join([values, *records[-1].diagnostics.get("reading", [])])


def _quality(record: Record) -> str:
    return "χ² = {chi2:.1f} for {dof:.1f} degrees of freedom".format(**record.diagnostics)


def _coefficients(record: Record) -> list[str]:
    fixed = ", ".join(f"{name} = {value:.7g}" for name, value in record.inputs["fixed"].items())
    numbers = align_points([in_unit(result) for result in record.results.values()])
    budgets = [
        "data ±{data:.1e}, model ±{model:.1e}".format(**q.budget or {}) for q in record.results.values()
    ]
    notes = [line for note in record.diagnostics["notes"] for line in wrapped(note, "  ")]
    heading = wrapped(f"With {fixed or 'all coefficients free'}; {_quality(record)}")
    return ["", *heading, *columns(list(zip(record.results, numbers, budgets, strict=True))), *notes]


def fit_text(records: Sequence[Record]) -> str:
    Z, *numbers = zip(*_ions(records), strict=True)
    lines = [*wrapped(_SERIES), *wrapped(_origin(records))]
    lines += columns([_HEADER, *zip(Z, *map(align_points, numbers), strict=True)])
    return "\n".join(
        lines + [line for record in records if record.Z is None for line in _coefficients(record)]
    )


def fit_html(records: Sequence[Record]) -> str:
    fits = [f"{record_html(record)}<p>{_quality(record)}</p>" for record in records if record.Z is None]
    return "\n".join(
        [
            f"<p>{escape(_SERIES)}<br>{escape(_origin(records))}</p>",
            html_table(_HEADER, _ions(records), numeric=[1, 2]),
            *fits,
        ]
    )
