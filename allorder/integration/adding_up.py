"""The sum of a problem's tasks, with its error budget."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from concurrent.futures import Future

import numpy as np

from allorder.integration.refinement import ROUNDING
from allorder.integration.wave_sum import FIRST_SMOOTH, sum_weights
from allorder.numerics.arrays import Real
from allorder.result import Sums

__all__: list[str] = []

Task = Future[dict[str, Real]]
_SOURCES = ("radial_grid", "contour", "momentum", "window", "partial_waves", "rounding")


class WaveSum:
    """The sum over all partial waves, from tasks at a sample of J. `scale` and `first` are those of the sample."""

    def __init__(
        self,
        terms: tuple[str, ...],
        tasks: Iterable[tuple[int, Task]],
        scale: float,
        first: int = FIRST_SMOOTH,
    ) -> None:
        self.terms, waves = terms, list(tasks)
        self.sample = sorted({J for J, _ in waves})
        # Before the wait for the tasks, so that the other cores still have work.
        self.weights, self.changes = (
            sum_weights(self.sample, scale, first) if waves else (np.zeros(0), np.zeros((0, 0)))
        )
        self.by_J: dict[str, Real] = defaultdict(lambda: np.zeros((len(self.sample), len(terms))))
        for J, task in waves:
            for name, array in task.result().items():
                self.by_J[name][self.sample.index(J)] += array

    def total(self, name: str) -> Real:
        return self.weights @ self.by_J[name]

    def with_the_rest(
        self, parts: Mapping[str, Real], errors: Mapping[str, Real], direct: Real, nearby: list[Task]
    ) -> Sums:
        """`direct` are the terms without a loop, and `nearby` the same on nearby grids, which show their noise."""
        runs = (task.result()["direct"] for task in nearby)
        noise = [
            np.where(run != 0, run - direct, 0.0) for run in runs
        ]  # A term that was not repeated is zero.
        sizes = np.abs(self.weights) @ self.by_J["size"] + np.abs(direct)
        errors = {
            **errors,
            "contour": self.weights[:, None] * self.by_J["change"],  # with the waves' own radial grids
            "partial_waves": self.changes @ self.by_J["value"],
            "rounding": np.vstack([ROUNDING * np.diag(sizes), *noise]),
        }
        return Sums(
            self.terms,
            {**parts, "partial_waves": self.total("value")},
            {source: errors[source] for source in _SOURCES if source in errors},
            dict(zip(self.sample, self.by_J["value"], strict=True)),
            self.weights,
        )
