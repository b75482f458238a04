"""gscreen fit."""

from pathlib import Path

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import print_records
from gscreen.display.text import align_points, columns, in_unit
from gscreen.records import Record

__all__: list[str] = []

_UNLIKELY = 1e-3


def _rows(records: list[Record]) -> list[str]:
    G, H1 = (align_points([in_unit(record.results[key]) for record in records]) for key in ("G", "H1"))
    return columns([("Z", "G", "H1"), *zip([f"{record.Z:g}" for record in records], G, H1, strict=True)])


def _coefficients(record: Record) -> list[str]:
    fixed = ", ".join(f"{name} = {value:.7g}" for name, value in record.inputs["fixed"].items())
    quality = "χ² = {chi2:.1f} for {dof:.1f} degrees of freedom".format(**record.diagnostics)
    if record.diagnostics["p_value"] < _UNLIKELY:
        quality += ": the data do not follow this series within their uncertainties"
    numbers = align_points([in_unit(result) for result in record.results.values()])
    budgets = [
        "data ±{data:.1e}, model ±{model:.1e}".format(**q.budget or {}) for q in record.results.values()
    ]
    rows = list(zip(record.results, numbers, budgets, strict=True))
    return ["", f"With {fixed or 'all coefficients free'}; {quality}", *columns(rows)]


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option("--unit", type=float, default=1.0, show_default=True, help="Unit of the values, such as 1e-6.")
@options.alpha_inverse
@options.as_json
def fit(file: Path, unit: float, alpha_inverse: float, as_json: bool) -> None:
    """H1 and the Zα coefficients from your own table of Δg.

    FILE has the columns Z, value and uncertainty, or Z and a value written like -0.2520(6).
    """
    records = gscreen.fit(file, unit=unit, alpha_inverse=alpha_inverse)
    if as_json:
        print_records(records, as_json)
        return
    lines = ["Δg = α² Zα G,  G = g30 + (Zα)² H1/(8π) = g30 + (Zα)² [g51 ln(Zα)⁻² + g50 + Zα g60 + …]"]
    lines += _rows([record for record in records if record.Z is not None])
    lines += [line for record in records if record.Z is None for line in _coefficients(record)]
    click.echo("\n".join(lines))
