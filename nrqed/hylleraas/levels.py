"""The states that the solver knows. Each is a symmetry and a root in it; `layout.py` gives it a basis."""

from dataclasses import dataclass

from nrqed.errors import InputError

__all__: list[str] = []

HIGHEST_Z = 100
LOWEST_ORDER = 5


@dataclass(frozen=True)
class Level:
    """name, configuration: its short and its long name.
    unpaired: 2S, which is also ⟨Σσz⟩, since M_S = S.
    floor: (a, b, c), such that a Z² + b Z + c is a little below the lowest energy of this symmetry. It is
        first-order perturbation theory less a bound on all higher orders, and only sets the speed of the iteration.
    root: the number of states of the same symmetry below it.
    orders: of the basis, at quick, standard and high precision.
    """

    name: str
    configuration: str
    electrons: int
    unpaired: int
    floor: tuple[float, float, float]
    angular_momentum: int = 0
    root: int = 0
    lowest_Z: int = 3
    orders: tuple[int, int, int] = (7, 8, 10)
    highest_order: int = 13

    def weight(self, fermi: bool) -> float:
        """The factor 1/2S of a Fermi element, or 1 for a plain one."""
        return 1 / self.unpaired if fermi and self.unpaired else 1.0


GROUND = Level("2s", "1s2 2s", 3, 1, (-1.12501, 1.0228, -0.425), highest_order=15)
LEVELS = {
    level.name: level
    for level in (
        GROUND,
        Level("3s", "1s2 3s", 3, 1, (-1.126, 1.0228, -0.425), root=1),
        Level("2p", "1s2 2p", 3, 1, (-1.12501, 1.0935, -0.58), angular_momentum=1),
        Level("1S", "1s2", 2, 0, (-1.00001, 0.625, -0.17), lowest_Z=1, orders=(8, 11, 13)),
        Level("3S", "1s 2s 3S", 2, 2, (-0.62501, 0.1879, -0.06), lowest_Z=2, orders=(8, 11, 13)),
    )
}


def level_named(state: object) -> Level:
    """By its short name or its configuration. Case counts: 3s has three electrons, and 3S two."""
    name = " ".join(state.replace("²", "2").replace("³", "3").split()) if isinstance(state, str) else None
    for level in LEVELS.values():
        if name in (level.name, level.configuration):
            return level
    raise InputError(
        f"the state {state!r} is not supported: three electrons have 2s, 3s and 2p, and two have 1S and 3S"
    )
