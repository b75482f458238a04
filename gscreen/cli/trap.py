"""gscreen trap."""

from typing import Any

import click

import gscreen
from gscreen.calculations.g import DEFAULT_POTENTIAL
from gscreen.cli import budget_options, options
from gscreen.cli.output import print_records
from gscreen.runs import Run
from nrqed.choices import SCREENING_POTENTIALS

__all__: list[str] = []


@click.command()
@click.argument("ion", nargs=-1, required=True, metavar="ION")
@click.option(
    "--ratio", required=True, metavar="NUMBER", help="Larmor over cyclotron frequency, as 4376.21050087(12)."
)
@click.option("--mass", metavar="U", help="Mass of the neutral atom.  [default: that of AME2020]")
@budget_options.given
@options.choice(
    "--potential",
    *SCREENING_POTENTIALS,
    default=DEFAULT_POTENTIAL,
    help="Screening potential of a Li-like ion.",
)
@options.radius
@options.precision
@options.alpha_inverse_of_totals
@options.records
@options.run
@options.as_json
def trap(ion: tuple[str, ...], run: Run, as_json: bool, **settings: Any) -> None:
    """The g factor and the electron's mass, from a measured ratio of frequencies.

    Gives g from the ratio and CODATA's electron mass, and that mass from the ratio and gscreen's g, each with its
    budget. ION is one H-like or Li-like ion, such as 12C5+.
    """
    print_records(
        [gscreen.trap(" ".join(ion), fresh=run.fresh, executor=run, **options.stated(settings))], as_json
    )
