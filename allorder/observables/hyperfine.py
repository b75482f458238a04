"""The hyperfine splitting: the slope of the energy in the field (r × α)_z/r³ of a point dipole on the nucleus."""

import math
from dataclasses import dataclass
from functools import cached_property

from allorder.numerics.arrays import Real
from allorder.observables.observable import Observable
from allorder.orbitals.atom import Atom, reaching
from allorder.orbitals.configuration import Orbital
from allorder.orbitals.dirac import ORBITAL_RANGE
from allorder.orbitals.space import Space
from allorder.orbitals.states import Field, FieldSource, Operator, Profile
from allorder.orbitals.zeeman import COMPONENT, RANK
from allorder.rules.varied import Perturbation

__all__: list[str] = []


def _dipole(q: Real) -> Real:
    """The source of the profile r⁻² = (2/π) ∫ q dq j₁(qr)."""
    return q / 3


@dataclass(frozen=True)
class Hyperfine(Observable):
    """Results are shares of the Dirac splitting of `orbital` in the field of `atom` alone."""

    atom: Atom
    orbital: Orbital

    name = "hyperfine"
    singularity = 1
    target_scale = 1e3  # Its corrections are that much larger than those of g.

    def _operator(self, space: Space) -> Operator:
        """The strength makes the Dirac value of order one, so that the engine sees a term of usual size."""
        profile = Profile(space.grid.r**-2, (FieldSource(1.0, _dipole),))
        return Operator(0, {Field(RANK, {COMPONENT: profile}): (self.orbital.n / self.atom.coupling) ** 3})

    def perturbations(self, space: Space) -> tuple[Perturbation, ...]:
        return (Perturbation(self._operator(space)),)

    @cached_property
    def unit(self) -> float:
        space = Space(reaching(self.atom, self.orbital.n), 20)
        state = space.state(*self.orbital)
        return 1 / space.element(state, self._operator(space), state)

    @property
    def relative_error(self) -> float:
        """Of a point nucleus, the share that lies inside the first edge of any grid."""
        power = 2 * math.sqrt(1 - self.atom.coupling**2) - 1
        return 0.0 if self.atom.breaks() else float(10 * (100 * ORBITAL_RANGE[0]) ** power)
