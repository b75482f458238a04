"""Expectation values from the tables of integrals, for a sequence of bases, one in each vector lane. Atomic units.

A Fermi element is defined by ⟨Σ_a σ_a O_a⟩ = ⟨O⟩_F 2S. In the state with M_S = S, it is ⟨Σ_a σz(a) O_a⟩/2S for a
one-electron operator, and ⟨Σ_{a<b} [σz(a) + σz(b)] O_ab⟩/2S for a two-electron one. A singlet gets zero.

Drachman's identity holds for each spin component. After an integration by parts it reads

    ⟨δ³(r_a)⟩_regularised = ⟨δ³(r_a)⟩ − μ ⟨ψ| r_a⁻¹ (H − E) |ψ⟩/π,

with the reduced mass μ. The last term vanishes for the exact state, and removes the leading error of an
approximate one.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.basis import Basis, Batch, permuted, spin_weights
from nrqed.hylleraas.contraction import (
    Pair,
    Wave,
    combination,
    overlap_of,
    pieces_of,
    residual,
    sum_over_batches,
)
from nrqed.hylleraas.doubledouble import Floats
from nrqed.hylleraas.integrals import MAX_DEGREE, Integrals, codes
from nrqed.hylleraas.lanes import WIDTH
from nrqed.hylleraas.matrices import batch_integrals
from nrqed.hylleraas.operators import DELTA, DELTA_DIRECT, ONE, Operator, Part, parts_of
from nrqed.hylleraas.tasks import Team

__all__: list[str] = []

_STAGE = "properties"
_DAMPING_BITS = 50  # below the largest exponent of a table, so that the sums of its exponents stay exact


class Element(NamedTuple):
    operator: Operator
    fermi: bool = False


def in_tables(operator: Operator, basis: Basis) -> bool:
    """Whether the tables of integrals reach the operator: whole powers, from r⁻² and r_ab⁻¹ up to their degree."""
    highest = MAX_DEGREE - 2 * (max(sector.degree for sector in basis.sectors) + basis.level.angular_momentum)
    return operator.power == int(operator.power) and operator.bodies - 3 <= operator.power <= highest


def _weights(pair: Pair, parts: Sequence[Part]) -> Floats:
    """[plain or Fermi, part]. Two different pieces also stand for the pair with bra and ket exchanged."""
    weight, spins = spin_weights(pair.bra.sector.spin, pair.ket.sector.spin, pair.permutation)
    sigma = spins.tolist()
    fermi = [sum(sigma[a] for a in part.electrons) for part in parts]
    return np.array([[weight] * len(parts), fermi]) * (1 if pair.bra is pair.ket else 2)


def _contact(pair: Pair, place: int, integrals: Integrals) -> Floats:
    """4π⟨δ³⟩ of a distance. The electron that drops out stays in the integrals, as a spectator."""
    left, right = pair.at_contact(place)
    result, spectator = np.zeros((2, WIDTH)), place
    if not (len(left.monomials) and len(right.monomials)):
        return result
    if place >= 3:
        exponents, spectator = integrals.exponents.copy(), (place + 2) % 3
        exponents[(place + 1) % 3] += exponents[spectator]
        products = [(np.unique(codes(left.monomials).pair), np.unique(codes(right.monomials).pair))]
        degree = int(left.monomials.sum(axis=1).max() + right.monomials.sum(axis=1).max())
        integrals = Integrals(exponents, products, degree, 0)
    factor = dd.split(Fraction(integrals.exponents[spectator]) ** 3 / 2)  # The spectator's integral is 2/α³.
    dd.add_multiple(result, *factor, overlap_of(integrals.table, left, right))
    return result


class _Pass:
    """One pass over the tables.

    Its sums are [plain or Fermi][row]. There is a row for each part, then one for each contact, and then one
    for each part again, with Σ_a 1/r_a on the bra. `regularised` says whether those are plain, Fermi, or both.
    """

    def __init__(
        self, wave: Wave, parts: list[Part], contacts: list[Part], regularised: list[bool], damping: Floats
    ) -> None:
        self.basis, self.pieces = wave.basis, pieces_of(wave, parts)
        self.parts, self.rows, self.regularised, self.damping = parts, parts + contacts, regularised, damping
        self.contacts = [part.place for part in contacts]
        powers = [int(part.operator.power) for part in parts]
        self.extra_degree, self.lowest = max(powers), -2 if regularised or -2 in powers else -1

    def _integrals(self, batch: Batch, pairs: list[Pair]) -> Integrals:
        permutation = pairs[0].permutation
        factors = [factor for pair in pairs for factor in pair.correlations(bool(self.regularised))]
        back = tuple(np.argsort(permutation))
        touching = [pair.at_contact(place) for pair in pairs for place in self.contacts if place < 3]
        factors += [(permuted(left.monomials, back), right.monomials) for left, right in touching]
        return batch_integrals(
            self.basis, batch, permutation, factors, self.lowest, self.extra_degree, self.damping
        )

    def _add(self, sums: Floats, pair: Pair, integrals: Integrals) -> None:
        weights = _weights(pair, self.rows)
        contacts = [_contact(pair, place, integrals) for place in self.contacts]
        values = np.array([*pair.on_ket(integrals.table), *contacts])
        for fermi in range(2):
            dd.add_weighted(sums[fermi], weights[fermi], values)
        weight, spins = spin_weights(pair.bra.sector.spin, pair.ket.sector.spin, pair.permutation)
        for fermi in self.regularised:
            over_radii = np.where(np.arange(3) < self.basis.level.electrons, spins if fermi else weight, 0.0)
            if over_radii.any():
                table = integrals.over_radii(over_radii)
                # r⁻¹H is not Hermitian.
                for side in [pair.on_ket] if pair.bra is pair.ket else [pair.on_ket, pair.on_bra]:
                    dd.add_multiple(sums[int(fermi), len(self.rows) :], 1.0, 0.0, side(table))

    def __call__(self, batch: Batch) -> Floats:
        sums = np.zeros((2, len(self.rows) + len(self.parts), 2, WIDTH))
        for permutation in self.basis.permutations:
            pairs = [Pair(self.pieces[bra], permutation, self.pieces[ket]) for bra, ket in batch]
            integrals = self._integrals(batch, pairs)
            for pair in pairs:
                self._add(sums, pair, integrals)
        return sums


def _undamped(wave: Wave, wanted: Collection[Element], team: Team) -> dict[Element, Floats]:
    electrons = wave.basis.level.electrons
    regularised = sorted({element.fermi for element in wanted if element.operator == DELTA})
    operators = [DELTA_DIRECT if element.operator == DELTA else element.operator for element in wanted]
    operators += wave.hamiltonian.coefficients() if regularised else []
    parts = parts_of([each for each in operators if each.form != "contact"], electrons)
    contacts = parts_of([each for each in operators if each.form == "contact"], electrons)[1:]
    rows = parts + contacts
    sums = sum_over_batches(wave.basis, _Pass(wave, parts, contacts, regularised, np.zeros(3)), _STAGE, team)

    def value(operator: Operator, fermi: bool) -> Floats:
        own, over_radii = np.split(sums[int(fermi)], [len(rows)])
        if operator == DELTA:
            correction = residual(wave, parts, over_radii) / (1 + wave.hamiltonian.recoil)
            return value(DELTA_DIRECT, fermi) - correction / np.pi
        total = combination(np.array([row.operator == operator for row in rows]), own)
        return total / (4 * np.pi) if operator.form == "contact" else total

    return {element: value(*element) for element in wanted}


def _damped(wave: Wave, wanted: Collection[Element], damping: float, team: Team) -> dict[Element, Floats]:
    """exp(−damping·r_a) changes an exponent of the tables, so each electron takes a pass."""
    operators = list(dict.fromkeys(element.operator for element in wanted))
    largest = max(damping, *(2 * sector.exponents.max() for sector in wave.basis.sectors))
    grid = 2.0 ** (np.ceil(np.log2(largest)) - _DAMPING_BITS)
    sums = np.zeros((2, len(operators) + 1, 2, WIDTH))
    for a in range(wave.basis.level.electrons):
        parts = [Part(ONE, ()), *(Part(operator, (a,)) for operator in operators)]
        one = _Pass(wave, parts, [], [], np.round(damping / grid) * grid * np.eye(3)[a])
        found = sum_over_batches(wave.basis, one, _STAGE, team)
        dd.add_multiple(sums, 1.0, 0.0, found[:, : len(parts)].copy())
    return {each: sums[int(each.fermi), 1 + operators.index(each.operator), 0] for each in wanted}


def elements(wave: Wave, wanted: Collection[Element], team: Team) -> dict[Element, Floats]:
    """Each element in each lane, for operators that are `in_tables`."""
    found: dict[Element, Floats] = {}
    for damping in dict.fromkeys(element.operator.damping for element in wanted):
        alike = [element for element in wanted if element.operator.damping == damping]
        found |= _damped(wave, alike, damping, team) if damping else _undamped(wave, alike, team)
    return {each: lanes * wave.basis.level.weight(each.fermi) for each, lanes in found.items()}
