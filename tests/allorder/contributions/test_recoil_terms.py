"""The recoil operators against exact results, at charges and values of α that no table lists."""

import numpy as np
import pytest

from allorder import Atom
from allorder.contributions.recoil_correlation import correlated
from allorder.integration import recoil_tasks as tasks
from allorder.orbitals.dirac import coulomb_energy
from allorder.orbitals.finite_basis import Span
from allorder.orbitals.screened_atom import in_potential

_RANDOM = np.random.default_rng(13)


@pytest.mark.parametrize("n", [1, 2])
@pytest.mark.parametrize("coupling", [0.007, 0.75, *_RANDOM.uniform(0.02, 0.7, 2)])
def test_the_lower_order_part_has_shabaevs_closed_form(n, coupling):
    """−(2κ²ε² + κε − 1)/(2j(j + 1)), with κ = −1 and ε = 1 + W."""
    W = coulomb_energy(coupling, n, -1)
    value = tasks.lower_part(Atom(8, coupling / 8), n, 20)["value"]
    assert value == pytest.approx(-W * (3 + 2 * W) / 1.5, rel=1e-9, abs=3e-13)


def test_the_contour_may_lie_anywhere_in_the_gap(monkeypatch):
    values = []
    for corner in (-1.0, -0.6):
        monkeypatch.setattr(tasks, "_GAP", corner)
        values.append(tasks.higher_part(Atom(47.5), 1, tasks.Fineness(9, 7.0))["value"])
    assert values[0] == pytest.approx(values[1], rel=1e-5, abs=0)


def test_the_first_order_tends_to_its_nonrelativistic_limit():
    """B(0) = −0.5155 of Shabaev et al., Phys. Rev. Lett. 119, 263001 (2017), and 1/n² for one electron."""
    atom = Atom(30, alpha=2e-4)
    orders = tasks.first_order(atom, Span(14, 1, core=0.5))
    assert orders["zeroth"] / atom.coupling**2 == pytest.approx(1 / 4, abs=2e-5)
    assert orders["value"] / (atom.coupling * atom.alpha) == pytest.approx(-0.5155, abs=1e-4)


def test_configuration_interaction_gives_lithiums_energy_mass_shift_and_g():
    """s and p orbitals hold nine tenths of the correlation energy, 0.045 hartree.

    The mass shift is −E plus the mass polarisation, 0.3018, of Yan and Drake. The α² term of g is that of the
    Hylleraas solver, −0.343.
    """
    atom = Atom(3)
    ion = correlated(tasks.breit_recoil(in_potential(atom, "dirac-slater"), Span(9, 1, core=2.0)))
    assert ion.energy[0] / atom.alpha**2 == pytest.approx(-7.4787, abs=0.007)
    assert ion.recoil[0] / atom.alpha**2 == pytest.approx(7.4781 + 0.3018, abs=0.01)
    assert (ion.energy[1] - 2) / atom.alpha**2 == pytest.approx(-0.343, abs=0.004)
