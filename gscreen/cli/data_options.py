"""The options with which `fit`, `check` and `plot` read a user's table."""

import sys
from collections.abc import Callable
from functools import reduce
from typing import Any

import click

from gscreen.cli import options

__all__: list[str] = []

_OPTIONS = (
    options.choice(
        "--part",
        "se",
        "vp",
        "total",
        default="se",
        help="The values: self-energy, vacuum polarisation, or their sum.",
    ),
    click.option(
        "--unit",
        type=click.UNPROCESSED,
        default=1.0,
        metavar="X",
        help="Unit of the values, such as 1e-6 or ppm.  [default: the header's, or 1]",
    ),
    click.option(
        "--z-column", metavar="NAME", help="The column of Z or of the ions, by its name or its number from 1."
    ),
    click.option("--value-column", metavar="NAME", help="The column of the values."),
    click.option(
        "--uncertainty-column",
        metavar="NAME",
        multiple=True,
        help="The column of the uncertainties. Give it again for each part to add in quadrature.",
    ),
    click.option(
        "--coverage",
        metavar="K",
        help="The uncertainties are K standard deviations.  [default: the header's, or 1]",
    ),
)
data = click.option(
    "--data", metavar="FILE", help="Your own table of Δg, as for the command fit; - is standard input."
)
ions = click.option(
    "--ions", metavar="LIST", help="The rows of the table to use, such as 1-50.  [default: all]"
)


def reading(command: Callable[..., Any]) -> Callable[..., Any]:
    return reduce(lambda decorated, option: option(decorated), reversed(_OPTIONS), command)


def source(file: str | None) -> Any:
    if file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("name a FILE, or pipe a table into the command")
    return click.open_file("-", "rb") if file is None or file == "-" else file
