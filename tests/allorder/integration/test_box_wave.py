"""Single partial waves of the ladder and the crossed exchange."""

import numpy as np
import pytest

from allorder import Atom, FermiNucleus
from allorder.calculations.two_photon import exchange_problem
from allorder.diagrams.loop_rings import Wave
from allorder.integration.box_tasks import box_waves
from allorder.radial.grid import Grid, graded_edges
from allorder.radial.panel import NODES
from allorder.radial.reference import scalar_integrand
from allorder.radial.rings import Branch

TIN = Atom(50)
BOXES = [
    exchange_problem(Atom(14)).terms.index(term)
    for term in ("ladder", "crossed", "ladder_energy", "crossed_energy")
]


def waves(J, magnetic, gauge="feynman", atom=TIN):
    return box_waves(exchange_problem(atom, gauge), 20, Wave(J, magnetic))


@pytest.mark.parametrize(
    ("gauge", "wave", "frame", "branches"),
    [
        ("feynman", (7, True), 1, (Branch.OUTGOING, Branch.OUTGOING)),
        ("feynman", (1, True), 3, (Branch.STANDING, Branch.INCOMING)),
        ("coulomb", (1, True), 0, (Branch.OUTGOING, Branch.STANDING)),
    ],
)
def test_the_vector_kernel_against_the_scalar_sweep(gauge, wave, frame, branches):
    integrand = waves(*wave, gauge)[frame].integrand
    grid, omega = Grid(graded_edges(1e-3, 150, lambda r: 2 + r / 15), NODES), np.array([0.03 + 0.004j])
    scalar = scalar_integrand(integrand, grid, omega, *branches)
    assert np.count_nonzero(scalar) == 2
    assert integrand(grid, omega, *branches) == pytest.approx(scalar, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("wave", "atom"), [((0, False), TIN), ((1, True), TIN), ((2, True), Atom(82, nucleus=FermiNucleus(5.5)))]
)
def test_no_result_moves_with_the_corner(wave, atom):
    for frame in waves(*wave, atom=atom):
        grid = frame.grid(13)
        here, there = (frame.integrals(grid, 13, factor)[0] for factor in (1.0, 1.35))
        assert np.abs(here).max() > 1e-8
        assert there == pytest.approx(here, abs=3e-12, rel=0)


def test_the_infrared_terms_cancel_between_the_ladder_and_the_crossed_box():
    """They are the coefficients of 1/x in the jumps, at a distance x from the branch points."""
    x, jumps = 0.004 * np.exp(2j * np.pi * (np.arange(16) + 0.5) / 16), 0
    for wave in waves(0, False) + waves(1, True):
        grid = wave.grid(13)
        jumps += wave.integrand(grid, x, Branch.STANDING, Branch.INCOMING)
        jumps += wave.integrand(grid, wave.frame.transfer + x, Branch.OUTGOING, Branch.STANDING)
    ladder, crossed, ladder_energy, crossed_energy = (x @ jumps[:, BOXES]).imag / len(x)
    assert min(abs(ladder), abs(ladder_energy)) > 1e-6
    assert (crossed, crossed_energy) == pytest.approx((-ladder, -ladder_energy), rel=1e-7, abs=0)
