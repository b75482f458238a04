"""The term α² g2 of the g factor of 1s² 2s, order by order in 1/r₁₂ − U. Atomic units, for a point nucleus.

With V = −Z/r + U and H = Σ (p²/2 + V) + λ (Σ 1/r_ab − Σ U), g2 is the slope of the energy in a field μ that adds

    μ (2/3) Σ_a σz(a) [−2p_a² + r V′ − λ (r U′ + Σ_{b≠a} 1/r_ab)].

In that field the two spins have orbitals of their own, and the state at λ = 0 is still the one determinant
1s↑ 1s↓ 2s↑. So the energy through λ² is that of Møller and Plesset's theory, with single excitations. The field is
taken imaginary and tiny, which gives the slope as an imaginary part, without a difference.
"""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np
import scipy  # Its submodules load on first use, so that reading records needs none.

from nrqed.expansion.radial_splines import Splines

__all__: list[str] = []

_FIELD = 1e-30j
_OCCUPIED = ((0, 1), (0, -1), (1, 1))  # the place among the s states, and σz
_CORE = 1.0  # the range of the even knots, in units of 1/Z
_BOX = 60.0  # in units of 1/outer_charge; the density of 2s falls as exp(−outer_charge·r)
_FIRST_POWER = 4  # The partial waves fall as (l + ½)⁻⁴.
_TAIL_POWERS = 4


class Orders(NamedTuple):
    """The coefficients of λ⁰, λ¹ and λ²."""

    energy: np.ndarray
    g2: np.ndarray


class _Spectrum(NamedTuple):
    """The states of one l and one spin, in the field."""

    energies: np.ndarray
    vectors: np.ndarray  # [spline, state]
    values: np.ndarray  # [node, state]


def leading_g2(Z: float) -> float:
    """The orders 0 and 1 without a screening potential."""
    return -(Z**2) / 6 + 940 / 2187 * Z


def _repulsion(spin: int, other: int) -> complex:
    """The factor of 1/r₁₂ in the field."""
    return 1 - 2 / 3 * _FIELD * (spin + other)


class _Ion:
    def __init__(self, Z: float, charge: np.ndarray, splines: Splines) -> None:
        self._splines = splines
        self._screening = charge / splines.r
        potential = self._screening - Z / splines.r
        self._potential, self._virial = splines.matrix(potential), splines.virial(potential)
        self._below = -((Z - charge.min()) ** 2)
        self._s = self._spectra(0)

    def _spectra(self, l: int) -> dict[int, _Spectrum]:
        """For each spin. First order in the field is exact, since its square is lost to rounding."""
        p2 = self._splines.momentum_squared(l)
        energies, vectors = self._splines.spectrum(p2 / 2 + self._potential, self._below)
        operator = vectors.T @ (2 / 3 * (self._virial - 2 * p2)) @ vectors
        gaps = energies - energies[:, None]
        np.fill_diagonal(gaps, np.inf)
        change = _FIELD * (vectors @ (operator / gaps))
        shifted = {spin: vectors + spin * change for spin in (1, -1)}
        return {
            spin: _Spectrum(
                energies + spin * _FIELD * np.diag(operator), states, self._splines.values @ states
            )
            for spin, states in shifted.items()
        }

    def _orbital(self, place: int, spin: int) -> np.ndarray:
        return self._s[spin].values[:, [place]]

    def _empty(self, l: int, spin: int) -> slice:
        return slice(sum(l == 0 and own == spin for _, own in _OCCUPIED), None)

    def zeroth(self) -> complex:
        return sum(self._s[spin].energies[place] for place, spin in _OCCUPIED)

    def first_and_singles(self) -> tuple[complex, complex]:
        """Σ_i ⟨i|F/2 − U|i⟩ and Σ_ia ⟨a|F − U|i⟩²/(ε_i − ε_a), with F the Hartree–Fock field of the determinant."""
        splines, first, singles = self._splines, 0j, 0j
        for i, spin in _OCCUPIED:
            states, own = self._s[spin], self._orbital(i, spin)
            screening = splines.matrix(self._screening) + 2 / 3 * spin * _FIELD * splines.virial(
                self._screening
            )
            counterterm = states.vectors.T @ screening @ states.vectors[:, i]
            field = np.zeros_like(counterterm)
            for j, other_spin in _OCCUPIED:
                other = self._orbital(j, other_spin)
                direct = splines.slater(0, states.values * own, other * other)
                exchange = splines.slater(0, states.values * other, other * own) * (spin == other_spin)
                field += _repulsion(spin, other_spin) * (direct - exchange)[:, 0]
            first += field[i] / 2 - counterterm[i]
            empty = self._empty(0, spin)
            singles += np.sum(
                (field - counterterm)[empty] ** 2 / (states.energies[i] - states.energies[empty])
            )
        return first, singles

    def doubles(self, l: int) -> complex:
        """Σ_{i<j} Σ_ab R(ia, jb) [R(ia, jb) − R(ib, ja) for equal spins]/[(2l + 1)(ε_i + ε_j − ε_a − ε_b)]."""
        spectra, total = self._spectra(l) if l else self._s, 0j
        for pair in combinations(_OCCUPIED, 2):
            densities, gaps = [], []
            for place, spin in pair:
                empty = self._empty(l, spin)
                densities.append(spectra[spin].values[:, empty] * self._orbital(place, spin))
                gaps.append(self._s[spin].energies[place] - spectra[spin].energies[empty])
            (_, spin), (_, other_spin) = pair
            direct = _repulsion(spin, other_spin) * self._splines.slater(l, *densities)
            antisymmetric = direct - direct.T if spin == other_spin else direct
            total += np.sum(direct * antisymmetric / np.add.outer(*gaps))
        return total / (2 * l + 1)


def _sum_of_waves(waves: np.ndarray) -> complex:
    """The waves from l = 0 on, and their tail: a series in 1/(l + ½) through the last few of them."""
    exponents, last = _FIRST_POWER + np.arange(_TAIL_POWERS), np.arange(len(waves))[-_TAIL_POWERS:]
    coefficients = np.linalg.solve((last[:, None] + 0.5) ** -exponents, waves[last])
    return waves.sum() + coefficients @ scipy.special.zeta(exponents, len(waves) + 0.5)


def g2_orders(
    Z: float,
    charge: Callable[[np.ndarray], np.ndarray],
    outer_charge: float,
    *,
    intervals: int,
    highest_l: int,
) -> Orders:
    """For U = charge(r)/r. `outer_charge` is the Z of a bare nucleus whose 2s orbital reaches as far."""
    splines = Splines(_CORE / Z, _BOX / outer_charge, intervals)
    ion = _Ion(Z, charge(splines.r), splines)
    first, singles = ion.first_and_singles()
    waves = np.array([ion.doubles(l) for l in range(highest_l + 1)])
    orders = np.array([ion.zeroth(), first, singles + _sum_of_waves(waves)])
    return Orders(orders.real, orders.imag / _FIELD.imag)
