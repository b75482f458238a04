"""Which reference states the contours serve."""

import pytest

from allorder import Atom, SphereNucleus
from allorder.calculations.one_electron import hydrogenic_problem
from allorder.diagrams.loop_rings import Wave
from allorder.integration.loops import Loops
from allorder.integration.partial_wave import PartialWave
from allorder.observables.observable import ENERGY
from allorder.orbitals.configuration import Configuration, Orbital


def wave(n, kappa):
    state = Configuration("one electron", (Orbital(n, kappa, 0.5),))
    problem = hydrogenic_problem(Atom(50, nucleus=SphereNucleus(4.65)), state, ENERGY)
    return PartialWave(Loops(problem, 10), Wave(1, magnetic=False))


@pytest.mark.parametrize(("n", "kappa"), [(3, -1), (3, 1), (4, -1)])
def test_a_higher_shell_is_refused(n, kappa):
    with pytest.raises(NotImplementedError, match="n ≤ 2"):
        wave(n, kappa)


def test_the_top_of_the_second_shell_is_not():
    assert wave(2, -2).gap > 0
