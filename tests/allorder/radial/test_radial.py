"""Lines, rings and orbitals in coordinate space."""

import gc
import math
import weakref
from dataclasses import dataclass

import mpmath
import numpy as np
import pytest
from first_order_formulas import lithium_like, one_photon, po
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import BSpline
from scipy.linalg import eigh
from scipy.special import hankel1, jv

from allorder import Atom, FermiNucleus, SphereNucleus
from allorder.calculations.self_energy import screening_problem
from allorder.diagrams.loop_rings import Wave
from allorder.integration.loops import prepared
from allorder.integration.partial_wave import PartialWave
from allorder.numerics.arrays import gauss_panels
from allorder.orbitals.dirac import coulomb_energy
from allorder.orbitals.space import Space, scalar_operator
from allorder.orbitals.states import Profile
from allorder.radial.grid import Grid, graded_edges
from allorder.radial.integrand import Integrand, load_kernels
from allorder.radial.panel import NODES
from allorder.radial.reference import scalar_integrand
from allorder.radial.rings import Branch, Kind, Line, Ring, Rings, Vertex
from allorder.radial.simd import from_packs, to_packs
from allorder.radial.sweep import sweep
from nrqed.constants import COMPTON_WAVELENGTH_FM


def kernel_lines(atom, kappa, energy, omega):
    """The radii, and K(r_i, r_j) with i < j for a photon and an electron, as the vector kernel solves them."""
    space, L = Space(atom, 12), abs(kappa)
    entries = ((0, 0, 0, 1.0),)
    rings = Rings(
        space.grid,
        1,
        [Line(Kind.PHOTON, -L - 1, 0.0, slope=1), Line(Kind.BOUND, kappa, energy, slope=-1)],
        [0 * space.grid.r],
        [Vertex(0, 1, entries)],
        [Ring(0, 1.0, (0, ~0))],
    )
    integrand = Integrand(rings, L, atom.potential, 1 / atom.coupling)
    grid = Grid(graded_edges(1e-9, 90 / atom.coupling, lambda r: 5 + r * atom.coupling), NODES)
    lines, work = integrand.lines(grid, np.array([omega]), (Branch.OUTGOING,)), integrand.workspace(grid)
    data = integrand.line_data(grid, np.array([omega]), (Branch.OUTGOING,))
    sweep(integrand.program, data, integrand.mesh(grid), work, to_packs(np.zeros((1, 1), dtype=complex)))
    solved = from_packs(work.lines[None], 1)[0].transpose(1, 2, 0, 3).reshape(2, 2, 2, -1)
    phases = [grid.integral_below(decay / grid.jacobian) for decay in lines.decay[0, ::-1]]

    def K(line, i, j):
        return np.outer(solved[line, 0, :, i], solved[line, 1, :, j]) * np.exp(
            phases[line][i] - phases[line][j]
        )

    return grid.r, K


def whittaker_green(coupling, kappa, E, inner, outer):
    """The Dirac–Coulomb Green function (Mohr, Ann. Phys. 88, 26 (1974)), normalised by its Wronskian."""
    with mpmath.workdps(40):
        E, coupling = mpmath.mpc(E), mpmath.mpf(coupling)
        c, gamma = mpmath.sqrt(1 - E) * mpmath.sqrt(1 + E), mpmath.sqrt(kappa**2 - coupling**2)
        nu = coupling * E / c

        def solution(r, whittaker, first, second):
            lower, upper = (whittaker(nu + half, gamma, 2 * c * r) / mpmath.sqrt(r) for half in (-0.5, 0.5))
            return [mpmath.sqrt(1 + s * E) * (first * lower + s * second * upper) for s in (1, -1)]

        u = solution(inner, mpmath.whitm, gamma - nu, coupling / c - kappa)
        v, far = (solution(r, mpmath.whitw, kappa + coupling / c, 1) for r in (inner, outer))
        return np.array([[complex(a * b / (u[0] * v[1] - u[1] * v[0])) for b in far] for a in u])


