"""Between the quantities of records and the numbers of `uncertainties`, which carry correlations."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from uncertainties import UFloat, ufloat

from gscreen.records.deviates import components_of, identified, signed_errors, source_of
from gscreen.records.record import Quantity, Source

__all__: list[str] = []

# A result is "stored" only if nothing in it was computed now.
_WEAKEST_FIRST: tuple[Source, ...] = ("estimate", "literature", "computed", "stored")


class Term(NamedTuple):
    """A number on its way into a record, with the labels that its `Quantity` will have."""

    value: UFloat
    source: Source = "computed"
    citation: str | None = None
    missed_target: float | None = None


def made_of(value: UFloat, *parts: Term | Quantity, citation: str | None = None) -> Term:
    """A term that is labelled as the weakest of its parts, and that has missed its target if one of them has."""
    sources: list[Source] = [part.source for part in parts] or ["computed"]
    source = min(sources, key=_WEAKEST_FIRST.index)
    return Term(value, source, citation, next(filter(None, (part.missed_target for part in parts)), None))


def added(*parts: Term, citation: str | None = None) -> Term:
    return made_of(sum(part.value for part in parts), *parts, citation=citation)


def owned(terms: Mapping[str, Term], owner: str) -> dict[str, Term]:
    """The same terms, in which the errors that had no identity belong to `owner`."""
    values = identified({key: term.value for key, term in terms.items()}, owner)
    return {key: term._replace(value=values[key]) for key, term in terms.items()}


def number(quantity: Quantity, tag: str = "numerical") -> UFloat:
    """A number with an error of its own, which budgets will list under `tag`."""
    return quantity.value + quantity.uncertainty * ufloat(0, 1, tag)


def summary(
    value: UFloat, source: Source, citation: str | None = None, missed_target: float | None = None
) -> Quantity:
    """The quantity of a `Term`. Its budget adds up the errors of each source."""
    budget: dict[str, float] = defaultdict(float)
    for variable, error in signed_errors(value).items():
        budget[source_of(variable)] = math.hypot(budget[source_of(variable)], error)
    nominal, total = float(value.nominal_value) or 0.0, math.hypot(*budget.values())
    return Quantity(nominal, total, source, citation, dict(budget), missed_target, components_of(value))


def quantities(terms: Mapping[str, Term]) -> dict[str, Quantity]:
    return {key: summary(*term) for key, term in terms.items()}


def deviation(ours: Quantity, other: Quantity) -> float:
    """The difference, in units of the combined uncertainty."""
    return (ours.value - other.value) / math.hypot(ours.uncertainty, other.uncertainty)
