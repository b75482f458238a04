"""The momentum integrals of a heavy ion whose nucleus has a sharp edge."""

import numpy as np
import pytest

from allorder import Atom, SphereNucleus
from allorder.calculations.one_electron import hydrogenic_problem
from allorder.free import quadrature
from allorder.integration.tasks import momentum_space
from allorder.orbitals.configuration import one_electron

LEAD = hydrogenic_problem(Atom(82, nucleus=SphereNucleus(5.5012)), one_electron(1))


def free(orbital_order, momentum_order):
    return momentum_space(LEAD, orbital_order, momentum_order)["free"][:3]


def test_the_transforms_do_not_alias(monkeypatch):
    assert abs(free(17, 6) - free(20, 6)).max() < 1e-14
    monkeypatch.setattr(quadrature, "_EDGE_OVERSAMPLING", 1)
    assert abs(free(17, 6) - free(20, 6)).max() > 1e-13


@pytest.mark.slow
def test_the_difference_of_two_resolutions_bounds_the_error(monkeypatch):
    """At the resolutions of `high`. Below 1e-16 lies rounding, which the budget holds elsewhere."""
    fine, coarse = free(20, 13), free(17, 12)
    monkeypatch.setattr(quadrature, "_EDGE_FADE", 900)
    monkeypatch.setattr(quadrature, "_EDGE_OVERSAMPLING", 13)
    error = abs(fine - free(24, 14))
    assert (error < np.hypot(fine - coarse, 1e-16)).all()
    assert error.max() < 1e-15
