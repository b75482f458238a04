"""Which orbitals are occupied, and so which pairs and triples of electrons interact."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from allorder.numerics.angular import orbital_l, total_j
from nrqed.choices import HYDROGENIC_STATES, VALENCE_STATES
from nrqed.errors import InputError

__all__: list[str] = []

_LETTERS = "spdfghik"
_STATE = re.compile(rf"(\d{{1,3}})([{_LETTERS}])(?:(\d{{1,2}})/2)?")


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

    @property
    def orbitals(self) -> tuple[Orbital, ...]:
        return self.outer + self.core

    def groups(self, size: int) -> Iterator[tuple[Orbital, ...]]:
        """The sets of `size` electrons that do not all belong to the core, each with its outer electrons first."""
        return (group for group in combinations(self.orbitals, size) if group[0] in self.outer)

    @property
    def highest_rank(self) -> int:
        """The highest multipole of a photon that can join two of the orbitals."""
        return round(2 * max(total_j(orbital.kappa) for orbital in self.orbitals))


def subshell(n: int, kappa: int) -> tuple[Orbital, ...]:
    """The orbitals of one level, from the highest projection down."""
    return tuple(Orbital(n, kappa, total_j(kappa) - step) for step in range(2 * abs(kappa)))


def subshells(highest_n: int) -> list[tuple[int, int]]:
    """Each (n, κ) up to that shell."""
    return [(n, kappa) for n in range(1, highest_n + 1) for kappa in range(-n, n) if kappa]


def state_name(n: int, kappa: int) -> str:
    l = orbital_l(kappa)
    return f"{n}{_LETTERS[l]}{f'{2 * abs(kappa) - 1}/2' if l else ''}"


def parse_state(state: object) -> tuple[int, int]:
    """(n, κ) of one of `HYDROGENIC_STATES`, which may also be written like 2P_{3/2}, 2p₃/₂ or 2s1/2."""
    plain = (
        re.sub(r"[\s_{}]", "", unicodedata.normalize("NFKC", state).lower()) if isinstance(state, str) else ""
    )
    if not (match := _STATE.fullmatch(plain.replace("\N{FRACTION SLASH}", "/"))):
        raise InputError(f"the state must be written like 2s, 2p1/2 or 3d5/2, not {repr(state)[:40]}")
    n, l = int(match[1]), _LETTERS.index(match[2])
    if n <= l:
        raise InputError(f"there is no bound state {n}{match[2]}: n must be larger than l")
    kappas = {2 * abs(kappa) - 1: kappa for kappa in (l, -l - 1) if kappa}
    kappa = kappas.get(int(match[3] or l == 0))
    if state_name(n, -l - 1) not in HYDROGENIC_STATES:
        raise InputError(f"the state {plain} is not supported; the s, p and d states up to n = 5 are")
    if kappa is None:
        raise InputError(
            f"the state must be {' or '.join(state_name(n, each) for each in kappas.values())}, not {plain}"
        )
    return n, kappa


def one_electron(n: int, kappa: int = -1) -> Configuration:
    """One electron. Its projection is ½ for every j, since the observables are normalised to that."""
    return Configuration(state_name(n, kappa), (Orbital(n, kappa, 0.5),))


_K_SHELL = subshell(1, -1)
_CORES = {2: ("1s2", _K_SHELL), 4: ("1s2 2s2", _K_SHELL + subshell(2, -1))}  # by their number of electrons


def outside_core(electrons: int, state: object = None) -> Configuration:
    """A Li-like or a B-like ion, whose last electron is in `state`, or else in the lowest free one."""
    name, core = _CORES[electrons - 1]
    free = [each for each in VALENCE_STATES if Orbital(*parse_state(each), 0.5) not in core]
    valence = one_electron(*parse_state(free[0] if state is None else state))
    if valence.name not in free:
        reason = "is occupied by" if valence.outer[0] in core else "is not supported outside"
        raise InputError(f"the state {valence.name} {reason} the core {name}; choose {' or '.join(free)}")
    return Configuration(f"{name} {valence.name}", valence.outer, core)


HELIUM_LIKE = Configuration("1s2", _K_SHELL)
LITHIUM_LIKE = outside_core(3)
CONFIGURATIONS = {
    each.name: each
    for each in (
        HELIUM_LIKE,
        *(outside_core(3, state) for state in VALENCE_STATES),
        *(outside_core(5, state) for state in VALENCE_STATES[1:]),
    )
}
