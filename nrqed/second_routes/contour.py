"""ω integrals with a massive photon, along the line Re ω = μ/2.

That line passes between the pole at ω = 0 and the cut that starts at μ. Turning the real axis onto it also
crosses the poles of deeper levels, whose residues are regular in μ and are left out.
"""

from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np
from numpy.typing import NDArray

__all__: list[str] = []

_STEP = 1 / 32  # of the trapezoid rule in t, where ω = μ (½ + i sinh t)


def J(beta: int, mass: str, distance: float) -> mpmath.mpf:
    """The kernel of J_β over α, at mpmath's working precision."""
    mu = mpmath.mpf(mass)

    def integrand(t: mpmath.mpf) -> mpmath.mpf:
        omega = mu * (0.5 + 1j * mpmath.sinh(t))
        photon = mpmath.exp(-distance * mpmath.sqrt(mu**2 - omega**2)) / distance
        return (photon / (-omega) ** beta).real * mu * mpmath.cosh(t)

    last = int(mpmath.asinh(100 / (mu * distance)) / _STEP)
    total = integrand(mpmath.mpf(0)) + 2 * mpmath.fsum(
        integrand(mpmath.mpf(k) * _STEP) for k in range(1, last)
    )
    return -total * _STEP / (2 * mpmath.pi)


class Molecule:
    """An electron on a few sites in space, with the given levels. Its current is α = i [H, r]."""

    def __init__(self, energies: NDArray, seed: int = 1) -> None:
        draw = np.random.default_rng(seed)
        sites = draw.uniform(-0.5, 0.5, (len(energies), 3))
        self.energies = energies
        self.on_sites = np.linalg.qr(draw.normal(size=(len(energies),) * 2))[0]
        # A finite distance of a site from itself stands in for the integral over it.
        self.distances = np.sqrt(1 + np.sum((sites[:, None] - sites) ** 2, axis=-1))
        positions = np.einsum("si,sk,sj->kij", self.on_sites, sites, self.on_sites)
        self.currents = np.array([np.eye(len(energies)), *(1j * (energies[:, None] - energies) * positions)])

    def loops(
        self, a: int, c: int, diagrams: Callable[[Any, Any], dict[str, list]], mass: float
    ) -> list[float]:
        """(i/2π) ∫ dω ⟨a|…O…|ket⟩ over α, summed over each list of pairs (O, ket) in diagrams(G_a, G_c)."""
        # The integrand at −t is the conjugate of that at t.
        t = 2 * _STEP * (np.arange(640) + 0.5)
        omega = mass * (0.5 + 1j * np.sinh(t))
        weights = -4 * _STEP * mass * np.cosh(t) / (2 * np.pi)
        # The instantaneous 1/x₁₂ adds nothing that depends on μ, and would cost digits at a triple pole.
        photon = np.expm1(-np.sqrt(mass**2 - omega**2)[:, None, None] * self.distances) / self.distances
        identity = np.eye(len(self.energies))
        G_a, G_c = (identity / (self.energies[k] - self.energies - omega[:, None, None]) for k in (a, c))
        bras = np.array([1, -1, -1, -1])[:, None] * self.currents[:, a] @ self.on_sites.T

        def loop(operator: NDArray, ket: NDArray) -> float:
            ends = bras.T @ (self.currents @ ket[:, 0]) @ self.on_sites.T
            return np.real(
                weights @ np.sum(photon * ends * (self.on_sites @ operator @ self.on_sites.T), (1, 2))
            )

        return [sum(loop(*pair) for pair in pairs) for pairs in diagrams(G_a, G_c).values()]


def singular_coefficients(functions: Callable[[float], list[float]]) -> NDArray:
    """The factors of 1/μ and ln μ, a row for each function. The rest is a series in μ and μ ln μ."""
    x, largest = np.geomspace(1 / 100, 1, 24), 0.05
    basis = np.stack([1 / x, *(x**k * f for k in range(6) for f in (np.log(x), x**0))], axis=1)
    fitted = np.linalg.lstsq(basis, [functions(largest * point) for point in x])[0]
    return fitted[:2].T * [largest, 1]
