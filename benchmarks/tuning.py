"""What each tuned number of the grids and contours buys: the error and the work when it is lowered and raised.

    python benchmarks/tuning.py [Z [RADIUS_FM]]

Each part of the screening is computed at `quick`, and held against a much finer run. The error is the largest of any
term, in g. The work is a count of nodes or of waves, over that with all numbers as they are. A number is well tuned if
neither change lowers both. Some matter only for light ions, or only for a finite nucleus, so try several ions.
"""

import sys
from collections.abc import Callable, Iterator
from functools import cache
from types import ModuleType
from unittest.mock import patch

import numpy as np
import pandas as pd

from allorder import Atom, FermiNucleus, PointNucleus
from allorder.calculations.precisions import RESOLUTIONS
from allorder.calculations.self_energy import screening_problem
from allorder.diagrams.loop_rings import Wave
from allorder.free import quadrature
from allorder.integration import contour, partial_wave, tasks, tuning, wave_grid, wave_sum
from allorder.integration.loops import prepared
from allorder.integration.problem import Problem
from allorder.orbitals import dirac
from allorder.orbitals.space import Space

FACTORS = (0.7, 1.4)
QUICK = RESOLUTIONS["quick"]
WAVES = [Wave(J, magnetic=False) for J in (0, 1, 2, 5, 100)]
# Limits and definitions, and numbers that only enter an estimate of the error or a first guess.
NOT_TUNED = {
    *("NODES", "TERM_DIGITS", "LARGEST_COUPLING", "_DEEPEST_POLE"),
    *("FIRST_SMOOTH", "_OTHER_SPACING", "_GUESS_INNERMOST", "_GUESS_STEP"),
}

Part = Callable[[bool], tuple[np.ndarray, float]]  # From "finer?" to the terms and the work.


def parts(problem: Problem) -> Iterator[tuple[list[ModuleType], Part]]:
    loops, coupling = prepared(problem, QUICK.orbital_order), problem.atom.coupling

    def orbitals(finer: bool) -> tuple[np.ndarray, float]:
        space = Space(problem.atom, 20 if finer else 10)
        return np.array([problem.without_loop(space, 0)["one_photon"]]), len(space.grid.r)

    def one_wave(wave: Wave, digits: float) -> tuple[np.ndarray, float]:
        each = partial_wave.PartialWave(loops, wave)
        grid = each.grid(digits)
        nodes = sum(len(piece.rule.nodes) for piece in each.pieces(digits, 1.0))
        return each.integrals(grid, digits).values, grid.panels * nodes

    def waves(finer: bool) -> tuple[np.ndarray, float]:
        values, work = zip(*(one_wave(wave, QUICK.digits + 3 * finer) for wave in WAVES), strict=True)
        return np.array(values), sum(work)

    @cache
    def both_kinds(J: int) -> np.ndarray:
        return np.sum([one_wave(Wave(J, kind), 13)[0] for kind in (False, True) if J or not kind], axis=0)

    def summed(finer: bool) -> tuple[np.ndarray, float]:
        sample = wave_sum.sample_waves(coupling, RESOLUTIONS["high" if finer else "quick"].wave_step)
        return wave_sum.sum_weights(sample, coupling)[0] @ [both_kinds(J) for J in sample], len(sample)

    def momenta(finer: bool) -> tuple[np.ndarray, float]:
        order = QUICK.momentum_order + 3 * finer
        grid = quadrature.MomentumGrid(problem.atom, order)
        work = len(grid.momenta()[0]) * len(quadrature.SourceRule(grid, 0.0).transfers)
        return tasks.momentum_space(problem, QUICK.orbital_order, order)["free"], work

    yield [dirac], orbitals
    yield [wave_grid, tuning, contour], waves
    yield [wave_sum], summed
    yield [quadrature], momenta


def tuned_numbers(module: ModuleType) -> dict[str, float]:
    numbers = {name: value for name, value in vars(module).items() if isinstance(value, int | float)}
    return {name: value for name, value in numbers.items() if name.isupper() and name not in NOT_TUNED}


def study(modules: list[ModuleType], part: Part) -> None:
    (reference, _), (values, usual_work) = part(True), part(False)
    rows = {}
    for module in modules:
        for name, value in tuned_numbers(module).items():
            row = {"value": f"{value:g}"}
            for factor in FACTORS:
                changed = round(factor * value) if isinstance(value, int) else factor * value
                with patch.object(module, name, changed):
                    moved, work = part(False)
                row[f"error ×{factor}"] = f"{np.abs(moved - reference).max():.1e}"
                row[f"work ×{factor}"] = f"{work / usual_work:.2f}"
            rows[f"{module.__name__.rpartition('.')[2]}.{name}"] = row
    print(f"\nAs they are: error {np.abs(values - reference).max():.1e}")
    print(pd.DataFrame.from_dict(rows, "index").to_string(), flush=True)


def main() -> None:
    Z, *radius = map(float, sys.argv[1:] or ["54", "4.79"])
    atom = Atom(Z, nucleus=FermiNucleus(*radius) if radius else PointNucleus())
    print(atom)
    for modules, part in parts(screening_problem(atom, "feynman")):
        study(modules, part)


if __name__ == "__main__":
    main()
