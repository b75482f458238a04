"""Array types, and the Gauss rule that every quadrature starts from."""

from functools import cache

import numpy as np
import scipy  # Its submodules load on first use, so that reading records needs none.
from numpy.typing import NDArray

__all__: list[str] = []

Real = NDArray[np.float64]
Complex = NDArray[np.complex128]
Index = NDArray[np.integer]


@cache
def gauss(order: int) -> tuple[Real, Real]:
    """Gauss–Legendre nodes and weights on [−1, 1]."""
    return scipy.special.roots_legendre(order)


def gauss_panels(edges: Real, order: int) -> tuple[Real, Real]:
    """Nodes and weights of one Gauss rule between each pair of neighbouring edges."""
    nodes, weights = gauss(order)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()
