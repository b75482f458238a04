"""gscreen g."""

from typing import Any

import click

import gscreen
from gscreen.calculations.g import DEFAULT_POTENTIAL
from gscreen.cli import budget_options, options
from gscreen.cli.output import printing, require_accuracy
from gscreen.display.budget import brief, detailed
from gscreen.display.formats import FORMATS
from gscreen.display.g_table import g_table
from gscreen.runs import Run
from nrqed.choices import SCREENING_POTENTIALS

__all__: list[str] = []


@click.command()
@options.ions
@click.option("--details", is_flag=True, help="Show every term, the notes, and each source of uncertainty.")
@budget_options.question
@options.choice(
    "--potential",
    *SCREENING_POTENTIALS,
    default=DEFAULT_POTENTIAL,
    help="Screening potential of a Li-like ion.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="Print one table with a row for each ion.  [default: a budget for each ion]",
)
@options.precision
@options.alpha_inverse_of_totals
@options.records
@options.run
@options.as_json
def g(
    ions: tuple[str, ...], run: Run, as_json: bool, form: str | None, details: bool, **settings: Any
) -> None:
    """The whole g factor of H-like and Li-like ions.

    Computes every effect with its uncertainty, from the records that ship with gscreen where they fit. The charge
    tells the ions apart: 28Si13+ is H-like, and 28Si11+ or plain Si is Li-like. Ranges such as 6-14 are Li-like.
    """
    settings = options.stated(settings)
    if form and as_json:
        raise click.UsageError("give --format or --json, not both")
    if form and details:
        raise click.UsageError("give --format or --details, not both")
    if form:
        click.echo(g_table(rows := gscreen.g(ions, fresh=run.fresh, executor=run, **settings), form))
        require_accuracy(rows)
        return
    with printing(as_json, detailed if details else brief) as report:
        gscreen.g(ions, fresh=run.fresh, executor=run, report=report, **settings)
