"""The options that every budget takes: its comparison, differences, measurements and radii."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import click

__all__: list[str] = []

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
