"""The tasks of a calculation with closed loops, and their sum with its error budget."""

import math
import threading
from concurrent.futures import Executor
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from allorder.diagrams.closed_loops import ClosedLoop, reduce_closed
from allorder.integration.adding_up import WaveSum
from allorder.integration.closed_wave import ClosedWave
from allorder.integration.closed_window import Window, beyond_window, finer_grid, regridded
from allorder.integration.engine import executor_or_threads
from allorder.integration.problem import Problem
from allorder.integration.refinement import COARSER_DIGITS, COARSER_ORBITALS, NEARBY_ORDERS
from allorder.integration.resolutions import ClosedResolution
from allorder.integration.tasks import direct_terms, without_loop
from allorder.integration.wave_sum import sample_waves
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.space import Space
from allorder.radial.grid import Grid
from allorder.result import Sums

__all__: list[str] = []

_WIDEST_WINDOW = 25  # times 1/(Zα), so that it closes inside the orbitals' grid
_NARROWER_WINDOW = math.sqrt(2)  # in the coarser runs


class _Prepared(NamedTuple):
    """`whole` has its profiles on the orbitals' grid. `near` has the window on them, and is on `grid`."""

    space: Space
    whole: list[ClosedLoop]
    window: Window
    grid: Grid
    near: list[ClosedLoop]


def _window(atom: Atom, resolution: ClosedResolution) -> Window:
    return Window(min(resolution.window, _WIDEST_WINDOW / atom.coupling))


@lru_cache(maxsize=8)
def _prepare(problem: Problem, resolution: ClosedResolution, coarse: bool) -> _Prepared:
    space = problem.space(resolution.orbital_order - coarse * COARSER_ORBITALS)
    window = Window(_window(problem.nucleus, resolution).radius / _NARROWER_WINDOW**coarse)
    loops, grid = reduce_closed(problem.diagrams("closed_loop", space)), finer_grid(space.grid, window)
    return _Prepared(space, loops, window, grid, regridded(loops, space.grid, grid, window))


_preparing = threading.Lock()


def _prepared(problem: Problem, resolution: ClosedResolution, *, coarse: bool) -> _Prepared:
    with _preparing:  # The first thread makes the loops, while the others wait.
        return _prepare(problem, resolution, coarse)


def without_rings(problem: Problem, resolution: ClosedResolution, coarse: bool) -> dict[str, Real]:
    """All that is not a partial wave."""
    space, loops, window, _, _ = _prepared(problem, resolution, coarse=coarse)
    return {
        **direct_terms(problem, space, resolution.momentum_order - coarse),
        "far": beyond_window(loops, problem.terms, space.grid, window, problem.nucleus.coupling),
    }


def closed_waves(problem: Problem, resolution: ClosedResolution, K: int) -> list[ClosedWave]:
    """The wave K with the usual window, and with a narrower one."""
    return [
        ClosedWave(problem.nucleus, made.near, problem.terms, made.grid, made.window, K)
        for made in (_prepared(problem, resolution, coarse=coarse) for coarse in (False, True))
    ]


def partial_wave(problem: Problem, resolution: ClosedResolution, K: int) -> dict[str, Real]:
    """A wave's share of each term, and its changes from a coarser grid and frequencies, and a narrower window."""
    wave, narrow = closed_waves(problem, resolution, K)
    refined, coarse = wave.refined(resolution.digits), resolution.digits - COARSER_DIGITS
    narrower = narrow.integrals(narrow.grid(coarse), coarse).values
    return refined | {"window": refined["value"] - refined["change"] - narrower}


def solve_closed(problem: Problem, resolution: ClosedResolution, executor: Executor | None) -> Sums:
    """A problem of closed loops."""
    sums, bare = _solve(problem, resolution, executor), problem.bare("closed_loop")
    return sums.less(_solve(bare, resolution, executor)) if bare.parts else sums


def _solve(problem: Problem, resolution: ClosedResolution, executor: Executor | None) -> Sums:
    """Without an executor, use threads on all cores. The waves are labelled by J = K − 1, which starts from zero."""
    scale = resolution.wave_scale / _window(problem.nucleus, resolution).radius
    sample = sample_waves(scale, resolution.wave_step)
    with executor_or_threads(executor) as chosen:
        others = [chosen.submit(without_rings, problem, resolution, coarse) for coarse in (False, True)]
        waves = [chosen.submit(partial_wave, problem, resolution, J + 1) for J in sample]
        nearby = [
            chosen.submit(without_loop, problem, resolution.orbital_order + step, resolution.momentum_order)
            for step in NEARBY_ORDERS
        ]
        summed = WaveSum(problem.terms, zip(sample, waves, strict=True), scale)
        fine, coarse = (task.result() for task in others)
        parts = {"momentum_space": fine["direct"], "beyond_window": fine["far"]}
        errors = {
            "momentum": np.array([fine["direct"] - coarse["direct"]]),
            "window": np.diag(summed.total("window") + fine["far"] - coarse["far"]),
        }
        return summed.with_the_rest(parts, errors, fine["direct"], nearby)
