"""gscreen g."""

from pathlib import Path
from typing import Any

import click

from gscreen.archive.lookup import open_archive
from gscreen.calculations.g import DEFAULT_POTENTIAL, g_records
from gscreen.cli import options
from gscreen.cli.output import print_records, require_accuracy
from gscreen.display.formats import FORMATS
from gscreen.display.g_table import g_table
from gscreen.inputs.ions import BY_CHARGE, parse_ions
from gscreen.runs import Run
from nrqed.choices import SCREENING_POTENTIALS

__all__: list[str] = []


@click.command()
@options.ions
@click.option("--compare", is_flag=True, help="Add the measurement and other theories, with the deviations.")
@click.option("--difference", is_flag=True, help="For two ions, add the first less the second.")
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
    help="Print one table with a row for each ion.  [default: every term of each ion]",
)
@options.radius
@options.precision
@options.alpha_inverse
@options.records
@options.run
@options.as_json
def g(
    ions: tuple[str, ...],
    precision: str,
    alpha_inverse: float,
    records: Path | None,
    run: Run,
    as_json: bool,
    form: str | None,
    **settings: Any,
) -> None:
    """The whole g factor of H-like and Li-like ions.

    Computes every effect with its uncertainty, from the records that ship with gscreen where they fit. The charge
    tells the ions apart: 28Si13+ is H-like, and 28Si11+ or plain Si is Li-like. Ranges such as 6-14 are Li-like.
    """
    if form and as_json:
        raise click.UsageError("give --format or --json, not both")
    parsed = parse_ions(ions, BY_CHARGE)
    with open_archive(precision, alpha_inverse, run.fresh, records, run) as archive:
        found = g_records(archive, parsed, **settings)
        if form:
            click.echo(g_table(rows := list(found), form))
            require_accuracy(rows)
        else:
            print_records(found, as_json)
