"""Each counterterm, against a finite difference of the one-electron correction in the potential V + λU."""

import numpy as np
import pytest

from allorder import Atom
from allorder.calculations.one_electron import hydrogenic_problem
from allorder.calculations.precisions import RESOLUTIONS
from allorder.calculations.self_energy import screening_problem
from allorder.calculations.uehling import uehling_problem
from allorder.integration import tasks
from allorder.integration.engine import solve
from allorder.orbitals.configuration import one_electron
from allorder.orbitals.screened_atom import in_potential

STEP = 0.05


def binding(strength=1.0):
    return in_potential(Atom(37), lambda r: 2 * strength * (1 - (1 + 30 * r) * np.exp(-60 * r)))


def by_term(problem, array):
    return dict(zip(problem.terms, array, strict=True))


def test_the_uehling_loop_and_the_dirac_value():
    def direct(problem):
        return by_term(problem, tasks.momentum_space(problem, 17, 5)["direct"])

    alone = {
        strength: direct(hydrogenic_problem(binding(strength), one_electron(2)))
        for strength in (1 - STEP, 1 + STEP)
    }
    for key, problem, term in (
        ("g_uehling", uehling_problem(binding()), "counterterm"),
        ("g_dirac", screening_problem(binding(), "feynman"), "one_photon_counterterm"),
    ):
        slope = (alone[1 - STEP][key] - alone[1 + STEP][key]) / (2 * STEP)
        assert direct(problem)[term] == pytest.approx(slope, rel=1e-5, abs=0)


@pytest.mark.slow
def test_the_self_energy():
    def whole(problem):
        return by_term(problem, sum(solve(problem, RESOLUTIONS["standard"], None).parts.values()))

    def g_se(strength):
        terms = whole(hydrogenic_problem(binding(strength), one_electron(2)))
        return terms["g_irreducible"] + terms["g_vertex"]

    slope = (g_se(1 - STEP) - g_se(1 + STEP)) / (2 * STEP)
    assert whole(screening_problem(binding(), "feynman"))["counterterm"] == pytest.approx(slope, abs=2e-11)
