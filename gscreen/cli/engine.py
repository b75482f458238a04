"""What the commands that run the all-order engine have in common."""

from functools import partial
from typing import Any

from gscreen.cli.output import print_records
from gscreen.inputs.ions import Ion
from gscreen.runs import Run
from gscreen.runs.side_by_side import side_by_side
from gscreen.solvers.all_order import Calculation, Request
from nrqed.errors import InputError

__all__: list[str] = []


def require_one_ion(ions: list[Ion], radius: str | None) -> None:
    if radius is not None and len(ions) > 1:
        raise InputError(f"--radius applies to one ion, not to {len(ions)}")


def compute_and_print(
    command: str, ions: list[Ion], run: Run, as_json: bool, kind: type[Request] = Request, **settings: Any
) -> None:
    """Check the input for every ion, then compute them, and print them in turn."""
    require_one_ion(ions, settings["radius"])
    requests = [kind(command, ion, **settings) for ion in ions]
    run.warm_up()

    def compute(request: Request) -> Calculation:
        with run.stage(str(request.ion)):
            return request.compute(run)

    requests[0].load()
    print_records(side_by_side(run, (partial(compute, request) for request in requests)), as_json)
