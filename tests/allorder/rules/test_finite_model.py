"""The rule for derivatives on a finite atom, whose levels and states come from diagonalising it in mpmath."""

from dataclasses import dataclass

import numpy as np
import pytest

from allorder.contributions.one_photon import dirac, on_outer_line, one_photon
from allorder.orbitals.configuration import Configuration, Orbital
from allorder.orbitals.states import Operator
from allorder.rules.feynman import Photon, Rules
from allorder.rules.varied import Perturbation, vary
from nrqed.second_routes.model import CORE, VALENCE, Model


@dataclass(frozen=True, eq=False)
class Vector:
    energy: float
    values: np.ndarray

    def __add__(self, other):
        return Vector(self.energy, self.values + other.values)

    def __sub__(self, other):
        return self + -1 * other

    def __rmul__(self, factor):
        return Vector(self.energy, factor * self.values)


class FiniteSpace:
    def __init__(self, model):
        self.energies = model.energies.astype(float)
        self.identity, self.potential = np.eye(model.levels), np.zeros((model.levels,) * 2)

    def state(self, n, *_):
        return Vector(self.energies[n], self.identity[n])

    def apply(self, operator, ket):
        return Vector(ket.energy, operator @ ket.values)

    def overlap(self, bra, ket):
        return float(bra.values @ ket.values)

    def green(self, reference, source):
        gaps = reference.energy - self.energies
        return Vector(reference.energy, source.values / np.where(gaps == 0, np.inf, gaps))


class FiniteRules(Rules):
    def __init__(self, model):
        electrons = Configuration("model", (Orbital(VALENCE, -1, 0.5),), (Orbital(CORE, -1, 0.5),))
        super().__init__(FiniteSpace(model), electrons, "feynman", Photon())
        self.model = model

    def constant(self, operator):
        return 0 * self.one if isinstance(operator, Operator) else operator

    def field(self, b, d, derivative=0, photon=None):
        tensor = self.model.photon(d.energy - b.energy, derivative).astype(float)
        return np.einsum("abcd,b,d->ac", tensor, b.values, d.values)


def by_rule(model, diagram, names):
    return vary(diagram, FiniteRules(model), *(Perturbation(getattr(model, x).astype(float)) for x in names))


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("names", ["V", "UV"])
def test_the_rule_gives_the_exact_derivatives(seed, names):
    model = Model(seed=seed)
    level = model.slope(lambda energies, _: energies[VALENCE], names)
    assert by_rule(model, dirac, names) == pytest.approx(level, rel=1e-11)
    assert by_rule(model, one_photon, names) == pytest.approx(
        model.slope(model.exchange_energy, names), rel=1e-11
    )


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_potential_on_an_outer_line_is_a_derivative_too(seed):
    """This takes the slope of the reduced Green function."""
    model = Model(seed=seed)

    def screened(rules):
        U = rules.constant(model.U.astype(float))
        return on_outer_line(rules, lambda _, bra, ket: rules.element(bra, U, ket))

    assert by_rule(model, screened, "V") == pytest.approx(model.slope(model.exchange_energy, "UV"), rel=1e-11)
