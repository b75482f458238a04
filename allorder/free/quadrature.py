"""Nodes in momentum space, and the weights that write a profile as Σ_i W_i j_L(q_i r)."""

import math

import numpy as np

from allorder.free.triangles import Triangles
from allorder.numerics.arrays import Index, Real, gauss_panels
from allorder.orbitals.atom import Binding
from allorder.orbitals.states import Profile
from allorder.radial.grid import graded_edges

__all__: list[str] = []


class MomentumGrid:
    """Gauss panels of one order, which reach as far as that order's accuracy makes worthwhile."""

    def __init__(self, binding: Binding, order: int) -> None:
        self.order = order
        self.coupling = binding.coupling
        self.tolerance = 10.0 ** (-1.15 * order)
        # What lies beyond p falls as p^(−2γ).
        self.top = 10 * self.coupling * self.tolerance ** (-0.5 / math.sqrt(1 - self.coupling**2))
        self._nuclear_size = max(binding.breaks(), default=0.0) / 2
        self._offset = 0.4 * self.coupling
        self._edges = graded_edges(self._offset, self.top, self._density)  # in ln(p + offset)

    def _density(self, p: Real, peak: float = 1.5) -> Real:
        """Panels per unit of ln p.

        They crowd near Zα/2, where the 2s orbitals have poles of high order, and near the inverse size of the
        nucleus, where the orbitals begin to oscillate.
        """
        x, phase = p / self.coupling, p * self._nuclear_size
        return 0.7 * (1 + x) ** -0.12 + peak * x / (0.25 + x**2) + 0.4 * phase / (1 + phase**2 / 36)

    def momenta(self, extra_edge: float | None = None) -> tuple[Real, Real]:
        """Nodes and weights for ∫₀^∞ dp."""
        edges = (
            self._edges
            if extra_edge is None
            else np.union1d(self._edges, math.log(extra_edge + self._offset))
        )
        logs, weights = gauss_panels(edges - edges[0], self.order)
        return self._offset * np.expm1(logs), self._offset * np.exp(logs) * weights

    def triangles(self, transfers: Real) -> tuple[Triangles, Index]:
        """The triangles for several q, and the place in them at which each q begins."""
        rules = [self.momenta(q / 2) for q in transfers]
        sizes = np.array([len(nodes) for nodes, _ in rules])
        small, weights = map(np.concatenate, zip(*rules, strict=True))
        return Triangles(np.repeat(transfers, sizes), small, weights, self.order), (
            sizes.cumsum() - sizes
        ) * self.order

    def transfer_density(self, q: Real) -> Real:
        """Panels per unit of ln q; the second term follows the oscillations of a nuclear form factor."""
        phase = q * self._nuclear_size
        return self._density(q, peak=1.0) + phase / (3 + phase**2 / 150)


class SourceRule:
    """For the fields of sources: ∫ q² dq, with the principal value at the exchanged photon's pole."""

    def __init__(self, grid: MomentumGrid, pole: float) -> None:
        self.pole = pole
        first = 2 * pole or 0.3 * grid.coupling
        # An even rule, centred on the pole, takes the principal value by symmetry.
        near, near_weights = gauss_panels(np.array([0, first]), grid.order + 2 + grid.order % 2)
        logs, weights = gauss_panels(graded_edges(first, grid.top, grid.transfer_density), grid.order)
        q = np.concatenate([near, np.exp(logs)])
        self.regular = q, np.concatenate([near_weights, weights * np.exp(logs)]) * q**2
        # The finite part of a double pole also needs the value at the pole.
        self._on_pole = -pole / 2 * (near_weights @ (near - pole) ** -2) - 1
        self.transfers = np.append(q, first / 2)

    def _propagator(self, frequency: float, derivative: int) -> Real:
        if frequency not in (0, self.pole) or derivative > 1:
            raise NotImplementedError("a free vertex takes I and I′, at zero and at one other frequency")
        q, weights = self.regular
        inverse = 1 / (q**2 - frequency**2)
        if derivative:
            return np.append(weights * 2 * frequency * inverse**2, self._on_pole)
        return np.append(weights * inverse, 0.0)

    def weights(self, profile: Profile, L: int) -> Real:
        total = np.zeros_like(self.transfers)
        for weight, transform, frequency, derivative in profile.sources:
            total += weight * transform(self.transfers) * self._propagator(frequency, derivative)
        return (2 * L + 1) * 2 / np.pi * total


class PowerRule:
    """For r^L = (2L+1)!! lim j_L(qr)/q^L, with the limit q → 0 taken by extrapolation in q².

    This serves the Zeeman operator, whose transform is the gradient of δ³(q), and the identity.
    """

    def __init__(self, grid: MomentumGrid) -> None:
        count = grid.order // 2
        self.transfers = 0.1 * grid.coupling * np.sin(np.pi / 2 * (np.arange(count) + 0.5) / count)
        squares = self.transfers**2
        ratios = squares / (squares - squares[:, None] + np.diag(squares))
        self._at_zero = ratios.prod(axis=1)

    def weights(self, profile: Profile, L: int) -> Real:
        return profile.slope * math.prod(range(1, 2 * L + 2, 2)) * self._at_zero / self.transfers**L
