"""gscreen hyperfine."""

from functools import partial
from typing import Any

import click

import gscreen
from gscreen.calculations.hyperfine import DEFAULT_MODEL
from gscreen.catalogue.hyperfine import MODELS
from gscreen.cli import budget_options, options
from gscreen.display.energy_units import UNITS, in_unit
from gscreen.runs import Run

__all__: list[str] = []


@click.command()
@options.ions
@click.option("--spin", metavar="I", help="The nuclear spin, as 9/2.  [default: the listed one]")
@click.option("--moment", metavar="MU", help="In nuclear magnetons, as 4.092(2).  [default: the listed one]")
@options.choice("--magnetisation", *MODELS, default=DEFAULT_MODEL, help="How the moment fills the nucleus.")
@options.choice("--unit", *UNITS, default="eV", help="Unit of the text. JSON is always in eV.")
@budget_options.details
@budget_options.question
@budget_options.form
@options.precision
@options.alpha_inverse
@options.run
@options.as_json
def hyperfine(
    ions: tuple[str, ...],
    run: Run,
    as_json: bool,
    form: str | None,
    details: bool,
    unit: str,
    **settings: Any,
) -> None:
    """Hyperfine splitting of H-like and Li-like ions.

    Computes every effect with its uncertainty, for the ground state of an isotope with a nuclear spin. The charge
    tells the ions apart: 209Bi82+ is H-like, and 209Bi80+ or plain Bi is Li-like.
    """
    compute = partial(gscreen.hyperfine, ions, fresh=run.fresh, executor=run, **options.stated(settings))
    budget_options.print_budgets(compute, as_json, form, details, partial(in_unit, unit=unit))
