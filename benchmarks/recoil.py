"""The recoil correction: its error bars against `high`, and its CPU time over that of `screening`.

    python benchmarks/recoil.py [Z ...]

Exits 1 if an error bar at `standard` does not cover its error, or if P misses its target.
"""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pandas as pd
from threadpoolctl import threadpool_limits

import allorder
from allorder.calculations.recoil import hydrogenic_recoil, recoil_screening

IONS = [1, 3, 14, 37, 68, 100]


def timed(calculation: Callable[..., allorder.Result], precision: str) -> tuple[allorder.Result, float]:
    with threadpool_limits(1), ThreadPoolExecutor(1) as executor:
        start = time.process_time()
        return calculation(precision=precision, executor=executor), time.process_time() - start


def compare(Z: float) -> list[dict[str, object]]:
    atom = allorder.Atom(Z)
    cases = {f"P({state})": (partial(hydrogenic_recoil, atom, state), "P_recoil") for state in ("1s", "2s")}
    if Z >= 3:
        cases["Breit"] = partial(recoil_screening, atom), "higher_orders"
    rows = []
    for name, (calculation, key) in cases.items():
        (standard, seconds), (high, _) = timed(calculation, "standard"), timed(calculation, "high")
        value = standard.values[key]
        error = abs(value.n - high.values[key].n)
        row = {
            "Z": Z,
            "result": name,
            "value": value.n,
            "stated": value.s,
            "error": error,
            "seconds": seconds,
        }
        rows.append(row | {"passed": error <= value.s and not standard.missed})
    return rows


def main() -> int:
    table = pd.DataFrame([row for Z in [float(word) for word in sys.argv[1:]] or IONS for row in compare(Z)])
    screening = partial(allorder.screening, allorder.Atom(14))
    timed(screening, "quick")  # loads the kernels
    table["over_screening"] = table["seconds"] / timed(screening, "standard")[1]
    print(table.to_string(index=False, float_format="{:.8g}".format))
    return int(not table["passed"].all())


if __name__ == "__main__":
    sys.exit(main())
