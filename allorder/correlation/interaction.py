"""The interaction of two electrons, and how a magnetic field changes it.

W₁₂ = V₁₂ − [h₁, [h₂, M₁₂]]. V is the instantaneous interaction and M the coefficient of ω² in the retarded one, so the
double commutator puts in the energies that the two electrons exchange.

A field adds the moment μ to each h, also in the commutators. And it turns the space of positive energy: an orbital p
gains Kp = Σ_n |n⟩⟨n|μ|p⟩/(ε_p − ε_n) from the states n of negative energy, which changes g in the leading order, α².
"""

from functools import cache, partial

import numpy as np

from allorder.correlation.basis import LaguerreBasis, densities
from allorder.correlation.determinants import Shells
from allorder.correlation.kernels import Kernels, components
from allorder.correlation.operators import Sources
from allorder.correlation.pairs import pair_parity
from allorder.numerics.arrays import Real

__all__: list[str] = []


def _densities(kappa: int, bra: Real, k: int, ket: Shells, *, charge: bool = True) -> Real:
    """[bra state, ket state, node of each component]."""
    wanted = [T for T in components(k, pair_parity(kappa, ket.kappa)) if charge or T.vector]
    parts = [densities(bra, kappa, k, T, ket.kappa, ket.values) for T in wanted]
    return np.concatenate([np.zeros((bra.shape[1], len(ket), 0)), *parts], axis=2)


class Interaction:
    """The `PairOperator` W₁₂, less one pair's share of the screening potential. It has M only if `retarded`."""

    def __init__(self, basis: LaguerreBasis, electrons: int, *, retarded: bool) -> None:
        kernels = Kernels(basis, electrons)
        self._basis, self._retarded = basis, retarded
        self._instantaneous, self._retardation = cache(kernels.instantaneous), cache(kernels.retardation)
        self._fields: dict[tuple[Shells, int, Shells], Real] = {}

    def _source(self, kappa: int, bra: Real, with_h: Real, k: int, ket: Shells) -> Real | None:
        """The densities of T, and then the currents of [h, T]. `with_h` is h on the bra."""
        if not (plain := _densities(kappa, bra, k, ket)).size:
            return None
        if self._retarded:
            moving = _densities(kappa, with_h, k, ket, charge=False)
            moving -= ket.energies[:, None] * plain[..., plain.shape[2] - moving.shape[2] :]
            plain = np.concatenate([plain, moving], axis=2)
        return plain.reshape(-1, plain.shape[2])

    def source(self, bra: Shells, k: int, ket: Shells) -> Real | None:
        return self._source(bra.kappa, bra.values, bra.energies[:, None] * bra.values, k, ket)

    def field(self, bra: Shells, k: int, ket: Shells) -> Real:
        if (bra, k, ket) not in self._fields:
            parity, source = pair_parity(bra.kappa, ket.kappa), self.source(bra, k, ket)
            assert source is not None  # The other electron has a source of this rank and parity.
            V = self._instantaneous(k, parity)
            parts = [V @ source[:, : len(V)].T]
            if self._retarded:
                parts.append(-self._retardation(k, parity) @ source[:, len(V) :].T)
            self._fields[bra, k, ket] = np.concatenate(parts)
        return self._fields[bra, k, ket]

    def in_magnetic_field(self, sets: list[Shells]) -> dict[tuple[int, Shells], Sources]:
        """The slopes of the sources in the field, from their bras: p gains Kp, and hp gains ε_p Kp + μp."""
        basis, changes = self._basis, {}
        within = basis.moments(basis.positive)
        for (kappa, own), moment in basis.moments(basis.negative).items():
            negative = basis.negative[kappa]
            for each in (each for each in sets if each.kappa == own):
                rotation = moment[:, each.states] / (each.energies - negative.energies[:, None])
                turned = rotation.T @ negative.values
                with_h = each.energies[:, None] * turned
                if (kappa, own) in within:
                    with_h += within[kappa, own][:, each.states].T @ basis.positive[kappa].values
                changes[kappa, each] = partial(self._source, kappa, turned, with_h)
        return dict(changes)
