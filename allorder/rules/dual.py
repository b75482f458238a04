"""Quantities that carry their derivative along, as in forward differentiation."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import reduce
from operator import add
from typing import Any

__all__: list[str] = []


@dataclass(frozen=True, eq=False)
class Dual:
    """A quantity at λ = 0, and its slope in λ.

    The quantity is a number, a state, an operator or a sum of diagrams, or itself a `Dual` in another parameter. In a
    product, the number stands on the left.
    """

    value: Any
    slope: Any

    def __add__(self, other: "Dual") -> Any:
        return replace(self, value=self.value + other.value, slope=self.slope + other.slope)

    def __sub__(self, other: "Dual") -> Any:
        return self + -1 * other

    def __rmul__(self, factor: float) -> Any:
        return replace(self, value=factor * self.value, slope=factor * self.slope)

    def __mul__(self, other: "Dual") -> Any:
        slope = self.value * other.slope + self.slope * other.value
        return replace(other, value=self.value * other.value, slope=slope)

    def __bool__(self) -> bool:
        return bool(self.value or self.slope)


@dataclass(frozen=True, eq=False)
class DualState(Dual):
    """A state also carries `shift`, the slope of the energy of the orbital that it is, or that it perturbs."""

    shift: Any


class Sum(tuple[Any, ...]):
    """A sum of diagrams, each a named tuple with a `term` and a `weight`."""

    __array_ufunc__ = None  # A numpy number must scale the sum, and not make an array of it.

    def __add__(self, other: Any) -> "Sum":
        return Sum((*self, *other))

    def __sub__(self, other: "Sum") -> "Sum":
        return self + -1 * other

    def __rmul__(self, factor: Any) -> "Sum":
        return Sum(diagram._replace(weight=factor * diagram.weight) for diagram in self if factor)


def total(terms: Iterable[Any]) -> Any:
    """The sum of one or more quantities of one kind."""
    return reduce(add, terms)


def product_rule(function: Callable[..., Any], *factors: Dual) -> Dual:
    """A function that is linear in each of its arguments, with its slope."""
    values = [factor.value for factor in factors]
    slopes = (function(*values[:k], factor.slope, *values[k + 1 :]) for k, factor in enumerate(factors))
    return Dual(function(*values), total(slopes))
