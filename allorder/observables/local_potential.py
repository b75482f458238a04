"""A user's own operator: the first-order effect of a local potential, on the energy or on the g factor."""

from collections.abc import Callable
from dataclasses import dataclass

from allorder.numerics.arrays import Real
from allorder.observables.g_factor import G_FACTOR
from allorder.observables.observable import ENERGY, Observable
from allorder.orbitals.atom import Atom
from allorder.orbitals.screening_charge import SampledCharge, sample_shape
from allorder.orbitals.space import Space, scalar_operator
from allorder.orbitals.states import FieldSource, Profile
from allorder.rules.varied import Perturbation
from nrqed.errors import InputError, one_of

__all__: list[str] = []

_SHIFTED = {each.name: each for each in (ENERGY, G_FACTOR)}


@dataclass(frozen=True)
class LocalPotential:
    """A potential X(r) that acts on every electron, as an `observable` of the all-order calculations.

    function: takes an array of radii in bohr, and returns X in hartree. r·X(r) must be smooth, and tend to constants
        at the origin and at infinity. X enters the Dirac equation as the nucleus's potential does.
    shifts: "energy" for the shift of the level in eV, or "g" for that of the g factor. Both are of first order in X.

    >>> yukawa = LocalPotential(lambda r: -1e-9 * np.exp(-20 * r) / r)
    >>> allorder.hydrogenic(allorder.Atom(20), "1s", observable=yukawa).values["self_energy"]  # doctest: +SKIP
    """

    function: Callable[[Real], Real]
    shifts: str = "energy"

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise InputError(f"a LocalPotential takes a function X(r), not {self.function!r}")
        one_of("shifts", self.shifts, _SHIFTED)


@dataclass(frozen=True)
class SampledPotential(Observable):
    """X = strength · N(r)/r in atomic units, with max |N| = 1, so that the engine sees a term of usual size."""

    atom: Atom
    shape: SampledCharge
    strength: float
    roughness: float
    shifted: Observable

    @property
    def name(self) -> str:
        return f"a potential's shift of {self.shifted.name}"

    def perturbations(self, space: Space) -> tuple[Perturbation, ...]:
        N, alpha, r = self.shape.table(self.atom), self.atom.alpha, space.grid.r
        source = FieldSource(alpha, N.form_factor)
        X = scalar_operator(Profile(alpha * N(r) / r, (source,)))
        return (Perturbation(X), *self.shifted.perturbations(space))

    @property
    def unit(self) -> float:
        return self.strength * self.shifted.unit

    @property
    def relative_error(self) -> float:
        return self.roughness


def sampled(potential: LocalPotential, atom: Atom) -> SampledPotential:
    shape, strength, roughness = sample_shape(atom, potential.function)
    return SampledPotential(atom, shape, strength, roughness, _SHIFTED[potential.shifts])
