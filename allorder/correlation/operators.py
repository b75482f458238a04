"""One- and two-electron operators between the states of a configuration interaction."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from itertools import product
from typing import NamedTuple, Protocol

import numpy as np

from allorder.correlation.determinants import Shells
from allorder.correlation.pairs import Pair, Pairs, on_first, pair_momenta, pair_parity, swap_sign
from allorder.numerics.angular import sign, six_j
from allorder.numerics.arrays import Real

__all__: list[str] = []

Reduced = Mapping[tuple[int, int], Real]  # ⟨κ′‖T‖κ⟩ by (κ′, κ), between all the states of positive energy
Sources = Callable[[int, Shells], Real | None]  # `PairOperator.source` for one bra


class PairOperator(Protocol):
    """W₁₂ = Σ_k Σ_x S^k_x(1)·F^k_x(2), a scalar that is symmetric in the electrons. x may count radial nodes."""

    def source(self, bra: Shells, k: int, ket: Shells) -> Real | None:
        """⟨bra‖S^k_x‖ket⟩ as [pair of states, x], or None if it vanishes."""

    def field(self, bra: Shells, k: int, ket: Shells) -> Real:
        """⟨bra‖F^k_x‖ket⟩ as [x, pair of states]."""


class Product(NamedTuple):
    """The `PairOperator` T(1)·T(2) of a one-electron tensor, such as the p₁·p₂ of the nuclear recoil."""

    rank: int
    reduced: Reduced

    def source(self, bra: Shells, k: int, ket: Shells) -> Real | None:
        if k != self.rank or (bra.kappa, ket.kappa) not in self.reduced:
            return None
        return self.field(bra, k, ket).T

    def field(self, bra: Shells, k: int, ket: Shells) -> Real:
        if (bra.kappa, ket.kappa) not in self.reduced:
            return np.zeros((1, len(bra) * len(ket)))
        return self.reduced[bra.kappa, ket.kappa][bra.states, ket.states].reshape(1, -1)


@cache
def _pair_factor(a: int, b: int, c: int, d: int, J: int, k: int) -> float:
    """⟨(ab)J|T^k·T^k|(cd)J⟩ over ⟨a‖T‖c⟩⟨b‖T‖d⟩, for the sizes |κ| (Edmonds, Eq. 7.1.6)."""
    ja, jb, jc, jd = (size - 0.5 for size in (a, b, c, d))
    return sign(jc + jb + J) * six_j(J, jb, ja, k, jc, jd)


class _Bra(NamedTuple):
    """The first electron of a bra, which need not be a state of the basis."""

    kappa: int
    size: int
    sources: Sources


def _direct(operator: PairOperator, a: _Bra, b: Shells, c: Shells, d: Shells, momenta: Sequence[int]) -> Real:
    """⟨(ab)J|W₁₂|(cd)J⟩ as [J, a, b, c, d]."""
    ranks = [k for k in pair_momenta(a.kappa, c.kappa) if k in pair_momenta(b.kappa, d.kappa)]
    sources = {k: source for k in ranks if (source := a.sources(k, c)) is not None}
    radial = np.empty((len(sources), a.size * len(c), len(b) * len(d)))
    for (k, source), place in zip(sources.items(), radial, strict=True):
        np.matmul(source, operator.field(b, k, d), out=place)
    sizes = abs(a.kappa), abs(b.kappa), abs(c.kappa), abs(d.kappa)
    factors = np.array([[_pair_factor(*sizes, J, k) for k in sources] for J in momenta])
    coupled = factors @ radial.reshape(len(sources), radial.shape[1] * radial.shape[2])
    return coupled.reshape(len(momenta), a.size, len(c), len(b), len(d)).swapaxes(2, 3)


def _elements(operator: PairOperator, a: _Bra, b: Shells, ket: Pair, momenta: Sequence[int]) -> Real:
    """[J, ab, cd]. An amplitude of two different sets also stands for their other order, which gives the exchange."""
    c, d = ket
    elements = _direct(operator, a, b, c, d, momenta)
    if c is not d:
        signs = np.reshape([swap_sign(c.kappa, d.kappa, J) for J in momenta], (-1, 1, 1, 1, 1))
        elements = elements + signs * _direct(operator, a, b, d, c, momenta).swapaxes(3, 4)
    return elements.reshape(len(momenta), a.size * len(b), -1)


class PairSum:
    """Σ W₁₂ over the pairs of electrons. Calling it applies it to one state."""

    def __init__(self, pairs: Pairs, operator: PairOperator) -> None:
        self._pairs, widest = pairs, pairs.widest()
        self._matrices = {key: np.empty((block.width, block.width)) for key, block in widest.items()}
        places: dict[Pair, dict[int, slice]] = {}
        for block in widest.values():
            for pair, columns in block.columns.items():
                places.setdefault(pair, {})[block.J] = columns
        ordered = sorted(places, key=lambda pair: pairs.sets.index(pair[0]))
        for first in pairs.sets:
            a = _Bra(first.kappa, len(first), cache(partial(operator.source, first)))
            for index, bra in enumerate(ordered):
                parity = pair_parity(bra[0].kappa, bra[1].kappa)
                for ket in ordered[index:] if bra[0] is first else ():
                    momenta = [J for J in places[bra] if J in places[ket]]
                    if momenta and pair_parity(ket[0].kappa, ket[1].kappa) == parity:
                        weight = 0.5 if bra[0] is bra[1] else 1.0
                        for J, part in zip(
                            momenta, weight * _elements(operator, a, bra[1], ket, momenta), strict=True
                        ):
                            self._matrices[J, parity][places[bra][J], places[ket][J]] = part
                            self._matrices[J, parity][places[ket][J], places[bra][J]] = part.T

    def __call__(self, state: Real) -> Real:
        amplitudes = self._pairs.split.T @ state
        images = np.empty_like(amplitudes)
        for block in self._pairs.blocks:
            matrix = self._matrices[block.J, block.parity][: block.width, : block.width]
            np.matmul(block.of(amplitudes), matrix, out=block.of(images))
        return self._pairs.split @ images


def _overlaps(bras: Real, kets: Real) -> Real:
    return bras.reshape(len(bras), -1) @ kets.reshape(len(kets), -1).T


def one_electron(pairs: Pairs, amplitudes: Real, rank: int, reduced: Reduced) -> Real:
    """⟨Ψ_i|Σ T^rank_0|Ψ_j⟩ for a tensor of even parity. Each electron is in N − 1 pairs."""
    total = np.zeros((len(amplitudes),) * 2)
    for group, (ket, other) in product(pairs.groups, product(pairs.sets, repeat=2)):
        for bra, block in product(pairs.sets, group.values()):
            if (bra.kappa, ket.kappa) in reduced and block.holds(bra, other):
                turned = on_first(group, amplitudes, (ket, other), rank, bra.kappa, block.J)
                if turned is not None:
                    image = reduced[bra.kappa, ket.kappa][bra.states, ket.states] @ turned
                    total += _overlaps(block.ordered(amplitudes, bra, other), image)
    return total / (pairs.determinants.electrons - 1)


def with_changed_orbitals(
    pairs: Pairs,
    amplitudes: Real,
    operator: PairOperator,
    rank: int,
    changes: Mapping[tuple[int, Shells], Sources],
) -> Real:
    """⟨δΨ_i|Σ W₁₂|Ψ_j⟩, where a tensor T^rank_0 changes the orbitals of the two electrons that interact.

    changes: for a κ′ and a set, the sources whose bras are that set's reduced changes in κ′.
    """
    total = np.zeros((len(amplitudes),) * 2)
    for (kappa, first), sources in changes.items():
        a = _Bra(kappa, len(first), cache(sources))
        for second in pairs.sets:
            parity = pair_parity(kappa, second.kappa)
            turned = [
                (block, bras)
                for group in pairs.groups
                for block in group.values()
                if block.parity == parity
                and (bras := on_first(group, amplitudes, (first, second), rank, kappa, block.J)) is not None
            ]
            widest = {block.J: block for block, _ in sorted(turned, key=lambda each: each[0].width)}
            rows = {J: np.empty((len(first) * len(second), block.width)) for J, block in widest.items()}
            for ket in dict.fromkeys(pair for block in widest.values() for pair in block.columns):
                momenta = [J for J, block in widest.items() if ket in block.columns]
                for J, part in zip(momenta, _elements(operator, a, second, ket, momenta), strict=True):
                    rows[J][:, widest[J].columns[ket]] = part
            for block, bras in turned:
                total += _overlaps(bras, block.of(amplitudes) @ rows[block.J][:, : block.width].T)
    return total