@pytest.mark.parametrize(
    ("Z", "kappa", "omega"),
    [(92, -1, 0.4 + 0.3j), (92, 2, 25j), (14, 1, 0.02 + 0.01j), (14, -7, 0.5j), (50, 60, 3j), (3, -300, 2j)],
)
def test_lines_against_whittaker_and_bessel_functions(Z, kappa, omega):
    atom, L = Atom(Z), abs(kappa)
    energy = coulomb_energy(atom.coupling, 2, -1)
    r, K = kernel_lines(atom, kappa, energy, omega)
    for radius in (0.05, 3.0):
        i = np.searchsorted(r, radius / atom.coupling)
        for j in (i, i + 11):
            exact = whittaker_green(atom.coupling, kappa, 1 + energy - omega, r[i], r[j])
            assert np.abs(K(1, i, j) - exact).max() < 1e-8 * np.abs(exact).max()
            if L < 100:
                bessels = jv(L + 0.5, omega * r[i]) * hankel1(L + 0.5, omega * r[j])
                photon = 1j * np.pi / 2 * bessels / math.sqrt(r[i] * r[j])  # iω j_L h_L
                assert K(0, i, j)[0, 0] / (r[i] * r[j]) == pytest.approx(photon, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("wave", "standing"),
    [(Wave(0, False), True), (Wave(1, True), True), (Wave(2, False), False), (Wave(40, True), False)],
)
def test_the_vector_kernel_against_the_scalar_sweep(wave, standing):
    partial = PartialWave(prepared(screening_problem(Atom(37), "feynman"), 20), wave)
    # The two treat vertices that share no line differently, so they agree only to the grid's own error.
    grid = Grid(graded_edges(1e-3, 200, lambda r: 2 + r / 15), NODES)
    frequencies = 0.05 - 0.003j * np.arange(1, 11) if standing else 0.1 + 1j * np.geomspace(0.01, 100, 10)
    branch = Branch.STANDING if standing else Branch.OUTGOING
    scalar = scalar_integrand(partial.integrand, grid, frequencies, branch)
    vector = partial.integrand(grid, frequencies, branch)
    assert np.abs(scalar[:, :9]).min() > 0
    assert (np.abs(vector - scalar).max(axis=1) < 1e-9 * np.abs(scalar).max(axis=1)).all()


@settings(max_examples=12, deadline=None, derandomize=True)
@given(seed=st.integers(0, 10**6))
def test_random_rings_against_the_scalar_sweep(seed):
    """Rings of two to five vertices, passed either way, with full and with sparse matrices, and repeated entries."""
    random, atom = np.random.default_rng(seed), Atom(60)
    grid = Grid(graded_edges(1e-3, 100, lambda r: 2 + r / 5), NODES)
    lines = [Line(Kind.BOUND, kappa, -0.1, slope=-1) for kappa in (2, -3, 3)]
    lines += [Line(Kind.FREE, 2, -0.1, slope=-1), Line(Kind.BOUND, -3, -0.2, slope=-1)]
    rings = Rings(grid, 2, lines, [grid.r**power * np.exp(-grid.r) for power in (0, 1, 2)])
    for left, right in np.ndindex(len(lines), len(lines)):
        places = random.integers(0, (3, 2, 2), (random.integers(1, 7), 3)).tolist()
        rings.vertices.append(Vertex(left, right, tuple((*place, random.normal()) for place in places)))
    for size in (2, 3, 3, 4, 4, 5):
        path = random.integers(0, len(lines), size).tolist()
        vertices = [
            ~(after * len(lines) + before) if random.integers(2) else before * len(lines) + after
            for before, after in zip(path, path[1:] + path[:1], strict=True)
        ]
        rings.rings.append(Ring(size % 2, random.choice([1.0, random.normal()]), tuple(vertices)))
    integrand, frequencies = Integrand(rings, 2, atom.potential, 2.0), 1j * np.geomspace(0.05, 5, 3)
    assert integrand(grid, frequencies) == pytest.approx(
        scalar_integrand(integrand, grid, frequencies), rel=1e-8
    )


def test_the_kernel_that_is_loaded_ahead_is_the_one_that_a_wave_needs():
    load_kernels()
    PartialWave(prepared(screening_problem(Atom(37), "feynman"), 20), Wave(1, True)).refined(8)
    assert len(sweep.signatures) == 1


def test_a_waves_rings_are_freed_without_the_garbage_collector():
    loops = prepared(screening_problem(Atom(37), "feynman"), 20)
    gc.disable()
    try:
        rings = weakref.ref(PartialWave(loops, Wave(7, False)).integrand.rings)
        assert rings() is None
    finally:
        gc.enable()


@settings(max_examples=10, deadline=None, derandomize=True)
@given(Z=st.floats(1, 100), level=st.sampled_from([(1, -1), (2, -1), (2, 1), (2, -2)]))
def test_levels_against_sommerfeld(Z, level):
    atom = Atom(Z)
    assert Space(atom, 20).level(*level)[0] == pytest.approx(
        coulomb_energy(atom.coupling, *level), rel=2e-12, abs=0
    )


@pytest.mark.parametrize("nucleus", [SphereNucleus(3.0), FermiNucleus(3.0)])
def test_the_size_shift_tends_to_its_nonrelativistic_value(nucleus):
    atom = Atom(2, nucleus=nucleus)
    shift = Space(atom, 20).level(1, -1)[0] - coulomb_energy(atom.coupling, 1, -1)
    assert shift == pytest.approx(
        2 / 3 * atom.coupling**4 * (3.0 / COMPTON_WAVELENGTH_FM) ** 2, rel=3e-3, abs=0
    )


