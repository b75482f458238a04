"""gscreen exchange."""

from typing import Any

import click

from gscreen.calculations.exchange import ExchangeRequest
from gscreen.cli import options
from gscreen.cli.engine import compute_and_print
from gscreen.inputs.ions import LITHIUM_LIKE, parse_ions

__all__: list[str] = []


@click.command()
@options.ions
@options.precision
@options.nucleus
@options.radius
@options.alpha_inverse
@options.gauge
@options.potential
@options.run
@options.as_json
def exchange(ions: tuple[str, ...], **settings: Any) -> None:
    """Photon exchange between the electrons of Li-like ions.

    Computes its effect on the g factor: one and two photons in full QED, and all further ones. Z runs from 3 to 100.
    An ION is written like 14, Si, silicon, Si-28, 28Si11+, 6-14 or 6,8,10.
    """
    compute_and_print("two_photon_exchange", parse_ions(ions, LITHIUM_LIKE), kind=ExchangeRequest, **settings)
