"""Momentum space: transforms, the free vertex, the Ward identity and the Uehling loop."""

import math
from dataclasses import dataclass, replace

import mpmath
import numpy as np
import pytest
from first_order_formulas import lithium_like, polarised
from hypothesis import given, settings
from hypothesis import strategies as st

import allorder
from allorder import Atom
from allorder.calculations.one_electron import hydrogenic_problem
from allorder.calculations.precisions import RESOLUTIONS
from allorder.calculations.self_energy import screening_problem
from allorder.diagrams.loops import reduce_diagrams
from allorder.free import operators
from allorder.free.polarisation import Polarisation, polarised_propagator
from allorder.free.terms import FreeTerms
from allorder.integration.engine import solve
from allorder.integration.tasks import momentum_space
from allorder.observables.observable import Observable
from allorder.orbitals.configuration import one_electron
from allorder.orbitals.space import Space, scalar_operator
from allorder.orbitals.states import Profile
from allorder.rules.varied import Perturbation
from nrqed.constants import ALPHA

quick = settings(max_examples=25, deadline=None, derandomize=True)


def test_the_1s_orbital_in_momentum_space():
    atom = Atom(92)
    space, x = Space(atom, 20), atom.coupling
    gamma, p = math.sqrt(1 - x**2), np.geomspace(1e-3, 1e6, 28)
    norm = (2 * x) ** (gamma + 0.5) * math.sqrt((1 + gamma) / (2 * math.gamma(2 * gamma + 1)))
    exact = 4 * np.pi * norm * math.gamma(gamma + 1) * ((x - 1j * p) ** -(gamma + 1)).imag / p
    assert FreeTerms(space, 6).orbital(space.level(1, -1)[1], p)[0] == pytest.approx(exact, rel=1e-9, abs=0)


@quick
@given(energy=st.floats(-0.35, -1e-3), log_p=st.floats(-3, 5))
def test_the_ward_identity(energy, log_p):
    """Γ^μ(p, p) = −∂Σ/∂p_μ = −b γ^μ + 2p^μ (a′ + b′ p̸), and p̸ γ^μ p̸ = 2p^μ p̸ − p² γ^μ."""
    rho = operators.virtuality(energy, np.exp([log_p]))
    A, B, C, D, E, H1, H2 = operators.vertex(rho, rho, np.zeros(1), np.array([1e-13]))[0]
    samples = operators.self_energy(rho * (1 + 1e-3 * np.arange(-2, 3)))
    slope_a, slope_b = samples @ [1, -8, 0, 8, -1] / (12e-3 * rho[0])
    assert A - B * (1 - rho[0]) == pytest.approx(-samples[1, 2], abs=1e-10)
    assert pytest.approx([2 * slope_a, 2 * slope_b], rel=1e-7) == [H1 + H2, 2 * B + C + 2 * D + E]


@settings(max_examples=200, deadline=None, derandomize=True)
@given(x=st.floats(1e-300, 1e300) | st.floats(0.5, 2))
def test_the_logarithm_of_the_vector_lanes(x):
    assert operators._logarithm(x) == pytest.approx(math.log(x), rel=5e-16)
    assert math.isnan(operators._logarithm(-x))


@quick
@given(seed=st.integers(0, 10**6), count=st.integers(1, 150))
def test_points_that_share_a_rule_get_what_each_gets_alone(seed, count):
    random = np.random.default_rng(seed)
    rho1, rho2 = 10 ** (random.uniform(-3, 4, (2, 1)) + random.normal(0, random.choice([0.1, 2]), (2, count)))
    points = rho1, rho2, np.sort(random.choice([0.0, 0.3, 200.0], count, p=[0.1, 0.8, 0.1]))
    together = operators.vertex(*points, 10 ** random.uniform(-15, -14, count))
    for place in range(count):
        alone = operators.vertex(*(each[[place]] for each in points), np.array([1e-16]))[0]
        assert np.abs(together[place] - alone).max() < 1e-9 * np.abs(alone).max()


