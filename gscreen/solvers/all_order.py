"""From an ion's name and settings to a record, by way of the all-order engine."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from uncertainties import UFloat, ufloat

from allorder.numerics.frames import HasFrames, Rows
from gscreen.inputs.ions import Ion, parse_ion
from gscreen.records.record import Quantity, Record, provenance
from gscreen.runs import Run
from gscreen.solvers.catalogue import CATALOGUE
from gscreen.solvers.conditions import Radius, checked_conditions, with_nucleus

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
    """

    values: dict[str, UFloat] = field(repr=False, compare=False)
    budget: "pd.DataFrame" = field(repr=False, compare=False)
    subterms: "pd.DataFrame" = field(repr=False, compare=False)
    partial_waves: "pd.DataFrame" = field(repr=False, compare=False)


def with_results(calculation: Calculation, results: dict[str, Quantity], **changes: Any) -> Calculation:
    """`dataclasses.replace`, with the budget of the new results, and without loading pandas."""
    budget = Rows("result", {key: result.budget or {} for key, result in results.items()})
    fields: dict[str, Any] = {**vars(calculation), "results": results, "budget": budget, **changes}
    return Calculation(**fields)


class Request:
    """A calculation of the catalogue, with its inputs checked. Making one computes nothing.

    `settings` are the calculation's own. A user's function among them is recorded as "function".
    """

    def __init__(
        self,
        command: str,
        ion: str | float | Ion,
        *,
        precision: str,
        nucleus: str,
        alpha_inverse: float,
        radius: Radius = None,
        **settings: Any,
    ) -> None:
        self.command, self.entry = command, CATALOGUE[command]
        self.settings = {
            name: self.entry.settings[name].checked(name, given)
            for name, given in (self.entry.defaults | settings).items()
        }
        self.ion = parse_ion(ion, self.entry.electrons)
        conditions = checked_conditions(
            self.ion, precision=precision, nucleus=nucleus, radius=radius, alpha_inverse=alpha_inverse
        )
        self.atom = conditions.atom
        recorded = {name: "function" if callable(given) else given for name, given in self.settings.items()}
        self.inputs: dict[str, Any] = recorded | conditions.inputs

    def load(self) -> None:
        """Import all that `compute` needs."""
        self.entry.load()

    def engine(self) -> Callable[..., "Result"]:
        """The function(atom, *, precision, executor, **settings) that does the work."""
        return self.entry.load()

    def compute(self, executor: Executor | None = None) -> Calculation:
        """The result. Without an executor, use all cores and the store in the user's cache folder."""
        function = self.engine()
        with nullcontext(executor) if executor else Run() as chosen:
            engine = partial(function, executor=chosen, **self.settings)
            result = engine(self.atom, precision=self.inputs["precision"])
            values, budget = dict(result.values), result.rows_of("budget").filled()
            if shifts := self._radius_shifts(engine, result):
                deviate = ufloat(0, 1, "nuclear_radius")  # One for all the results: they move together.
                values = {key: value + shifts[key] * deviate for key, value in values.items()}
                budget = {key: row | {"nuclear_radius": abs(shifts[str(key)])} for key, row in budget.items()}
        tables: dict[str, Any] = {name: result.rows_of(name) for name in ("subterms", "partial_waves")}
        tables["budget"] = Rows("result", budget)
        return Calculation(
            command=self.command,
            Z=self.ion.Z,
            ion=str(self.ion),
            inputs=self.inputs,
            results={
                key: Quantity(
                    float(value.nominal_value),
                    float(value.std_dev),
                    budget=budget.get(key),
                    missed_target=result.missed.get(key),
                )
                for key, value in values.items()
            },
            provenance=provenance(function.__module__),
            values=values,
            **tables,
        )

    def _radius_shifts(self, engine: Callable[..., "Result"], result: "Result") -> dict[str, float]:
        """How far each result moves when the radius grows by its uncertainty, from two quick runs."""
        radius = self.inputs.get("radius_fm")
        if not radius or not radius["uncertainty"]:
            return {}
        direction = 1 if radius["value"] < _MIDDLE_RADIUS_FM else -1
        step = direction * _RELATIVE_RADIUS_STEP * radius["value"]
        here = result if self.inputs["precision"] == "quick" else engine(self.atom, precision="quick")
        moved = with_nucleus(self.atom, self.inputs["nucleus"], radius["value"] + step)
        there = engine(moved, precision="quick")
        return {
            key: (there.values[key].nominal_value - value.nominal_value) * radius["uncertainty"] / step
            for key, value in here.values.items()
        }
