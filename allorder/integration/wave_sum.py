"""The sum over all partial waves, from a sample of them.

A term is analytic in J away from the real axis below J ≈ 1, and falls as J⁻³ beyond J ≈ 20/(Zα). So a rational
function with that fall, and with poles on that axis, interpolates it, and is summed in its place.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from allorder.numerics.arrays import Real, gauss_panels

__all__: list[str] = []

FIRST_SMOOTH = 3  # for 1s and 2s. Lower waves lack channels or hold poles, and are added as they are.
REACH = 600  # As a rule, the sample ends beyond this J Zα.
_SUMMED_DIRECTLY = 300
# The step in ln J widens beyond J Zα = _WIDENING_START, and is narrower in heavy ions.
_WIDENING = 0.35
_WIDENING_START = 15
_NARROWING = 0.3  # times Zα
# The interpolant has a pole for each wave, this many times as far to the left, and two more at multiples of −1/(Zα).
_POLE_SPACING = 0.75
_FAR_POLE = 4
# The errors come from another spacing, and from leaving out the waves at these shares of the sample.
_OTHER_SPACING = 0.87
_LEFT_OUT = (0.5, 0.65, 0.8)


def sample_waves(coupling: float, step: float, reach: float = REACH, first: int = FIRST_SMOOTH) -> list[int]:
    """Every J at first, then steps of about `step` in ln J, which widen where the terms near their asymptote."""
    waves, position = list(range(first + 1)), float(first)
    while waves[-1] < reach / coupling:
        widening = 1 + _WIDENING * math.log1p(position * coupling / _WIDENING_START)
        stride = step * widening / (1 + _NARROWING * coupling)
        position = max(position + 1, first - 1 + (position - first + 1) * math.exp(stride))
        waves.append(max(waves[-1] + 1, round(position)))
    return waves


@cache
def _sum_rule(first: int) -> tuple[Real, Real]:
    """Points and weights for Σ_J f(J): the terms themselves, then the Euler–Maclaurin integral of the tail."""
    last = _SUMMED_DIRECTLY
    logs, weights = gauss_panels(math.log(last - 0.5) + np.arange(32.0), 12)
    ones = np.concatenate([np.ones(last - first - 1), [23 / 24, 1 / 24]])
    return np.append(np.arange(first, last + 1), np.exp(logs)), np.append(ones, weights * np.exp(logs))


def _over_poles(factors: Real, x: Real, poles: Real) -> Real:
    """Π factors/Π (x − poles), for two more poles than factors. Paired, they cannot overflow."""
    distances = x[:, None] - poles
    return (factors / distances[:, :-2]).prod(axis=1) / distances[:, -2:].prod(axis=1)


def _weights(waves: Real, used: NDArray[np.bool_], coupling: float, spacing: float, first: int) -> Real:
    """The weights of the waves that are `used`, from the interpolant with poles at 0.5 − spacing · (J − first)."""
    smooth = used & (waves >= first)
    nodes = waves[smooth]
    poles = np.append(0.5 - spacing * (nodes - first), [-_FAR_POLE / coupling, -2 * _FAR_POLE / coupling])
    points, point_weights = _sum_rule(first)
    apart = nodes[:, None] - nodes + np.eye(len(nodes))
    residues = _over_poles(apart, nodes, poles)
    gaps = points[:, None] - nodes
    at_node = gaps == 0
    basis = at_node + (_over_poles(gaps, points, poles)[:, None] / (gaps + at_node) / residues)
    weights = (waves < first).astype(float)
    weights[smooth] = point_weights @ basis
    return weights


def sum_weights(waves: list[int], coupling: float, first: int = FIRST_SMOOTH) -> tuple[Real, Real]:
    """Weights w with Σ_J term ≈ w · sample, and rows d such that each d · sample is an independent error of that.

    The errors are the changes when the poles move, when the last wave is left out, and when one of three others is.
    """
    J, places = np.array(waves, dtype=float), np.arange(len(waves))
    weights = _weights(J, places >= 0, coupling, _POLE_SPACING, first)
    inner = [round(share * len(waves)) for share in _LEFT_OUT]
    changes = [
        (_weights(J, places != place, coupling, _POLE_SPACING, first) - weights) / math.sqrt(len(inner))
        for place in inner
    ]
    changes.append(_weights(J, places < len(waves) - 1, coupling, _POLE_SPACING, first) - weights)
    changes.append(_weights(J, places >= 0, coupling, _OTHER_SPACING, first) - weights)
    return weights, np.array(changes)