@pytest.mark.parametrize("gauge", ["feynman", "coulomb"])
@pytest.mark.parametrize("Z", [8, 83])
def test_the_bare_vertex_gives_the_matrix_elements_of_coordinate_space(Z, gauge):
    """This covers the pole of the exchanged photon, its derivative, and the Zeeman operator's limit q → 0."""
    space = Space(Atom(Z), 20)
    terms = ("vrzee", "vrscr_vertex", "vrscr_reducible")
    diagrams = [d for d in screening_problem(space.binding, gauge).diagrams("loop", space) if d.term in terms]

    def bare(rho, *_):
        return np.outer(np.ones(len(rho)), [4 * np.pi / ALPHA, 0, 0, 0, 0, 0, 0])

    expected = [
        sum(d.weight * space.element(d.bra, *d.insertions, d.ket) for d in diagrams if d.term == term)
        for term in terms
    ]
    computed = FreeTerms(space, 9, bare)(reduce_diagrams(diagrams), terms)
    assert computed == pytest.approx(expected, rel=1e-7, abs=0)


@dataclass(frozen=True)
class ScaledCharge(Observable):
    """The perturbation is the nuclear potential itself, so the terms add up to Z ∂ΔE/∂Z."""

    def perturbations(self, space):
        return (Perturbation(space.potential),)


def test_vertex_and_reducible_terms_give_the_derivative_of_the_self_energy():
    def shift(Z):
        F = allorder.hydrogenic(Atom(Z), "2s", precision="quick").values["F_se"].n
        return F * ALPHA / math.pi * (Z * ALPHA) ** 4 / 8

    sums = solve(hydrogenic_problem(Atom(45), one_electron(2), ScaledCharge()), RESOLUTIONS["standard"], None)
    slope, *_ = sum(sums.parts.values())
    assert slope == pytest.approx(45 * (shift(45.02) - shift(44.98)) / 0.04, rel=2e-6)


@quick
@given(log_q=st.floats(-4, 12))
def test_the_polarised_propagator_against_its_feynman_parameter_form(log_q):
    squared = math.exp(2 * log_q)
    loop = mpmath.quad(lambda x: x * (1 - x) * mpmath.log1p(squared * x * (1 - x)), [0, 1e-6, 1e-3, 0.5])
    computed = polarised_propagator(ALPHA, np.array([squared]))[0]
    assert computed == pytest.approx(4 * ALPHA / math.pi * float(loop) / squared, rel=1e-10, abs=0)


def test_the_uehling_potential_against_coordinate_space():
    space = Space(Atom(80), 20)
    r, s = space.grid.r, np.arange(0.005, 45, 0.01)
    spectrum = 0.01 * (1 + 0.5 / np.cosh(s) ** 2) * np.tanh(s) ** 2
    potential = (
        space.binding.potential(r)
        * 2
        * ALPHA
        / (3 * np.pi)
        * (np.exp(-2 * np.outer(r, np.cosh(s))) @ spectrum)
    )
    a = space.state(2, -1, 0.5)
    ket = space.perturbed(a, space.zeeman)
    expected = space.element(a, scalar_operator(Profile(potential)), ket)
    assert polarised(Polarisation(space, 12), a, space.potential, ket) == pytest.approx(
        expected, rel=1e-9, abs=0
    )


def test_the_loop_in_the_exchanged_photon_tends_to_a_contact_interaction():
    """For slow electrons it is (4α²/15) δ³(r₁₂), and ∫ |ψ_1s|² |ψ_2s|² d³r = (Zα)³/81π."""
    space = Space(Atom(1), 20)
    v, c = space.state(2, -1, 0.5), space.state(1, -1, 0.5)
    contact = 4 * ALPHA**2 / 15 * ALPHA**3 / (81 * math.pi)
    loop, field = Polarisation(space, 12), lithium_like(space).exchange.field
    assert polarised(loop, v, field(c, c), v) == pytest.approx(contact, rel=1e-3, abs=0)
    assert polarised(loop, v, field(c, v), c) == pytest.approx(contact, rel=1e-3, abs=0)


def test_the_frequency_derivative_of_the_loop_in_the_exchanged_photon():
    space = Space(Atom(80), 20)
    v, c = space.state(2, -1, 0.5), space.state(1, -1, -0.5)
    loop, field = Polarisation(space, 12), lithium_like(space).exchange.field
    up, down = (polarised(loop, c, field(replace(v, energy=v.energy - h), c), v) for h in (1e-4, -1e-4))
    assert polarised(loop, c, field(v, c, 1), v) == pytest.approx((up - down) / 2e-4, rel=1e-6, abs=0)


def test_the_momentum_integrals_resolve_a_heavy_nucleus():
    problem = hydrogenic_problem(Atom(92, nucleus=allorder.FermiNucleus(5.8571)), one_electron(1))
    coarse, fine = (momentum_space(problem, 20, order)["free"] for order in (10, 12))
    assert coarse == pytest.approx(fine, abs=1e-13)
