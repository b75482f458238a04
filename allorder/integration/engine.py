"""A problem's tasks, submitted together and added up."""

import os
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import numpy as np
from threadpoolctl import threadpool_limits

from allorder.diagrams.loop_rings import Wave
from allorder.integration import tasks
from allorder.integration.problem import Problem
from allorder.integration.tasks import Resolution
from allorder.integration.wave_sum import sample_waves, sum_weights
from allorder.numerics.arrays import Real
from allorder.result import Sums

__all__: list[str] = []

_ROUNDING = 2e-15  # of a ring's integral, and of a term, relative to its size
_COARSER_ORBITALS = 3


def solve(problem: Problem, resolution: Resolution, executor: Executor | None, *, loops: bool = True) -> Sums:
    """Without an executor, use threads on all cores. Without `loops`, there are no partial waves to compute."""
    if executor is None:
        with threadpool_limits(1):
            threads = ThreadPoolExecutor(os.cpu_count())
            try:
                return solve(problem, resolution, threads, loops=loops)
            finally:
                threads.shutdown(cancel_futures=True)

    def submit(waves: list[Wave]) -> list[Future[dict[str, Real]]]:
        return [executor.submit(tasks.partial_wave, problem, resolution, wave) for wave in waves]

    coupling = problem.atom.coupling
    orbitals, momenta = resolution.orbital_order, resolution.momentum_order
    sample = sample_waves(coupling, resolution.wave_step) if loops else []
    # Long tasks go first. The momentum tasks hold the GIL most, so each goes beside a wave that does not.
    waves = [Wave(J, magnetic=False) for J in sample] + [Wave(J, magnetic=True) for J in sample if J]
    pending = submit(waves[:2])
    coarse_task = executor.submit(tasks.momentum_space, problem, orbitals - _COARSER_ORBITALS, momenta - 1)
    pending += submit(waves[2:3])
    fine_task = executor.submit(tasks.momentum_space, problem, orbitals, momenta)
    pending += submit(waves[3:])

    by_J = {
        name: np.zeros((len(sample), len(problem.terms))) for name in ("value", "radial", "contour", "size")
    }
    for wave, task in zip(waves, pending, strict=True):
        for name, array in task.result().items():
            by_J[name][sample.index(wave.J)] += array
    values, radial, contour, sizes = by_J.values()
    fine, coarse = fine_task.result(), coarse_task.result()
    weights, changes = sum_weights(sample, coupling) if loops else (np.zeros(0), np.zeros((0, 0)))
    parts = {
        "without_loop": fine["direct"],
        "momentum_space": fine["free"],
        "partial_waves": weights @ values,
    }
    errors = {
        "radial_grid": np.vstack([weights[:, None] * radial, fine["direct"] - coarse["direct"]]),
        "contour": weights[:, None] * contour,
        "momentum": np.diag(fine["free"] - coarse["free"]),
        "partial_waves": changes @ values,
        "rounding": _ROUNDING * np.diag(np.abs(weights) @ sizes + np.abs(fine["direct"])),
    }
    return Sums(problem.terms, parts, errors, dict(zip(sample, values, strict=True)), weights)
