"""The contours of single partial waves of the self-energy."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allorder import Atom, SphereNucleus
from allorder.calculations.one_electron import hydrogenic_problem
from allorder.diagrams.loop_rings import Wave
from allorder.integration.contour import clusters
from allorder.integration.loops import Loops
from allorder.integration.partial_wave import PartialWave
from allorder.orbitals.atom import reaching
from allorder.orbitals.configuration import one_electron

TIN = Atom(50, nucleus=SphereNucleus(4.65))


def wave(atom, n, kappa):
    return PartialWave(Loops(hydrogenic_problem(atom, one_electron(n, kappa)), 16), Wave(1, magnetic=False))


def test_a_shell_that_the_grids_do_not_hold_is_refused():
    with pytest.raises(NotImplementedError, match="grids end too soon"):
        wave(TIN, 3, -1)


@pytest.mark.parametrize(("n", "kappa"), [(2, -2), (4, 2)])
def test_no_result_moves_with_the_corner(n, kappa):
    dipole = wave(reaching(TIN, n), n, kappa)
    here, there = (dipole.integrals(dipole.grid(14), 14, factor).values for factor in (1.0, 1.3))
    assert abs(here).max() > 1e-6
    assert there == pytest.approx(here, abs=1e-12)


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.sampled_from([1e-6, 1e-3, 0.1]), st.floats(-16, 1)), min_size=1, max_size=8))
def test_each_positive_pole_lies_well_inside_one_circle(offsets):
    poles = [-0.01, *(level * (1 + 10**power) for level, power in offsets)]
    circles = clusters(poles)
    for pole in [0.0, *poles]:
        shares = [abs(pole - centre) / distance for centre, distance in circles]
        assert sum(share <= 0.07 for share in shares) == (pole > 0)
        assert not any(0.07 < share < 0.99 for share in shares)
