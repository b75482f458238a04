"""From an ion's name and settings to a record, by way of the all-order engine."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from uncertainties import UFloat, ufloat

import allorder
from gscreen.inputs.ions import HYDROGEN_LIKE, LITHIUM_LIKE, Ion, parse_ion
from gscreen.inputs.radii import default_radius
from gscreen.records.notation import parse_concise
from gscreen.records.record import Quantity, Record, provenance
from gscreen.runs import Run
from nrqed.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

__all__: list[str] = []

Radius: TypeAlias = float | str | UFloat | None

_CHOICES = {
    "precision": ("quick", "standard", "high"),
    "nucleus": ("point", "sphere", "fermi"),
    "gauge": ("feynman", "coulomb"),
    "state": ("1s", "2s"),
}
# Large enough to stand above the noise of a quick run, and small enough to give the slope to about 1%.
_RELATIVE_RADIUS_STEP = 0.02


@dataclass(frozen=True, kw_only=True)
class Calculation(Record):
    """A record, with what the engine knows beyond it. All numbers are in plain units.

    values: the results as `uncertainties` numbers, with their correlations.
    budget: the uncertainties, with a row for each result and a column for each source of error.
    subterms, partial_waves: the pieces that the results are sums of.
    """

    values: dict[str, UFloat] = field(repr=False, compare=False)
    budget: "pd.DataFrame" = field(repr=False, compare=False)
    subterms: "pd.DataFrame" = field(repr=False, compare=False)
    partial_waves: "pd.DataFrame" = field(repr=False, compare=False)


def _given_radius(radius: Radius) -> tuple[float, float]:
    try:
        if isinstance(radius, UFloat):
            value, uncertainty = radius.nominal_value, radius.std_dev
        else:
            value, uncertainty = parse_concise(str(radius))
    except ValueError:
        raise InputError(f"the radius must be a number of fm, like 3.1224(24), not {radius!r}") from None
    if not (0 < value < math.inf and 0 <= (uncertainty or 0) < value):
        raise InputError(f"the radius must be positive and larger than its uncertainty, not {radius}")
    return value, uncertainty or 0.0


def _radius_input(ion: Ion, radius: Radius) -> dict[str, Any]:
    if radius is None:
        return default_radius(ion).to_dict()
    value, uncertainty = _given_radius(radius)
    return {"value": value, "uncertainty": uncertainty, "source": "given"}


def check_settings(alpha_inverse: float, **settings: str) -> None:
    for name, setting in settings.items():
        if setting not in _CHOICES[name]:
            raise InputError(f"the {name} must be one of {', '.join(_CHOICES[name])}, not {setting!r}")
    if not 0 < alpha_inverse < math.inf:
        raise InputError(f"1/α must be a positive number, not {alpha_inverse}")


class Request:
    """A calculation whose inputs have been checked. Making one computes nothing."""

    def __init__(
        self, command: str, ion: str | float | Ion, *, radius: Radius, alpha_inverse: float, **settings: str
    ) -> None:
        check_settings(alpha_inverse, **settings)
        self.command = command
        self.ion = parse_ion(ion, HYDROGEN_LIKE if command == "hydrogenic" else LITHIUM_LIKE)
        self.inputs: dict[str, Any] = {**settings, "alpha_inverse": float(alpha_inverse)}
        self.atom = allorder.Atom(float(self.ion.Z), 1 / float(alpha_inverse))
        if settings["nucleus"] != "point":
            self.inputs["radius_fm"] = _radius_input(self.ion, radius)
            self.atom = self._with_radius(self.inputs["radius_fm"]["value"])
        elif radius is not None:
            raise InputError("a radius does not apply to a point nucleus; choose the nucleus sphere or fermi")

    def compute(self, executor: Executor | None = None) -> Calculation:
        """The result. Without an executor, use all cores and the store in the user's cache folder."""
        function = getattr(allorder, self.command)
        settings = {name: self.inputs[name] for name in ("state", "gauge") if name in self.inputs}
        with nullcontext(executor) if executor else Run() as chosen:
            engine = partial(function, executor=chosen, **settings)
            result = engine(self.atom, precision=self.inputs["precision"])
            values, budget = dict(result.values), result.budget
            if shifts := self._radius_shifts(engine, result):
                deviate = ufloat(0, 1, "nuclear radius")  # One for all the results: they move together.
                values = {key: value + shifts[key] * deviate for key, value in values.items()}
                budget = budget.assign(nuclear_radius=[abs(shifts[key]) for key in budget.index])
        errors = budget.fillna(0.0).astype(float).to_dict("index")
        return Calculation(
            command=self.command,
            Z=self.ion.Z,
            ion=str(self.ion),
            inputs=self.inputs,
            results={
                key: Quantity(
                    float(value.nominal_value),
                    float(value.std_dev),
                    budget=errors.get(key),
                    missed_target=result.missed.get(key),
                )
                for key, value in values.items()
            },
            provenance=provenance(function.__module__),
            values=values,
            budget=budget,
            subterms=result.subterms,
            partial_waves=result.partial_waves,
        )

    def _with_radius(self, radius_fm: float) -> "allorder.Atom":
        model = allorder.SphereNucleus if self.inputs["nucleus"] == "sphere" else allorder.FermiNucleus
        return replace(self.atom, nucleus=model(radius_fm))

    def _radius_shifts(self, engine: Callable[..., Any], result: Any) -> dict[str, float]:
        """How far each result moves when the radius grows by its uncertainty, from two quick runs."""
        radius = self.inputs.get("radius_fm")
        if not radius or not radius["uncertainty"]:
            return {}
        direction = 1 if radius["value"] < 10 else -1  # Away from the limits of the nuclear models.
        step = direction * _RELATIVE_RADIUS_STEP * radius["value"]
        here = result if self.inputs["precision"] == "quick" else engine(self.atom, precision="quick")
        there = engine(self._with_radius(radius["value"] + step), precision="quick")
        return {
            key: (there.values[key].nominal_value - value.nominal_value) * radius["uncertainty"] / step
            for key, value in here.values.items()
        }
