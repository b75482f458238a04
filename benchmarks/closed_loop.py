"""The cost of the closed loops and the recoil of one ion, as ratios to its self-energy screening.

    python benchmarks/closed_loop.py

It takes about two minutes. The times are CPU times on one thread, at the standard precision.
"""

import time
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor

from threadpoolctl import threadpool_limits

import allorder
from allorder import Atom, FermiNucleus

IONS = {"Si, point": Atom(14), "U, Fermi": Atom(92, nucleus=FermiNucleus(5.8571))}
ONE_ELECTRON = (allorder.closed_loop, allorder.hydrogenic_recoil)
BETWEEN_ELECTRONS = (allorder.closed_loop_screening, allorder.recoil_screening)


def seconds(calculation: Callable[..., object], atom: Atom, executor: Executor) -> float:
    start = time.process_time()
    calculation(atom, executor=executor)
    return time.process_time() - start


def main() -> None:
    with threadpool_limits(1), ThreadPoolExecutor(1) as executor:
        for calculation in (allorder.screening, *ONE_ELECTRON):  # Load the kernels.
            calculation(Atom(30), precision="quick", executor=executor)
        for name, atom in IONS.items():
            unit = seconds(allorder.screening, atom, executor)
            print(f"{name}: screening takes {unit:.1f} s. Over that:")
            for group in (ONE_ELECTRON, BETWEEN_ELECTRONS):
                ratios = {each.__name__: seconds(each, atom, executor) / unit for each in group}
                parts = " + ".join(f"{key} {ratio:.2f}" for key, ratio in ratios.items())
                print(f"  {parts} = {sum(ratios.values()):.2f}")


if __name__ == "__main__":
    main()
