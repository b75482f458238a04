"""gscreen fit."""

import sys
from typing import Any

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
    "--unit",
    type=click.UNPROCESSED,
    default=1.0,
    metavar="X",
    help="Unit of the values, such as 1e-6 or ppm.  [default: the header's, or 1]",
)
@click.option(
    "--z-column", metavar="NAME", help="The column of Z or of the ions, by its name or its number from 1."
)
@click.option("--value-column", metavar="NAME", help="The column of the values.")
@click.option(
    "--uncertainty-column",
    metavar="NAME",
    multiple=True,
    help="The column of the uncertainties. Give it again for each part to add in quadrature.",
)
@click.option(
    "--coverage",
    metavar="K",
    help="The uncertainties are K standard deviations.  [default: the header's, or 1]",
)
@options.choice(
    "--coefficients", *COEFFICIENT_SETS, default="paper", help="Whose g51 the last fit holds fixed."
)
@options.alpha_inverse
@options.as_json
def fit(file: str | None, unit: str, as_json: bool, **settings: Any) -> None:
    """H1 and the Zα coefficients from your own table of Δg.

    Scales each screening correction Δg of order 1/Z to G = Δg/(α² Zα), and fits g30, g51, g50 and g60 of its
    series. FILE has the columns Z, value and uncertainty, or Z and a value written like -0.2520(6). Without a
    FILE, or with -, the table is read from standard input. The output says which columns were taken.
    """
    if file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("name a FILE, or pipe a table into the command")
    source = click.open_file("-", "rb") if file is None or file == "-" else file
    stated = click.get_current_context().get_parameter_source("unit") != click.core.ParameterSource.DEFAULT
    settings |= {"unit": unit} if stated else {}
    records = gscreen.fit(source, **settings)
    if as_json:
        print_records(records, as_json)
    else:
        click.echo(fit_text(records))
