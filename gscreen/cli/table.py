"""gscreen table."""

from typing import Any

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import print_records, require_accuracy
from gscreen.display.formats import FORMATS, check_options
from gscreen.runs import Run

__all__: list[str] = []

_NUMBERS = {"1": 1, "2": 2, "3": 3, "4": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4}


@click.command()
@click.argument("number", metavar="1|2|3|4")
@options.optional_ions
@click.option("--format", "form", type=click.Choice(FORMATS, case_sensitive=False), help="[default: text]")
@click.option(
    "--digits", type=int, metavar="N", help="At most N decimals, from 0 to 20.  [default: all that are known]"
)
@click.option("--columns", metavar="KEY,...", help="The results to show, such as po,total.")
@click.option(
    "--width", type=float, metavar="PT", help="For LaTeX, the text width; REVTeX has 510.  [default: 345]"
)
@click.option("--compare", is_flag=True, help="Add the paper's values, and the deviations in sigma.")
@click.option("--whole", is_flag=True, help="In Table IV of silicon too, the rows of the command g.")
@options.precision
@options.alpha_inverse
@options.records
@options.run
@options.as_json
def table(
    number: str, ions: tuple[str, ...], form: str | None, run: Run, as_json: bool, **settings: Any
) -> None:
    """Table I, II, III or IV of Phys. Rev. A 102, 022815, from gscreen's results.

    \b
    1: the energy and the Fermi matrix elements of the nonrelativistic ion.
    2: the seven parts of the self-energy screening, for a point nucleus.
    3: the whole QED screening.
    4: the budget of the g factor of one ion, H-like or Li-like.

    Without an ION, the paper's ions. Uses the records that ship with gscreen where they fit, and computes the rest.
    """
    if number.lower() not in _NUMBERS:
        raise click.UsageError(f"the table must be 1, 2, 3 or 4, not {number!r}")
    look = {name: settings.pop(name) for name in ("digits", "columns", "width")}
    for name, given in {"format": form, **look}.items():
        if as_json and given is not None:
            raise click.UsageError(f"give --{name} or --json, not both")
    check_options(_NUMBERS[number.lower()], form or "text", **look)
    result = gscreen.table(_NUMBERS[number.lower()], ions or None, fresh=run.fresh, executor=run, **settings)
    if as_json:
        print_records(result.records, as_json)
    else:
        click.echo(result.render(form or "text", **look))
        require_accuracy(result.records)
