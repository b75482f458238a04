"""gscreen g."""

from functools import partial
from typing import Any

import click

import gscreen
from gscreen.calculations.g import DEFAULT_POTENTIAL
from gscreen.cli import budget_options, options
from gscreen.runs import Run
from nrqed.choices import SCREENING_POTENTIALS

__all__: list[str] = []


@click.command()
@options.ions
@budget_options.details
@budget_options.question
@options.choice(
    "--potential",
    *SCREENING_POTENTIALS,
    default=DEFAULT_POTENTIAL,
    help="Screening potential of a Li-like ion.",
)
@budget_options.form
@options.precision
@options.alpha_inverse_of_totals
@options.records
@options.run
@options.as_json
def g(
    ions: tuple[str, ...], run: Run, as_json: bool, form: str | None, details: bool, **settings: Any
) -> None:
    """The whole g factor of H-like and Li-like ions.

    Computes every effect with its uncertainty, from the records that ship with gscreen where they fit. The charge
    tells the ions apart: 28Si13+ is H-like, and 28Si11+ or plain Si is Li-like. Ranges such as 6-14 are Li-like.
    """
    compute = partial(gscreen.g, ions, fresh=run.fresh, executor=run, **options.stated(settings))
    budget_options.print_budgets(compute, as_json, form, details)
