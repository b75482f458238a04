"""Which reference states the contours serve."""

from dataclasses import dataclass

import pytest

from allorder import Atom, SphereNucleus
from allorder.diagrams.loop_rings import Wave
from allorder.diagrams.loops import Diagram
from allorder.integration.partial_wave import PartialWave
from allorder.integration.problem import Loops


@dataclass(frozen=True)
class SelfEnergy:
    n: int
    kappa: int

    atom = Atom(50, nucleus=SphereNucleus(4.65))
    terms = ("self_energy",)

    def diagrams(self, space, imaginary):
        a = space.state(self.n, self.kappa, 0.5)
        return [Diagram("self_energy", 1, a, (), a)]


def wave(n, kappa):
    return PartialWave(Loops(SelfEnergy(n, kappa), 10), Wave(1, magnetic=False))


@pytest.mark.parametrize(("n", "kappa"), [(3, -1), (3, 1), (4, -1)])
def test_a_higher_shell_is_refused(n, kappa):
    with pytest.raises(NotImplementedError, match="n ≤ 2"):
        wave(n, kappa)


def test_the_top_of_the_second_shell_is_not():
    assert wave(2, -2).gap > 0
