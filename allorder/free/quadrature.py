"""Nodes in momentum space, and the weights that write a profile as Σ_i W_i j_L(q_i r)."""

import math

import numpy as np

from allorder.free.triangles import Triangles
from allorder.numerics.arrays import Index, Real, gauss_panels
from allorder.orbitals.atom import Atom, Binding
from allorder.orbitals.nucleus import SphereNucleus
from allorder.orbitals.screened_atom import ScreenedAtom
from allorder.orbitals.states import FieldSource, Profile
from allorder.radial.grid import graded_edges

__all__: list[str] = []

# `benchmarks/tuning.py` shows what each tuned number buys. Momenta are in units of Zα.
_DIGITS_PER_ORDER = 1.15
_TOP = 10  # the last edge, for a tolerance of 1
_HIGHEST = 1e15  # The orbitals' grid resolves no more. Lower orders stop earlier, so that their change shows the rest.
_OFFSET = 0.4  # Panels are even in p below it, and in ln p above.
# Panels per unit of ln p: a floor that falls as a power, and a peak at the orbitals' poles.
_FLOOR = 0.7
_FLOOR_FALL = 0.12
_MOMENTUM_PEAK = 1.5
_TRANSFER_PEAK = 1.0
# More of them follow the phase p·R of a finite nucleus, until its oscillations fade.
_NUCLEAR_PANELS = 0.4
_NUCLEAR_FADE = 36  # in (pR)²
# At the edge of a sphere the orbitals have a kink. Their oscillations in p then fade as a power, and their transforms
# alias. Either error is as erratic as noise, so that the difference of two resolutions would not bound it.
_EDGE_FADE = 400
_EDGE_OVERSAMPLING = 8
_FORM_FACTOR_WIDTH = 3  # of a panel in qR
_FORM_FACTOR_FADE = 150
_FIRST_TRANSFER_PANEL = 0.3  # where no photon's pole sets it
_LARGEST_SMALL_TRANSFER = 0.1  # of those that are extrapolated to q = 0


def _has_sharp_edge(binding: Binding) -> bool:
    atom = binding.bare if isinstance(binding, ScreenedAtom) else binding
    return isinstance(atom, Atom) and isinstance(atom.nucleus, SphereNucleus)


class MomentumGrid:
    """Gauss panels of one order, which reach as far as that order's accuracy makes worthwhile."""

    def __init__(self, binding: Binding, order: int, singularity: int = 0) -> None:
        self.order = order
        self.coupling = binding.coupling
        self.outer_coupling = binding.outer_coupling
        self.tolerance = 10.0 ** (-_DIGITS_PER_ORDER * order)
        self._nuclear_size = max(binding.breaks(), default=0.0) / 2
        # What lies beyond p falls as p^(−2γ), less the singularity of the operator; beyond a finite nucleus, as p⁻².
        power = 2 * math.sqrt(1 - self.coupling**2)
        usual, singular = (
            _TOP * self.coupling * self.tolerance ** (-1 / x) for x in (power, power - singularity)
        )
        beyond_nucleus = self.tolerance**-0.5 / self._nuclear_size if self._nuclear_size else math.inf
        self.top = max(
            usual, min(singular, beyond_nucleus, min(10.0 ** (order + 2), _HIGHEST) * self.coupling)
        )
        sharp = _has_sharp_edge(binding)
        self.oversampling = _EDGE_OVERSAMPLING if sharp else 1  # of the orbitals' transforms
        self._fade = _EDGE_FADE if sharp else _NUCLEAR_FADE
        self._offset = _OFFSET * self.outer_coupling
        # in ln(p + offset)
        self._edges = graded_edges(self._offset, self.top, lambda p: self._density(p, _MOMENTUM_PEAK))

    def _density(self, p: Real, peak: float) -> Real:
        """Panels per unit of ln p.

        They crowd near Zα/2, where the 2s orbitals have poles of high order, and near the inverse size of the
        nucleus, where the orbitals begin to oscillate.
        """
        x, phase = p / self.outer_coupling, p * self._nuclear_size
        nuclear = _NUCLEAR_PANELS * phase / (1 + phase**2 / self._fade)
        return _FLOOR * (1 + x) ** -_FLOOR_FALL + peak * x / (0.25 + x**2) + nuclear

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
        return self._density(q, _TRANSFER_PEAK) + phase / (_FORM_FACTOR_WIDTH + phase**2 / _FORM_FACTOR_FADE)


class SourceRule:
    """For the fields of sources: ∫ q² dq, with the principal value at the exchanged photon's pole.

    It takes the sources whose frequency is that pole, and with `static` those of frequency zero too.
    """

    def __init__(self, grid: MomentumGrid, pole: float, *, static: bool = True) -> None:
        self.pole = pole
        self.static = static
        first = 2 * pole or _FIRST_TRANSFER_PANEL * grid.outer_coupling
        # An even rule, centred on the pole, takes the principal value by symmetry.
        near, near_weights = gauss_panels(np.array([0, first]), grid.order + 2 + grid.order % 2)
        logs, weights = gauss_panels(graded_edges(first, grid.top, grid.transfer_density), grid.order)
        q = np.concatenate([near, np.exp(logs)])
        self.regular = q, np.concatenate([near_weights, weights * np.exp(logs)]) * q**2
        # The finite part of a double pole also needs the value at the pole.
        self._on_pole = -pole / 2 * (near_weights @ (near - pole) ** -2) - 1
        self.transfers = np.append(q, first / 2)

    def takes(self, source: FieldSource) -> bool:
        return source.frequency == self.pole or (self.static and not source.frequency)

    def _propagator(self, frequency: float, derivative: int) -> Real:
        if derivative > 1:
            raise NotImplementedError("a free vertex takes I and I′, but no higher derivative")
        q, weights = self.regular
        inverse = 1 / (q**2 - frequency**2)
        if derivative:
            return np.append(weights * 2 * frequency * inverse**2, self._on_pole)
        return np.append(weights * inverse, 0.0)

    def weights(self, profile: Profile, L: int) -> Real:
        total = np.zeros_like(self.transfers)
        for weight, transform, frequency, derivative in filter(self.takes, profile.sources):
            total += weight * transform(self.transfers) * self._propagator(frequency, derivative)
        return (2 * L + 1) * 2 / np.pi * total


class PowerRule:
    """For r^L = (2L+1)!! lim j_L(qr)/q^L, with the limit q → 0 taken by extrapolation in q².

    This serves the Zeeman operator, whose transform is the gradient of δ³(q), and the identity.
    """

    def __init__(self, grid: MomentumGrid) -> None:
        count = grid.order // 2
        largest = _LARGEST_SMALL_TRANSFER * grid.outer_coupling
        self.transfers = largest * np.sin(np.pi / 2 * (np.arange(count) + 0.5) / count)
        squares = self.transfers**2
        ratios = squares / (squares - squares[:, None] + np.diag(squares))
        self._at_zero = ratios.prod(axis=1)

    def weights(self, profile: Profile, L: int) -> Real:
        return profile.slope * math.prod(range(1, 2 * L + 2, 2)) * self._at_zero / self.transfers**L
