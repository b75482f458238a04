"""A finite model atom with rational matrix elements, and the paper's sums over states written out on it.

Level 0 is the core state and level 1 the valence state. The exchanged photon is I(ω) = T₀ + ω² T₁ + ω⁴ T₂.
Equations are those of Phys. Rev. A 102, 022815 (2020).
"""

import random
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from math import perm
from typing import Any

import mpmath
import numpy as np
from numpy.typing import NDArray

__all__: list[str] = []

CORE, VALENCE = 0, 1
_TERMS = ((1, (1, 0, 1, 0)), (1, (0, 1, 0, 1)), (-1, (0, 1, 1, 0)), (-1, (1, 0, 0, 1)))
_STEP = "1e-15"  # of central differences, at 60 digits


class Model:
    def __init__(self, levels: int = 4, seed: int = 1) -> None:
        draw = random.Random(seed)

        def tensor(rank: int) -> NDArray:
            values = [Fraction(draw.randint(-20, 20), draw.randint(21, 40)) for _ in range(levels**rank)]
            return np.array(values, dtype=object).reshape((levels,) * rank)

        self.levels = levels
        self.energies = np.array([k + Fraction(draw.randint(0, 5), 11) for k in range(levels)], dtype=object)
        self.U, self.V = (matrix + matrix.T for matrix in (tensor(2), tensor(2)))
        exchanged = (t + t.transpose(1, 0, 3, 2) for t in (tensor(4), tensor(4), tensor(4)))
        self.tensors = [t + t.transpose(2, 3, 0, 1) for t in exchanged]

    def photon(self, omega: Any, derivative: int = 0) -> Any:
        """⟨ab|I|cd⟩ or a derivative of it, as an array with four indices."""
        powers = [(2 * k, t) for k, t in enumerate(self.tensors) if 2 * k >= derivative]
        return sum(t * (perm(n, derivative) * omega ** (n - derivative)) for n, t in powers)

    def inverse_gaps(self, a: int) -> NDArray:
        """1/(ε_a − ε_n), and 0 for n = a, which leaves that term out of every sum."""
        return np.array([1 / gap if gap else Fraction(0) for gap in self.energies[a] - self.energies])

    def _photons(self, b: int, d: int) -> list[NDArray]:
        return [self.photon(self.energies[d] - self.energies[b], k) for k in range(3)]

    def antisymmetrised(self, term: Callable[[int, int, int, int], Any]) -> Any:
        """2 [Λ(vcvc) + Λ(cvcv) − Λ(cvvc) − Λ(vccv)]."""
        return 2 * sum(sign * term(*states) for sign, states in _TERMS)

    def one_photon(self, a: int, b: int, c: int, d: int) -> Fraction:
        """Λ_1ph of Appendix A."""
        (I0, I1, _), V = self._photons(b, d), self.V
        return V[a] * self.inverse_gaps(a) @ I0[:, b, c, d] + I1[a, b, c, d] * (V[d, d] - V[b, b]) / 4

    def perturbed_one_photon(self, a: int, b: int, c: int, d: int) -> Fraction:
        """Λ_irred + Λ_red of Appendix A."""
        (I0, I1, I2), U, V = self._photons(b, d), self.U, self.V
        Ra, Rb, Rc, Rd = map(self.inverse_gaps, (a, b, c, d))
        Ua, Va, dU, dV = U[a] * Ra, V[a] * Ra, U[d, d] - U[b, b], V[d, d] - V[b, b]
        return (
            Ua @ V @ (Ra * I0[:, b, c, d])
            + Va @ I0[:, :, c, d] @ (U[b] * Rb)
            + Va @ I0[:, b, :, d] @ (U[c] * Rc)
            + Va @ I0[:, b, c, :] @ (U[d] * Rd)
            + Va @ U @ (Ra * I0[:, b, c, d])
            - Va @ Ua * I0[a, b, c, d]
            - Va @ (Ra * I0[:, b, c, d]) * U[a, a]
            - Ua @ (Ra * I0[:, b, c, d]) * V[a, a]
            + Va @ I1[:, b, c, d] * dU
            + Ua @ I1[:, b, c, d] * dV
            + Ua @ V[a] * I1[a, b, c, d]
            + I2[a, b, c, d] * dV * dU / 4
        )

    def _orbital_po1(self, a: int, b: int, c: int, d: int) -> NDArray:
        """δ|abcd⟩ of Sec. III A."""
        (I0, I1, I2), V = self._photons(b, d), self.V
        Ra = self.inverse_gaps(a)
        Va, Vb, Vc, Vd = (V[k] * self.inverse_gaps(k) for k in (a, b, c, d))
        dV = V[d, d] - V[b, b]
        orbital = Ra * (
            V @ (Ra * I0[:, b, c, d])
            + I0[:, b, :, d] @ Vc
            + I0[:, :, c, d] @ Vb
            + I0[:, b, c, :] @ Vd
            - Va * I0[a, b, c, d]
            - Ra * I0[:, b, c, d] * V[a, a]
            + V[a] * I1[a, b, c, d]
            + I1[:, b, c, d] * dV
        )
        orbital[a] = (
            -Va @ (Ra * I0[:, b, c, d]) + I1[a, b, :, d] @ Vc + I1[a, b, c, :] @ Vd + I2[a, b, c, d] * dV / 2
        )
        return orbital

    def perturbed_orbital(self, a: int, b: int, c: int, d: int) -> Fraction:
        """The term of Δg_po1 + Δg_po2, with U in place of Σ."""
        Ra = self.inverse_gaps(a)
        screened = Ra * self._photons(b, d)[0][:, b, c, d]
        return self.U[a] @ self._orbital_po1(a, b, c, d) + (self.V[a] * Ra) @ self.U @ screened

    def _diagonalised(self, u: Any, v: Any) -> tuple[NDArray, NDArray]:
        """The levels and the states (in rows) of H + u U + v V, in mpmath."""
        hamiltonian = _floating(np.diag(self.energies)) + _floating(self.U) * u + _floating(self.V) * v
        energies, vectors = mpmath.eigsy(mpmath.matrix(hamiltonian.tolist()))
        states = np.array(vectors.T.tolist(), dtype=object)
        return np.array(list(energies), dtype=object), states * np.sign(states.diagonal())[:, None]

    def slope(self, quantity: Callable[[NDArray, NDArray], Any], perturbations: str) -> NDArray:
        """The derivative of quantity(levels, states) in "U", "V" or both, by central differences."""
        with mpmath.workdps(60):
            step, total = mpmath.mpf(_STEP), 0
            for signs in product((1, -1), repeat=len(perturbations)):
                shifts = {name: sign * step for name, sign in zip(perturbations, signs, strict=True)}
                value = quantity(*self._diagonalised(shifts.get("U", 0), shifts.get("V", 0)))
                total = total + value * int(np.prod(signs))
            return np.array(total / (2 * step) ** len(perturbations), dtype=float)

    def exchange_energy(self, energies: NDArray, states: NDArray) -> Any:
        """⟨vc|I(0)|vc⟩ − ⟨cv|I(ε_v − ε_c)|vc⟩, in mpmath."""
        c, v, gap = states[CORE], states[VALENCE], energies[VALENCE] - energies[CORE]
        tensors = [_floating(t) for t in self.tensors]
        crossed = sum(tensors[k] @ c @ v @ v @ c * gap ** (2 * k) for k in range(3))
        return tensors[0] @ c @ v @ c @ v - crossed


def _floating(array: NDArray) -> NDArray:
    return np.frompyfunc(lambda x: mpmath.mpf(x.numerator) / x.denominator, 1, 1)(array)
