"""From an ion's name to the record of its nonrelativistic ground state, by way of the Hylleraas solver."""

from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from uncertainties import UFloat

from gscreen.inputs.ions import Ion
from gscreen.records.record import Quantity, Record, provenance
from gscreen.runs import Run
from nrqed.hylleraas.solver import checked_charge, checked_order, ground_state
from nrqed.hylleraas.state import GroundState
from nrqed.hylleraas.tasks import Progress

__all__: list[str] = []

_TARGETS = {"quick": 1e-4, "standard": 2e-6, "high": 2e-7}  # of ⟨δ⟩_F, relative


@dataclass(init=False, eq=False)
class _Means:
    """How a task runs. That does not change its result, so it is in no field and stays out of the task's key."""

    def __init__(self, threads: int | None, progress: Progress | None = None) -> None:
        self.threads, self.progress, self.abandoned = threads, progress, False

    def __reduce__(self) -> tuple[Any, ...]:
        return _Means, (self.threads,)  # Another process cannot call back.

    def report(self, stage: str, fraction: float) -> None:
        if self.abandoned:
            raise CancelledError
        if self.progress is not None:
            self.progress(stage, fraction)


def _sequence(Z: float, order: int, means: _Means) -> dict[str, np.ndarray]:
    state = ground_state(Z, order=order, workers=means.threads, progress=means.report)
    return {str(name): column.to_numpy() for name, column in state.sequence.reset_index().items()}


def _record(ion: Ion, precision: str, arrays: dict[str, np.ndarray]) -> Record:
    sequence = pd.DataFrame(arrays)
    state = GroundState(ion.Z, sequence.set_index("order"))

    def quantity(result: UFloat, target: float = np.inf) -> Quantity:
        value, error = result.nominal_value, result.std_dev
        missed = target * abs(value) if error > target * abs(value) else None
        return Quantity(value, error, budget={"basis": error}, missed_target=missed)

    return Record(
        command="fermi",
        Z=ion.Z,
        ion=str(ion),
        inputs={"precision": precision},
        results={
            "energy": quantity(state.energy),
            "delta": quantity(state.delta, _TARGETS[precision]),
            "q3": quantity(state.q3),
            "g2": quantity(state.g2),
        },
        provenance=provenance(ground_state.__module__),
        diagnostics={
            "delta_direct": quantity(state.delta_direct).to_dict(),
            "sequence": sequence.to_dict("records"),
        },
    )


def fermi_records(
    ions: Sequence[Ion], precision: str, executor: Executor, progress: Progress | None = None
) -> Iterator[Record]:
    """Check every ion, and then yield their records in turn.

    An ion is one task. Here it has all the threads, so that one basis is in memory at a time. On a cluster the
    ions run side by side, each in one worker thread.
    """
    order, charges = checked_order(precision), [checked_charge(ion.Z) for ion in ions]
    on_cluster = isinstance(executor, Run) and executor.scheduler is not None
    means = _Means(1 if on_cluster else executor.threads if isinstance(executor, Run) else None, progress)

    def records() -> Iterator[Record]:
        futures: Iterator[Future[Any]] = (executor.submit(_sequence, Z, order, means) for Z in charges)
        try:
            for ion, future in zip(ions, list(futures) if on_cluster else futures, strict=True):
                yield _record(ion, precision, future.result())
        finally:
            means.abandoned = True  # After Ctrl-C, the task's thread stops at its next report.

    return records()
