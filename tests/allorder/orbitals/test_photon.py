"""The exchanged photon between states of any j, and what the engine refuses."""

from dataclasses import replace

import pytest

from allorder import Atom
from allorder.diagrams.loops import Diagram, reduce_diagrams
from allorder.free.terms import FreeTerms
from allorder.orbitals.atom import reaching
from allorder.orbitals.photon import Exchange
from allorder.orbitals.space import Space, scalar_operator
from allorder.orbitals.states import Profile


@pytest.fixture(scope="module")
def space():
    return Space(reaching(Atom(70), 3), 20)


@pytest.mark.parametrize("imaginary", [False, True])
@pytest.mark.parametrize(("n", "kappa"), [(2, 1), (2, -2), (3, 2)])
def test_the_gauges_agree_between_states_of_equal_energy(space, n, kappa, imaginary):
    core, excited = space.state(1, -1, -0.5), space.state(n, kappa, 0.5)
    feynman, coulomb = (
        Exchange(space, gauge, imaginary=imaginary, highest_rank=3).element(core, excited, excited, core)
        for gauge in ("feynman", "coulomb")
    )
    assert abs(feynman) > 1e-9
    assert coulomb == pytest.approx(feynman, rel=1e-9, abs=0)


@pytest.mark.parametrize("gauge", ["feynman", "coulomb"])
@pytest.mark.parametrize(("derivative", "frequency"), [(1, 0.08), (2, 0.08), (2, 0.0)])
def test_the_derivatives_against_finite_differences(space, gauge, derivative, frequency):
    photon, step = Exchange(space, gauge, highest_rank=3), 1e-4
    core, excited = space.state(1, -1, -0.5), space.state(2, -2, 0.5)

    def element(omega, derivative=0):
        return photon.element(
            core, replace(excited, energy=0.0), excited, replace(core, energy=omega), derivative
        )

    lower, upper = (element(frequency + shift, derivative - 1) for shift in (-step, step))
    assert element(frequency, derivative) == pytest.approx((upper - lower) / (2 * step), rel=1e-6, abs=0)


def test_a_multipole_that_is_needed_is_not_left_out(space):
    state = space.state(2, -2, 1.5)
    with pytest.raises(NotImplementedError, match="up to rank 3, but highest_rank is 1"):
        Exchange(space, "feynman").element(state, state, state, state)


@pytest.mark.parametrize("merged", [False, True])
def test_a_free_vertex_refuses_a_profile_without_sources(space, merged):
    a, inverse_square = space.state(1, -1, 0.5), scalar_operator(Profile(space.grid.r**-2))
    operators = [inverse_square, space.potential][: 1 + merged]
    loops = reduce_diagrams(Diagram("term", 1, a, (operator,), a) for operator in operators)
    assert len(loops) == 1
    with pytest.raises(NotImplementedError, match="needs its sources or its slope"):
        FreeTerms(space, 5)(loops, ("term",))
