"""The exchanged photon, I(ω) = α (1 − α₁·α₂) exp(i|ω|r₁₂)/r₁₂, as the field that one electron makes for the other.

Every result is linear in I, so its real and imaginary parts are separate interactions, and all orbitals stay real.
"""

import math
from functools import cache

import numpy as np

from allorder.numerics.angular import (
    Component,
    electric_components,
    magnetic_components,
    radial_matrix,
    sign,
    total_j,
    wigner_eckart,
)
from allorder.numerics.arrays import Real
from allorder.orbitals.multipoles import MultipoleKernels
from allorder.orbitals.space import Space
from allorder.orbitals.states import Field, FieldSource, Operator, Profile, Radial, Spinor, collect
from allorder.radial.transform import BesselTransform
from nrqed.choices import Gauge

__all__: list[str] = []

_SAME_LEVEL = (
    1e-13  # Two energies that agree to this, as 2s and 2p₁/₂ of a point nucleus, differ only by rounding.
)


def transition_density(bra: Radial, rank: int, component: Component, ket: Radial) -> Real:
    """The integrand over r of ⟨bra‖T‖ket⟩."""
    entries = radial_matrix(bra.kappa, rank, component, ket.kappa)
    return sum((c * (bra.values[i] * ket.values[j]) for i, j, c in entries), np.zeros(bra.values.shape[1]))


def multipole_sign(rank: int, component: Component) -> int:
    """s in I(ω) = α Σ s g_L(ω, r₁, r₂) T(1)·T(2), where g_L = iω(2L+1) j_L(ωr<) h_L(ωr>)."""
    return sign(component.L + 1 - rank) if component.vector else 1


def gradient_factor(rank: int, L: int) -> float:
    """a_L in α·∇ f C^k = a_(k+1) (f′ − kf/r) [C^(k+1) ⊗ α]^k + a_(k−1) (f′ + (k+1)f/r) [C^(k−1) ⊗ α]^k."""
    return (rank - L) * math.sqrt(max(rank, L) * (2 * L + 1)) / (2 * rank + 1)


class Exchange:
    """Re I or Im I, without the multipoles above `highest_rank`.

    To first order in I, only those count that can act between two reference states, and leaving one out is an error.
    """

    def __init__(self, space: Space, gauge: Gauge, *, imaginary: bool = False, highest_rank: int = 1) -> None:
        self.space = space
        self.gauge = gauge
        self.imaginary = imaginary
        self.highest_rank = highest_rank
        self.field = cache(self._field)
        self._multipole = cache(self._make_multipole)
        self._kernels = MultipoleKernels(space.grid, imaginary)

    def _field(self, b: Spinor, d: Spinor, derivative: int = 0) -> Operator:
        """The operator F with ⟨a|F|c⟩ = ⟨ab|I(ε_d − ε_b)|cd⟩, or the same for I′ or I″."""
        frequency, projection = d.energy - b.energy, round(d.mu - b.mu)
        if abs(frequency) < _SAME_LEVEL * abs(b.energy):
            frequency = 0.0
        if (needed := round(2 * self.space.largest_j)) > self.highest_rank:
            raise NotImplementedError(
                f"the exchange between states of j = {needed}/2 needs multipoles up to rank {needed}, "
                f"but highest_rank is {self.highest_rank}"
            )
        parity = (
            int(np.sign(frequency)) if derivative == 1 else 1
        )  # I is even in ω, and I′(0) is taken as zero.
        terms = []
        for bra, left in b.terms.items():
            for ket, right in d.terms.items():
                for rank in range(min(self.highest_rank, round(total_j(bra.kappa) + total_j(ket.kappa))) + 1):
                    weight = parity * sign(projection) * wigner_eckart(bra.kappa, b.mu, rank, ket.kappa, d.mu)
                    if (
                        weight
                        and (field := self._multipole(bra, ket, rank, abs(frequency), derivative)).profiles
                    ):
                        terms.append((field, weight * left * right))
        return Operator(projection, collect(terms))

    def element(self, a: Spinor, b: Spinor, c: Spinor, d: Spinor, derivative: int = 0) -> float:
        """⟨ab|I(ε_d − ε_b)|cd⟩, or the same for I′ or I″."""
        return self.space.element(a, self.field(b, d, derivative), c)

    def _make_multipole(
        self, bra: Radial, ket: Radial, rank: int, frequency: float, derivative: int
    ) -> Field:
        strength = self.space.binding.alpha
        densities = {
            component: strength * multipole_sign(rank, component) * density
            for component in electric_components(rank) + magnetic_components(rank)
            if (density := transition_density(bra, rank, component, ket)).any()
        }
        if self.imaginary and not frequency:
            return Field(rank, {})
        if self.gauge == "coulomb" and densities.keys() & electric_components(rank):
            return Field(rank, self._coulomb_profiles(densities, rank, frequency, derivative))
        profiles = {
            part: self._profile(rho, part.L, frequency, derivative) for part, rho in densities.items()
        }
        return Field(rank, profiles)

    def _profile(self, density: Real, L: int, omega: float, derivative: int) -> Profile:
        """∫ dr′ ∂_ω^n g_L(ω, r, r′) ρ(r′)."""
        source = FieldSource(1.0, BesselTransform(self.space.grid, density, L), omega, derivative)
        return Profile(self._kernels.diagonal(density, L, omega, derivative), (source,))

    def _coulomb_profiles(
        self, densities: dict[Component, Real], rank: int, omega: float, derivative: int
    ) -> dict[Component, Profile]:
        """An electric multipole: the charge is static, and the two currents lose their longitudinal part."""
        (charge, *currents), profiles = electric_components(rank), {}
        if charge in densities and not (derivative or self.imaginary):
            profiles[charge] = self._profile(densities[charge], rank, 0.0, 0)
        if rank and densities.keys() & currents:  # A monopole's current is all longitudinal.
            none = np.zeros_like(self.space.grid.r)
            mixing = (2 * rank + 1) * gradient_factor(rank, rank - 1) * gradient_factor(rank, rank + 1)
            for own, other in (currents, currents[::-1]):
                transverse = 1 - max(rank, own.L) / (2 * rank + 1)
                profiles[own] = Profile(
                    transverse * self._kernels.diagonal(densities.get(own, none), own.L, omega, derivative)
                    + mixing
                    * self._kernels.mixed(densities.get(other, none), other.L, rank, omega, derivative)
                )
        return profiles


class LoopFields(Exchange):
    """The fields of electrons in the Coulomb gauge, with each potential counted from its value at the origin.

    That is a change of gauge, as the loop induces no net charge. It accounts for the part of that charge which sits on
    a point nucleus, where no grid would find it, and it keeps the digits that a light ion's flat potential would lose.

    With `less_uniform`, a magnetic field is counted from its value at the origin too. That removes the moment which the
    loop induces round a nuclear dipole, since the measured moment of the nucleus already includes it.
    """

    def __init__(
        self, space: Space, *, imaginary: bool = False, highest_rank: int = 1, less_uniform: bool = False
    ) -> None:
        super().__init__(space, "coulomb", imaginary=imaginary, highest_rank=highest_rank)
        self._highest_from_origin = int(less_uniform)

    def _profile(self, density: Real, L: int, omega: float, derivative: int) -> Profile:
        if self._highest_from_origin < L:
            return super()._profile(density, L, omega, derivative)
        grid, r = self.space.grid, self.space.grid.r
        return Profile(
            grid.integral_below(density * r**L) / r ** (L + 1)
            - r**L * grid.integral_below(density / r ** (L + 1))
        )
