"""Sums of the tasks' arrays, with an error budget."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from uncertainties import UFloat, ufloat

from allorder.numerics.arrays import Real
from allorder.numerics.frames import HasFrames, Rows
from nrqed.errors import NumericalError

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Result"]


class Sums(NamedTuple):
    """Arrays whose last axis runs over `terms`. Each row of an error is independent of all other rows."""

    terms: tuple[str, ...]
    parts: Mapping[str, Real]
    errors: Mapping[str, Real]
    waves: Mapping[int, Real]
    wave_weights: Real

    def with_term(self, term: str, uncertainty: float) -> "Sums":
        """With a further term that is zero within an uncertainty, which budgets list under its name."""

        def wider(arrays: Mapping[Any, Real]) -> dict[Any, Real]:
            return {key: np.insert(array, len(self.terms), 0.0, axis=-1) for key, array in arrays.items()}

        errors = wider(self.errors) | {term: np.array([[0.0] * len(self.terms) + [uncertainty]])}
        return Sums((*self.terms, term), wider(self.parts), errors, wider(self.waves), self.wave_weights)

    def less(self, other: "Sums") -> "Sums":
        """Two runs at one resolution refine alike, so their errors are subtracted row by row. Rounding errors add."""
        return self._replace(
            parts={name: part - other.parts[name] for name, part in self.parts.items()},
            errors={
                source: rows + (1 if source == "rounding" else -1) * other.errors[source]
                for source, rows in self.errors.items()
            },
            waves={J: wave - other.waves[J] for J, wave in self.waves.items()},
        )


@dataclass(frozen=True, eq=False)
class Result(HasFrames):
    """The outcome of an all-order calculation, in plain units.

    values: each result as an `uncertainties` number, correlated with the others.
    budget: the uncertainties, with a row for each result and a column for each source of error.
    subterms: a row for each term that the results are sums of, split by how its parts were computed.
    partial_waves: a row for each sampled multipole J of the loop's photon, and a column for each term. The
        column `weight` turns the sample into the sum over all J.
    missed: the target uncertainty of each result that did not reach it.

    docs/reference/engine.md has an example.
    """

    values: dict[str, UFloat]
    budget: "pd.DataFrame"
    subterms: "pd.DataFrame"
    partial_waves: "pd.DataFrame"
    missed: dict[str, float]

    def __deepcopy__(self, memo: dict[int, Any]) -> "Result":
        """The copy shares the numbers of `values`: `uncertainties` would copy each without its correlations."""
        memo.update({id(value): value for value in self.values.values()})
        return Result(**copy.deepcopy(vars(self), memo))


def make_result(
    sums: Sums, results: Mapping[str, Mapping[str, float]], targets: Mapping[str, float]
) -> Result:
    """`results` gives each result as coefficients of the terms."""
    total = np.sum(list(sums.parts.values()), axis=0)
    errors = np.concatenate(list(sums.errors.values()))
    if not (np.isfinite(total).all() and np.isfinite(errors).all()):
        raise NumericalError("the all-order calculation gave a number that is not finite")
    matrix = np.array([[row.get(term, 0.0) for term in sums.terms] for row in results.values()])
    deviates = [ufloat(0, 1, source) for source, rows in sums.errors.items() for _ in rows]
    values: dict[str, UFloat] = {
        key: float(row @ total) + sum(float(size) * x for size, x in zip(errors @ row, deviates, strict=True))
        for key, row in zip(results, matrix, strict=True)
    }
    for value in values.values():
        _ = value.std_dev  # This flattens the lazy sum, whose nesting is too deep to pickle.
    budget = {source: np.linalg.norm(rows @ matrix.T, axis=0) for source, rows in sums.errors.items()}
    subterms = {**sums.parts, "value": total, "uncertainty": np.linalg.norm(errors, axis=0)}
    waves = np.reshape(list(sums.waves.values()), (-1, len(sums.terms)))
    by_wave = {term: column for term, column in zip(sums.terms, waves.T, strict=True) if column.any()}
    tables: tuple[Any, Any, Any] = (
        Rows.from_columns("result", results, budget),
        Rows.from_columns("term", sums.terms, subterms),
        Rows.from_columns("J", sums.waves, by_wave | {"weight": sums.wave_weights}),
    )
    return Result(
        values, *tables, {key: target for key, target in targets.items() if values[key].std_dev > target}
    )
