"""gscreen exchange."""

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
def exchange(ions: tuple[str, ...], run: Run, as_json: bool, **settings: Any) -> None:
    """Photon exchange between the electrons of an ion.

    Computes its effect on the g factor or the energy: one and two photons in full QED, and all further ones. Z runs
    from 3 to 100. An ion is Li-like, unless its charge makes it B-like, as in Ar13+, or He-like, as in U90+.
    An ION is written like 14, Si, silicon, Si-28, 28Si11+, 6-14 or 6,8,10.
    """
    with printing(as_json) as report:
        gscreen.exchange(ions, executor=run, report=report, **settings)
