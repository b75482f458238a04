"""The rule for the nuclear shape, against the Dirac equation and a quadrature."""

import numpy as np
import pytest

from allorder import Atom, FermiNucleus, SphereNucleus
from allorder.orbitals.space import Space
from nrqed.constants import ALPHA
from nrqed.expansion.nucleus import SKIN_FM, fermi_kurtosis, shape_share, shape_uncertainty


def dirac_g(atom):
    space = Space(atom, 20)
    state = space.state(1, -1, 0.5)
    return space.element(state, space.zeeman, state)


@pytest.mark.parametrize(("Z", "radius"), [(27, 3.8), (61, 5.0), (92, 5.86)])
def test_the_shape_moves_g_as_in_the_dirac_equation(Z, radius):
    point = dirac_g(Atom(Z))
    fermi, sphere = (
        dirac_g(Atom(Z, nucleus=model(radius))) - point for model in (FermiNucleus, SphereNucleus)
    )
    rule = shape_share(Z * ALPHA, fermi_kurtosis(radius, SKIN_FM) - 25 / 21)
    assert rule == pytest.approx(fermi / sphere - 1, rel=0.25, abs=0)  # The rule is of lowest order in Zα.


def test_a_deformation_raises_the_kurtosis_by_beta_squared_over_pi():
    beta = 0.03
    cosines, weights = np.polynomial.legendre.leggauss(12)
    surface = 1 + beta * np.sqrt(5 / (16 * np.pi)) * (3 * cosines**2 - 1)
    volume, second, fourth = (weights @ surface ** (n + 3) / (n + 3) for n in (0, 2, 4))
    assert fourth * volume / second**2 / (25 / 21) - 1 == pytest.approx(beta**2 / np.pi, rel=0.05, abs=0)


def test_uraniums_uncertainty_covers_its_published_deformation():
    """It is of order 1e-6 for the heaviest ions: Zatorski et al., arXiv:1110.3330, abstract."""
    assert 1e-6 < shape_uncertainty(92 * ALPHA, 5.8571, 1.275e-3) < 3e-6


@pytest.mark.parametrize("radius", [0.84, 1.97, 2.2, 2.4, 3.1])
def test_light_nuclei_get_a_small_uncertainty(radius):
    assert 0 < shape_uncertainty(3 * ALPHA, radius, -1.0) < 1e-4
