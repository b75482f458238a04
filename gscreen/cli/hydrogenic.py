"""gscreen hydrogenic."""

from typing import Any

import click

from gscreen.calculations.hydrogenic import HydrogenicRequest
from gscreen.cli import options
from gscreen.cli.engine import compute_and_print
from gscreen.inputs.ions import HYDROGEN_LIKE, parse_ions

__all__: list[str] = []


@click.command()
@options.ions
@options.choice("--state", "1s", "2s", default="1s", help="The electron's state.")
@options.precision
@options.nucleus
@options.radius
@options.alpha_inverse
@options.run
@options.as_json
def hydrogenic(ions: tuple[str, ...], **settings: Any) -> None:
    """Self-energy and g factor of hydrogen-like ions.

    Computes F(Zα), the Dirac g factor and its one-loop corrections, the closed electron loop
    and the recoil function P(Zα), to all orders in Zα.
    An ION is written like 14, Si, silicon, Si-28, 28Si13+, 6-14 or 6,8,10.
    """
    compute_and_print("hydrogenic", parse_ions(ions, HYDROGEN_LIKE), kind=HydrogenicRequest, **settings)
