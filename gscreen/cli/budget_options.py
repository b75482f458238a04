"""The options that every budget takes: its comparison, differences, measurements and radii, and how it is printed."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import click

from gscreen.cli.output import printing, require_accuracy
from gscreen.display.budget import brief, detailed
from gscreen.display.formats import FORMATS
from gscreen.display.g_table import g_table
from gscreen.records import Record

__all__: list[str] = []

details = click.option(
    "--details", is_flag=True, help="Show every term, the notes, and each source of uncertainty."
)
form = click.option(
    "--format",
    "form",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="Print one table with a row for each ion.  [default: a budget for each ion]",
)
given = click.option(
    "--given",
    metavar="ION[=VALUE]",
    multiple=True,
    help="Condition every result on a measurement: the listed one, or a VALUE such as 1.910562059(1).",
)
_OPTIONS = (
    click.option(
        "--compare", is_flag=True, help="Add the measurement and other theories, with the deviations."
    ),
    click.option("--difference", is_flag=True, help="For two ions, add the first less the second."),
    click.option(
        "--weight",
        metavar="W|nuclear",
        help="Take W times the second ion; nuclear is the W that cancels the nucleus.",
    ),
    given,
    click.option(
        "--radius",
        metavar="FM",
        multiple=True,
        help="Rms charge radius, as 3.1224(24), within a factor 3 of the element's. Give it once for each ion.  "
        "[default: the isotope's]",
    ),
    click.option(
        "--radius-difference", metavar="FM", help="For two nuclei, the first radius less the second."
    ),
)


def question(command: Callable[..., Any]) -> Callable[..., Any]:
    return reduce(lambda decorated, option: option(decorated), reversed(_OPTIONS), command)


def print_budgets(
    compute: Callable[..., Any],
    as_json: bool,
    form: str | None,
    details: bool,
    shown: Callable[[Record], Record] = lambda record: record,
) -> None:
    """`compute` takes a `report` and returns the records. `shown` prepares one for any output but JSON."""
    if form and as_json:
        raise click.UsageError("give --format or --json, not both")
    if form and details:
        raise click.UsageError("give --format or --details, not both")
    if form:
        click.echo(g_table([*map(shown, rows := compute())], form))
        require_accuracy(rows)
        return
    with printing(as_json, lambda record: (detailed if details else brief)(shown(record))) as report:
        compute(report=report)
