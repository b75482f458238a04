"""gscreen table."""

from typing import Any

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import print_records, require_accuracy
from gscreen.display.formats import FORMATS, STYLES, Look, render
from gscreen.literature.published import EARLIER_TOTALS
from gscreen.runs import Run
from nrqed.choices import GAUGES, NUCLEAR_MODELS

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
@click.option(
    "--style",
    type=click.Choice(STYLES, case_sensitive=False),
    help="paper: its columns and digits, and its layout for REVTeX.",
)
@click.option("--label", metavar="TEXT", help="For LaTeX, the table's label, such as tab:screening.")
@click.option("--caption", metavar="TEXT", help="Your own caption. It goes into LaTeX as typed.")
@click.option("--notes/--no-notes", default=None, help="The notes under the table.  [default: show them]")
@click.option(
    "--nucleus",
    type=click.Choice(NUCLEAR_MODELS, case_sensitive=False),
    help="Nuclear charge model.  [default: point in Table II, fermi in Table III]",
)
@options.radius
@click.option(
    "--gauge", type=click.Choice(GAUGES, case_sensitive=False), help="For Table II.  [default: feynman]"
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
    asked = {
        name: settings.pop(name)
        for name in ("digits", "columns", "width", "style", "label", "caption", "notes")
    }
    look = {name: given for name, given in {"format": form, **asked}.items() if given is not None}
    if as_json and look:
        raise click.UsageError(f"give --{next(iter(look))} or --json, not both")
    which = _NUMBERS[number.lower()]
    shown = [key for key in Look(**look).keys(which) or () if key not in EARLIER_TOTALS]
    result = gscreen.table(
        which, ions or None, columns=shown or None, fresh=run.fresh, executor=run, **settings
    )
    if as_json:
        print_records(result.records, as_json)
    else:
        click.echo(render(which, result.records, Look(**look)))
        require_accuracy(result.records)
