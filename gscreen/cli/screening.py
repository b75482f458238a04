"""gscreen screening."""

from typing import Any

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import printing
from gscreen.runs import Run

__all__: list[str] = []


@click.command()
@options.ions
@options.precision
@options.nucleus
@options.radius
@options.alpha_inverse
@options.gauge
@options.potential
@options.observable
@options.valence_state
@options.run
@options.as_json
def screening(ions: tuple[str, ...], run: Run, as_json: bool, **settings: Any) -> None:
    """Self-energy screening of the g factor or the energy.

    Computes the seven contributions of order 1/Z and their total, to all orders in Zα. In a screening potential,
    all_orders is the screening to all orders in 1/Z too. An ion is Li-like, unless its charge makes it B-like,
    as in Ar13+, or He-like, as in U90+.
    An ION is written like 14, Si, silicon, Si-28, 28Si11+, 6-14 or 6,8,10.
    """
    with printing(as_json) as report:
        gscreen.screening(ions, executor=run, report=report, **settings)
