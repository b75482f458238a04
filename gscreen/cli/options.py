"""The arguments and options that commands share. Each is a decorator, named after the parameter it gives."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from gscreen.runs import Run
from nrqed.choices import GAUGES, NUCLEAR_MODELS, POTENTIALS, PRECISIONS
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []


def choice(name: str, *values: str, default: str, help: str) -> Callable[[Callable[..., Any]], Any]:
    kind = click.Choice(values, case_sensitive=False)
    return click.option(name, type=kind, default=default, show_default=True, help=help)


ions = click.argument("ions", nargs=-1, required=True, metavar="ION...")
optional_ions = click.argument("ions", nargs=-1, metavar="[ION]...")
precision = choice("--precision", *PRECISIONS, default="standard", help="Accuracy to aim at.")
nucleus = choice("--nucleus", *NUCLEAR_MODELS, default="point", help="Nuclear charge model.")
gauge = choice("--gauge", *GAUGES, default="feynman", help="Gauge of the exchanged photon.")
potential = choice(
    "--potential", *POTENTIALS, default="coulomb", help="Screening potential in the Dirac equation."
)
radius = click.option(
    "--radius", metavar="FM", help="Rms charge radius, as 3.1224 or 3.1224(24).  [default: the isotope's]"
)
alpha_inverse = click.option(
    "--alpha-inverse", type=float, default=ALPHA_INVERSE, show_default=True, metavar="X", help="1/α."
)
records = click.option(
    "--records",
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    help="Use the records of this folder.  [default: those that ship with gscreen]",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON in plain numbers, not text.")


def run(command: Callable[..., Any]) -> Callable[..., Any]:
    """--workers, --scheduler, --store and --fresh, passed on as `run`: a Run, open while the command is."""

    @click.option("--workers", type=int, metavar="N", help="Cores to use.  [default: all that are usable]")
    @click.option("--scheduler", metavar="ADDRESS", help="Send the tasks to this Dask scheduler.")
    @click.option(
        "--store",
        type=click.Path(path_type=Path, readable=False),
        metavar="DIR",
        help="Folder for finished tasks.  [default: in the user's cache folder]",
    )
    @click.option("--fresh", is_flag=True, help="Compute everything anew.")
    @functools.wraps(command)
    def with_run(
        workers: int | None, scheduler: str | None, store: Path | None, fresh: bool, **others: Any
    ) -> Any:
        with Run(
            workers=workers, scheduler=scheduler, store=store or True, fresh=fresh, progress=True
        ) as run:
            return command(run=run, **others)

    return with_run
