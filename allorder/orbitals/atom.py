"""The binding potential."""

import math
from dataclasses import dataclass, field
from typing import Protocol

from allorder.numerics.arrays import Real
from allorder.orbitals.nucleus import Nucleus, PointNucleus
from nrqed.constants import ALPHA
from nrqed.errors import InputError

__all__: list[str] = []

LARGEST_COUPLING = 0.75
_DELAY = 0.08


class Binding(Protocol):
    """What the engine needs to know of a local potential. It must be hashable, and have a faithful repr."""

    @property
    def alpha(self) -> float: ...

    @property
    def coupling(self) -> float:
        """Zα, which sets the scales of all grids."""

    @property
    def outer_coupling(self) -> float:
        """The Zα of a bare nucleus whose 2s orbital reaches as far. It sets where the grids end."""

    def potential(self, r: Real) -> Real:
        """V(r)."""

    def source(self, q: Real) -> Real:
        """q² V(q)/4π."""

    def breaks(self) -> tuple[float, ...]:
        """Radii at which V changes quickly, and where a panel should end."""


@dataclass(frozen=True)
class Atom:
    """A nucleus of charge Z, which need not be whole, in a world with the fine-structure constant `alpha`.

    Z is from 1 to 100, and Zα at most 0.75. `nucleus` is its charge distribution, by default a point.

    >>> Atom(92, nucleus=FermiNucleus(5.8571))
    """

    Z: float
    alpha: float = ALPHA
    nucleus: Nucleus = field(default_factory=PointNucleus)

    def __post_init__(self) -> None:
        if not 1 <= self.Z <= 100:
            raise InputError(f"Z must lie between 1 and 100, not {self.Z:g}")
        if not (math.isfinite(self.alpha) and self.alpha > 0):
            raise InputError(f"α must be a positive number, not {self.alpha:g}")
        if self.coupling > LARGEST_COUPLING:
            raise InputError(f"Zα = {self.coupling:.6g} is above the limit of {LARGEST_COUPLING}")
        if not isinstance(self.nucleus, Nucleus):
            raise InputError(
                f"nucleus must be a PointNucleus, SphereNucleus or FermiNucleus, not {self.nucleus!r}"
            )
        # Z = 14 and Z = 14.0 are one atom, also in the keys of stored results.
        object.__setattr__(self, "Z", float(self.Z))
        object.__setattr__(self, "alpha", float(self.alpha))

    @property
    def coupling(self) -> float:
        return self.Z * self.alpha

    @property
    def outer_coupling(self) -> float:
        return self.coupling

    def potential(self, r: Real) -> Real:
        return -self.coupling * self.nucleus.coulomb(r)

    def source(self, q: Real) -> Real:
        return -self.coupling * self.nucleus.form_factor(q)

    def breaks(self) -> tuple[float, ...]:
        return self.nucleus.breaks()


@dataclass(frozen=True)
class ExcitedAtom(Atom):
    """An atom whose grids reach as far as the orbitals of the shell n."""

    n: int = 3

    @property
    def outer_coupling(self) -> float:
        """An orbital falls as rⁿ exp(−Zαr/n), and each further power of r delays that a little."""
        return 2 * self.coupling / self.n / (1 + _DELAY * (self.n - 2))


def reaching(atom: Atom, n: int) -> Atom:
    """The atom, with grids that hold the shell n."""
    if n > 2 and type(atom) not in (Atom, ExcitedAtom):
        raise NotImplementedError(f"a subclass of Atom takes only states up to n = 2, not n = {n}")
    return atom if n <= 2 else ExcitedAtom(atom.Z, atom.alpha, atom.nucleus, n)
