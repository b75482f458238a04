"""gscreen qed."""

from typing import Any

import click

import gscreen
from gscreen.cli import options
from gscreen.cli.output import printing
from gscreen.runs import Run
from nrqed.choices import NUCLEAR_MODELS

__all__: list[str] = []


@click.command()
@options.ions
@options.precision
@options.choice("--nucleus", *NUCLEAR_MODELS, default="fermi", help="Nuclear charge model.")
@options.radius
@options.alpha_inverse
@options.records
@options.run
@options.as_json
def qed(ions: tuple[str, ...], run: Run, as_json: bool, **settings: Any) -> None:
    """The whole QED screening of Li-like ions: a row of Table III.

    Uses the records that ship with gscreen where they fit, and computes the rest. Z runs from 3 to 100.
    An ION is written like 14, Si, silicon, Si-28, 28Si11+, 6-14 or 6,8,10.
    """
    with printing(as_json) as report:
        gscreen.qed(ions, fresh=run.fresh, executor=run, report=report, **settings)
