"""A fit of G(Zα) with all its choices, and how its coefficients move when the order and the range are others."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from uncertainties import UFloat

from fits.expansions import HIGHEST_FREE_ORDER, fit_z_alpha, is_in_series, z_alpha_term
from fits.series import Fit
from nrqed.errors import InputError

__all__: list[str] = []

_ORDERS = (3, 4, 5, 6)
_RANGES = ((0, 1), (0, 0.75), (0, 0.5), (0.25, 1))  # as shares of the points, from the small end


@dataclass(frozen=True)
class Model:
    """The arguments of `fit_z_alpha` beside the data."""

    order: int = 3
    priors: bool = True
    terms: tuple[tuple[int, int], ...] = ()
    fixed: Mapping[str, float] = field(default_factory=dict)

    def fit(self, x: Sequence[float], G: Sequence[UFloat]) -> Fit:
        return fit_z_alpha(x, G, self.fixed, order=self.order, priors=self.priors, terms=self.terms)

    def has_free_terms(self) -> bool:
        own = [(k, m) for k in range(self.order + 1) for m in range(k + 1) if is_in_series(k, m)]
        return any(z_alpha_term(*powers).name not in self.fixed for powers in (*own, *self.terms))

    def at_order(self, order: int) -> "Model":
        """A higher order may already hold some of the further terms."""
        terms = tuple((k, m) for k, m in self.terms if k > order or not is_in_series(k, m))
        return replace(self, order=order, terms=terms)


class Variant(NamedTuple):
    order: int
    rows: range
    fit: Fit


def variants(model: Model, x: Sequence[float], G: Sequence[UFloat], *, every: bool) -> Iterator[Variant]:
    """Fits that the points suffice for, with x rising: at `every` order and range, or else only those that test the
    model's own fit, which are the next two orders and the narrower ranges.
    """
    whole, *narrower = dict.fromkeys(range(int(low * len(x)), int(high * len(x))) for low, high in _RANGES)
    higher = [order for order in (model.order + 1, model.order + 2) if order <= HIGHEST_FREE_ORDER]
    choices = [*((order, whole) for order in higher), *((model.order, rows) for rows in narrower)]
    if every:
        orders = sorted({*_ORDERS, model.order, *higher})
        choices = [(order, rows) for order in orders for rows in (whole, *narrower)]
    for order, rows in choices:
        with suppress(InputError):
            part = slice(rows.start, rows.stop)
            yield Variant(order, rows, model.at_order(order).fit(x[part], G[part]))


def largest_moves(fit: Fit, others: Sequence[Variant]) -> dict[str, tuple[float, Variant]]:
    """How far each coefficient moves at most, over the larger of its two uncertainties, and in which variant."""

    def move(name: str, other: Variant) -> tuple[float, Variant]:
        here, there = fit.coefficients[name], other.fit.coefficients[name]
        return abs(there.nominal_value - here.nominal_value) / max(here.std_dev, there.std_dev), other

    return {
        name: max((move(name, other) for other in others), key=lambda pair: pair[0])
        for name in (fit.coefficients if others else ())
    }
