"""The Slater determinants of a configuration interaction, with one parity and with M = J."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import null_space

from allorder.correlation.basis import BasisOrbitals
from allorder.numerics.angular import orbital_l, total_j
from allorder.numerics.arrays import Index, Real
from nrqed.errors import InputError

__all__: list[str] = []

MOST_ELECTRONS = 5
_HIGHEST_INNER_L = 1
_ORBITAL = [
    *((name, int) for name in ("set", "place", "n", "kappa", "twice_m", "parity")),
    ("outer", bool),
    ("energy", float),
]


class Level(NamedTuple):
    """The (n, κ) of each electron, and their total angular momentum."""

    shells: tuple[tuple[int, int], ...]
    J: float

    @property
    def parity(self) -> int:
        return sum(orbital_l(kappa) for _, kappa in self.shells) % 2


class Excitations(NamedTuple):
    """At most `outer` electrons may leave the inner shells, which are the s and p shells up to n = `inner_n`."""

    inner_n: int
    outer: int


@dataclass(frozen=True, eq=False)
class Shells:
    """The inner or the outer states of one κ. `states` says which of that κ they are."""

    kappa: int
    outer: bool
    states: slice
    energies: Real
    values: Real

    def __len__(self) -> int:
        return len(self.energies)


def _split(positive: Mapping[int, BasisOrbitals], excitations: Excitations | None) -> Iterator[Shells]:
    for outer in (False, True):
        for kappa, orbitals in positive.items():
            l, inner = orbital_l(kappa), len(orbitals.energies)
            if excitations:
                inner = max(excitations.inner_n - l, 0) if l <= _HIGHEST_INNER_L else 0
            states = slice(inner, None) if outer else slice(inner)
            if len(energies := orbitals.energies[states]):
                yield Shells(kappa, outer, states, energies, orbitals.values[:, states])


class Determinants:
    """All that have the symmetry of a level. Without `excitations`, the configuration interaction is complete.

    orbitals: for each spin orbital its `set` among `sets`, its `place` there, and its n, κ, 2m, parity and energy.
        They are in the order of set, n and m, with the inner sets first.
    occupied: the orbitals of each determinant, in rising order.
    """

    def __init__(
        self, positive: Mapping[int, BasisOrbitals], level: Level, excitations: Excitations | None = None
    ) -> None:
        self.level, self.electrons = level, len(level.shells)
        if not 2 <= self.electrons <= MOST_ELECTRONS:
            raise InputError(
                f"the configuration interaction takes 2 to {MOST_ELECTRONS} electrons, not {self.electrons}"
            )
        self.most_outer = excitations.outer if excitations else 0
        self.sets = list(_split(positive, excitations))
        self.orbitals = np.rec.fromrecords(
            [
                (index, place, (each.states.start or 0) + place + l + 1, each.kappa, m, l % 2, each.outer, energy)
                for index, each in enumerate(self.sets)
                for l in [orbital_l(each.kappa)]
                for place, energy in enumerate(each.energies)
                for m in range(1 - 2 * abs(each.kappa), 2 * abs(each.kappa), 2)
            ],
            dtype=_ORBITAL,
        )  # fmt: skip
        self.occupied = self._enumerate()

    def __len__(self) -> int:
        return len(self.occupied)

    def _enumerate(self) -> Index:
        """One electron after another. Outer orbitals come last, so only the last electrons may take them."""
        twice_m, parity = self.orbitals.twice_m, self.orbitals.parity
        rows = np.full((1, 1), -1)
        for left in range(self.electrons, 0, -1):
            choices = np.flatnonzero(~self.orbitals.outer | (left <= self.most_outer))
            allowed = rows[:, -1:] < choices
            if left == 1:
                allowed &= (2 * self.level.J - twice_m[rows[:, 1:]].sum(axis=1))[:, None] == twice_m[choices]
                allowed &= ((self.level.parity + parity[rows[:, 1:]].sum(axis=1)) % 2)[:, None] == parity[
                    choices
                ]
            row, choice = np.nonzero(allowed)
            rows = np.column_stack([rows[row], choices[choice]])
        return np.ascontiguousarray(rows[:, 1:])

    def _with_total_j(self, rows: Sequence[int]) -> Real:
        """The combinations of one configuration's determinants that J₊ annihilates, as columns."""
        raising: dict[tuple[int, ...], Real] = defaultdict(lambda: np.zeros(len(rows)))
        for column, occupied in enumerate(self.occupied[rows].tolist()):
            for orbital in occupied:
                j, m = total_j(self.orbitals.kappa[orbital]), self.orbitals.twice_m[orbital] / 2
                if m < j and orbital + 1 not in occupied:
                    raised = tuple(each + (each == orbital) for each in occupied)
                    raising[raised][column] += math.sqrt((j - m) * (j + m + 1))
        return null_space(np.array(list(raising.values()))) if raising else np.eye(len(rows))

    def reference(self) -> tuple[Real, Index, Index]:
        """The level without interaction, its configuration's determinants, and those of low ones that lack its J.

        Such a configuration, like 1s² 2p₃/₂ beside 1s² 2p₁/₂, can lie so near that it would magnify rounding errors.
        """
        low = (self.orbitals.n <= max(self.level.shells)[0])[self.occupied].all(axis=1)
        configurations = defaultdict(list)
        for row in np.flatnonzero(low).tolist():
            orbitals = self.orbitals[self.occupied[row]]
            configurations[
                tuple(sorted(zip(orbitals.n.tolist(), orbitals.kappa.tolist(), strict=True)))
            ].append(row)
        own = configurations.get(tuple(sorted(self.level.shells)), [])
        states = self._with_total_j(own) if own else np.zeros((0, 0))
        if states.shape[1] != 1:
            raise InputError(
                f"these shells have {states.shape[1]} levels with J = {self.level.J:g} in the basis, and must have one"
            )
        state = np.zeros(len(self))
        state[own] = states[:, 0]
        idle = [row for rows in configurations.values() if not self._with_total_j(rows).size for row in rows]
        return state, np.array(own), np.array(idle, int)
