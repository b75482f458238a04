"""A problem's tasks, submitted together and added up."""

import os
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from allorder import tasks
from allorder.result import Sums
from allorder.tasks import Problem, Resolution
from allorder.wave_sum import sample_waves, sum_weights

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

    coupling = problem.atom.coupling
    orbitals, momenta = resolution.orbital_order, resolution.momentum_order
    sample = sample_waves(coupling, resolution.wave_step) if loops else []
    calls: list[tuple[Any, ...]] = [(tasks.partial_wave, problem, resolution, J) for J in sample]
    calls.append((tasks.momentum_space, problem, orbitals, momenta))
    calls.append((tasks.momentum_space, problem, orbitals - _COARSER_ORBITALS, momenta - 1))
    # The last two spend most time outside the kernels, so each goes beside a long task that does not.
    order = sorted(range(len(calls)), key=lambda i: i if i < len(sample) else 1.5 + 2 * (i - len(sample)))
    futures = {i: executor.submit(*calls[i]) for i in order}
    *waves, fine, coarse = (futures[i].result() for i in range(len(calls)))

    values, radial, contour, sizes = (
        np.reshape([wave[name] for wave in waves], (-1, len(problem.terms)))
        for name in ("value", "radial", "contour", "size")
    )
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