@pytest.mark.parametrize("nucleus", [SphereNucleus(5.0), FermiNucleus(2.1), FermiNucleus(5.0)])
def test_a_form_factor_gives_back_its_potential(nucleus):
    q, weights = gauss_panels(np.linspace(0, 2e4, 401), 12)
    r = np.array([0.004, 0.012, 0.03])
    potential = 2 / np.pi * np.sinc(np.outer(r, q) / np.pi) @ (weights * nucleus.form_factor(q))
    assert potential == pytest.approx(nucleus.coulomb(r), rel=1e-5)


def spline_spectrum(atom, kappa, knots, r, weights):
    """Energies and [state, (P, Q), node], from B-splines of orders 7 and 8, which have no spurious states."""
    bases = []
    for degree in (6, 7):
        padded = np.concatenate([[0] * degree, knots, [knots[-1]] * degree])
        bases.append(BSpline(padded, np.eye(len(knots) + degree - 1)[:, 1:-1], degree, extrapolate=False))
    P, Q, slope = (np.nan_to_num(values) for values in (bases[0](r), bases[1](r), bases[0](r, 1)))
    V, w = atom.potential(r)[:, None], weights[:, None]
    coupling = Q.T @ (w * (slope + kappa * P / r[:, None]))
    hamiltonian = np.block([[P.T @ (w * V * P), coupling.T], [coupling, Q.T @ (w * (V - 2) * Q)]])
    overlap = np.block([[P.T @ (w * P), 0 * coupling.T], [0 * coupling, Q.T @ (w * Q)]])
    energies, vectors = eigh(hamiltonian, overlap)
    return energies, np.stack([P @ vectors[: P.shape[1]], Q @ vectors[P.shape[1] :]]).transpose(2, 0, 1)


@pytest.mark.parametrize("n", [1, 2])
def test_perturbed_orbitals_against_a_spline_sum(n):
    atom = Atom(30)
    space = Space(atom, 20)
    a, b = space.state(n, -1, 0.5), space.state(3 - n, -1, -0.5)
    knots = (
        np.concatenate([[0], np.geomspace(1e-5, 0.5, 30), np.linspace(0.7, 8, 50)[1:] ** 2]) / atom.coupling
    )
    fine = Grid(np.log([1e-9, 1e-7, *knots[1:]]), 16)
    onto = space.grid.interpolator(fine.r)

    def part(spinor, kappa):
        return onto(sum(c * radial.values for radial, c in spinor.terms.items() if radial.kappa == kappa))

    for kappa in (-1, 2):
        energies, states = spline_spectrum(atom, kappa, knots, fine.r, fine.weights)
        others = np.abs(energies - a.energy) > 1e-6
        for source in (
            space.apply(space.zeeman, a),
            space.apply(lithium_like(space).exchange.field(b, a), b),
        ):
            amplitudes = np.einsum("ncr,cr,r->n", states[others], part(source, kappa), fine.weights)
            summed = np.einsum("n,ncr->cr", amplitudes / (a.energy - energies[others]), states[others])
            solved = part(space.green(a, source), kappa)
            error, size = (np.linalg.norm(f * np.sqrt(fine.weights)) for f in (solved - summed, solved))
            assert error / size < 1e-5


@dataclass(frozen=True)
class Perturbed(Atom):
    strength: float = 0.0

    def bump(self, r):
        return self.coupling**2 * np.exp(-self.coupling * r)

    def potential(self, r):
        return super().potential(r) + self.strength * self.bump(r)


@pytest.mark.parametrize("imaginary", [False, True])
@pytest.mark.parametrize("gauge", ["feynman", "coulomb"])
def test_po_orbitals_give_the_change_of_one_photon_exchange_in_a_potential(gauge, imaginary):
    """With Σ → U, the po terms are the derivative of Δg_1ph under V → V + U (the paper's Appendix A)."""

    def exchange(strength):
        return one_photon(lithium_like(Space(Perturbed(70, strength=strength), 20), gauge, imaginary))

    step = 1e-3
    derivative = (8 * (exchange(step) - exchange(-step)) - exchange(2 * step) + exchange(-2 * step)) / (
        12 * step
    )
    space = Space(Perturbed(70), 20)
    U = scalar_operator(Profile(space.binding.bump(space.grid.r)))
    terms = [d.weight * space.element(d.bra, U, d.ket) for d in po(lithium_like(space, gauge, imaginary))]
    assert sum(terms) == pytest.approx(derivative, rel=1e-8, abs=0)
