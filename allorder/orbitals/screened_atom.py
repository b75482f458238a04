"""The binding potential V = V_nuc + U, in which U stands for the other electrons."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from allorder.numerics.angular import orbital_l
from allorder.numerics.arrays import Real
from allorder.orbitals.atom import LARGEST_COUPLING, Atom
from allorder.orbitals.configuration import LITHIUM_LIKE, Configuration, state_name
from allorder.orbitals.dirac import ORBITAL_RANGE, schroedinger_state
from allorder.orbitals.screening_charge import SampledCharge, ScreeningCharge, sample_charge
from allorder.orbitals.self_consistent import self_consistent_charge
from allorder.orbitals.space import Space, scalar_operator
from allorder.orbitals.states import FieldSource, Operator, Profile
from nrqed.choices import POTENTIALS
from nrqed.errors import InputError

__all__: list[str] = []

Potential = str | Callable[[Real], Real]

_WEAKEST_BINDING = 0.05  # of the valence state's decay constant, over that in the nuclear potential


@dataclass(frozen=True)
class ScreenedAtom:
    """A `Binding`. Make it with `in_potential`, which checks the input."""

    bare: Atom
    model: str | SampledCharge
    configuration: Configuration = LITHIUM_LIKE

    def __reduce__(self) -> tuple[Any, ...]:
        """Only the fields travel to another process, and none of what is cached."""
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    @cached_property
    def charge(self) -> ScreeningCharge:
        """N(r), for r in units of ħ/mc."""
        if isinstance(self.model, SampledCharge):
            return self.model.table(self.bare)
        return self_consistent_charge(self.bare, self.model, len(self.configuration.orbitals))

    @property
    def alpha(self) -> float:
        return self.bare.alpha

    @property
    def coupling(self) -> float:
        return self.bare.coupling

    @cached_property
    def outer_coupling(self) -> float:
        l = orbital_l(self.configuration.outer[0].kappa)
        energy, _ = schroedinger_state(self.potential, self.coupling, _widest(self), n=2, l=l)
        return min(2 * math.sqrt(max(-2 * energy, 0.0)), self.coupling)

    def screening(self, r: Real) -> Real:
        """U(r) = α N(r)/r."""
        return self.alpha * self.charge(r) / r

    def screening_source(self, q: Real) -> Real:
        """q² U(q)/4π."""
        return self.alpha * self.charge.form_factor(q)

    def potential(self, r: Real) -> Real:
        return self.bare.potential(r) + self.screening(r)

    def source(self, q: Real) -> Real:
        return self.bare.source(q) + self.screening_source(q)

    def breaks(self) -> tuple[float, ...]:
        return self.bare.breaks()


def _widest(atom: ScreenedAtom) -> float:
    return ORBITAL_RANGE[1] / (_WEAKEST_BINDING * atom.coupling)


def _check_binding(atom: ScreenedAtom) -> None:
    if (central := atom.coupling - atom.alpha * atom.charge.values.min()) > LARGEST_COUPLING:
        raise InputError(
            f"the potential makes (Z − N)α = {central:.6g}, above the limit of {LARGEST_COUPLING}"
        )
    valence = state_name(*atom.configuration.outer[0][:2])
    if atom.outer_coupling == 0:
        raise InputError(f"the potential binds no {valence} state")
    if atom.outer_coupling < _WEAKEST_BINDING * atom.coupling:
        raise InputError(f"the potential binds the {valence} state too weakly for the radial grids")
    for name, n, l in (("2p", 2, 1), ("3s", 3, 0)):
        outermost = ORBITAL_RANGE[1] / atom.outer_coupling
        if schroedinger_state(atom.potential, atom.coupling, outermost, n, l)[0] >= 0:
            raise InputError(f"the potential binds no {name} state, by which the contours are placed")


def in_potential(
    atom: Atom, potential: Potential, configuration: Configuration = LITHIUM_LIKE
) -> Atom | ScreenedAtom:
    """The binding for one of `POTENTIALS`, or for a function N(r) of an array of radii in bohr.

    "coulomb" gives `atom` itself. A self-consistent field is not computed until it is first used.
    """
    if callable(potential):
        screened = ScreenedAtom(atom, sample_charge(atom, potential), configuration)
        _check_binding(screened)
        return screened
    if not isinstance(potential, str) or potential not in POTENTIALS:
        raise InputError(
            f"the potential must be one of {', '.join(POTENTIALS)}, or a function N(r), not {potential!r}"
        )
    if potential == "coulomb":
        return atom
    if (electrons := len(configuration.orbitals)) > atom.Z:
        raise InputError(f"the {potential} potential needs Z ≥ {electrons}, not {atom.Z:g}")
    return ScreenedAtom(atom, potential, configuration)


def screening_operator(space: Space) -> Operator:
    """U on the grid of `space`, with its source. Without a screening potential it has no terms, and acts as zero."""
    binding = space.binding
    if not isinstance(binding, ScreenedAtom):
        return Operator(0, {})
    return scalar_operator(
        Profile(binding.screening(space.grid.r), (FieldSource(1.0, binding.screening_source),))
    )


def nuclear_operator(space: Space) -> Operator:
    """V_nuc alone, where `space.potential` is V_nuc + U."""
    binding = space.binding
    if not isinstance(binding, ScreenedAtom):
        return space.potential
    return scalar_operator(
        Profile(binding.bare.potential(space.grid.r), (FieldSource(1.0, binding.bare.source),))
    )
