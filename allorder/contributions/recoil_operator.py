"""The momentum that an electron leaves to the nucleus: Π − D(ω), with Π = p + eA and A = B × r/2.

D is the transverse photon from the electron to a point nucleus, in the Coulomb gauge (Shabaev, Phys. Rev. A 64,
052104 (2001)). At ω = iy, with z = yr and the incomplete gamma function γ,

    D = (Zα/r) [⅔ e^(−z) α + (½ e^(−z) + 3γ(3, z)/2z²)(r̂ r̂·α − α/3)],    D(0) = (Zα/2r)(α + r̂ r̂·α).

The field is b = μ_B B/2, so that it adds b V_g to the Hamiltonian, and eA = −2b ẑ × r. Every operator here is
multiplied by i, which makes its spherical components real.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from allorder.numerics.angular import Component
from allorder.numerics.arrays import Complex, Real
from allorder.orbitals.sectors import DIRECTION, ProjectionSector, angular, gradient
from allorder.radial.grid import Grid

__all__: list[str] = []

_QUADRUPOLE = -math.sqrt(10) / 3  # r̂ r̂·α − α/3 over [C² ⊗ α]¹
_SERIES = np.array([0.0, *(3 / math.factorial(k) for k in range(3, 20))])


def _incomplete_gamma(z: Complex) -> Complex:
    """3γ(3, z)/2z² = 3 e^(−z) (e^z − 1 − z − z²/2)/z², by its series where that form cancels."""
    values, small = np.empty_like(z), np.abs(z) < 1
    near, far = z[small], z[~small]
    values[small] = np.exp(-near) * np.polynomial.polynomial.polyval(near, _SERIES)
    values[~small] = 3 * (1 - np.exp(-far) * (1 + far + far**2 / 2)) / far**2
    return values


class RecoilMomentum(NamedTuple):
    """The spherical component that takes states of the sector `ket` to the sector `bra`."""

    grid: Grid
    coupling: float
    bra: ProjectionSector
    ket: ProjectionSector

    def direction(self, states: Real) -> Real:
        """r̂."""
        return angular(self.bra, 1, DIRECTION, self.ket) @ states

    def momentum(self, states: Real) -> Real:
        """ip = ∇."""
        return gradient(self.grid, self.bra, self.ket, states)

    def vector_potential(self, states: Real) -> Real:
        """ieA/b, whose component q is 2q r_q."""
        return 2 * (self.bra.mu - self.ket.mu) * self.grid.r * self.direction(states)

    def photon(self, states: Real) -> Real:
        """−iD(0)."""
        return self._photon(states, 1.0, 0.5)

    def retardation(self, states: Real, y: complex) -> Complex:
        """−i[D(iy) − D(0)]."""
        z = y * self.grid.r
        return self._photon(states, np.expm1(-z), np.expm1(-z) / 2 + _incomplete_gamma(z))

    def _photon(self, states: Real, monopole: Any, quadrupole: Any) -> Any:
        spin, tensor = (angular(self.bra, 1, Component(L, vector=True), self.ket) @ states for L in (0, 2))
        return self.coupling / self.grid.r * (2 / 3 * monopole * spin + _QUADRUPOLE * quadrupole * tensor)
