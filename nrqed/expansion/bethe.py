"""The two Bethe logarithms of an ns state, by an integral over the photon's energy k. Atomic units, Z = 1.

With G = (H − E + k)⁻¹ and a large cutoff ε, they are defined by

    ∫₀^ε k dk ⟨p G p⟩         = ε ⟨p²⟩  − (2/n³) (ln 2ε − ln k₀),
    ∫₀^ε k² dk ⟨r G r⁻³ G r⟩  = ε ⟨1/r⟩ − (4/n³) (ln 2ε − ln k₃),

the second as in Pachucki, Jentschura and Yerokhin, Phys. Rev. Lett. 93, 150401 (2004). Lower p states put poles on the
real axis, where the principal value is meant. That is the real part of the integral along the imaginary axis.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy.linalg import solve_banded
from scipy.special import eval_genlaguerre, roots_jacobi
from uncertainties import UFloat, ufloat

from nrqed.errors import one_of

__all__: list[str] = []

SHELLS = range(1, 13)
# The integrands fall as k at the lower end and as 1/√k at the upper, in ln k. Both ends are cut at about 1e-15.
_LOG_K = (-40.0, 70.0)
# (degree of the elements, ratio of their edges near the nucleus, step in ln k), the finest first.
_SETTINGS = ((13, 2.5, 0.25), (12, 2.7, 0.28), (11, 3.0, 0.31))


class BetheLogarithms(NamedTuple):
    """ln k₀ and ln k₃ of an ns state, as `uncertainties` numbers. See `bethe_logarithms`."""

    ln_k0: UFloat
    ln_k3: UFloat


class _PWave:
    """(H − E + k) u = source for u = r R with l = 1, by finite elements whose nodes are those of a Lobatto rule."""

    def __init__(self, n: int, degree: int, ratio: float) -> None:
        # The response at the highest k lives at r = 1/√(2k). Far out, the elements follow the wavelength of ns.
        edges = [0.0, 1e-2 * np.exp(-_LOG_K[1] / 2)]
        while (last := edges[-1]) < 2 * n**2 + 30 * n:
            edges.append(last + (ratio - 1) * min(last, np.sqrt(last) / 2))
        x = np.array([-1, *roots_jacobi(degree - 1, 1, 1)[0], 1])
        P = legendre.Legendre.basis(degree)(x)
        weights = 2 / (degree * (degree + 1) * P**2)
        slopes = np.outer(P, 1 / P) / (x[:, None] - x + np.eye(degree + 1))
        slopes -= np.diag(slopes.sum(axis=1))
        stiffness = slopes.T * weights @ slopes / 2
        size, (i, j) = degree * (len(edges) - 1) + 1, np.indices(stiffness.shape)
        r, measure, bands = np.zeros(size), np.zeros(size), np.zeros((2 * degree + 1, size))
        for element, half in enumerate(np.diff(edges) / 2):
            nodes = degree * element + np.arange(degree + 1)
            r[nodes] = edges[element] + half * (x + 1)
            measure[nodes] += half * weights
            bands[degree + i - j, nodes[j]] += stiffness / half
        self.degree, self.r, self.weights, self.bands = degree, r[1:-1], measure[1:-1], bands[:, 1:-1]
        self.bands[degree] += self.weights * (1 / self.r**2 - 1 / self.r + 1 / (2 * n**2))

    def solve(self, k: complex, sources: NDArray) -> NDArray:
        bands = self.bands.astype(complex)
        bands[self.degree] += k * self.weights
        return solve_banded((self.degree, self.degree), bands, (self.weights * sources).T).T


def _logarithms(n: int, degree: int, ratio: float, step: float) -> NDArray:
    """From the velocity form at small k and the acceleration form at large k, in which no large terms cancel.

    With the velocity v = ∇ψ and the acceleration a = ψ r/r³, (H − E) rψ = −v and (H − E) v = −a. So k G rψ = rψ + G v
    and k G v = v + G a. Less their constants, the two integrands are then ⟨a|G|v⟩ and 2⟨a|G|v⟩ + ⟨v|G r⁻³ G|v⟩.
    """
    wave = _PWave(n, degree, ratio)
    r, x, norm = wave.r, 2 * wave.r / n, 2 / n**2.5
    R = norm * np.exp(-x / 2) * eval_genlaguerre(n - 1, 1, x)
    slope = -(R + 2 * norm * np.exp(-x / 2) * (eval_genlaguerre(n - 2, 2, x) if n > 1 else 0)) / n
    velocity, acceleration, contact = r * slope, R / r, 2 / n**3  # ⟨a|v⟩ = −contact
    total = np.zeros(2)
    for k in 1j * np.exp(np.arange(*_LOG_K, step)):
        by_velocity, by_acceleration = wave.solve(k, np.array([velocity, acceleration]))
        # The added contact/(k + ½) integrates to contact · ln 2ε.
        if abs(k) < 1:
            first = wave.weights @ (acceleration * by_velocity) + contact / (k + 0.5)
        else:
            first = (wave.weights @ (acceleration * by_acceleration) - contact / (2 * k + 1)) / k
        second = first + wave.weights @ (by_velocity**2 / r**3) / 2
        total += step * np.real(k * np.array([first, second]))
    return total / contact


@cache
def _converged(n: int) -> BetheLogarithms:
    best, *coarser = (_logarithms(n, *settings) for settings in _SETTINGS)
    # Rounding dominates the differences, and three runs sample it only roughly.
    errors = 4 * np.abs(coarser - best).max(axis=0)
    return BetheLogarithms(*map(ufloat, best, errors, (f"ln k0 of {n}s", f"ln k3 of {n}s")))


def bethe_logarithms(n: int) -> BetheLogarithms:
    """ln k₀ and ln k₃ of the state ns, for n from 1 to 12. They are pure numbers, and do not depend on Z.

    Each has the uncertainty of its own convergence, below 1e-9. `bethe_logarithms(1).ln_k0` is 2.984 128 556.
    """
    return _converged(one_of("shell n", n, SHELLS))
