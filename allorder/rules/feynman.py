"""The factors from which the energy of a diagram is built: orbitals, Green functions, photons and loops.

A diagram is a function of `Rules`, and touches its states, operators and numbers only through them. The same function
then runs on `allorder.rules.varied.Varied`, whose objects also carry a slope, and so gives its derivatives.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from allorder.diagrams.boxes import Box
from allorder.diagrams.closed_loops import ClosedDiagram
from allorder.diagrams.loops import Diagram
from allorder.orbitals.configuration import Configuration, Orbital
from allorder.orbitals.photon import Exchange, LoopFields
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator
from allorder.rules.dual import Sum
from nrqed.choices import Gauge

__all__: list[str] = []

# A `Spinor`, an `Operator`, a float and a `Sum` under the plain rules, and a `Dual` of each under varied ones.
State: TypeAlias = Any
Potential: TypeAlias = Any
Number: TypeAlias = Any
Diagrams: TypeAlias = Any


class Photon(NamedTuple):
    """Which part of an exchanged photon is meant.

    extra_rank: how many multipoles are needed beyond those that can join two orbitals of the configuration.
    on_closed_loop: whether it ends on a closed electron loop, and not on another electron.
    only_field: whether it is the only field of an electron on that loop.
    """

    imaginary: bool = False
    extra_rank: int = 0
    on_closed_loop: bool = False
    only_field: bool = False


class Pair(NamedTuple):
    """One term sign · ⟨ab|…|cd⟩ of the interaction of two electrons."""

    sign: int
    a: State
    b: State
    c: State
    d: State

    def swapped(self) -> "Pair":
        """The same term, with the two electrons in the other order."""
        return Pair(self.sign, self.b, self.a, self.d, self.c)


class Rules:
    """The rules for the orbitals of `space`. `photon` is the exchanged photon wherever a diagram names no other."""

    def __init__(self, space: Space, configuration: Configuration, gauge: Gauge, photon: Photon) -> None:
        self.space = space
        self.configuration = configuration
        self.gauge = gauge
        self.photon = photon
        self.one: Potential = space.identity
        self.potential: Potential = space.potential  # that of the Dirac equation
        self._exchange = cache(self._make_exchange)

    def _make_exchange(self, photon: Photon) -> Exchange:
        rank = self.configuration.highest_rank + photon.extra_rank
        if photon.on_closed_loop:
            less_uniform = photon.only_field and self.space.singularity > 0
            return LoopFields(
                self.space, imaginary=photon.imaginary, highest_rank=rank, less_uniform=less_uniform
            )
        return Exchange(self.space, self.gauge, imaginary=photon.imaginary, highest_rank=rank)

    def state(self, orbital: Orbital) -> State:
        return self.space.state(*orbital)

    def energy(self, state: State) -> Number:
        """ε − 1 of the orbital that the state is, or that it perturbs."""
        return state.energy

    def constant(self, operator: Operator) -> Potential:
        """An operator that no perturbation changes."""
        return operator

    def linear(self, function: Callable[..., Any], *factors: Any) -> Any:
        """Any function that is linear in each of its factors, and does not depend on their energies."""
        return function(*factors)

    def green(self, reference: State, source: State) -> State:
        """Σ′_n |n⟩⟨n|source⟩/(ε − ε_n) at the energy of the reference state, which is left out of the sum."""
        return self.space.green(reference, source)

    def resolvent(self, energy: Number, source: State) -> State:
        """Σ_n |n⟩⟨n|source⟩/(E − ε_n), at an energy that is no pole."""
        return self.space.green(replace(source, energy=energy), source)

    def field(self, b: State, d: State, derivative: int = 0, photon: Photon | None = None) -> Potential:
        """The operator F with ⟨a|F|c⟩ = ⟨ab|I(ε_d − ε_b)|cd⟩, or the same for a derivative of I(ω)."""
        return self._exchange(photon or self.photon).field(b, d, derivative)

    def loop(
        self,
        term: str,
        bra: State,
        insertions: tuple[Potential, ...],
        ket: State,
        *,
        lines: tuple[State, ...] = (),
        symmetric: bool = False,
    ) -> Diagrams:
        """A self-energy loop, as `Diagram` has it.

        lines: for each electron line, a state of its energy. With at most one insertion, the two ends say that.
        symmetric: whether the sum in which the loop stands equals its mirror image, which halves a derivative's work.
        """
        return Sum([Diagram(term, 1.0, bra, insertions, ket, tuple(line.energy for line in lines))])

    def box(
        self, term: str, crossed: bool, a: State, b: State, c: State, d: State, **changes: Any
    ) -> Diagrams:
        """Two photons between two electrons, as `Box` has them. c and d are a and b, in either order."""
        return Sum([Box(term, 1.0, crossed, a, b, c, d, **changes)])

    def closed_loop(
        self, term: str, fields: tuple[Potential, ...], frequency: Number | None = None, **changes: Any
    ) -> Diagrams:
        """A closed electron loop on one static field or on two of this frequency, as `ClosedDiagram` has it."""
        return Sum([ClosedDiagram(term, 1.0, fields, frequency=frequency or 0.0, **changes)])

    # All that follows is made of the above, and so serves the varied rules as it is.

    def apply(self, operator: Potential, ket: State) -> State:
        return self.linear(self.space.apply, operator, ket)

    def overlap(self, bra: State, ket: State) -> Number:
        return self.linear(self.space.overlap, bra, ket)

    def element(self, bra: State, operator: Potential, ket: State) -> Number:
        return self.overlap(bra, self.apply(operator, ket))

    def uehling(self, term: str, bra: State, operator: Potential, ket: State) -> Diagrams:
        """⟨bra|operator|ket⟩, with the free electron loop in the photon that carries the operator."""
        return self.linear(lambda b, U, k: Sum([Diagram(term, 1.0, b, (U,), k)]), bra, operator, ket)

    def outer(self) -> Iterator[State]:
        return map(self.state, self.configuration.outer)

    def pairs(self) -> Iterator[Pair]:
        """The direct and the exchange term of each pair of electrons."""
        for group in self.configuration.groups(2):
            a, b = map(self.state, group)
            yield Pair(+1, a, b, a, b)
            yield Pair(-1, a, b, b, a)

    def ordered_pairs(self) -> Iterator[Pair]:
        """Each term of `pairs` twice, with either electron on the line from c to a, where a loop sits."""
        for pair in self.pairs():
            yield from (pair, pair.swapped())
