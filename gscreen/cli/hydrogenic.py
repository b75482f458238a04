"""gscreen hydrogenic."""

from typing import Any

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import printing
from gscreen.runs import Run

__all__: list[str] = []


@click.command()
@options.ions
@click.option(
    "--state",
    default="1s",
    show_default=True,
    metavar="STATE",
    help="An s, p or d state up to n = 5, like 2s, 2p1/2 or 3d5/2.",
)
@options.precision
@options.nucleus
@options.radius
@options.alpha_inverse
@options.run
@options.as_json
def hydrogenic(ions: tuple[str, ...], run: Run, as_json: bool, **settings: Any) -> None:
    """Self-energy and g factor of hydrogen-like ions.

    Computes F(Zα), the Dirac g factor and its one-loop corrections, the closed electron loop
    and the recoil function P(Zα), to all orders in Zα.
    An ION is written like 14, Si, silicon, Si-28, 28Si13+, 6-14 or 6,8,10.
    """
    with printing(as_json) as report:
        gscreen.hydrogenic(ions, executor=run, report=report, **settings)
