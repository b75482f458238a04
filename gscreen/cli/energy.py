"""gscreen energy."""

from functools import partial
from typing import Any

import click

import gscreen
from gscreen.calculations.energy import DEFAULT_POTENTIAL
from gscreen.cli import budget_options, options
from gscreen.display.energy_units import UNITS, in_unit
from gscreen.runs import Run
from nrqed.choices import POTENTIALS

__all__: list[str] = []


@click.command()
@options.ions
@click.option("--state", metavar="STATE", help="That of the outer electron, as 2p1/2.  [default: the lowest]")
@click.option("--to", metavar="STATE", help="Give this level less the first, and not the ionisation energy.")
@options.choice("--unit", *UNITS, default="eV", help="Unit of the text. JSON is always in eV.")
@budget_options.details
@budget_options.question
@options.choice(
    "--potential", *POTENTIALS, default=DEFAULT_POTENTIAL, help="Screening potential of a Li-like ion."
)
@budget_options.form
@options.precision
@options.alpha_inverse
@options.run
@options.as_json
def energy(
    ions: tuple[str, ...],
    run: Run,
    as_json: bool,
    form: str | None,
    details: bool,
    unit: str,
    **settings: Any,
) -> None:
    """Ionisation and transition energies of few-electron ions.

    Computes every effect with its uncertainty, for H-like ions in any s, p or d state up to n = 5, the ground state
    of He-like ions, and 2s, 2p1/2 and 2p3/2 of Li-like ions. The charge tells them apart, and none means Li-like.
    """
    compute = partial(gscreen.energy, ions, fresh=run.fresh, executor=run, **options.stated(settings))
    budget_options.print_budgets(compute, as_json, form, details, partial(in_unit, unit=unit))
