"""Between the quantities of records and the numbers of `uncertainties`, which carry correlations."""

import math
from collections import defaultdict
from typing import Any

from uncertainties import UFloat, ufloat

from gscreen.records.record import Quantity, Source

__all__: list[str] = []


def number(quantity: Quantity, tag: str = "numerical") -> UFloat:
    """A number with an error of its own, which budgets will list under `tag`."""
    return quantity.value + quantity.uncertainty * ufloat(0, 1, tag)


def error_components(value: UFloat) -> dict[Any, float]:
    """The size of the error from each independent variable. `uncertainties` 3 has a method, and 4 a signed property."""
    components = value.error_components
    return {key: abs(error) for key, error in (components() if callable(components) else components).items()}


def summary(
    value: UFloat, source: Source, citation: str | None = None, missed_target: float | None = None
) -> Quantity:
    """A quantity whose budget is made of the tags. The coefficients of a fit have none."""
    budget: dict[str, float] = defaultdict(float)
    for variable, error in error_components(value).items():
        if error:
            budget[variable.tag or "fit"] = math.hypot(budget[variable.tag or "fit"], error)
    total = math.hypot(*budget.values())
    return Quantity(float(value.nominal_value) or 0.0, total, source, citation, dict(budget), missed_target)


def origin(*parts: Quantity) -> Source:
    """A result of the engine's is `stored` as soon as one of its parts is."""
    return "stored" if any(part.source == "stored" for part in parts) else "computed"


def deviation(ours: Quantity, other: Quantity) -> float:
    """The difference, in units of the combined uncertainty."""
    return (ours.value - other.value) / math.hypot(ours.uncertainty, other.uncertainty)
