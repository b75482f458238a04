"""Three electrons in a small basis, against exact limits, the nonrelativistic theory and full QED."""

import math

import numpy as np
import pytest
from first_order_formulas import lithium_like, one_photon

from allorder.contributions.leading_order import through_first_order
from allorder.correlation import omissions, tasks
from allorder.correlation.basis import LaguerreBasis
from allorder.correlation.kernels import Kernels
from allorder.correlation.tasks import Subject, Truncation
from allorder.orbitals.atom import Atom
from allorder.orbitals.nucleus import FermiNucleus
from allorder.orbitals.screened_atom import in_potential
from allorder.orbitals.space import Space
from nrqed.expansion import degeneracy


def smooth_charge(r):
    return 2 * (1 - (1 + 9 * r) * np.exp(-18 * r))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_a_longitudinal_current_does_not_interact(k):
    basis = LaguerreBasis(tasks.model_of(Atom(14)), 12, 0)
    r, kernels = basis.grid.r, Kernels(basis, 3)
    f, slope = r**k * np.exp(-2 * r), (k / r - 2) * r**k * np.exp(-2 * r)
    # The gradient of f Y_k, in the components of C^(k−1) and C^(k+1).
    lower = math.sqrt(k * (2 * k - 1)) * (slope + (k + 1) * f / r)
    upper = -math.sqrt((k + 1) * (2 * k + 3)) * (slope - k * f / r)
    norms = 2 * k - 1, 2 * k + 3
    gradient = np.concatenate([r**2 * lower / norms[0], r**2 * upper / norms[1]])
    other = np.concatenate([r ** (k + 1) * np.exp(-r), 0 * r])
    for kernel in (kernels.instantaneous(k, k % 2)[len(r) :, len(r) :], kernels.retardation(k, k % 2)):
        one_part = other @ kernel @ (gradient * (np.arange(2 * len(r)) < len(r)))
        assert abs(other @ kernel @ gradient) < 1e-4 * abs(one_part)


@pytest.mark.parametrize("Z", [14, 80])
def test_order_zero_is_diracs_g_factor(Z):
    atom = Atom(Z)
    energy = math.sqrt((1 + math.sqrt(1 - atom.coupling**2)) / 2)
    found = tasks.relativistic(Subject(atom), Truncation(14, 0), False)["orders"][0]
    assert found == pytest.approx(4 / 3 * (energy - 1), rel=3e-6, abs=0)


def test_the_nuclear_size_is_overstated_by_less_than_half_of_itself():
    point, finite = Atom(92), Atom(92, nucleus=FermiNucleus(5.86))
    found = tasks.size_effect(Subject(finite), Truncation(9, 0))["orders"][0]
    exact = []
    for space in (Space(point, 12), Space(finite, 12)):
        valence = space.state(2, -1, 0.5)
        exact.append(space.element(valence, space.zeeman, valence))
    assert found / 2 < exact[1] - exact[0] < found


def test_order_one_is_one_photon_exchange_through_alpha4():
    """The Breit interaction alone misses an eighth of the α⁴ term. With retardation, what is left is of order α⁶."""
    atom, small, large = Atom(11.5, alpha=0.008), Truncation(9, 1), Truncation(13, 1)

    def rest(truncation):
        return (
            tasks.relativistic(Subject(atom), truncation, True)["orders"]
            - tasks.limit(Subject(atom), truncation)["orders"]
        )[1]

    alpha4 = one_photon(lithium_like(Space(atom, 14))) - 940 / 2187 * atom.alpha * atom.coupling
    assert rest(large) + rest(Truncation(9, 2)) - rest(small) == pytest.approx(alpha4, rel=5e-4, abs=0)


def test_the_limit_is_the_nonrelativistic_theory_in_a_potential():
    """Three codes that share no formula: Dirac spinors, splines, and the engine's Green function."""
    binding = in_potential(Atom(12.5), smooth_charge)
    splines = tasks.nonrelativistic(binding, 50, 6)["g"] / binding.alpha**2
    assert splines[:2].sum() == pytest.approx(through_first_order(binding).g_breit, abs=1e-7)
    by_wave = [
        tasks.limit(Subject(binding), Truncation(10, l))["orders"][:3] / binding.alpha**2 for l in (1, 2)
    ]
    assert by_wave[1][:2] == pytest.approx(splines[:2], abs=1e-4)
    # The waves beyond d add about half as much as the d wave.
    assert (splines[2] - by_wave[1][2]) / (by_wave[1][2] - by_wave[0][2]) == pytest.approx(0.5, abs=0.1)


def test_the_share_of_exchange_in_the_splitting_is_the_derived_one():
    derived = float(degeneracy.splitting() / degeneracy.own_splitting() - 1)
    assert derived == pytest.approx(omissions.EXCHANGE_SHARE, abs=1e-15)
