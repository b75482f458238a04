"""The rule for derivatives, against the formulas of the g factor written out term by term."""

from dataclasses import dataclass, replace

import first_order_formulas as first
import numpy as np
import pytest
import second_order_formulas as second

from allorder import Atom, FermiNucleus
from allorder.calculations.closed_loops import closed_screening_problem
from allorder.calculations.self_energy import screening_problem
from allorder.calculations.two_photon import exchange_problem
from allorder.calculations.uehling import uehling_problem
from allorder.diagrams.loop_rings import Wave
from allorder.diagrams.loops import Diagram, reduce_diagrams
from allorder.free.polarisation import Polarisation
from allorder.integration import box_tasks, closed_engine, tasks
from allorder.integration.problem import Problem
from allorder.orbitals.photon import Exchange, LoopFields
from allorder.orbitals.screened_atom import in_potential, screening_operator
from allorder.orbitals.space import Space

BINDING = in_potential(
    Atom(67, nucleus=FermiNucleus(5.2)), lambda r: 2 * (1 - (1 + 60 * r) * np.exp(-120 * r))
)
ROUGH = tasks.Resolution(digits=10, wave_step=1, momentum_order=5, orbital_order=14)


@dataclass(frozen=True)
class WrittenOut(Problem):
    def diagrams(self, kind, space, imaginary=False):
        a, U, V = space.state(2, -1, 0.5), screening_operator(space), space.zeeman
        if kind == "box":
            yield from second.boxes(second.Variation(space, V))
            return
        ion = first.lithium_like(space, self.gauge, imaginary)
        if kind == "loop":
            for formula in (first.po, first.vrzee, first.vrscr, first.double_vertex):
                yield from formula(ion)
            if not imaginary:
                _, *g_factor = first.one_electron(space, a, V)
                yield from (diagram._replace(term="zeroth") for diagram in g_factor)
                yield from first.self_energy_counterterm(space, a, U, V)
            return
        real = LoopFields(space)
        yield from first.wichmann_kroll(
            real, (each._replace(term="wichmann_kroll") for each in first.po(ion))
        )
        yield from first.magnetic_loop(real, first.magnetic_screening(ion), V)
        for photon in (real, LoopFields(space, imaginary=True)):
            yield from first.closed_loop_in_photon(ion, photon)
        yield from first.wichmann_kroll(real, [Diagram("zeroth", 2, a, (), space.perturbed(a, V))])
        yield from first.magnetic_loop(real, [Diagram("zeroth", 1, a, (), a)], V)
        yield from first.closed_counterterm(real, a, U, V)


def assert_same(task, problem, nonzero, tolerance):
    by_rule, written_out = task(problem), task(WrittenOut(**vars(problem)))
    assert np.count_nonzero(written_out) == nonzero
    assert by_rule == pytest.approx(written_out, rel=tolerance)


@pytest.mark.parametrize(
    ("gauge", "wave"), [("feynman", Wave(0, False)), ("feynman", Wave(1, True)), ("coulomb", Wave(2, False))]
)
def test_a_partial_wave_of_each_column_and_the_counterterm(gauge, wave):
    problem = screening_problem(BINDING, gauge)
    assert_same(lambda each: tasks.partial_wave(each, ROUGH, wave)["value"], problem, 11, 1e-9)


def test_their_parts_in_momentum_space():
    assert_same(lambda each: tasks.momentum_space(each, 14, 5)["free"], screening_problem(BINDING), 7, 1e-10)


def test_the_rule_leaves_no_more_loops_to_compute():
    problem, space = screening_problem(BINDING), Space(BINDING, 8)
    counts = [
        len(reduce_diagrams(each.diagrams("loop", space))) for each in (problem, WrittenOut(**vars(problem)))
    ]
    assert counts[0] <= counts[1]


def test_a_partial_wave_of_the_boxes():
    wave = Wave(1, False)
    assert_same(
        lambda each: box_tasks.partial_wave(each, ROUGH, wave)["value"], exchange_problem(BINDING), 4, 1e-10
    )


def test_a_partial_wave_of_the_closed_loops():
    resolution = closed_engine.ClosedResolution(5, 1, 20, 15, 5, orbital_order=14)
    problem = closed_screening_problem(BINDING)
    assert_same(lambda each: closed_engine.partial_wave(each, resolution, 1)["value"], problem, 6, 1e-8)


def test_the_uehling_loop():
    space = Space(BINDING, 20)
    ion, loop, a = first.lithium_like(space), Polarisation(space, 9), space.state(2, -1, 0.5)
    expected = {
        "perturbed_orbitals": first.uehling_orbitals(ion, loop),
        "exchanged_photon": first.uehling_photon(ion, loop),
        "one_photon": first.one_photon(ion),
        "zeroth": 2 * first.polarised(loop, a, space.potential, space.perturbed(a, ion.V)),
        "counterterm": first.uehling_counterterm(space, a, screening_operator(space), ion.V, loop),
    }
    problem = uehling_problem(BINDING)
    whole = replace(problem, parts=tuple(replace(part, less_bare=False) for part in problem.parts))
    assert whole.without_loop(space, 9) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("gauge", ["feynman", "coulomb"])
def test_the_second_order_without_a_loop(gauge):
    space = Space(BINDING, 16)
    photons = (Exchange(space, gauge, imaginary=part, highest_rank=2) for part in (False, True))
    ion, U = second.SecondOrder(second.Variation(space, space.zeeman), *photons), screening_operator(space)
    expected = {
        "core_poles": ion.core_poles(),
        "three_electron": ion.three_electron(),
        "photon_and_potential": -1 * ion.photon_and_potential(U),
        "potential_twice": ion.potential_twice(U),
    }
    computed = exchange_problem(BINDING, gauge).without_loop(space, 9)
    for term, dual in expected.items():
        assert (computed[f"{term}_energy"], computed[term]) == pytest.approx(
            (dual.value, dual.slope), rel=1e-11
        )
    counterterm = first.dirac_counterterm(space, ion.valence, U, space.zeeman)
    assert computed["potential_once"] == pytest.approx(counterterm, rel=1e-11)
    assert -ion.potential_once(U).slope == pytest.approx(counterterm, rel=1e-11)


def test_a_loop_must_say_where_its_energy_changes():
    space = Space(Atom(20), 8)
    diagram = Diagram("", 1, space.state(2, -1, 0.5), (space.identity,) * 2, space.state(1, -1, 0.5))
    with pytest.raises(ValueError, match="where the energy changes"):
        reduce_diagrams([diagram])
