"""The energy and the g factor of 1s² 2s as series in λ, for H = Σ h + λ Σ W₁₂ between states of positive energy.

W₁₂ = V₁₂ − [h₁, X₁₂], with X₁₂ = [h₂, M₁₂]. V is the instantaneous interaction and M the coefficient of ω² in the
retarded one, so the double commutator puts in the energies that the two electrons exchange. The state follows from
Rayleigh and Schrödinger's recursion, with ⟨Ψ₀|Ψ⟩ = 1:

    (E₀ − H₀) Ψ_k = W Ψ_(k−1) − Σ_(j=1…k) E_j Ψ_(k−j),        E_k = ⟨Ψ₀|W|Ψ_(k−1)⟩.

g is the slope of the energy in the magnetic field, over the projection ½. The field adds the moment μ to each h, also
in the commutators. And it turns the space of positive energy: an orbital p gains Kp = Σ_n |n⟩⟨n|μ|p⟩/(ε_p − ε_n) from
the states n of negative energy, which changes g in the leading order, α². With three pairs, two electrons in each, and
two sides to act on,

    ½ g ⟨Ψ|Ψ⟩ = 3 ⟨Ψ|μ₁|Ψ⟩ + 12λ [⟨K₁Ψ|V₁₂|Ψ⟩ − ⟨μ₁Ψ|X₁₂|Ψ⟩ − ⟨K₁h₁Ψ|X₁₂|Ψ⟩ + ⟨K₁Ψ|X₁₂|h₁Ψ⟩].

The series diverges in some light ions. So the state at λ = 1 is not the sum of the Ψ_k, but their best combination.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from allorder.correlation.basis import LaguerreBasis
from allorder.correlation.channels import Channel, Channels
from allorder.correlation.interaction import Interaction, PairMatrix
from allorder.correlation.kernels import Kernels
from allorder.numerics.arrays import Real

__all__: list[str] = []

_S = -1  # κ
_DEPENDENT = 1e-13  # A combination of the normalised Ψ_k with a smaller squared norm is rounding.
LinearMap = Callable[[Real], Real]  # on states [state, channel, n₁, n₂, n₃]


class Solution(NamedTuple):
    """energy: the coefficients of λ⁰, λ¹, …, in the units of `LaguerreBasis`.
    g: those of g − 2.
    g_all: g − 2 at λ = 1, without the last Ψ_k and with it.
    """

    energy: Real
    g: Real
    g_all: Real


def _levels(basis: LaguerreBasis, channels: Channels, electron: int) -> Real:
    """h of electron 1, 2 or 3, as a factor of a state."""
    kappas = [(a, b, c)[electron - 1] for a, b, _, c in channels.index]
    levels = np.array([basis.positive[kappa].energies for kappa in kappas])
    return np.expand_dims(levels, [other for other in (1, 2, 3) if other != electron])


def _commutator(left: Real, operator: LinearMap, right: Real) -> LinearMap:
    """[h, operator], where h is `left` on the bras and `right` on the kets."""

    def apply(states: Real) -> Real:
        plain, weighted = np.split(operator(np.concatenate([states, right * states])), 2)
        return left * plain - weighted

    return apply


def _elements(bras: Real, kets: Real) -> Real:
    return bras.reshape(len(bras), -1) @ kets.reshape(len(kets), -1).T


def _recursion(channels: Channels, H0: Real, W12: LinearMap, highest: int) -> tuple[Real, Real, Real]:
    """E_k, Ψ_k and ⟨Ψ_j|H − E₀|Ψ_k⟩ at λ = 1, for k up to `highest`."""
    states, images = np.zeros((2, highest + 1, *H0.shape))
    singlet, triplet = (channels.index[Channel(_S, _S, J, _S)] for J in (0, 1))
    states[0, singlet, 0, 0, 1] = math.sqrt(3)
    states[0] = channels.antisymmetrised(states[0])
    energies = [H0[singlet, 0, 0, 1]]
    gaps = energies[0] - H0
    gaps[[[singlet], [triplet]], [0, 0, 1], [0, 1, 0], [1, 0, 0]] = np.inf  # 1s² 2s itself
    for k in range(highest + 1):
        images[k] = 3 * W12(states[k : k + 1])[0]  # Its antisymmetric part is the sum over the three pairs.
        if k < highest:
            energies.append(np.vdot(states[0], images[k]))
            source = images[k] - np.tensordot(energies[:0:-1], states[: k + 1], axes=1)
            # Antisymmetrise last: rounding errors of another symmetry would grow from order to order.
            states[k + 1] = channels.antisymmetrised(source / gaps)
    return np.array(energies), states, _elements(states, images + (H0 - energies[0]) * states)


def _series(elements: Real) -> Real:
    """The coefficients of ⟨Ψ|O|Ψ⟩, from ⟨Ψ_j|O|Ψ_k⟩."""
    return np.array([np.trace(elements[k::-1, : k + 1]) for k in range(len(elements))])


def _quotient(numerator: Real, denominator: Real) -> Real:
    series = np.zeros_like(numerator)
    for k in range(len(series)):
        series[k] = (numerator[k] - series[:k] @ denominator[k:0:-1]) / denominator[0]
    return series


def _in_ground_state(operator: Real, hamiltonian: Real, overlap: Real) -> float:
    """The expectation value in the lowest state that the Ψ_k span."""
    scales = np.diag(overlap) ** -0.5
    norms, directions = np.linalg.eigh(overlap * np.outer(scales, scales))
    kept = norms > _DEPENDENT
    orthonormal = scales[:, None] * directions[:, kept] / np.sqrt(norms[kept])
    lowest = orthonormal @ np.linalg.eigh(orthonormal.T @ hamiltonian @ orthonormal)[1][:, 0]
    return float(lowest @ operator @ lowest / (lowest @ overlap @ lowest))


def solve(basis: LaguerreBasis, highest: int, *, retarded: bool) -> Solution:
    """With the Ψ_k up to k = `highest`. Unless `retarded`, M is left out."""
    kernels, positive, negative = Kernels(basis), basis.positive, basis.negative
    V, M = Interaction(basis, kernels.instantaneous), Interaction(basis, kernels.retardation)
    channels, turned = Channels(positive, positive), Channels(negative, positive)
    h1, h2, h3 = (_levels(basis, channels, electron) for electron in (1, 2, 3))

    V12: LinearMap = PairMatrix(V, positive, channels, channels)
    X12 = _commutator(h2, PairMatrix(M, positive, channels, channels), h2) if retarded else np.zeros_like
    energies, states, hamiltonian = _recursion(
        channels, h1 + h2 + h3, lambda kets: V12(kets) - _commutator(h1, X12, h1)(kets), highest
    )
    moments = channels.vector_on_first(basis.moments(positive), channels, states)
    bracket = -_elements(moments, X12(states))

    rotation = {
        (n, p): element / (positive[p].energies - negative[n].energies[:, None])
        for (n, p), element in basis.moments(negative).items()
    }
    K1 = partial(turned.vector_on_first, rotation, channels)
    rotated = K1(states)
    V12 = X12 = np.zeros_like  # Their matrices take most of the memory.
    bracket += _elements(rotated, PairMatrix(V, negative, turned, channels)(states))
    if retarded:
        X12 = _commutator(_levels(basis, turned, 2), PairMatrix(M, negative, turned, channels), h2)
        bracket += _elements(rotated, X12(h1 * states)) - _elements(K1(h1 * states), X12(states))

    overlap, anomaly = _elements(states, states), _elements(states, 3 * moments - 2 * states)
    g = _quotient(_series(anomaly) + 12 * np.append(0.0, _series(bracket)[:-1]), _series(overlap))
    matrices = np.array([anomaly + 12 * bracket, hamiltonian, overlap])
    return Solution(energies, g, np.array([_in_ground_state(*matrices[:, :k, :k]) for k in (-1, None)]))
