"""The speed of the all-order engine, as times and as ratios within this one run.

    python benchmarks/engine_speed.py

It takes about five minutes, and wants an idle machine.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
from threadpoolctl import threadpool_limits

import allorder
from allorder.calculations.problems import SelfEnergyScreening
from allorder.calculations.settings import RESOLUTIONS
from allorder.calculations.two_photon import TwoPhotonExchange
from allorder.diagrams.loop_rings import Wave
from allorder.integration.box_tasks import box_waves
from allorder.integration.box_wave import BoxWave
from allorder.integration.partial_wave import PartialWave
from allorder.integration.problem import prepared
from allorder.radial.grid import Grid
from allorder.radial.panel import NODES
from allorder.radial.program import SOLVE
from allorder.radial.reference import scalar_integrand
from allorder.radial.rings import Branch
from gscreen.runs.kernels import one_blas_thread


def seconds(function: Callable[[], object], repeats: int = 1) -> float:
    """The shortest of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def command(cache: str, *words: str) -> float:
    """The wall time of a whole command, with its own kernel cache and store."""
    line = [sys.executable, "-m", "gscreen", "screening", *words, "--store", cache]
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
    return seconds(lambda: subprocess.run(line, env=environment, check=True, capture_output=True))


def whole_commands() -> None:
    with tempfile.TemporaryDirectory() as cache:
        first, second = (command(cache, "92", "--precision", "quick", "--fresh") for _ in range(2))
        print(f"first compilation: {first - second:.1f} s")
        print(
            f"a command whose tasks are all in the store: {command(cache, '92', '--precision', 'quick'):.1f} s"
        )
        for Z in ("1", "6", "50", "92"):
            times = (
                f"{name} {command(cache, Z, '--precision', name, '--fresh'):.1f} s" for name in RESOLUTIONS
            )
            print(f"gscreen screening {Z}: {', '.join(times)}")
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"largest memory of any of them: {peak:.0f} MB")


def two_cores() -> None:
    def run(pool: Callable[[int], Executor], Z: float, workers: int) -> float:
        # Atoms that differ in the last digits share no orbitals, so each run does all of its work.
        atoms = (allorder.Atom(Z + 1e-9 * (workers + step)) for step in (0, 2, 4))
        with pool(workers) as executor:
            return seconds(lambda: allorder.screening(next(atoms), executor=executor), repeats=3)

    processes = partial(ProcessPoolExecutor, mp_context=get_context("spawn"), initializer=one_blas_thread)
    for name, pool in (("threads", ThreadPoolExecutor), ("processes", processes)):
        for Z in (6, 50, 92):
            one, two = run(pool, Z, 1), run(pool, Z, 2)
            print(f"Z = {Z}, {name}: {one:.2f} s on one core, {two:.2f} s on two, speed-up {one / two:.2f}")


def kernels() -> None:
    atom, wave = allorder.Atom(50), Wave(10, magnetic=False)
    print("A self-energy loop")
    kernel(PartialWave(prepared(SelfEnergyScreening(atom, "feynman"), 20), wave), Branch.OUTGOING)
    print("Two exchanged photons")
    kernel(box_waves(TwoPhotonExchange(atom, "feynman"), 20, wave)[0], Branch.OUTGOING, Branch.OUTGOING)


def kernel(wave: PartialWave | BoxWave, *branches: Branch) -> None:
    integrand, grid = wave.integrand, wave.grid(RESOLUTIONS["standard"].digits)
    frequencies = 1j * np.geomspace(1e-2, 1e3, 32)

    vector = seconds(lambda: integrand(grid, frequencies, *branches), repeats=10)
    scalar = seconds(lambda: scalar_integrand(integrand, grid, frequencies, *branches), repeats=2)
    print(f"{len(integrand.rings.rings)} rings: {scalar / vector:.0f} times as fast as the scalar sweep")

    # Only the rings' own complex multiply-adds count, against the time of the lines and the set-up too.
    solves = (integrand.program.steps[:, 0] >= SOLVE).sum()
    work = (len(integrand.program.terms) + (NODES + 1) * solves) * len(grid.r) * len(frequencies)
    matrix = np.full((1000, 1000), 0.5 + 0.5j)
    best = len(matrix) ** 3 / seconds(lambda: matrix @ matrix, repeats=5)
    print(
        f"{8e-9 * work / vector:.1f} Gflop/s, {work / vector / best:.0%} of the complex matrix-multiply rate"
    )

    for factor in (3, 10):
        edges = np.interp(
            np.arange(factor * grid.panels + 1) / factor, np.arange(grid.panels + 1), grid.edges
        )
        larger = seconds(lambda edges=edges: integrand(Grid(edges, NODES), frequencies, *branches), repeats=3)
        print(f"{factor} times the radial grid of {grid.panels} panels: {larger / vector:.1f} times the time")


if __name__ == "__main__":
    whole_commands()
    with threadpool_limits(1):
        kernels()
        two_cores()
