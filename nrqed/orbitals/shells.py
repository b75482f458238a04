"""Shells and the states that are built from them: their names, and the angular factors of their repulsion."""

import re
from numbers import Integral
from typing import Any, NamedTuple

import sympy as sp
from sympy.physics.wigner import wigner_3j

from nrqed.errors import InputError

__all__: list[str] = []

_LETTERS = "spdfghiklmnoqrtuv"
_HIGHEST_N = 30  # The exact algebra takes about a minute there.
_SUPERSCRIPTS = str.maketrans("¹²³", "123", "^")


class Shell(NamedTuple):
    n: int
    l: int

    def __str__(self) -> str:
        return f"{self.n}{_LETTERS[self.l]}" if self.l < len(_LETTERS) else f"({self.n}, {self.l})"


ShellLike = str | tuple[int, int]
CORE = Shell(1, 0)


def shell(given: Any) -> Shell:
    if isinstance(given, str) and (found := re.fullmatch(rf"(\d{{1,4}})([{_LETTERS}])", given.strip())):
        given = int(found[1]), _LETTERS.index(found[2])
    if not (
        isinstance(given, tuple | list) and len(given) == 2 and all(isinstance(x, Integral) for x in given)
    ):
        raise InputError(f"a shell is a name such as '2p' or a pair of integers (n, l), not {given!r}")
    n, l = map(int, given)
    if not 0 <= l < n:
        raise InputError(f"no shell has n = {n} and l = {l}")
    if n > _HIGHEST_N:
        raise InputError(f"shells are supported up to n = {_HIGHEST_N}, not n = {n}")
    return Shell(n, l)


class Electron(NamedTuple):
    shell: Shell
    spin: int  # σ_z, in the state of the highest spin projection


class State(NamedTuple):
    """One electron, or one in any shell outside 1s or 1s². `multiplicity` is 2S + 1.

    No other state of the same symmetry has the same energy at zeroth order, so none mixes in.
    """

    electrons: tuple[Electron, ...]
    multiplicity: int

    def exchange(self, a: Electron, b: Electron) -> sp.Expr:
        """The factor of the exchange integral Gˡ(a, b) in the energy. One of the two is 1s, so l = l_a + l_b."""
        l = a.shell.l + b.shell.l
        angular = wigner_3j(a.shell.l, l, b.shell.l, 0, 0, 0) ** 2
        if self.multiplicity == 1 and a.shell != b.shell:
            return angular
        return -angular if a.spin == b.spin else sp.S.Zero


def lithium_like(n: Any) -> str:
    if not isinstance(n, Integral) or n < 2:
        raise InputError(f"the valence electron of 1s² ns needs an integer n ≥ 2, not {n!r}")
    return f"1s2 {n}s"


def state(name: Any) -> State:
    """From a name such as "2p", "1s2", "1s2 3s" or "1s 2s 3S". The term is needed only for 1s nl."""
    found = isinstance(name, str) and re.fullmatch(
        rf"(?:(1s2?) )?(1s2|\d{{1,4}}[{_LETTERS}])(?: (\d)([A-Z]))?",
        " ".join(name.translate(_SUPERSCRIPTS).split()),
    )
    if not found or (found[1] and found[2].startswith("1s")):
        raise InputError(
            f"the state {name!r} is not supported; those that are look like '1s2 2p', '1s2', '1s 2s 3S' and '3d'"
        )
    inner, outer, given, letter = ("1s", "1s", *found.groups()[2:]) if found[2] == "1s2" else found.groups()
    valence = shell(outer)
    allowed = [2] if inner != "1s" else [1] if valence == CORE else [1, 3]
    terms = [f"{each}{_LETTERS[valence.l].upper()}" for each in allowed]
    if (f"{given}{letter}" not in terms) if given else len(terms) > 1:
        raise InputError(f"the state {name!r} must end in its term, {' or '.join(terms)}")
    multiplicity = int(given or allowed[0])
    spins = {None: (), "1s2": (1, -1), "1s": (1 if multiplicity == 3 else -1,)}[inner]
    return State((*(Electron(CORE, spin) for spin in spins), Electron(valence, 1)), multiplicity)
