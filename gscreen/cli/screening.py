"""gscreen screening."""

from typing import Any

import click

from gscreen.calculations.screening import ScreeningRequest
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
def screening(ions: tuple[str, ...], **settings: Any) -> None:
    """Self-energy screening of the g factor of Li-like ions.

    Computes the seven contributions of order 1/Z and their total, to all orders in Zα. In a screening potential,
    all_orders is the screening to all orders in 1/Z too.
    An ION is written like 14, Si, silicon, Si-28, 28Si11+, 6-14 or 6,8,10.
    """
    compute_and_print("screening", parse_ions(ions, LITHIUM_LIKE), kind=ScreeningRequest, **settings)
