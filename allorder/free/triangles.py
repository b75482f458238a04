"""The triangles (p, p′, q = p − p′) that a vertex is integrated over, and the spherical spinors on them.

A reduced matrix element is a scalar, so one orientation stands for all: q along z, and p and p′ in the xz plane.
"""

import math
from functools import cache, partial

import numpy as np

from allorder.numerics.angular import Component, clebsch_gordan, orbital_l, sign, total_j, wigner_eckart
from allorder.numerics.arrays import Real, gauss

__all__: list[str] = []

_ROOT_TWO = math.sqrt(2)
_UNIT = ((1.0, 0.0), (0.0, 1.0))
_SIGMA = {
    1: ((0.0, -_ROOT_TWO), (0.0, 0.0)),
    0: ((1.0, 0.0), (0.0, -1.0)),
    -1: ((0.0, 0.0), (_ROOT_TWO, 0.0)),
}


def _harmonics(l: int, cosine: Real, sine: Real) -> Real:
    """Y_lm at φ = 0, as [m + l, point]."""
    rows = np.empty((2 * l + 1, len(cosine)))
    for m in range(l + 1):
        previous, current = 0.0 * sine, sign(m) * math.prod(range(1, 2 * m, 2)) * sine**m
        for n in range(m + 1, l + 1):
            previous, current = current, ((2 * n - 1) * cosine * current - (n + m - 1) * previous) / (n - m)
        rows[l + m] = math.sqrt((2 * l + 1) / (4 * math.pi) / math.perm(l + m, 2 * m)) * current
        rows[l - m] = sign(m) * rows[l + m]
    return rows


def _spinor(kappa: int, mu: float) -> Real:
    """χ_κμ as coefficients [spin, m + l]."""
    l = orbital_l(kappa)
    return np.array(
        [
            [clebsch_gordan(l, m, 0.5, spin, total_j(kappa)) * (m + spin == mu) for m in range(-l, l + 1)]
            for spin in (0.5, -0.5)
        ]
    )


@cache
def _coupling(
    kappa1: int, rank: int, kappa2: int, weights: tuple[tuple[int, float], ...], sigma: bool
) -> Real:
    """Σ weight(M) (Wigner–Eckart factor) χ₁† (σ_M or 1) χ₂, as a matrix between the two sets of Y_lm."""
    matrix = np.zeros((2 * orbital_l(kappa1) + 1, 2 * orbital_l(kappa2) + 1))
    for step in range(2 * abs(kappa2)):
        mu = step - total_j(kappa2)
        for M, weight in weights:
            between = (
                _spinor(kappa1, mu + M).T @ np.array(_SIGMA[M] if sigma else _UNIT) @ _spinor(kappa2, mu)
            )
            matrix += weight * wigner_eckart(kappa1, mu + M, rank, kappa2, mu) * between
    return matrix


class Triangles:
    """The half p > p′. Arrays run over [(q, p′), p], flattened; `weights` is p p′ dp dp′."""

    def __init__(self, q: Real, small: Real, small_weights: Real, order: int) -> None:
        """`small` holds the nodes in p′, which must have a panel edge at q/2, and `q` the q of each."""
        nodes, weights = gauss(order)
        q, small = q[:, None], small[:, None]
        span = np.minimum(2 * small, q)
        # Both are formed without a subtraction of large sides.
        below = span * (1 - nodes) / 2  # q − (p − p′)
        above = span * (1 + nodes) / 2 + (2 * small - span)  # p + p′ − q
        large = small + q - below
        self.order = order
        self.p1, self.p2, self.q = (side.ravel() for side in np.broadcast_arrays(large, small, q))
        self.weights = (small_weights[:, None] * small * large * span * weights / 2).ravel()
        self._across = (np.sqrt(below * (2 * q - below) * above * (2 * q + above)) / (2 * q)).ravel()
        self._along2 = ((above - below) / 2 - above * below / (2 * q)).ravel()
        self._along1 = self._along2 + self.q
        # No cache may refer to self: a cycle would keep these large arrays until the garbage is collected.
        self._first = cache(partial(_harmonics, cosine=self._along1 / self.p1, sine=self._across / self.p1))
        self._second = cache(partial(_harmonics, cosine=self._along2 / self.p2, sine=self._across / self.p2))
        self._currents: dict[tuple[int, int, int, int], Real] = {}
        self._charges: dict[tuple[int, int, int], Real] = {}

    def _between(
        self, kappa1: int, rank: int, kappa2: int, weights: dict[int, float], sigma: bool = False
    ) -> Real:
        matrix = _coupling(kappa1, rank, kappa2, tuple(weights.items()), sigma)
        return np.einsum("mn,mn->n", self._first(orbital_l(kappa1)), matrix @ self._second(orbital_l(kappa2)))

    def _charge(self, kappa1: int, rank: int, kappa2: int) -> Real:
        if (key := (kappa1, rank, kappa2)) not in self._charges:
            self._charges[key] = np.array(
                [self._between(s * kappa1, rank, s * kappa2, {0: 1.0}) for s in (1, -1)]
            )
        return self._charges[key]

    def _current(self, kappa1: int, rank: int, L: int, kappa2: int) -> Real:
        cg = {M: clebsch_gordan(L, 0, 1, M, rank) for M in (-1, 0, 1)}
        sideways = {M: -M * cg[M] / _ROOT_TWO for M in (-1, 1)}  # p_±1 = ∓p_x/√2
        sigma = [self._between(s * kappa1, rank, -s * kappa2, cg, sigma=True) for s in (1, -1)]
        across = self._across * [self._between(s * kappa1, rank, s * kappa2, sideways) for s in (1, -1)]
        along = cg[0] * self._charge(kappa1, rank, kappa2)
        return np.array([sigma, across + self._along1 * along, across + self._along2 * along])

    def angular(
        self, kappa1: int, rank: int, component: Component, kappa2: int, energies: tuple[float, float]
    ) -> Real:
        """The reduced matrix elements of γ·A, p·A and p′·A that `sandwich` takes, for total energies ε and ε′."""
        if not component.vector:
            return np.multiply.outer([1.0, *energies], self._charge(kappa1, rank, kappa2))
        if (key := (kappa1, rank, component.L, kappa2)) not in self._currents:
            self._currents[key] = self._current(*key)
        return self._currents[key]
