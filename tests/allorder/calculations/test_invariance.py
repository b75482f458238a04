"""What no result may depend on, and the error bars."""

import os
import subprocess
import sys
from concurrent.futures import Executor, Future
from dataclasses import replace

import numpy as np
import pytest

import allorder
from allorder import Atom, FermiNucleus, SphereNucleus
from allorder.calculations.precisions import RESOLUTIONS
from allorder.calculations.self_energy import screening_problem, screening_results
from allorder.diagrams import loop_rings as rings
from allorder.integration import tasks
from allorder.integration.engine import solve
from allorder.result import make_result
from nrqed.constants import ALPHA
from nrqed.errors import InputError, NumericalError

slow = pytest.mark.slow
STANDARD = RESOLUTIONS["standard"]
COLUMNS = ["po", "vrzee", "vrscr", "d_zee", "d_scr", "dd_se", "dver"]


def wave(atom, J, magnetic=False, **changes):
    problem, resolution = screening_problem(atom, "feynman"), replace(STANDARD, **changes)
    return tasks.partial_wave(problem, resolution, rings.Wave(J, magnetic))["value"]


@pytest.mark.parametrize("atom", [Atom(7), Atom(92, nucleus=SphereNucleus(5.86))])
@pytest.mark.parametrize("J", [0, 1, 2])
def test_the_corner_of_the_contour_may_move(atom, J):
    here = wave(atom, J)
    assert np.abs(here).max() > 1e-6
    for factor in (0.8, 1.25):
        assert wave(atom, J, corner_factor=factor) == pytest.approx(here, abs=1e-12)


def test_a_vertex_is_the_same_with_and_without_subtraction(monkeypatch):
    subtracted = wave(Atom(37), 2)
    monkeypatch.setattr(rings, "_may_subtract", lambda *_: False)
    direct = wave(Atom(37), 2)
    assert direct == pytest.approx(subtracted, abs=1e-13)
    assert not np.array_equal(direct, subtracted)


def test_G_depends_on_z_alpha_alone(screening):
    halved = allorder.screening(Atom(18.5, 2 * ALPHA), precision="quick")
    assert halved.values["G"].n == pytest.approx(screening(37).values["G"].n, rel=1e-9)
    assert halved.values["total"].n == pytest.approx(4 * screening(37).values["total"].n, rel=1e-9)
    assert not halved.missed


@pytest.mark.parametrize("Z", [pytest.param(6, marks=slow), pytest.param(50, marks=slow), 92])
def test_gauge_invariance(screening, Z):
    feynman, coulomb = (screening(Z, "standard", gauge).values for gauge in ("feynman", "coulomb"))
    assert abs(feynman["total"].n - coulomb["total"].n) < feynman["total"].s + coulomb["total"].s
    assert feynman["one_photon"].n == pytest.approx(coulomb["one_photon"].n, abs=1e-15)
    assert abs(feynman["po"].n - coulomb["po"].n) > 10 * feynman["po"].s


@pytest.mark.parametrize(
    "atom",
    [
        *(pytest.param(Atom(Z), marks=slow) for Z in (1, 6, 14, 54, 92)),
        pytest.param(Atom(100, 0.0075), marks=slow),
        pytest.param(Atom(14, nucleus=FermiNucleus(3.1224)), marks=slow),
        pytest.param(Atom(92, nucleus=SphereNucleus(5.8571)), marks=slow),
    ],
    ids=repr,
)
def test_a_run_with_everything_refined_lands_inside_the_error_bars(atom):
    finer = tasks.Resolution(
        digits=15, wave_step=0.25, momentum_order=11, orbital_order=22, corner_factor=1.2
    )
    sums = solve(screening_problem(atom, "feynman"), finer, None)
    refined = make_result(sums, screening_results(atom), {}).values
    for precision in ("quick", "standard"):
        result = allorder.screening(atom, precision=precision)
        assert not result.missed
        for key in [*COLUMNS, "total"]:
            assert abs(result.values[key].n - refined[key].n) < result.values[key].s, (precision, key)


def test_the_frames_add_up_to_the_results(screening):
    result = screening(14, "standard")
    waves = result.partial_waves
    assert waves["weight"] @ waves["dver"] == pytest.approx(result.values["dver"].n, rel=1e-12)
    assert result.subterms.loc[["po1", "po2"], "value"].sum() == pytest.approx(
        result.values["po"].n, rel=1e-12
    )
    assert np.linalg.norm(result.budget.loc["total"]) == pytest.approx(
        result.values["total"].s, rel=1e-9, abs=0
    )
    assert (sum(result.values[key] for key in COLUMNS) - result.values["total"]).s < 1e-20


def test_a_coarse_run_reports_the_target_that_it_missed(monkeypatch):
    monkeypatch.setitem(RESOLUTIONS, "high", tasks.Resolution(digits=9, wave_step=0.8, momentum_order=5))
    assert allorder.screening(Atom(54), precision="high").missed["total"] == 1e-12


def test_a_number_that_is_not_finite_stops_the_run():
    class Spoiling(Executor):
        def submit(self, function, /, *arguments):
            future = Future()
            future.set_result({name: np.nan * array for name, array in function(*arguments).items()})
            return future

    with pytest.raises(NumericalError):
        allorder.uehling_screening(Atom(14), executor=Spoiling())


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Atom(0.5), "between 1 and 100"),
        (lambda: Atom(101), "between 1 and 100"),
        (lambda: Atom(float("nan")), "between 1 and 100"),
        (lambda: Atom(80, 0.01), "limit of 0.75"),
        (lambda: Atom(6, -1.0), "positive"),
        (lambda: Atom(6, nucleus="fermi"), "PointNucleus"),
        (lambda: FermiNucleus(1.0), "between 2 and 20 fm"),
        (lambda: SphereNucleus(float("nan")), "radius"),
        (lambda: allorder.screening(Atom(6), gauge="landau"), "feynman, coulomb"),
        (lambda: allorder.screening(Atom(6), precision="best"), "quick, standard, high"),
        (lambda: allorder.hydrogenic(Atom(6), "2p"), "2p1/2 or 2p3/2"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_the_engine_does_not_load_sympy():
    code = "import sys, allorder; allorder.screening; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@slow
def test_the_kernels_are_right_without_wide_vector_instructions(screening):
    code = "import allorder as a; print(a.screening(a.Atom(37), precision='quick').values['total'].n)"
    plain = {**os.environ, "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    printed = subprocess.run([sys.executable, "-c", code], env=plain, check=True, capture_output=True).stdout
    assert float(printed) == pytest.approx(screening(37).values["total"].n, abs=1e-15)
