"""Which orbitals are occupied, and so which pairs and triples of electrons interact."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from allorder.numerics.angular import total_j

__all__: list[str] = []


class Orbital(NamedTuple):
    n: int
    kappa: int
    mu: float


@dataclass(frozen=True)
class Configuration:
    """One determinant. A result is that of the whole ion, less that of its `core` alone."""

    name: str
    outer: tuple[Orbital, ...]
    core: tuple[Orbital, ...] = ()

    def groups(self, size: int) -> Iterator[tuple[Orbital, ...]]:
        """The sets of `size` electrons that do not all belong to the core, each with its outer electrons first."""
        return (group for group in combinations(self.outer + self.core, size) if group[0] in self.outer)

    @property
    def highest_rank(self) -> int:
        """The highest multipole of a photon that can join two of the orbitals."""
        return round(2 * max(total_j(orbital.kappa) for orbital in self.outer + self.core))


def one_electron(n: int) -> Configuration:
    """The state ns."""
    return Configuration(f"{n}s", (Orbital(n, -1, 0.5),))


_K_SHELL = (Orbital(1, -1, 0.5), Orbital(1, -1, -0.5))
HELIUM_LIKE = Configuration("1s2", _K_SHELL)
LITHIUM_LIKE = Configuration("1s2 2s", (Orbital(2, -1, 0.5),), _K_SHELL)
CONFIGURATIONS = {each.name: each for each in (HELIUM_LIKE, LITHIUM_LIKE)}
