"""The arguments and options that commands share. Each is a decorator, named after the parameter it gives."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from gscreen.inputs.ions import doubts
from gscreen.runs import Run
from gscreen.runs.streams import say
from nrqed.choices import GAUGES, NUCLEAR_MODELS, OBSERVABLES, POTENTIALS, PRECISIONS
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []


def choice(name: str, *values: str, default: str, help: str) -> Callable[[Callable[..., Any]], Any]:
    kind = click.Choice(values, case_sensitive=False)
    return click.option(name, type=kind, default=default, show_default=True, help=help)


def _read_alpha_inverse(context: click.Context, option: click.Parameter, given: Any) -> float:
    if given == ALPHA_INVERSE:
        return ALPHA_INVERSE
    from gscreen.solvers.request import checked_alpha_inverse

    return checked_alpha_inverse(given)


def _say_how_read(
    context: click.Context, argument: click.Parameter, words: tuple[str, ...]
) -> tuple[str, ...]:
    for sentence in doubts(words) if not context.resilient_parsing else ():
        say(f"gscreen: {sentence}")
    return words


ions = click.argument("ions", nargs=-1, required=True, metavar="ION...", callback=_say_how_read)
optional_ions = click.argument("ions", nargs=-1, metavar="[ION]...", callback=_say_how_read)
precision = choice("--precision", *PRECISIONS, default="standard", help="Accuracy to aim at.")
nucleus = choice("--nucleus", *NUCLEAR_MODELS, default="point", help="Nuclear charge model.")
gauge = choice("--gauge", *GAUGES, default="feynman", help="Gauge of the exchanged photon.")
potential = choice(
    "--potential", *POTENTIALS, default="coulomb", help="Screening potential in the Dirac equation."
)
observable = choice(
    "--observable",
    *OBSERVABLES,
    default="g",
    help="The g factor; the shift of the level in eV; or the hyperfine splitting, in shares of its Dirac value.",
)
valence_state = click.option(
    "--state",
    metavar="STATE",
    help="The state of the valence electron: 2s, 2p1/2 or 2p3/2.  [default: the lowest that is free]",
)
radius = click.option(
    "--radius",
    metavar="FM",
    help="Rms charge radius, as 3.1224 or 3.1224(24): from 2 to 20 for a Fermi nucleus, from 0.1 for a sphere, and "
    "in g within a factor 3 of the element's.  [default: the isotope's]",
)
_alpha_inverse = functools.partial(
    click.option,
    "--alpha-inverse",
    type=click.UNPROCESSED,
    callback=_read_alpha_inverse,
    default=ALPHA_INVERSE,
    metavar="X",
)
_ALPHA_HELP = "1/α. Zα must lie between 0.0001 and 0.75. An uncertainty of X is left out."
alpha_inverse = _alpha_inverse(help=_ALPHA_HELP, show_default=True)
alpha_inverse_of_totals = _alpha_inverse(help=f"{_ALPHA_HELP}  [default: 137.035999177(21), of CODATA 2022]")
records = click.option(
    "--records",
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    help="Use the records of this folder.  [default: those that ship with gscreen]",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON in plain numbers, not text.")


def stated(settings: dict[str, Any]) -> dict[str, Any]:
    """Those that the user gave. The others are left to the function, which can then tell the two apart."""
    origin = click.get_current_context().get_parameter_source
    return {
        name: value for name, value in settings.items() if origin(name) != click.core.ParameterSource.DEFAULT
    }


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
