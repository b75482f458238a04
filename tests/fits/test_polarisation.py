"""The bound on how the closed loops depend on the nuclear radius."""

import math

import pytest

import allorder
from fits.polarisation import steepest_exponent


@pytest.mark.slow
@pytest.mark.parametrize(("Z", "radius"), [(6, 2.47), (100, 5.9)])
def test_no_loop_is_steeper(Z, radius):
    atoms = [allorder.Atom(Z, nucleus=allorder.SphereNucleus(radius * factor)) for factor in (1 / 1.1, 1.1)]
    small, large = (allorder.closed_loop(atom, "2s", precision="quick").values for atom in atoms)
    slopes = [math.log((large[key] / small[key]).nominal_value) / math.log(1.1**2) for key in small]
    bound = steepest_exponent(atoms[0].coupling, radius)
    assert bound < min(slopes) < bound / 4
    assert max(slopes) < 0
