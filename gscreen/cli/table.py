"""gscreen table."""

from typing import Any

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import print_records, require_accuracy
from gscreen.display.layouts import FORMATS
from gscreen.runs import Run

__all__: list[str] = []

_NUMBERS = {"1": 1, "2": 2, "3": 3, "4": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4}


@click.command()
@click.argument("number", metavar="1|2|3|4")
@options.optional_ions
@click.option("--format", "form", type=click.Choice(FORMATS, case_sensitive=False), help="[default: text]")
@click.option("--compare", is_flag=True, help="Add the paper's values, and the deviations in sigma.")
@options.precision
@options.alpha_inverse
@options.records
@options.run
@options.as_json
def table(
    number: str, ions: tuple[str, ...], form: str | None, run: Run, as_json: bool, **settings: Any
) -> None:
    """Table I, II, III or IV of the paper, from gscreen's results.

    1: Fermi matrix elements. 2: self-energy screening. 3: QED screening. 4: the budget of Li-like silicon.
    Without an ION, the paper's ions. Uses the records that ship with gscreen where they fit, and computes the rest.
    """
    if number.lower() not in _NUMBERS:
        raise click.UsageError(f"the table must be 1, 2, 3 or 4, not {number!r}")
    if form and as_json:
        raise click.UsageError("give --format or --json, not both")
    result = gscreen.table(_NUMBERS[number.lower()], ions or None, fresh=run.fresh, executor=run, **settings)
    if as_json:
        print_records(result.records, as_json)
    else:
        click.echo(result.render(form or "text"))
        require_accuracy(result.records)
