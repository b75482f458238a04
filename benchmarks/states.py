"""What a p state costs: its CPU time over that of 2s, and its memory.

    python benchmarks/states.py [Z [PRECISION]]

Each state runs in a process of its own, on one core. The default is Z = 50 at `standard`, which takes a few minutes.
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

from threadpoolctl import threadpool_limits

import allorder
from nrqed.choices import VALENCE_STATES


def cost(name: str, state: str, Z: float, precision: str) -> tuple[float, float]:
    """Seconds, and the process's peak in GB."""
    chosen = {"state": state} if name == "hydrogenic" else {"configuration": f"1s2 {state}"}
    with threadpool_limits(1), ThreadPoolExecutor(1) as one_core:
        allorder.hydrogenic(allorder.Atom(99), precision="quick", executor=one_core)  # It loads the kernels.
        start = time.process_time()
        getattr(allorder, name)(allorder.Atom(Z), precision=precision, executor=one_core, **chosen)
    return time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def main() -> None:
    Z, precision = float((sys.argv[1:] or ["50"])[0]), (sys.argv[2:] or ["standard"])[0]
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as processes:
        for name in ("hydrogenic", "screening", "two_photon_exchange"):
            costs = {
                state: processes.submit(cost, name, state, Z, precision).result() for state in VALENCE_STATES
            }
            cells = (
                f"{state}: {seconds / costs['2s'][0]:.2f}, {peak:.2f} GB"
                for state, (seconds, peak) in costs.items()
            )
            print(f"{name:20}", *cells, sep="    ", flush=True)


if __name__ == "__main__":
    main()
