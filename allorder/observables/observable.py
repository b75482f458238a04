"""What an observable must say of itself, and the energy as the simplest one."""

from dataclasses import dataclass
from typing import ClassVar

from allorder.orbitals.space import Space
from allorder.rules.varied import Perturbation
from nrqed.constants import ELECTRON_ENERGY_EV

__all__: list[str] = []


@dataclass(frozen=True)
class Observable:
    """A derivative of the energy. A subclass is a frozen dataclass too, since it is part of the key of a task.

    singularity: by how many powers of 1/r its operator exceeds the Coulomb potential at the origin.
    target_scale: the uncertainty to aim at, over that for the g factor.
    """

    singularity: ClassVar[int] = 0
    target_scale: ClassVar[float] = 1.0

    @property
    def name(self) -> str:
        """As the table of tested combinations has it."""
        raise NotImplementedError

    def perturbations(self, space: Space) -> tuple[Perturbation, ...]:
        """The operators in which the energy is differentiated, once in each."""
        raise NotImplementedError

    @property
    def unit(self) -> float:
        """The result, over that derivative in units of mc²."""
        return 1.0

    @property
    def relative_error(self) -> float:
        """How well the operator itself is known."""
        return 0.0


@dataclass(frozen=True)
class Energy(Observable):
    """The shift of the level, in eV."""

    name = "energy"
    unit = ELECTRON_ENERGY_EV

    def perturbations(self, space: Space) -> tuple[Perturbation, ...]:
        return ()


ENERGY = Energy()
