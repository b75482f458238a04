"""The tasks of a calculation with closed loops, and their sum with its error budget."""

import math
import threading
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from allorder.diagrams.closed_loops import ClosedLoop, reduce_closed
from allorder.integration.closed_wave import ClosedWave
from allorder.integration.closed_window import Window, beyond_window, finer_grid, regridded
from allorder.integration.engine import executor_or_threads, rounding
from allorder.integration.problem import Problem
from allorder.integration.refinement import COARSER_DIGITS, COARSER_ORBITALS, NEARBY_ORDERS
from allorder.integration.tasks import direct_terms, without_loop
from allorder.integration.wave_sum import sample_waves, sum_weights
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.space import Space
from allorder.radial.grid import Grid
from allorder.result import Sums

__all__: list[str] = []

_WIDEST_WINDOW = 25  # times 1/(Zα), so that it closes inside the orbitals' grid
_NARROWER_WINDOW = math.sqrt(2)  # in the coarser runs


@dataclass(frozen=True)
class ClosedResolution:
    """How finely to compute.

    digits: the radial grids and the frequencies aim at an error of 10^−digits of a loop.
    wave_step: the step in ln K between the sampled partial waves.
    window: the radius at which Euler and Heisenberg take over in a light ion, in units of ħ/mc.
    wave_scale: this over the window's radius takes the place of Zα in the sample. Less reaches further.
    momentum_order, orbital_order: as in `Resolution`.
    """

    digits: float
    wave_step: float
    window: float
    wave_scale: float
    momentum_order: int
    orbital_order: int = 20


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
    space = Space(problem.atom, resolution.orbital_order - coarse * COARSER_ORBITALS)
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
    fine, coarse = resolution.digits, resolution.digits - COARSER_DIGITS
    value, size = wave.integrals(wave.grid(fine), fine)
    rough, narrower = (each.integrals(each.grid(coarse), coarse)[0] for each in (wave, narrow))
    return {"value": value, "change": value - rough, "window": rough - narrower, "size": size}


def solve_closed(problem: Problem, resolution: ClosedResolution, executor: Executor | None) -> Sums:
    """A problem of closed loops."""
    sums, bare = _solve(problem, resolution, executor), problem.bare("closed_loop")
    return sums.less(_solve(bare, resolution, executor)) if bare.parts else sums


def _solve(problem: Problem, resolution: ClosedResolution, executor: Executor | None) -> Sums:
    """Without an executor, use threads on all cores. The waves are labelled by J = K − 1, which starts from zero."""
    scale = resolution.wave_scale / _window(problem.nucleus, resolution).radius
    sample = sample_waves(scale, resolution.wave_step)
    with executor_or_threads(executor) as chosen:
        tasks = [chosen.submit(without_rings, problem, resolution, coarse) for coarse in (False, True)]
        tasks += [chosen.submit(partial_wave, problem, resolution, J + 1) for J in sample]
        nearby = [
            chosen.submit(without_loop, problem, resolution.orbital_order + step, resolution.momentum_order)
            for step in NEARBY_ORDERS
        ]
        fine, coarse, *waves = (task.result() for task in tasks)
        by_wave = {name: np.array([wave[name] for wave in waves]) for name in waves[0]}
        weights, changes = sum_weights(sample, scale)
        noise = rounding(np.abs(weights) @ by_wave["size"], fine["direct"], nearby)
    parts = {
        "momentum_space": fine["direct"],
        "beyond_window": fine["far"],
        "partial_waves": weights @ by_wave["value"],
    }
    errors = {
        "contour": weights[:, None] * by_wave["change"],  # with the radial grid
        "momentum": np.array([fine["direct"] - coarse["direct"]]),
        "window": np.diag(weights @ by_wave["window"] + fine["far"] - coarse["far"]),
        "partial_waves": changes @ by_wave["value"],
        "rounding": noise,
    }
    return Sums(problem.terms, parts, errors, dict(zip(sample, by_wave["value"], strict=True)), weights)
