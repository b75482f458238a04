"""Identities of closed loops that the rings do not assume."""

import math
from dataclasses import dataclass

import numpy as np
import pytest

from allorder import Atom
from allorder.contributions import closed_loop
from allorder.diagrams.closed_loops import ClosedLoop, reduce_closed
from allorder.free.euler_heisenberg import energy_density
from allorder.integration.closed_wave import ClosedWave
from allorder.integration.closed_window import Window, finer_grid, regridded
from allorder.integration.wave_sum import sample_waves, sum_weights
from allorder.numerics.angular import Component
from allorder.orbitals.configuration import HELIUM_LIKE, LITHIUM_LIKE
from allorder.orbitals.space import SCALAR, Space, scalar_operator
from allorder.orbitals.states import Field, Profile
from allorder.radial.grid import Grid
from allorder.rules.feynman import Photon, Rules
from allorder.rules.varied import Perturbation, vary

ATOM = Atom(70)
GRID = Grid(np.linspace(math.log(1e-9), math.log(400), 81), 14)
R = GRID.r


def monopole(values):
    return Field(0, {SCALAR: Profile(values)})


def dipole(values):
    return Field(1, {Component(1, True): Profile(values)})


def wave(loops, K, atom=ATOM, grid=GRID, radius=10.0, digits=7):
    """One partial wave of each term."""
    terms = tuple(dict.fromkeys(loop.term for loop in loops))
    made = ClosedWave(atom, loops, terms, grid, Window(radius), K)
    return dict(zip(terms, made.integrals(made.grid(digits), digits)[0], strict=True))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("uniform", [None, dipole(R)], ids=["electric", "magnetic"])
def test_the_induced_current_is_conserved(uniform, seed):
    """A loop does not feel the pure gauge ωχ − [H, χ], in any wave: its charge and its current cancel."""
    random = np.random.default_rng(seed)
    omega, decay = random.uniform(0.05, 0.3), random.uniform(1, 2)
    chi = R**2 * np.exp(-decay * R)
    current = Field(0, {Component(1, True): Profile(math.sqrt(3) * (2 / R - decay) * chi)})
    other = (dipole if uniform else monopole)(R * np.exp(-R))
    parts = {"charge": monopole(omega * chi), "current": current}
    values = wave(
        [ClosedLoop(term, (other, F), uniform, omega, False) for term, F in parts.items()], 1 + seed
    )
    assert abs(values["charge"]) > 1e-8
    assert values["current"] == pytest.approx(-values["charge"], rel=1e-5, abs=0)


def test_with_the_nuclear_potential_for_the_magnetic_field_the_loop_is_a_derivative_in_Z():
    field, step = monopole(R**2 * np.exp(-R)), 1e-3
    electric = [ClosedLoop("W", (field,), None, 0.0, False)]
    above, below = (wave(electric, 1, Atom(ATOM.Z * (1 + h)))["W"] for h in (step, -step))
    attached = wave([electric[0]._replace(uniform=monopole(ATOM.potential(R)))], 1)["W"]
    assert attached == pytest.approx((above - below) / (2 * step), rel=1e-5, abs=0)


@dataclass(frozen=True)
class Perturbed(Atom):
    strength: float = 0.0

    def potential(self, r):
        return super().potential(r) + self.strength * np.exp(-r)


@pytest.mark.parametrize("configuration", [LITHIUM_LIKE, HELIUM_LIKE], ids=lambda each: each.name)
@pytest.mark.parametrize("diagram", [closed_loop.closed_loop_in_photon, closed_loop.screened_wichmann_kroll])
def test_the_slope_of_a_closed_loop_is_the_derivative_of_its_energy(diagram, configuration):
    """A scalar potential stands for the magnetic field. It moves the orbitals, the frequency and the loop's lines."""
    window = Window(8.0)

    def lowest_wave(strength, order):
        atom = Perturbed(ATOM.Z, strength=strength)
        space = Space(atom, 12)
        X = Perturbation(scalar_operator(Profile(np.exp(-space.grid.r))))
        diagrams = vary(diagram, Rules(space, configuration, "coulomb", Photon()), *[X] * order)
        grid = finer_grid(space.grid, window)
        loops = regridded(reduce_closed(diagrams), space.grid, grid, window)
        return sum(wave(loops, 1, atom, grid, window.radius).values())

    step = 1e-3
    derivative = (lowest_wave(step, 0) - lowest_wave(-step, 0)) / (2 * step)
    assert lowest_wave(0.0, 1) == pytest.approx(derivative, rel=1e-5, abs=0)


def test_slow_fields_give_the_energy_of_euler_and_heisenberg():
    """The sum over all waves, for each kind of loop. A spurious term of the regularisation would show here.

    The fields lie near r = 28, where the terms with more derivatives are a few per cent.
    """
    atom, size, omega = Atom(100), 2.0, 0.15
    first, second = ((R / size) ** power * np.exp(-R / size) for power in (14, 13))
    B = dipole(R)
    loops = [
        ClosedLoop("potential", (monopole(first),), None, 0.0, False),
        ClosedLoop("magnetic loop", (dipole(first),), B, 0.0, False),
        ClosedLoop("charges", (monopole(first), monopole(second)), None, omega, False),
        ClosedLoop("currents", (dipole(first), dipole(second)), None, omega, False),
        ClosedLoop("derivative", (dipole(first), dipole(second)), None, omega, True),
        ClosedLoop("charge and current", (monopole(first), dipole(second)), B, omega, False),
        ClosedLoop("currents in a field", (dipole(first), dipole(second)), B, omega, False),
    ]
    sample = sample_waves(0.2, 0.3)
    waves = [list(wave(loops, J + 1, atom, radius=30.0, digits=6).values()) for J in sample]
    for loop, total in zip(loops, sum_weights(sample, 0.2)[0] @ waves, strict=True):
        expected = GRID.weights @ energy_density(loop, GRID, atom.coupling)
        assert total == pytest.approx(expected, rel=0.06, abs=0), loop.term


def test_the_far_field_has_the_known_tail():
    """V_WK → (2/225π) α (Zα)³/r⁵, here of a charged shell, whose field is α/r outside and constant inside."""
    outside = Grid(np.linspace(math.log(20), math.log(2e4), 20), 14)
    loop = ClosedLoop("tail", (monopole(ATOM.alpha / outside.r),), None, 0.0, False)
    expected = 2 / (225 * math.pi) * ATOM.alpha * ATOM.coupling**3 / 20**5
    assert outside.weights @ energy_density(loop, outside, ATOM.coupling) == pytest.approx(
        expected, rel=1e-9, abs=0
    )
