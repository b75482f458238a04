"""The kernels of the all-order engine: their rates, their vector width, and their growth with the radial grid.

    python benchmarks/engine_speed.py

It takes about two minutes, and wants an idle machine.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections import Counter
from collections.abc import Callable
from functools import partial
from unittest.mock import patch

import numba
import numpy as np
from threadpoolctl import threadpool_limits

import allorder
from allorder.calculations.closed_loops import closed_screening_problem
from allorder.calculations.precisions import CLOSED_LOOP, RESOLUTIONS
from allorder.calculations.self_energy import screening_problem
from allorder.calculations.two_photon import exchange_problem
from allorder.diagrams.loop_rings import Wave
from allorder.integration.box_tasks import box_waves
from allorder.integration.closed_engine import closed_waves
from allorder.integration.loops import prepared
from allorder.integration.partial_wave import PartialWave
from allorder.radial.grid import Grid
from allorder.radial.integrand import Integrand
from allorder.radial.panel import NODES
from allorder.radial.program import KIND, SOLVE, Program
from allorder.radial.reference import scalar_integrand
from allorder.radial.rings import Branch
from allorder.radial.sweep import sweep

# Work is counted in complex multiply-adds, and one with a real factor is a half. On one panel, in one direction, a line
# takes its matrix; the elimination; twice a substitution and two real derivatives; and 14 products at each node. Lines
# of one energy share D β D.
LINE_WORK = NODES**2 / 2 + NODES**3 / 3 + 2 * 2 * NODES**2 + 14 * NODES
SHARED_LINE_WORK = (NODES**3 + NODES**2) / 2


def ring_work(program: Program) -> float:
    """On one panel. A row of a vertex's matrix takes four real factors, and then four complex ones."""
    terms = len(program.terms) + np.count_nonzero(program.coefficients != 1) / 2
    solves = np.count_nonzero(program.steps[:, KIND] >= SOLVE)
    rows = sum(1 + program.entries[first:stop, 1].max() for *_, first, stop in program.vertices)
    return NODES * (terms + (NODES + 1.5) * solves + 6 * rows)


def seconds(function: Callable[[], object]) -> float:
    start = time.perf_counter()
    function()
    return time.perf_counter() - start


def in_turns(*functions: Callable[[], object], repeats: int) -> np.ndarray:
    """The shortest run of each. They take turns, so that a busy spell of the machine slows all alike."""
    return np.min([[seconds(function) for function in functions] for _ in range(repeats)], axis=0)


def kernels() -> None:
    atom, wave, digits = allorder.Atom(50), Wave(10, magnetic=False), RESOLUTIONS["standard"].digits
    loop = PartialWave(prepared(screening_problem(atom, "feynman"), 20), wave)
    box = box_waves(exchange_problem(atom, "feynman"), 20, wave)[0]
    closed, _ = closed_waves(closed_screening_problem(atom), CLOSED_LOOP["standard"], 10)
    kernel("A self-energy loop", loop.integrand, loop.grid(digits), Branch.OUTGOING)
    kernel("Two exchanged photons", box.integrand, box.grid(digits), Branch.OUTGOING, Branch.OUTGOING)
    kernel("A closed loop", closed.integrand, closed.grid(6))


def kernel(name: str, integrand: Integrand, grid: Grid, *branches: Branch) -> None:
    frequencies = 1j * np.geomspace(1e-2, 1e3, 32)
    call = partial(integrand, grid, frequencies, *branches)
    vector, scalar = in_turns(
        call, partial(scalar_integrand, integrand, grid, frequencies, *branches), repeats=3
    )
    print(
        f"{name}, {len(integrand.rings.rings)} rings: {scalar / vector:.0f} times as fast as the scalar sweep"
    )

    with patch("allorder.radial.integrand.sweep") as recorded:
        call()
    program, *data = recorded.call_args.args
    no_rings, matrix = (
        program._replace(steps=program.steps[:0], pairs=program.pairs[:0]),
        np.full((500, 500), 0.5j),
    )
    product, whole, swept, lines = in_turns(
        lambda: matrix @ matrix,
        call,
        partial(sweep, program, *data),
        partial(sweep, no_rings, *data),
        repeats=40,
    )
    order, panels = data[0].order, grid.panels * len(frequencies)
    of_rings = ring_work(program) * panels
    of_lines = 2 * (LINE_WORK * len(order) + SHARED_LINE_WORK * order[:, 1].sum()) * panels
    rates = np.array([of_rings / (swept - lines), of_lines / lines, (of_rings + of_lines) / whole])
    shares = rates * product / len(matrix) ** 3
    rate = 8 * len(matrix) ** 3 / product / 1e9
    print(
        "  of the matrix product's {:.0f} Gflop/s: rings {:.0%}, lines {:.0%}, the whole call {:.0%}".format(
            rate, *shares
        )
    )

    edges = np.interp(np.arange(10 * grid.panels + 1) / 10, np.arange(grid.panels + 1), grid.edges)
    larger = partial(integrand, Grid(edges, NODES), frequencies, *branches)
    usual, tenfold = in_turns(call, larger, repeats=5)
    memory = peak_bytes(larger) / peak_bytes(call)
    print(
        f"  ten times the grid takes {tenfold / usual:.1f} times the time and {memory:.1f} times the memory"
    )


def peak_bytes(function: Callable[[], object]) -> int:
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def count_instructions() -> None:
    atom = allorder.Atom(50)
    wave = PartialWave(prepared(screening_problem(atom, "feynman"), 10), Wave(10, magnetic=True))
    with patch("allorder.radial.integrand.sweep") as call:
        wave.integrand(wave.grid(10), np.array([1j]), Branch.OUTGOING)
    sweep.compile(signature := tuple(map(numba.typeof, call.call_args.args)))
    fused = re.findall(
        r"vfn?m(?:add|sub)\d+([ps])d.*%([xyz]mm)\d+\s*$", sweep.inspect_asm(signature), re.MULTILINE
    )
    print(dict(Counter(register if packed == "p" else "scalar" for packed, register in fused)))


def vector_widths() -> None:
    """The sweep is compiled for each x86 processor, and not run. zmm registers have 512 bits, and ymm ones 256."""
    for processor in ("host", "znver3", "znver4", "haswell", "skylake-avx512", "sapphirerapids"):
        print(f"Fused multiply-adds of the sweep on {processor}: ", end="", flush=True)
        with tempfile.TemporaryDirectory() as cache:
            target = {} if processor == "host" else {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": ""}
            environment = {**os.environ, "NUMBA_CACHE_DIR": cache, **target}
            subprocess.run([sys.executable, __file__, "count"], env=environment, check=False)


if __name__ == "__main__":
    if sys.argv[1:] == ["count"]:
        count_instructions()
    else:
        with threadpool_limits(1):
            kernels()
        vector_widths()
