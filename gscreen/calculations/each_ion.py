"""What the public functions share: each takes one ion or a list of them, and checks all before it computes any."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import nullcontext
from functools import partial
from typing import Any, Concatenate, ParamSpec, Protocol, TypeAlias, TypeVar, cast, overload

from gscreen.catalogue import CATALOGUE
from gscreen.inputs.ions import Ion, Ions, ions_of, parse_ion
from gscreen.records import Record
from gscreen.runs import Run
from gscreen.solvers.batch import all_at_once, stage
from gscreen.solvers.forecast import announce
from gscreen.solvers.request import Radius, Request, request
from nrqed.errors import InputError

__all__: list[str] = []

Result = TypeVar("Result", bound=Record)
Others = ParamSpec("Others")
Report: TypeAlias = Callable[[Any], object] | None


class OneOrMany(Protocol[Others, Result]):
    @overload
    def __call__(self, ion: str | float | Ion, *args: Others.args, **kwargs: Others.kwargs) -> Result: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, ion: Ions, *args: Others.args, **kwargs: Others.kwargs) -> list[Result]: ...


def one_or_many(
    function: Callable[Concatenate[Ions, Others], Result | list[Result]],
) -> OneOrMany[Others, Result]:
    """Only tells a type checker that one ion gives one result, and a list a list."""
    return cast(OneOrMany[Others, Result], function)


def is_list(ion: Ions) -> bool:
    return isinstance(ion, Iterable) and not isinstance(ion, str) and getattr(ion, "ndim", 1) > 0


def checked_ions(command: str, ion: Any, radius: Radius) -> list[Ion]:
    electrons = CATALOGUE[command].electrons
    ions = ions_of(ion, electrons) if is_list(ion) else [parse_ion(ion, electrons)]
    if radius is not None and len(ions) > 1:
        raise InputError(f"a radius applies to one ion, not to {len(ions)}")
    return ions


def requests_for(command: str, ion: Ions, *, radius: Radius, **settings: Any) -> list[Request]:
    return [request(command, each, radius=radius, **settings) for each in checked_ions(command, ion, radius)]


def require_bound(requests: list[Request], what: str) -> None:
    for asked in requests:
        if (lightest := max(asked.ion.electrons, 3)) > asked.ion.Z:
            raise InputError(f"{what} needs a bound ion, Z ≥ {lightest}, not Z = {asked.ion.Z:g}")


def gathered(ion: Ions, records: Iterator[Result], report: Report) -> Result | list[Result]:
    """For a list of ions, all the records; for one, the last. Each is reported as soon as it is done."""
    finished = []
    for record in records:
        if report:
            report(record)
        finished.append(record)
    return finished if is_list(ion) else finished[-1]


def computed(
    requests: list[Request],
    compute: Callable[[Request, Executor], Result],
    executor: Executor | None,
    also: tuple[str, ...] = (),
) -> Iterator[Result]:
    """Side by side. `also` names the other calculations that `compute` calls on."""

    def one(asked: Request) -> Result:
        with stage(chosen, str(asked.ion)):
            return compute(asked, chosen)

    with nullcontext(executor) if executor else Run() as chosen:
        announce(chosen, requests)
        yield from all_at_once(
            chosen, [partial(one, asked) for asked in requests], (requests[0].command, *also)
        )
