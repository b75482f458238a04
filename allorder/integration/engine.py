"""A problem's tasks, submitted together and added up."""

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
from threadpoolctl import threadpool_limits

from allorder.diagrams.loop_rings import Wave
from allorder.integration import box_tasks, tasks
from allorder.integration.adding_up import Task, WaveSum
from allorder.integration.problem import Problem
from allorder.integration.refinement import COARSER_ORBITALS, NEARBY_ORDERS
from allorder.integration.resolutions import Resolution
from allorder.integration.wave_sum import sample_waves
from allorder.result import Sums
from nrqed.runtime.machine import usable_cores

__all__: list[str] = []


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


def _solve(problem: Problem, resolution: Resolution, executor: Executor | None) -> Sums:
    orbitals, momenta, first = resolution.orbital_order, resolution.momentum_order, problem.first_smooth
    # The waves reach their asymptote at a J in proportion to the size of the orbitals.
    scale = problem.atom.coupling * min(1, 2 / problem.configuration.outer[0].n) ** 2
    has_waves = problem.has("loop") or problem.has("box")
    waves = _multipoles(
        sample_waves(scale, resolution.wave_step, resolution.wave_reach, first) if has_waves else []
    )
    partial_wave = box_tasks.partial_wave if problem.has("box") else tasks.partial_wave
    the_rest = tasks.momentum_space if problem.has("loop") else tasks.without_loop
    with executor_or_threads(executor) as pool:

        def submit(some: list[Wave]) -> dict[Wave, Task]:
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
        summed = WaveSum(problem.terms, ((wave.J, task) for wave, task in pending.items()), scale, first)
        (direct, free), (coarse_direct, coarse_free) = (
            (task.result()["direct"], task.result().get("free", np.zeros(len(problem.terms))))
            for task in (fine, coarse)
        )
        errors = {"radial_grid": np.array([direct - coarse_direct]), "momentum": np.diag(free - coarse_free)}
        return summed.with_the_rest({"without_loop": direct, "momentum_space": free}, errors, direct, nearby)


def solve(problem: Problem, resolution: Resolution, executor: Executor | None) -> Sums:
    """A problem of terms without a loop, and of either self-energy loops or boxes."""
    if problem.has("closed_loop") or (problem.has("loop") and problem.has("box")):
        raise NotImplementedError(
            "self-energy loops, boxes and closed loops each need a problem of their own"
        )
    sums, bare = _solve(problem, resolution, executor), problem.bare("loop", "box")
    return sums.less(_solve(bare, resolution, executor)) if bare.parts else sums
