"""A two-electron operator, from its radial kernels to its matrix between coupled pairs."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import product

import numpy as np

from allorder.correlation.basis import BasisOrbitals, LaguerreBasis, densities
from allorder.correlation.channels import Channels, pair_momenta, pair_parity
from allorder.correlation.kernels import components
from allorder.numerics.angular import sign, six_j
from allorder.numerics.arrays import Real

__all__: list[str] = []


@cache
def _pair_factors(a: int, b: int, c: int, d: int) -> tuple[list[int], list[int], Real]:
    """For the sizes |κ|: each J, each k, and ⟨(ab)J|T^k·T^k|(cd)J⟩ over ⟨a‖T‖c⟩⟨b‖T‖d⟩ (Edmonds, Eq. 7.1.6)."""
    momenta = [J for J in pair_momenta(a, b) if J in pair_momenta(c, d)]
    ranks = [k for k in pair_momenta(a, c) if k in pair_momenta(b, d)]
    ja, jb, jc, jd = (size - 0.5 for size in (a, b, c, d))
    factors = [[sign(jc + jb + J) * six_j(J, jb, ja, k, jc, jd) for k in ranks] for J in momenta]
    return momenta, ranks, np.array(factors)


class Interaction:
    """The operator W₁₂ with the given `kernel(k, parity)`, on states of positive energy."""

    def __init__(self, basis: LaguerreBasis, kernel: Callable[[int, int], Real]) -> None:
        self._basis = basis
        self._kernel = cache(kernel)
        self._fields: dict[tuple[int, int, int], Real] = {}

    def _density(self, bra: BasisOrbitals, a: int, k: int, c: int) -> Real:
        """[pair of states, node of each component]."""
        ket = self._basis.positive[c]
        parts = [densities(bra.values, a, k, T, c, ket.values) for T in components(k, pair_parity(a, c))]
        return np.concatenate(parts, axis=2).reshape(len(bra.energies) * len(ket.energies), -1)

    def _field(self, b: int, k: int, d: int) -> Real:
        """What the transitions of electron 2 make at the nodes of electron 1."""
        if (b, k, d) not in self._fields:
            density = self._density(self._basis.positive[b], b, k, d)
            self._fields[b, k, d] = self._kernel(k, pair_parity(b, d)) @ density.T
        return self._fields[b, k, d]

    def elements(
        self, firsts: dict[int, BasisOrbitals], wanted: set[tuple[int, int]]
    ) -> Iterator[tuple[tuple[int, int], tuple[int, int], tuple[int, int], Real]]:
        """(J, parity), (κ_a, κ_b), (κ_c, κ_d) and ⟨(ab)J|W₁₂|(cd)J⟩ as [a, b, c, d], with a from `firsts`."""
        positive, size = self._basis.positive, self._basis.size
        for (a, bra), c in product(firsts.items(), positive):
            parity = pair_parity(a, c)
            own = {k: self._density(bra, a, k, c) for k in pair_momenta(a, c) if components(k, parity)}
            for b, d in product(positive, repeat=2):
                if pair_parity(b, d) != parity:
                    continue
                momenta, ranks, factors = _pair_factors(abs(a), abs(b), abs(c), abs(d))
                rows = [row for row, J in enumerate(momenta) if (J, pair_parity(a, b)) in wanted]
                columns = [column for column, k in enumerate(ranks) if k in own]
                if rows and columns:
                    radial = np.array([own[ranks[i]] @ self._field(b, ranks[i], d) for i in columns])
                    coupled = factors[np.ix_(rows, columns)] @ radial.reshape(len(columns), -1)
                    for row, block in zip(
                        rows, coupled.reshape(len(rows), -1, size, size, size), strict=True
                    ):
                        yield (momenta[row], pair_parity(a, b)), (a, b), (c, d), block.swapaxes(1, 2)


class PairMatrix:
    """W₁₂ from the channels `kets` to the channels `bras`, whose electron 1 is in the orbitals `firsts`."""

    def __init__(
        self, interaction: Interaction, firsts: dict[int, BasisOrbitals], bras: Channels, kets: Channels
    ) -> None:
        self._bras, self._kets = bras, kets
        self._matrices: dict[tuple[int, int], Real] = {}
        for key, bra, ket, element in interaction.elements(firsts, set(kets.blocks)):
            rows, columns = bras.blocks[key].pairs, kets.blocks[key].pairs
            if key not in self._matrices:
                self._matrices[key] = np.zeros(
                    (len(rows), *element.shape[:2], len(columns), *element.shape[2:])
                )
            self._matrices[key][rows[bra], :, :, columns[ket]] = element

    def __call__(self, states: Real) -> Real:
        """On states [state, channel, n₁, n₂, n₃]."""
        count, size = len(states), states.shape[-1]
        firsts = next(iter(self._matrices.values())).shape[1]
        result = np.zeros((count, len(self._bras.index), firsts, size, size))
        for key, matrix in self._matrices.items():
            bra, ket = self._bras.blocks[key], self._kets.blocks[key]
            block = states[:, ket.channels].reshape(count, len(ket.pairs), len(ket.thirds), size, size, size)
            image = np.tensordot(
                matrix, block, axes=((3, 4, 5), (1, 3, 4))
            )  # [pair, n₁, n₂, state, third, n₃]
            result[:, bra.channels] = image.transpose(3, 0, 4, 1, 2, 5).reshape(count, -1, firsts, size, size)
        return result
