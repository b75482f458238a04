"""A problem's tasks, submitted together and added up."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
from threadpoolctl import threadpool_limits

from allorder.diagrams.loop_rings import Wave
from allorder.integration import box_tasks, tasks
from allorder.integration.problem import Problem
from allorder.integration.refinement import COARSER_ORBITALS, NEARBY_ORDERS, ROUNDING
from allorder.integration.tasks import Resolution
from allorder.integration.wave_sum import sample_waves, sum_weights
from allorder.numerics.arrays import Real
from allorder.result import Sums
from nrqed.runtime.machine import usable_cores

__all__: list[str] = []

_Task = Future[dict[str, Real]]


@contextmanager
def executor_or_threads(executor: Executor | None) -> Iterator[Executor]:
    """The given executor, or else threads on all usable cores."""
    if executor is not None:
        yield executor
        return
    with threadpool_limits(1):
        threads = ThreadPoolExecutor(usable_cores())
        try:
            yield threads
        finally:
            threads.shutdown(cancel_futures=True)


def _multipoles(sample: list[int]) -> list[Wave]:
    return [Wave(J, magnetic=False) for J in sample] + [Wave(J, magnetic=True) for J in sample if J]


def rounding(sizes: Real, direct: Real, nearby: list[_Task]) -> Real:
    """The rounding errors of sums of these `sizes`, and the noise of the terms without a loop."""
    runs = (task.result()["direct"] for task in nearby)
    noise = [np.where(run != 0, run - direct, 0.0) for run in runs]  # A term that was not repeated is zero.
    return np.vstack([ROUNDING * np.diag(sizes + np.abs(direct)), *noise])


def _add_up(
    terms: tuple[str, ...],
    coupling: float,
    waves: Mapping[Wave, _Task],
    fine_task: _Task,
    coarse_task: _Task,
    nearby: list[_Task],
) -> Sums:
    """The last tasks give what is not a partial wave: at two resolutions, and on nearby grids."""
    sample = sorted({wave.J for wave in waves})
    # Before the wait for the tasks, so that the other cores still have work.
    weights, changes = sum_weights(sample, coupling) if waves else (np.zeros(0), np.zeros((0, 0)))
    by_J = {name: np.zeros((len(sample), len(terms))) for name in ("value", "change", "size")}
    for wave, task in waves.items():
        for name, array in task.result().items():
            by_J[name][sample.index(wave.J)] += array
    values, refinement, sizes = by_J.values()
    fine, coarse = fine_task.result(), coarse_task.result()
    free, coarse_free = (task.get("free", np.zeros(len(terms))) for task in (fine, coarse))
    parts = {"without_loop": fine["direct"], "momentum_space": free, "partial_waves": weights @ values}
    errors = {
        "radial_grid": np.array([fine["direct"] - coarse["direct"]]),
        "contour": weights[:, None] * refinement,  # with the waves' own radial grids
        "momentum": np.diag(free - coarse_free),
        "partial_waves": changes @ values,
        "rounding": rounding(np.abs(weights) @ sizes, fine["direct"], nearby),
    }
    return Sums(terms, parts, errors, dict(zip(sample, values, strict=True)), weights)


def _solve(problem: Problem, resolution: Resolution, executor: Executor | None) -> Sums:
    coupling, orbitals, momenta = problem.atom.coupling, resolution.orbital_order, resolution.momentum_order
    has_waves = problem.has("loop") or problem.has("box")
    waves = _multipoles(
        sample_waves(coupling, resolution.wave_step, resolution.wave_reach) if has_waves else []
    )
    partial_wave = box_tasks.partial_wave if problem.has("box") else tasks.partial_wave
    the_rest = tasks.momentum_space if problem.has("loop") else tasks.without_loop
    with executor_or_threads(executor) as pool:

        def submit(some: list[Wave]) -> dict[Wave, _Task]:
            return {wave: pool.submit(partial_wave, problem, resolution, wave) for wave in some}

        # Long tasks go first. The momentum tasks hold the GIL most, so each goes beside a wave that does not.
        pending = submit(waves[:2])
        coarse = pool.submit(the_rest, problem, orbitals - COARSER_ORBITALS, momenta - 1)
        pending |= submit(waves[2:3])
        fine = pool.submit(the_rest, problem, orbitals, momenta)
        pending |= submit(waves[3:])
        nearby = [
            pool.submit(tasks.without_loop, problem.noisy(), orbitals + step, momenta)
            for step in NEARBY_ORDERS
        ]
        return _add_up(problem.terms, coupling, pending, fine, coarse, nearby)


def solve(problem: Problem, resolution: Resolution, executor: Executor | None) -> Sums:
    """A problem of terms without a loop, and of either self-energy loops or boxes."""
    if problem.has("closed_loop") or (problem.has("loop") and problem.has("box")):
        raise NotImplementedError(
            "self-energy loops, boxes and closed loops each need a problem of their own"
        )
    sums, bare = _solve(problem, resolution, executor), problem.bare("loop", "box")
    return sums.less(_solve(bare, resolution, executor)) if bare.parts else sums
