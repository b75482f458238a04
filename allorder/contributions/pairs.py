"""The valence electron with a core electron: the sum that every screening term runs over."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from allorder.orbitals.photon import Exchange
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator, Spinor

__all__: list[str] = []


class PairTerm(NamedTuple):
    """One term sign · ⟨ab|…|cd⟩ of Σ_μc Σ_PQ (−1)^(P+Q) ⟨Pv Pc|…|Qv Qc⟩. The loop sits on the line from c to a."""

    sign: int
    a: Spinor
    b: Spinor
    c: Spinor
    d: Spinor


class LithiumLike:
    """The state 1s² 2s with μ = ½, perturbed by the operator V, and the notation that the formulas share."""

    def __init__(self, space: Space, exchange: Exchange, perturbation: Operator) -> None:
        self.space = space
        self.exchange = exchange
        self.V = perturbation
        self.g, self.zeeman, self.screened = cache(self._g), cache(self._zeeman), cache(self._screened)

    def pairs(self) -> Iterator[PairTerm]:
        valence = self.space.state(2, -1, 0.5)
        for mu in (0.5, -0.5):
            core = self.space.state(1, -1, mu)
            for a, b in ((valence, core), (core, valence)):
                yield PairTerm(+1, a, b, a, b)
                yield PairTerm(-1, a, b, b, a)

    def _g(self, state: Spinor) -> float:
        """⟨a|V|a⟩."""
        return self.space.element(state, self.V, state)

    def _zeeman(self, state: Spinor) -> Spinor:
        """|δ_Zee a⟩ = Σ′_n |n⟩⟨n|V|a⟩/(ε_a − ε_n)."""
        return self.space.perturbed(state, self.V)

    def _screened(self, a: Spinor, b: Spinor, c: Spinor, d: Spinor, derivative: int = 0) -> Spinor:
        """Σ′_n |n⟩⟨nb|I(Δ_db)|cd⟩/(ε_a − ε_n), or the same for I′."""
        return self.space.green(a, self.space.apply(self.exchange.field(b, d, derivative), c))
