"""From a request to a record, by way of the all-order engine."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeAlias

from uncertainties import UFloat

from allorder.numerics.frames import HasFrames, Rows
from gscreen.inputs.ions import HYDROGEN_LIKE
from gscreen.records.deviates import components_of, identified
from gscreen.records.record import Quantity, Record
from gscreen.records.uncertain import Term, owned, quantities
from gscreen.solvers.request import Request

if TYPE_CHECKING:
    import pandas as pd

    from allorder import Result

__all__: list[str] = []

# Large enough to stand above the noise of a quick run, and small enough to give the slope to about 1%.
_RELATIVE_RADIUS_STEP = 0.02
_MIDDLE_RADIUS_FM = 10.0  # The step goes towards it, away from the limits of the nuclear models.


@dataclass(frozen=True, kw_only=True)
class Calculation(Record, HasFrames):
    """A record, with what the engine knows beyond it. All numbers are in plain units.

    values: the results as `uncertainties` numbers, with their correlations.
    budget: the uncertainties, with a row for each result and a column for each source of error.
    subterms, partial_waves: the pieces that the results are sums of.

    `screening`, `hydrogenic` and `exchange` return one. The other fields are those of a `Record`, and
    docs/reference/commands.md has an example.
    """

    values: dict[str, UFloat] = field(repr=False, compare=False)
    budget: "pd.DataFrame" = field(repr=False, compare=False)
    subterms: "pd.DataFrame" = field(repr=False, compare=False)
    partial_waves: "pd.DataFrame" = field(repr=False, compare=False)


Engine: TypeAlias = Callable[[Request, Executor], "Result"]


def run_engine(request: Request, executor: Executor) -> "Result":
    """Call the declared function."""
    declared, keywords = request.declaration, dict(request.settings)
    if declared.tested_as:
        keywords["observable"] = request.observable
        if request.ion.electrons != HYDROGEN_LIKE:
            keywords["configuration"] = request.kind.configuration
    return declared.load()(request.atom, precision=request.precision, executor=executor, **keywords)


def _radius_shifts(
    request: Request, result: "Result", engine: Engine, executor: Executor
) -> dict[str, float]:
    """How far each result moves when the radius grows by its uncertainty, from two quick runs."""
    if not request.radius_fm or not request.radius_fm["uncertainty"]:
        return {}
    step = (1 if request.radius < _MIDDLE_RADIUS_FM else -1) * _RELATIVE_RADIUS_STEP * request.radius
    quick = replace(request, precision="quick")
    here = result if request.precision == "quick" else engine(quick, executor)
    there = engine(quick.with_radius(request.radius + step), executor)
    return {
        key: (there.values[key].nominal_value - value.nominal_value) * request.radius_fm["uncertainty"] / step
        for key, value in here.values.items()
    }


def calculate(request: Request, executor: Executor, engine: Engine = run_engine) -> Calculation:
    """The engine's results, with the uncertainty of the radius added to theirs."""
    result = engine(request, executor)
    values = identified(result.values, f"{request.command} of {request.ion}")
    budget = result.rows_of("budget").filled()
    if shifts := _radius_shifts(request, result, engine, executor):
        values = {key: value + shifts[key] * request.radius_error() for key, value in values.items()}
        budget = {key: row | {"nuclear_radius": abs(shifts[str(key)])} for key, row in budget.items()}
    results = {
        key: Quantity(
            float(value.nominal_value),
            float(value.std_dev),
            budget=budget.get(key),
            missed_target=result.missed.get(key),
            components=components_of(value),
        )
        for key, value in values.items()
    }
    tables: dict[str, Any] = {name: result.rows_of(name) for name in ("subterms", "partial_waves")}
    tables["budget"] = Rows("result", budget)
    record = request.record(results, request.declaration.load().__module__)
    return Calculation(**vars(record), values=values, **tables)


def completed(
    calculation: Calculation, terms: Mapping[str, Term], *notes: str, last: str = ""
) -> Calculation:
    """With further results, which go before the result `last`. Unlike `replace`, this does not load pandas."""
    terms = owned(terms, f"{calculation.command} of {calculation.ion}")
    results = calculation.results | quantities(terms)
    values = calculation.values | {key: term.value for key, term in terms.items()}
    keys = sorted(results, key=lambda key: key == last)
    changes: dict[str, Any] = {
        "results": {key: results[key] for key in keys},
        "values": {key: values[key] for key in keys},
        "budget": Rows("result", {key: results[key].budget or {} for key in keys}),
        "diagnostics": {"notes": list(notes)} if notes else {},
    }
    return Calculation(**vars(calculation) | changes)
