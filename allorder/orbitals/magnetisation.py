"""The Dirac value of the hyperfine splitting of an s state, with the nucleus's charge and magnetisation spread out.

The operator is (r × α)_z F(r)/r³. F is 1 for a point dipole. For a magnetisation inside a sphere, with x = r/R < 1,

    F = x³ (1 − 3b ln x).

A uniformly magnetised ball has b = 0. Values are in units of the nonrelativistic splitting of a point nucleus.
"""

import math
from typing import NamedTuple

import numpy as np

from allorder.orbitals.atom import Atom
from allorder.orbitals.dirac import DiracSolver, spanning_grid
from nrqed.constants import COMPTON_WAVELENGTH_FM

__all__: list[str] = []

# The free nucleons' g factors of orbit and spin. Those of the spin only tell the two values of l apart.
_NUCLEONS = {"proton": (1.0, 5.586), "neutron": (0.0, -3.826)}


class DiracSplitting(NamedTuple):
    """With a point dipole; what a ball takes from that; and what each unit of b gives back."""

    point_dipole: float
    ball: float
    per_shape: float

    def loss(self, shape: float) -> float:
        """Bohr and Weisskopf's effect, as a positive number, for b = `shape`."""
        return self.ball - shape * self.per_shape


def point_splitting(coupling: float, n: int) -> float:
    """Breit's n³ [2(γ + n − 1) + N]/[N⁴ γ (4γ² − 1)], with N² = n² − 2(n − 1)(1 − γ). Phys. Rev. 35, 1447 (1930)."""
    gamma = math.sqrt(1 - coupling**2)
    N = math.sqrt(n**2 - 2 * (n - 1) * (1 - gamma))
    return n**3 * (2 * (gamma + n - 1) + N) / (N**4 * gamma * (4 * gamma**2 - 1))


def dirac_splitting(atom: Atom, n: int, radius_fm: float, order: int = 12) -> DiracSplitting:
    """−(n/Zα)³ ∫ dr P Q F/r², for a magnetisation of this rms radius."""
    surface = math.sqrt(5 / 3) * radius_fm / COMPTON_WAVELENGTH_FM
    breaks = [r for r in atom.breaks() if not math.isclose(r, surface, rel_tol=1e-3)]
    grid = spanning_grid(atom.coupling, atom.coupling, (*breaks, surface), order)
    P, Q = DiracSolver(atom, grid).bound_state(n, -1)[1]
    weights, x = (
        -((n / atom.coupling) ** 3) * grid.weights * P * Q / grid.r**2,
        np.minimum(grid.r / surface, 1),
    )
    return DiracSplitting(*(float(weights @ f) for f in (x**0, 1 - x**3, -3 * x**3 * np.log(x))))


def single_particle_shape(nucleon: str, spin: float, parity: int, moment: float) -> float:
    """b for one odd nucleon that is spread evenly over the nucleus, and whose spin g factor gives the `moment`.

    It is (orbital part − ζ · spin part)/moment, with ζ = (2I − 1)/4(I + 1) for l = I − ½ and (2I + 3)/4I for l = I + ½
    (Bohr and Weisskopf, Phys. Rev. 77, 94 (1950)). A `parity` of 0 takes the l whose free moment is the nearer.
    """
    g_orbit, g_spin = _NUCLEONS[nucleon]
    choices = {  # By l: the factors of the two g factors in the moment, and ζ.
        spin - 0.5: (spin - 0.5, 0.5, (2 * spin - 1) / (4 * spin + 4)),
        spin + 0.5: (
            spin * (2 * spin + 3) / (2 * spin + 2),
            -spin / (2 * spin + 2),
            (2 * spin + 3) / (4 * spin),
        ),
    }
    allowed = [choices[l] for l in choices if parity in (0, (-1) ** round(l))]
    orbit, _, zeta = min(allowed, key=lambda each: abs(each[0] * g_orbit + each[1] * g_spin - moment))
    return (orbit * g_orbit - zeta * (moment - orbit * g_orbit)) / moment
