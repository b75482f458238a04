"""Compute the rows that tables/logarithm/ lacks: the self-energy of 2s and its screening, far finer than `high`.

Each row is written when it is done, so the script resumes. From nothing it takes about 20 minutes of one core.
"""

import argparse
import csv
from concurrent.futures import Executor
from pathlib import Path

import numpy as np
from uncertainties import UFloat

from allorder import Atom
from allorder.calculations.one_electron import hydrogenic_problem
from allorder.calculations.self_energy import screening_problem, screening_results
from allorder.integration.engine import solve
from allorder.integration.resolutions import Resolution
from allorder.orbitals.configuration import one_electron
from allorder.result import make_result
from gscreen import Run
from gscreen.archive.files import write_file
from nrqed.constants import ALPHA

FOLDER = Path(__file__).parents[1] / "tables" / "logarithm"
# Closer together where the logarithm shows. Below Z = 1, the rounding error would leave a point no weight.
CHARGES = [Z for k, Z in enumerate(np.r_[1:4:0.25, 4:12:0.5, 12:101].tolist()) if k % 4 < 2]
# At `high` the sum over partial waves ends too early for more digits to help.
FINEST = Resolution(digits=16.3, wave_step=0.22, momentum_order=12, wave_reach=2500)


def screening(atom: Atom, executor: Executor) -> UFloat:
    sums = solve(screening_problem(atom), FINEST, executor)
    return make_result(sums, screening_results(atom), {}).values["total"]


def g_se(atom: Atom, executor: Executor) -> UFloat:
    sums = solve(hydrogenic_problem(atom, one_electron(2)), FINEST, executor)
    return make_result(sums, {"g_se": {"g_irreducible": 1.0, "g_vertex": 1.0}}, {}).values["g_se"]


def add_row(path: Path, Z: float, calculation, executor: Executor) -> None:
    rows = list(csv.reader(path.read_text().splitlines()))[1:] if path.exists() else []
    if Z not in [float(row[0]) for row in rows]:
        found = calculation(Atom(Z, ALPHA), executor)
        rows.append([f"{Z:g}", repr(float(found.n)), f"{found.s:.3g}"])
        lines = ["Z,value,uncertainty", *map(",".join, sorted(rows, key=lambda row: float(row[0]))), ""]
        write_file(path, "\n".join(lines).encode())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int)
    with Run(workers=parser.parse_args().workers, store=False) as run:
        for Z in CHARGES:
            add_row(FOLDER / "screening.csv", Z, screening, run)
            add_row(FOLDER / "one-electron.csv", Z, g_se, run)
