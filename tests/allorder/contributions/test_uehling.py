"""The Uehling screening as a whole, against a finite difference of the energy in coordinate space.

A scalar potential S stands for the magnetic field. It splits 1s and 2s, so the terms with I′ and I″ count.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from first_order_formulas import LithiumLike
from scipy.linalg import solve_banded

from allorder import Atom
from allorder.calculations.uehling import uehling_problem
from allorder.numerics.arrays import gauss_panels
from allorder.observables.observable import Observable
from allorder.orbitals.photon import Exchange
from allorder.orbitals.space import Space, scalar_operator
from allorder.orbitals.states import FieldSource, Profile
from allorder.rules.varied import Perturbation

Z, ORDER, STEP = 82, 14, 2e-3


def spectrum(alpha):
    """The loop turns a photon's 1/r into Σ weight · exp(−mass · r)/r."""
    s, weights = gauss_panels(np.arange(0.0, 19.0), 5)
    return 2 * np.cosh(s), 2 * alpha / (3 * np.pi) * weights * (1 + 0.5 / np.cosh(s) ** 2) * np.tanh(s) ** 2


@dataclass(frozen=True)
class Perturbed(Atom):
    scalar: float = 0.0
    loop: float = 0.0

    def potential(self, r):
        masses, weights = spectrum(self.alpha)
        polarisation = np.exp(-np.multiply.outer(r, masses)) @ weights
        return super().potential(r) * (1 + self.loop * polarisation) + self.scalar * np.exp(-r)


def ion_in(**perturbation):
    space = Space(Perturbed(Z, **perturbation), ORDER)
    return LithiumLike(space, Exchange(space, "feynman"), scalar_operator(Profile(np.exp(-space.grid.r))))


@dataclass(frozen=True)
class InScalarPotential(Observable):
    def perturbations(self, space):
        """Its source of zero weight says that the loop does not polarise it."""
        return (
            Perturbation(scalar_operator(Profile(np.exp(-space.grid.r), (FieldSource(0.0, np.ones_like),)))),
        )


def by_rule(term, mass=1.0):
    problem = uehling_problem(Atom(Z), observable=InScalarPotential())
    parts = tuple(part for part in problem.parts if part.term == term)
    return replace(problem, parts=parts, loop_masses=((term, mass),)).without_loop(Space(Atom(Z), ORDER), 11)[
        term
    ]


def bare_photon(**perturbation):
    ion = ion_in(**perturbation)
    return math.fsum(sign * ion.exchange.element(a, b, c, d) / 2 for sign, a, b, c, d in ion.pairs())


def polarised_photon(scalar, mass):
    """α [2 R₀(vv, cc) − R₀(vc, vc) + R₁(radial current)/3 + 2 R₁(spin current)/3], by differences in x = ln r."""
    space = ion_in(scalar=scalar).space
    x, h = np.linspace(math.log(1e-9), math.log(100), 8000, retstep=True)
    r = np.exp(x)
    (lower, core), (upper, valence) = space.level(1, -1), space.level(2, -1)
    (Pc, Qc), (Pv, Qv) = (space.grid.interpolator(r)(orbital.values) for orbital in (core, valence))

    def slater(L, left, right, omega):
        total, band = 0.0, np.full((3, len(r)), -1 / h**2)
        for heavy, weight in zip(*spectrum(space.binding.alpha), strict=True):
            band[1] = 2 / h**2 + (L + 0.5) ** 2 + ((mass * heavy) ** 2 - omega**2) * r**2
            total += weight * h * (np.sqrt(r) * left) @ solve_banded((1, 1), band, np.sqrt(r) * right)
        return (2 * L + 1) * total

    charge, radial, spin, omega = Pv * Pc + Qv * Qc, Pv * Qc - Qv * Pc, Pv * Qc + Qv * Pc, upper - lower
    return space.binding.alpha * (
        2 * slater(0, Pv**2 + Qv**2, Pc**2 + Qc**2, 0.0)
        - slater(0, charge, charge, omega)
        + slater(1, radial, radial, omega) / 3
        + 2 * slater(1, spin, spin, omega) / 3
    )


@pytest.mark.parametrize("mass", [1.0, 3.0])
def test_the_loop_in_the_exchanged_photon(mass):
    expected = (polarised_photon(STEP, mass) - polarised_photon(-STEP, mass)) / (2 * STEP)
    computed = by_rule("exchanged_photon", mass)
    assert computed == pytest.approx(expected, rel=1e-5, abs=0)


def test_the_loop_in_the_nuclear_field():
    loop = 0.005
    corners = [i * j * bare_photon(scalar=i * STEP, loop=j * loop) for i in (1, -1) for j in (1, -1)]
    computed = by_rule("perturbed_orbitals")
    assert computed == pytest.approx(math.fsum(corners) / (4 * STEP * loop), rel=2e-5, abs=0)
