"""One-electron states and operators, as the formulas use them.

A `Spinor` or an `Operator` has a definite projection, and is a short sum of `Radial`s or `Field`s, which have
none. Those are compared by identity and made once, so a sum over projections only changes coefficients.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from allorder.numerics.angular import Component
from allorder.numerics.arrays import Real

__all__: list[str] = []

Key = TypeVar("Key")


def collect(terms: Iterable[tuple[Key, float]]) -> dict[Key, float]:
    """Add up the coefficients of equal keys, and drop those that cancel."""
    totals: dict[Key, float] = {}
    largest: dict[Key, float] = {}
    for key, coefficient in terms:
        if key in totals:
            largest[key] = max(largest.get(key, abs(totals[key])), abs(coefficient))
            totals[key] += coefficient
        else:
            totals[key] = coefficient
    return {key: total for key, total in totals.items() if abs(total) > 1e-13 * largest.get(key, 0.0)}


class Radial:
    """P and Q, as [2, node], of ψ = (P χ_κμ, iQ χ_−κμ)/r.

    They may be given as a function, which is called at their first use. Selection rules leave half of them unused.
    """

    def __init__(self, kappa: int, values: Real | Callable[[], Real]) -> None:
        self.kappa = kappa
        self._values = values

    @property
    def values(self) -> Real:
        if callable(values := self._values):
            values = self._values = values()
        return values


class FieldSource(NamedTuple):
    """The share weight · (2L+1)(2/π) ∫ q² dq j_L(qr) ρ(q) ∂_ω^derivative (q² − ω²)⁻¹ of a profile."""

    weight: float
    transform: Callable[[Real], Real]  # ρ(q)
    frequency: float = 0.0
    derivative: int = 0


@dataclass(frozen=True, eq=False)
class Profile:
    """The radial factor of an operator: its values, and the same as slope · r^L plus the fields of sources."""

    values: Real
    sources: tuple[FieldSource, ...] = ()
    slope: float = 0.0

    @property
    def has_transform(self) -> bool:
        return bool(self.sources or self.slope or not self.values.any())

    def require_transform(self) -> None:
        """Momentum space sees only the sources and the slope, so without them it would give zero."""
        if not self.has_transform:
            raise NotImplementedError(
                "a profile in a free vertex needs its sources or its slope, and this one has only its values"
            )


@dataclass(frozen=True, eq=False)
class Field:
    """A spherical tensor: a sum of angular components, each with its profile."""

    rank: int
    profiles: Mapping[Component, Profile]


def combine_radials(terms: Mapping[Radial, float]) -> Radial:
    """A linear combination of radial functions of one κ."""
    return Radial(next(iter(terms)).kappa, np.sum([c * radial.values for radial, c in terms.items()], axis=0))


def combine_fields(terms: Mapping[Field, float]) -> Field:
    """A linear combination of fields of one rank."""
    profiles = {}
    for component in sorted({component for field in terms for component in field.profiles}):
        parts = [(field.profiles[component], c) for field, c in terms.items() if component in field.profiles]
        values = np.sum([c * part.values for part, c in parts], axis=0)
        sources = tuple(s._replace(weight=c * s.weight) for part, c in parts for s in part.sources)
        slope = sum(c * part.slope for part, c in parts)
        whole = all(part.has_transform for part, _ in parts)
        profiles[component] = Profile(values, sources, slope) if whole else Profile(values)
    return Field(next(iter(terms)).rank, profiles)


@dataclass(frozen=True, eq=False)
class Spinor:
    """A state of projection μ. `energy` is W = ε − 1 of the reference state that it is, or that it perturbs."""

    energy: float
    mu: float
    terms: Mapping[Radial, float]

    def __add__(self, other: "Spinor") -> "Spinor":
        if other.mu != self.mu:
            raise ValueError("states of different projections cannot be added")
        return Spinor(self.energy, self.mu, collect([*self.terms.items(), *other.terms.items()]))

    def __sub__(self, other: "Spinor") -> "Spinor":
        return self + -1 * other

    def __rmul__(self, factor: float) -> "Spinor":
        return Spinor(self.energy, self.mu, collect((radial, factor * c) for radial, c in self.terms.items()))


@dataclass(frozen=True, eq=False)
class Operator:
    """A sum of the components of one projection of several fields."""

    projection: int
    terms: Mapping[Field, float]

    def __add__(self, other: "Operator") -> "Operator":
        if other.projection != self.projection:
            raise ValueError("operators of different projections cannot be added")
        return Operator(self.projection, collect([*self.terms.items(), *other.terms.items()]))

    def __sub__(self, other: "Operator") -> "Operator":
        return self + -1 * other

    def __rmul__(self, factor: float) -> "Operator":
        return Operator(self.projection, collect((field, factor * c) for field, c in self.terms.items()))

    def __bool__(self) -> bool:
        return bool(self.terms)
