"""gscreen fit."""

import sys

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import print_records
from gscreen.display.fits import fit_text
from nrqed.choices import COEFFICIENT_SETS

__all__: list[str] = []


@click.command()
@click.argument("file", required=False)
@click.option(
    "--unit", type=float, default=1.0, help="Unit of the values, such as 1e-6.  [default: the header's, or 1]"
)
@options.choice(
    "--coefficients", *COEFFICIENT_SETS, default="paper", help="Whose g51 the last fit holds fixed."
)
@options.alpha_inverse
@options.as_json
def fit(file: str | None, unit: float, coefficients: str, alpha_inverse: float, as_json: bool) -> None:
    """H1 and the Zα coefficients from your own table of Δg.

    Scales each screening correction Δg of order 1/Z to G = Δg/(α² Zα), and fits g30, g51, g50 and g60 of its
    series. FILE has the columns Z, value and uncertainty, or Z and a value written like -0.2520(6). Without a
    FILE, or with -, the table is read from standard input.
    """
    if file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("name a FILE, or pipe a table into the command")
    source = click.open_file("-", "rb") if file is None or file == "-" else file
    stated = click.get_current_context().get_parameter_source("unit") != click.core.ParameterSource.DEFAULT
    units = {"unit": unit} if stated else {}
    records = gscreen.fit(source, alpha_inverse=alpha_inverse, coefficients=coefficients, **units)
    if as_json:
        print_records(records, as_json)
    else:
        click.echo(fit_text(records))
