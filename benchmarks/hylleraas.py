"""Where the Hylleraas solver spends its time, how that grows with N, and what threads and vector lanes gain.

    python benchmarks/hylleraas.py            # under a minute
    python benchmarks/hylleraas.py 8 9 10     # up to the basis of `high`
    python benchmarks/hylleraas.py --states   # each state at `standard`, against 1s² 2s

The speed-up is a ratio of wall times, so it needs idle cores. All else is CPU time on one thread.
"""

import time
import tracemalloc

import click
import numba
import numpy as np
from threadpoolctl import threadpool_limits

from nrqed.hylleraas import bound_state, ground_state
from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.cholesky import factorise
from nrqed.hylleraas.doubledouble import Floats
from nrqed.hylleraas.levels import LEVELS
from nrqed.hylleraas.matrices import diagonal, empty_triangle
from nrqed.hylleraas.perkins import stencils
from nrqed.hylleraas.tasks import Team

STAGES = ("matrices", "factorisation", "eigenstates", "properties")


def stage_times(order: int, workers: int) -> tuple[int, Floats, Floats]:
    """N, and the wall and CPU seconds of each stage and of all, for lithium."""
    ends = {"": (time.perf_counter(), time.process_time())}

    def note(stage: str, _: float) -> None:
        ends[stage] = time.perf_counter(), time.process_time()

    state = ground_state(3, order=order, workers=workers, progress=note)
    steps = np.diff([ends[stage] for stage in ("", *STAGES)], axis=0)
    wall, cpu = np.vstack([steps, steps.sum(axis=0)]).T
    return state.sequence["size"].iloc[-1], wall, cpu


@numba.njit
def scalar_products(rows: Floats) -> float:
    """The sums Σ_k L_ik L_jk of a factorisation, one double-double multiply-add at a time, all in cache."""
    checksum = 0.0
    for a in rows:
        for b in rows:
            total = (0.0, 0.0)
            for k in range(len(a)):
                total = dd.accumulate(total, (a[k, 0], a[k, 1]), (b[k, 0], b[k, 1]))
            checksum += total[0] + total[1]
    return checksum


def multiply_add_rates(size: int = 3200) -> tuple[float, float]:
    """Double-double multiply-adds a second: of a whole factorisation, and of the scalar loop."""
    random = np.random.default_rng(0)
    matrix, rows = empty_triangle(size), random.random((256, 128, 2)) * [1, 1e-17]
    matrix[:, 0] = random.random(matrix[:, 0].shape)
    matrix[diagonal(np.arange(size))] = size
    scalar_products(rows)
    start = time.process_time()
    factorise(matrix, size, Team())
    middle = time.process_time()
    for _ in range(20):
        scalar_products(rows)
    return size**3 / 6 / (middle - start), 20 * 256**2 * 128 / (time.process_time() - middle)


def show(label: str, values: Floats) -> None:
    print(f"{label:36}" + "".join(f"{value:15.2f}" for value in values), flush=True)


def compare_states() -> None:
    """Lithium and helium at `standard`. The memory is the peak of the arrays, without Python's own 0.3 GB."""
    seconds = []
    tracemalloc.start()
    for name, level in LEVELS.items():
        tracemalloc.reset_peak()
        start = time.process_time()
        state = bound_state(level.electrons, name, workers=1)
        seconds.append(time.process_time() - start)
        print(
            f"{level.configuration:9} N = {state.sequence['size'].iloc[-1]:5}  E = {state.energy:.2uS}"
            f"  {seconds[-1]:.1f} s, {seconds[-1] / seconds[0]:.2f} of 1s2 2s"
            f"  {tracemalloc.get_traced_memory()[1] / 1e9:.2f} GB",
            flush=True,
        )


@click.command(help=__doc__)
@click.argument("orders", nargs=-1, type=click.IntRange(5, 15))
@click.option("--workers", type=click.IntRange(1), default=2, show_default=True, help="1 skips the speed-up.")
@click.option("--states", is_flag=True, help="Compare the states instead.")
def main(orders: tuple[int, ...], workers: int, states: bool) -> None:
    orders = tuple(sorted(set(orders or (6, 7, 8))))
    threadpool_limits(1)
    ground_state(3, order=5, workers=1)  # Compile or load the kernels.
    for degree in range(7, 2 * orders[-1] + 8, 8):
        stencils(degree, 0)
    if states:
        compare_states()
        return

    print(" " * 36 + "".join(f"{stage:>15}" for stage in (*STAGES, "all")))
    runs = []
    for order in orders:
        runs.append(stage_times(order, 1))
        size, wall, cpu = runs[-1]
        show(f"order {order}, N = {size}: CPU seconds", cpu)
    if len(runs) > 1:
        sizes, _, times = zip(*runs, strict=True)
        show("power of N", np.polyfit(np.log(sizes), np.log(times), 1)[0])
    if workers > 1:
        _, threaded_wall, threaded_cpu = stage_times(orders[-1], workers)
        show(f"order {orders[-1]}, 1 thread: wall seconds", wall)
        show(f"order {orders[-1]}, {workers} threads: wall seconds", threaded_wall)
        show(f"order {orders[-1]}, {workers} threads: CPU seconds", threaded_cpu)
        show("speed-up", wall / threaded_wall)

    blocked, scalar = multiply_add_rates()
    print(f"multiply-adds a second: factorisation {blocked:.2e}, scalar loop {scalar:.2e}")
    print(f"ratio {blocked / scalar:.1f}")


if __name__ == "__main__":
    main()
