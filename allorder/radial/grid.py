"""Panels in ln r, each with Gauss nodes, and the calculus on them."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import pairwise

import numpy as np

from allorder.numerics.arrays import Real, gauss, gauss_panels

__all__: list[str] = []


@cache
def _barycentric_weights(order: int) -> Real:
    nodes, _ = gauss(order)
    return 1 / np.prod(nodes[:, None] - nodes + np.eye(order), axis=1)


def lagrange_basis(order: int, points: Real) -> Real:
    """The Lagrange polynomials of the Gauss nodes at points of [−1, 1], as [point, node]."""
    distances = points[:, None] - gauss(order)[0]
    terms = _barycentric_weights(order) / np.where(distances == 0, 1e-100, distances)
    return terms / terms.sum(axis=1, keepdims=True)


@cache
def upwind_derivative(order: int) -> tuple[Real, Real, Real]:
    """(D, inflow, outflow) of the upwind discontinuous Galerkin scheme on [−1, 1].

    y′ at the nodes is D y − inflow · y(−1), where y(−1) is handed on by the panel before as outflow · y.
    """
    nodes, weights = gauss(order)
    barycentric = _barycentric_weights(order)
    derivative = barycentric / barycentric[:, None] / (nodes[:, None] - nodes + np.eye(order))
    derivative -= np.diag(derivative.sum(axis=1))
    left, right = lagrange_basis(order, np.array([-1.0, 1.0]))
    return derivative + np.outer(left / weights, left), left / weights, right


@cache
def _partial_integrals(order: int) -> Real:
    """The matrix that takes values at the nodes to their integrals from −1 up to each node."""
    rules = (gauss_panels(np.array([-1.0, end]), order) for end in gauss(order)[0])
    return np.array([weights @ lagrange_basis(order, nodes) for nodes, weights in rules])


def graded_edges(
    low: float, high: float, density: Callable[[Real], Real], breaks: Iterable[float] = ()
) -> Real:
    """Edges in ln x from `low` to `high`, with at least `density(x)` panels per unit of ln x, and one at each break."""
    logs = np.linspace(np.log(low), np.log(high), 600)
    densities = density(np.exp(logs))
    count = np.append(0.0, np.cumsum(np.diff(logs) * (densities[1:] + densities[:-1]) / 2))
    fixed = [logs[0], *sorted(np.log(x) for x in breaks if low < x < high), logs[-1]]
    edges = []
    for start, stop in pairwise(fixed):
        first, last = np.interp([start, stop], logs, count)
        inner = np.linspace(first, last, int(np.ceil(last - first)) + 1)[1:-1]
        edges += [start, *np.interp(inner, count, logs)]
    return np.array([*edges, logs[-1]])


class Grid:
    """Functions on it are arrays whose last axis runs over the nodes `r` of all panels."""

    def __init__(self, edges: Real, order: int) -> None:
        self.edges = edges
        self.order = order
        self.panels = len(edges) - 1
        self.half_widths = np.diff(edges) / 2
        logs, log_weights = gauss_panels(edges, order)
        self.r = np.exp(logs)
        self.weights = self.r * log_weights
        self.jacobian = self.r * np.repeat(self.half_widths, order)  # dr/dτ, for τ in [−1, 1] on each panel

    def integral_below(self, values: Real) -> Real:
        """∫ f dr from the first edge up to each node."""
        return self._running_integral(values * self.jacobian)

    def integral_above(self, values: Real) -> Real:
        """∫ f dr from each node up to the last edge."""
        return self._running_integral((values * self.jacobian)[::-1])[::-1]

    def _running_integral(self, integrand: Real) -> Real:
        panels = integrand.reshape(self.panels, self.order)
        before = np.concatenate([[0.0], np.cumsum(panels @ gauss(self.order)[1])[:-1]])
        return (before[:, None] + panels @ _partial_integrals(self.order).T).ravel()

    def interpolator(self, r: Real) -> Callable[[Real], Real]:
        """The map from functions on this grid to their values at radii `r`, which must lie inside it."""
        logs = np.log(r)
        panel = np.clip(np.searchsorted(self.edges, logs) - 1, 0, self.panels - 1)
        basis = lagrange_basis(self.order, (logs - self.edges[panel]) / self.half_widths[panel] - 1)

        def interpolate(values: Real) -> Real:
            on_panels = values.reshape(*values.shape[:-1], self.panels, self.order)
            return np.einsum("...ik,ik->...i", on_panels.take(panel, axis=-2), basis)

        return interpolate
