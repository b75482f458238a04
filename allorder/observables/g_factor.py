"""The g factor: the slope of the energy in a uniform magnetic field."""

from dataclasses import dataclass

from allorder.observables.observable import Observable
from allorder.orbitals.space import Space
from allorder.rules.varied import Perturbation

__all__: list[str] = []


@dataclass(frozen=True)
class GFactor(Observable):
    name = "g"

    def perturbations(self, space: Space) -> tuple[Perturbation, ...]:
        return (Perturbation(space.zeeman),)


G_FACTOR = GFactor()
