"""The integral (i/2π) ∫ dω I(ω) F(ω) over the loop's frequency, as nodes and weights.

With I± ∝ exp(±iωr₁₂)/r₁₂, and any Δ to the right of the electron's poles,

    ∫ dω I F = ∫₀^Δ (I₊ − I₋) F + ∫_Δ^(Δ+i∞) I₊ F − ∫_Δ^(Δ−i∞) I₋ F.

The low part passes below the poles. For real vertices the two vertical halves are complex conjugates, so a
rule stands for the real part of Σ weight · integrand(node).
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh_tridiagonal

from allorder.numerics.arrays import Complex, Real, gauss

__all__: list[str] = []

_MEASURE = 1j / (2 * np.pi)
_CIRCLE_RATIO = 0.25  # of a circle's radius to the distance of the next pole
_DEEPEST_POLE = 4  # three lines on one pole give ω⁻³, and one more order absorbs an error in its place
_DEPTH = 0.25  # how far the low part dips below the real axis, as a share of Δ
_LEVEL_STEP = 2.5  # Where it must stay shallower, it keeps its depth at points that are this factor apart.
_CLUSTER = 1 / 16  # Poles that span this share of the distance to the next one lie in one circle.
# The negative axis is a cut. So many points, out to that many Δ, stand for it when Gauss orders are chosen.
_CUT_POINTS = 60
_CUT_REACH = 20
# The trapezoidal rule runs in t from this far below `smooth_below` to this far above `bend`.
_LOGS_BELOW = 40
_LOGS_ABOVE = 4
_LOGS_PER_NODE = 4  # of the tolerance, that a node of the Gauss rule at its lower end gains


class Rule(NamedTuple):
    nodes: Complex
    weights: Complex


def join(rules: Sequence[Rule]) -> Rule:
    return Rule(
        np.concatenate([rule.nodes for rule in rules]), np.concatenate([rule.weights for rule in rules])
    )


def _laurent_rule(
    centre: float, radius: float, tolerance: float, moments: Callable[[Real], Complex], folded: bool = True
) -> Rule:
    """The functional that gives moments(k) for ((ω − centre)/radius)^k, from points on a circle.

    The `folded` rule has the lower half alone. It needs an integrand that is imaginary on the real axis.
    """
    half = math.ceil((math.log(tolerance) / math.log(_CIRCLE_RATIO) + _DEEPEST_POLE - 2) / 2)
    angles = np.pi * (np.arange(2 * half) + 0.5) / half - np.pi
    powers = np.arange(2.0 * half) - _DEEPEST_POLE
    weights = np.exp(-1j * np.outer(angles, powers)) @ moments(powers) / (2 * half)
    if folded:
        angles, weights = angles[:half], weights[:half] + weights[: half - 1 : -1].conj()
    return Rule(centre + radius * np.exp(1j * angles), _MEASURE * weights)


def infrared_rule(radius: float, tolerance: float, *, folded: bool = True) -> Rule:
    """The low part from 0 to a = −i·radius, for an integrand that is a Laurent series inside the circle.

    Dropping ln(μ/2) + γ from J₂ and 1/μ from J₃, for a photon of mass μ, amounts to
    ∫₀^a dω/ω → ln a + γ − 1 and ∫₀^a dω/ω² → −1/a.
    """

    def moments(powers: Real) -> Complex:
        logarithm = np.log(-1j * radius) + np.euler_gamma - 1
        regular = (-1j) ** (powers + 1) / np.where(powers == -1, 1, powers + 1)
        return radius * np.where(powers == -1, logarithm, regular)

    return _laurent_rule(0.0, radius, tolerance, moments, folded)


def residue_rule(pole: float, distance: float, tolerance: float) -> Rule:
    """i times the half residue iπ Res that the low part takes from a pole: the rule for imaginary vertices."""
    radius = _CIRCLE_RATIO * distance
    return _laurent_rule(pole, radius, tolerance, lambda powers: -np.pi * radius * (powers == -1) + 0j)


def clusters(poles: Sequence[float]) -> list[tuple[float, float]]:
    """The centre of each group of positive poles that one circle can hold, and its distance from all other poles.

    A circle of its own round each of two close poles would have to know their places better than a grid does.
    """
    ordered, found = [*sorted({0.0, *poles}), math.inf], []
    first = ordered.index(0.0) + 1
    while first < len(ordered) - 1:
        for last in range(len(ordered) - 2, first - 1, -1):
            centre = (ordered[first] + ordered[last]) / 2
            distance = min(centre - ordered[first - 1], ordered[last + 1] - centre)
            if ordered[last] - centre <= _CLUSTER * distance:
                break
        found.append((centre, distance))
        first = last + 1
    return found


def _gauss_order(start: complex, stop: complex, singular: Complex, tolerance: float) -> int:
    """The Gauss order that a segment needs, from the largest Bernstein ellipse that holds no singularity."""
    z = (2 * singular - start - stop) / (stop - start)
    ellipse = np.abs(z + np.sqrt(z - 1) * np.sqrt(z + 1)).min()
    return math.ceil(-math.log(tolerance) / (2 * math.log(ellipse)) + 1)


def _segments(start: complex, stop: complex, singular: Complex, tolerance: float) -> list[Rule]:
    """Gauss rules in s = ln ω along a straight line, halved while that saves nodes."""
    middle = (start + stop) / 2
    order, *halves = (
        _gauss_order(a, b, singular, tolerance) for a, b in ((start, stop), (start, middle), (middle, stop))
    )
    if sum(halves) < order:
        return _segments(start, middle, singular, tolerance) + _segments(middle, stop, singular, tolerance)
    nodes, weights = gauss(order)
    omega = np.exp(middle + (stop - middle) * nodes)
    return [Rule(omega, _MEASURE * (stop - middle) * weights * omega)]


def low_part(
    poles: Sequence[float],
    corner: float,
    reach: float,
    tolerance: float,
    *,
    folded: bool = True,
    deepest: float = math.inf,
) -> Rule:
    """From 0 to Δ = `corner`.

    `poles` are the integrand's other than ω = 0, and more may follow on the negative axis. At |Im ω| = `reach`
    the photon grows with r as fast as the orbitals decay, and the path stays above about −i·`deepest`. The `folded`
    rule needs an integrand that is imaginary on the real axis.
    """
    radius = _CIRCLE_RATIO * min(abs(pole) for pole in poles)
    negative = -np.geomspace(-max(pole for pole in poles if pole < 0), _CUT_REACH * corner, _CUT_POINTS)
    positive = [pole for pole in poles if pole > 0]
    singular = np.log(
        np.concatenate([positive, negative - 1e-30j, [1j * reach, -1j * reach, reach + corner]])
    )
    depth = max(min(_DEPTH * corner, deepest), 2 * radius)
    steps = math.ceil(math.log(_DEPTH * corner / depth, _LEVEL_STEP))
    level = [_DEPTH * _LEVEL_STEP**-step * corner * _LEVEL_STEP - 1j * depth for step in range(steps)]
    path = np.log([-1j * radius, -1j * depth, *reversed(level), corner])
    legs = [rule for a, b in pairwise(path) for rule in _segments(a, b, singular, tolerance)]
    return join([infrared_rule(radius, tolerance, folded=folded), *legs])


def _compress(nodes: Real, weights: Real, order: int) -> tuple[Real, Real]:
    """The Gauss rule of a discrete measure, by the Stieltjes procedure."""
    total, diagonal, beside = weights.sum(), [], [0.0]
    previous, current = 0 * nodes, np.sqrt(weights / total)
    for _ in range(order):
        diagonal.append(current @ (nodes * current))
        following = (nodes - diagonal[-1]) * current - beside[-1] * previous
        beside.append(float(np.linalg.norm(following)))
        previous, current = current, following / beside[-1]
    points, vectors = eigh_tridiagonal(diagonal, beside[1:-1])
    return points, total * vectors[0] ** 2


def high_part(
    corner: float, *, smooth_below: float, bend: float, top: float, tolerance: float, shift: float = 0.0
) -> Rule:
    """From Δ = `corner` to Δ + i·top, and its mirror image, by the trapezoidal rule in t.

    y = exp(t + exp(t)/bend) makes the power laws beyond `bend` fall doubly exponentially. Below `smooth_below`
    the integrand is close to a polynomial, so a short Gauss rule replaces the infinitely many nodes there.
    `shift` moves all nodes down by that fraction of a step.
    """
    step = np.pi**2 / -math.log(tolerance)
    steps = (
        np.arange(-int(_LOGS_BELOW / step), int((math.log(bend / smooth_below) + _LOGS_ABOVE) / step) + 1)
        - shift
    )
    t = math.log(smooth_below) + step * steps
    y = np.exp(t + np.exp(t) / bend)
    weights = step * y * (1 + np.exp(t) / bend)
    near = t <= math.log(smooth_below)
    far = ~near & (y < top)
    first, first_weights = _compress(y[near], weights[near], math.ceil(-math.log(tolerance) / _LOGS_PER_NODE))
    heights = np.append(first, y[far]).astype(complex)
    return Rule(corner + 1j * heights, 2j * _MEASURE * np.append(first_weights, weights[far]).astype(complex))
