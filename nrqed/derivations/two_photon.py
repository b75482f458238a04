"""The derivation of two-photon exchange, in the form that the all-order engine computes."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations, product
from typing import Any

import numpy as np
import sympy as sp

from nrqed.derivations.record import Comparison, Derivation, Step, compare, substitute
from nrqed.formulas import two_photon as formulas
from nrqed.second_routes.photon_model import (
    CORE,
    PHOTON_FREQUENCY,
    VALENCE,
    PhotonModel,
    SplitAtom,
    valence_energy,
)

__all__: list[str] = []

_ARGUMENTS = (formulas.x_1, formulas.x_2, formulas.d, formulas.y_1, formulas.y_2, formulas.gap)
_FIELD = 0.03  # at which the energy is checked
_DIFFERENCE = ((-2, 1 / 12), (-1, -2 / 3), (1, 2 / 3), (2, -1 / 12))
_STEP = 2e-4
_COMPLEX_STEP = 1e-20

_Kernel = Callable[..., Any]


def _signed(states: Sequence[int]) -> Iterator[tuple[int, tuple[int, ...]]]:
    for order in permutations(states):
        yield (-1) ** sum(i > j for i, j in combinations(order, 2)), order


class _Sums:
    """The four terms of the energy, as sums over the states of a model."""

    def __init__(self, formula: Any, atom: SplitAtom) -> None:
        known = {symbol.name: symbol for symbol in _ARGUMENTS}
        compiled = [
            sp.lambdify(_ARGUMENTS, entry) for entry in substitute(formula, k=PHOTON_FREQUENCY, **known)
        ]
        self.kernels = formulas.FrequencyFactors(*compiled)
        self.e = atom.energies
        self.I = np.einsum("tca,tbd->abcd", atom.operators, atom.operators)

    def boxes(self, a: int, b: int, c: int, d: int) -> Any:
        e, I, kernels, total = self.e, self.I, self.kernels, 0
        ladders = ((kernels.ladder, kernels.second_is_hole), (kernels.first_is_hole, kernels.two_holes))
        for m, n in product(range(len(e)), repeat=2):
            ladder = ladders[m in CORE][n in CORE](e[a] - e[m], e[b] - e[n], e[a] - e[c], 0, 0, 0)
            crossed = kernels.crossed(e[a] - e[m], e[d] - e[n], e[a] - e[c], 0, 0, 0)
            total += I[a, b, m, n] * I[m, n, c, d] * ladder + I[a, n, m, d] * I[m, b, c, n] * crossed
        return total

    def chain(self, a: int, b: int, e: int, f: int, c: int, d: int) -> Any:
        energy, total = self.e[c] + self.e[d] - self.e[f], 0
        for n, level in enumerate(self.e):
            if product_of_elements := self.I[a, b, n, e] * self.I[n, f, c, d]:
                kernel = self.kernels.reducible if {n, f} == {c, d} else self.kernels.chain
                frequencies = self.e[e] - self.e[b], self.e[f] - self.e[d]
                total += product_of_elements * kernel(0, 0, 0, *frequencies, energy - level)
        return total

    def energy(self) -> Any:
        total = 0
        for core in CORE:
            total += self.boxes(VALENCE, core, VALENCE, core) - self.boxes(VALENCE, core, core, VALENCE)
            for (P, (a, b)), (Q, (c, d)) in product(_signed((core, VALENCE)), repeat=2):
                total += P * Q * self.chain(a, b, core, core, c, d)
        for (P, (P1, P2, P3)), (Q, (Q1, Q2, Q3)) in product(_signed((*CORE, VALENCE)), repeat=2):
            if not (P1 == Q3 and P1 in CORE):
                total += P * Q * self.chain(P2, P3, Q3, P1, Q2, Q1)
        return total


def two_photon() -> Derivation:
    kernels = formulas.kernels()
    steps = [
        Step(
            "Any retarded interaction is a sum of photons of one frequency $k$, so it is enough to take",
            formulas.photon(formulas.omega),
            "I(ω)",
        ),
        Step(
            r"The ladder diagram has the factor $L = (i/2π) ∫ dω\,I(ω) I(ω − d)/[(x₁ − ω)(x₂ + ω)]$, with "
            "$x₁ = e_a − e_{n₁}$, $x₂ = e_b − e_{n₂}$ and $d = e_a − e_c$. The poles of the pair $(1s, 2s)$ pinch its "
            "contour. Pass the $1s$ poles on the other side, as those of holes: then nothing does."
        ),
        Step(
            "What that leaves out is the residue at each $1s$ pole. It is a three-electron diagram, in which one "
            "electron exchanges a photon with each of two others, and has the energy $E$ in between. With "
            "$y₁ = e_a − E$, $y₂ = e_c − E$ and the gap $ΔE = E − e_n$, its factor is",
            kernels.chain,
            "T",
        ),
        Step(
            "The three-electron term is a sum of the same diagrams. Those in which the other core electron stands in "
            "between cancel the ladder's residues at that electron, as Pauli's principle demands. They hold the only "
            "denominators that are of the order of the field, those of the pair with both spins flipped."
        ),
        Step(
            "For the reference pair, the irreducible and reducible parts add up to the mean of the integrals that pass "
            "above and below its double pole. Half the residue is half the derivative in $E$ of the numerator of $T$, "
            "and it takes the place of every $T$ with $ΔE = 0$:",
            kernels.reducible,
            "T₀",
        ),
        Step(
            "The factor $X$ of the crossed diagram has $x₂ = e_d − e_{n₂}$ and the denominator $(x₁ − ω)(x₂ − ω)$, "
            "with all its poles on one side. So every term is regular at zero field, and the $g$ factor is its "
            "derivative there."
        ),
    ]

    def verify(formula: Any) -> list[Comparison]:
        model = PhotonModel()
        split = model.in_field(_FIELD)
        by_rule = _Sums(formula, model.to_first_order(1j * _COMPLEX_STEP)).energy().imag / _COMPLEX_STEP
        difference = (
            sum(weight * valence_energy(model.in_field(n * _STEP)) for n, weight in _DIFFERENCE) / _STEP
        )
        return [
            compare(
                "the energy of a finite model with split levels, from its states with 0, 1 and 2 photons",
                _Sums(formula, split).energy(),
                valence_energy(split),
                1e-11,
            ),
            compare("a finite difference of that energy in the field", by_rule, difference, 1e-8),
        ]

    note = "The indices of $L$ say which of the two inner lines are holes."
    left = ("L", "L₁", "L₂", "L₁₂", "X", "T", "T₀")
    return Derivation(steps, sp.ImmutableMatrix(list(kernels)), verify, note, left=left)
