"""gscreen fit."""

from typing import Any

import click

import gscreen
from gscreen.cli import data_options, options
from gscreen.cli.output import print_records
from gscreen.display.fits import fit_text
from nrqed.choices import COEFFICIENT_SETS

__all__: list[str] = []


@click.command()
@click.argument("file", required=False)
@click.option(
    "--order", default=3, show_default=True, metavar="N", help="The terms of G through (Zα)^N are free."
)
@data_options.ions
@click.option(
    "--priors/--no-priors",
    default=True,
    help="Keep the later terms, held small, or cut them off.  [default: keep]",
)
@click.option("--term", metavar="TERM", multiple=True, help="A further free term, such as 'x^4 L^3'.")
@click.option(
    "--fix", metavar="NAME=VALUE", multiple=True, help="Hold a coefficient, as in g51=-0.37 or g60=paper."
)
@click.option(
    "--scan", is_flag=True, help="Show how the coefficients move with the order and the range of Z."
)
@options.choice(
    "--coefficients", *COEFFICIENT_SETS, default="paper", help="Whose g51 the last fit holds fixed."
)
@data_options.reading
@options.alpha_inverse
@options.as_json
def fit(file: str | None, as_json: bool, **settings: Any) -> None:
    """H1 and the Zα coefficients from your own table of Δg.

    Scales each screening correction Δg of order 1/Z to G = Δg/(α² Zα), and fits g30, g51, g50 and g60 of its
    series in x = Zα and L = ln x⁻². FILE has the columns Z, value and uncertainty, or Z and a value written like
    -0.2520(6), or is gscreen's own CSV or JSON. Without a FILE, or with -, the table is read from standard input.
    The output says which columns were taken.
    """
    records = gscreen.fit(data_options.source(file), **options.stated(settings))
    if as_json:
        print_records(records, as_json)
    else:
        click.echo(fit_text(records))
