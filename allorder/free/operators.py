"""The renormalised free self-energy and vertex in the Feynman gauge, in units of α/4π, with m = 1.

The pole 2/ε − γ + ln 4π of dimensional regularisation is dropped from both, so Γ^μ(p, p) = −∂Σ/∂p_μ.
Throughout, ρ = 1 − p² for a four-momentum p, and is positive for a bound electron.
"""

import math
from functools import cache

import numpy as np

from allorder.numerics.arrays import Real, gauss
from nrqed.runtime.jit import kernel

__all__: list[str] = []

_HIGHEST_ORDER = 48
_BATCH = 64  # So many neighbouring points share a rule, and go through it in vector lanes.
_BATCH_SPREAD = 30  # of their ρ/ρ′, which places the logarithms
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


def virtuality(energy: float, p: Real) -> Real:
    """ρ = 1 − ε² + p², for W = ε − 1 = `energy`."""
    return p**2 - energy * (2 + energy)


@kernel(fastmath={"contract"}, inline="always")
def _logarithm(x: float) -> float:
    """ln x = n ln 2 + 2 artanh((m − 1)/(m + 1)) for x = 2ⁿm. A call of `math.log` would keep a loop scalar."""
    bits = np.float64(x).view(np.int64)
    n = (bits - _ROOT_HALF_BITS) >> 52
    m = np.int64(bits - (n << 52)).view(np.float64)
    s, series = (m - 1) / (m + 1), 0.0
    for k in range(10, -1, -1):
        series = 2 / (2 * k + 1) + s * s * series
    return float(np.int32(n) * math.log(2) + s * series) if x > 0 else math.nan


@kernel(fastmath={"contract"}, inline="always")
def _power_integrals(start: float, end: float) -> tuple[float, float, float]:
    """I_n = ∫₀¹ tⁿ dt/((1 − t) start + t end), for n = 0, 1, 2: closed, and as a series where that would cancel."""
    slope, inverse = end - start, 1 / start
    z, series = -slope * inverse, 0.0
    for k in range(18, 2, -1):
        series = 1 / k + z * series
    first = 0.5 + z * series
    over_slope = 1 / slope
    i0 = _logarithm(end * inverse) * over_slope
    i1 = (1 - start * i0) * over_slope
    if abs(z) > 0.1:
        return i0, i1, (0.5 - start * i1) * over_slope
    return (1 + z * first) * inverse, first * inverse, series * inverse


@kernel()
def self_energy(rho: Real) -> Real:
    """[a, b] in Σ_R(p) = a + b p̸: a = 2 + 4ρ ln ρ/(1 − ρ), b = −(2 − ρ)/(1 − ρ) · (1 + ρ ln ρ/(1 − ρ))."""
    factors = np.empty((2, len(rho)))
    for i in range(len(rho)):
        i0, i1, _ = _power_integrals(rho[i], 1.0)
        factors[0, i], factors[1, i] = 2 - 4 * rho[i] * i0, -(2 - rho[i]) * i1
    return factors


@cache
def _gauss_table() -> Real:
    table = np.zeros((_HIGHEST_ORDER + 1, 2, _HIGHEST_ORDER))
    for order in range(1, _HIGHEST_ORDER + 1):
        table[order, :, :order] = gauss(order)
    return table


@kernel()
def _fill_rule(near: float, far: float, rule: Real, order: int, q2: float, nodes: Real) -> float:
    """nodes[(u, v, weight, 1 + uv q²)], for logarithms at u = −near and 1 + far. Returns ∫ du [ln(1 + uv q²) − ½].

    s = ln((u + near)/(1 + far − u)) sends the logarithms away.
    """
    low, high, logarithm = math.log(near / (1 + far)), math.log((1 + near) / far), 0.0
    for node in range(order):
        growth = math.exp((high + low + (high - low) * rule[0, node]) / 2)
        share = 1 / (1 + growth)
        u, v = (growth * (1 + far) - near) * share, (1 + near - growth * far) * share
        weight = rule[1, node] * (high - low) / 2 * (1 + near + far) * growth * share**2
        nodes[node, 0], nodes[node, 1], nodes[node, 2], nodes[node, 3] = u, v, weight, 1 + u * v * q2
        logarithm += weight * (math.log(1 + u * v * q2) - 0.5)
    return logarithm


@kernel(fastmath={"contract"})
def _moments(
    rho1: Real, rho2: Real, q2: float, log_tolerance: float, rules: Real, nodes: Real, sums: Real
) -> None:
    """sums[(1, x, y, x², y², xy)/M and ln M, point], integrated over x and y, for one batch of points."""
    near = far = 1 / max(1.0, q2)
    for i in range(len(rho1)):
        near, far = (
            min(near, 1 / max(1.0, rho1[i] / rho2[i] - 1)),
            min(far, 1 / max(1.0, rho2[i] / rho1[i] - 1)),
        )
    gain = 2 * math.asinh(2 * math.pi / math.log((1 + near) * (1 + far) / (near * far)))
    order = min(max(2 + int(-log_tolerance / gain), 4), _HIGHEST_ORDER)
    sums[: 6 * _BATCH] = 0.0
    sums[6 * _BATCH :] = _fill_rule(near, far, rules[order], order, q2, nodes) / 2
    for node in range(order):
        u, v, weight, end = nodes[node, 0], nodes[node, 1], nodes[node, 2], nodes[node, 3]
        for i in range(len(rho1)):
            start = u * rho1[i] + v * rho2[i]  # M/t at t = 0, and `end` at t = 1
            i0, i1, i2 = _power_integrals(start, end)
            sums[i] += weight * i0
            sums[_BATCH + i] += weight * u * i1
            sums[2 * _BATCH + i] += weight * v * i1
            sums[3 * _BATCH + i] += weight * u * u * i2
            sums[4 * _BATCH + i] += weight * v * v * i2
            sums[5 * _BATCH + i] += weight * u * v * i2
            sums[6 * _BATCH + i] -= weight * (end - start) * i2 / 2


@kernel(fastmath={"contract"})
def _vertex(rho1: Real, rho2: Real, transfer: Real, log_tolerance: Real, rules: Real) -> Real:
    factors, nodes, sums = np.empty((7, len(rho1))).T, np.empty((_HIGHEST_ORDER, 4)), np.empty(7 * _BATCH)
    first = stop = 0
    for i in range(len(rho1)):
        r1, r2, q2 = rho1[i], rho2[i], transfer[i]
        if i == stop:
            first, stop, finest = i, i + 1, log_tolerance[i]
            while (
                stop < min(first + _BATCH, len(rho1))
                and transfer[stop] == q2
                and 1 / _BATCH_SPREAD < rho1[stop] * r2 / (rho2[stop] * r1) < _BATCH_SPREAD
            ):
                stop, finest = stop + 1, min(finest, log_tolerance[stop])
            _moments(rho1[first:stop], rho2[first:stop], q2, finest, rules, nodes, sums)
        k = i - first
        c0, cx, cy, cxx = sums[k], sums[_BATCH + k], sums[2 * _BATCH + k], sums[3 * _BATCH + k]
        cyy, cxy, logarithm = sums[4 * _BATCH + k], sums[5 * _BATCH + k], sums[6 * _BATCH + k]
        both = c0 - cx - cy + cxy
        product = 1 - (r1 + r2 - q2) / 2  # p·p′
        factors[i, 0] = 2 * (
            c0 - 1 - logarithm - 2 * both * product + (cx - cxx) * (1 - r1) + (cy - cyy) * (1 - r2)
        )
        factors[i, 1] = 2 * (cxy - both)
        factors[i, 2], factors[i, 3], factors[i, 4] = -4 * (cx - cxx), 4 * both, -4 * (cy - cyy)
        factors[i, 5], factors[i, 6] = 8 * cx - 4 * c0, 8 * cy - 4 * c0
    return factors


def vertex(rho1: Real, rho2: Real, transfer: Real, tolerance: Real) -> Real:
    """[point, (A, B, C, D, E, H, H′)] for `transfer` = −(p − p′)², in

        Γ_R^μ(p, p′) = A γ^μ + B p̸ γ^μ p̸′ + p^μ (C p̸ + D p̸′ + H) + p′^μ (D p̸ + E p̸′ + H′).

    They follow from Γ_R^μ = −2γ^μ − ∫_{x+y<1} dx dy [2γ^μ ln M + N^μ/M], where k = xp + yp′, a = p − k,
    b = p′ − k, M = k² + xρ + yρ′ and N^μ = −2 b̸ γ^μ a̸ + 4(a + b)^μ − 2γ^μ. With x = tu and y = t(1 − u), the t
    integral is elementary, and the u integral aims at the relative `tolerance` of each point.
    """
    return _vertex(rho1, rho2, transfer, np.log(tolerance), _gauss_table())


@kernel(inline="always")
def _slash(energy: float, p: float, g: float, f: float) -> tuple[float, float]:
    """p̸ acting on the spinor (g χ_κ, f χ_−κ)."""
    return energy * g + p * f, -p * g - energy * f


@kernel(fastmath={"contract"})
def sandwich(
    factors: Real, energies: tuple[float, float], p1: Real, p2: Real, angular: Real, vector: bool
) -> Real:
    """ψ̄(p) Γ_R·A ψ′(p′) as a matrix [bra's g or f, ket's g or f, point].

    angular[(γ·A, p·A, p′·A), (bra's upper, lower spinor), point] are those products between the spherical spinors.
    The spatial γ·A joins an upper spinor to a lower one.
    """
    matrix = np.empty((2, 2, len(p1)))
    for n in range(len(p1)):
        A, B, C, D = factors[n, 0], factors[n, 1], factors[n, 2], factors[n, 3]
        E, H1, H2 = factors[n, 4], factors[n, 5], factors[n, 6]
        for i in range(2):
            g1, f1 = 1.0 - i, 1.0 * i
            G1, F1 = _slash(energies[0], p1[n], g1, f1)
            for j in range(2):
                g2, f2 = 1.0 - j, 1.0 * j
                G2, F2 = _slash(energies[1], p2[n], g2, f2)
                if vector:
                    upper, lower = A * g1 * f2 + B * G1 * F2, A * f1 * g2 + B * F1 * G2
                else:
                    upper, lower = A * g1 * g2 + B * G1 * G2, A * f1 * f2 + B * F1 * F2
                matrix[i, j, n] = (
                    upper * angular[0, 0, n]
                    + lower * angular[0, 1, n]
                    + (C * G1 * g2 + D * g1 * G2 + H1 * g1 * g2) * angular[1, 0, n]
                    - (C * F1 * f2 + D * f1 * F2 + H1 * f1 * f2) * angular[1, 1, n]
                    + (D * G1 * g2 + E * g1 * G2 + H2 * g1 * g2) * angular[2, 0, n]
                    - (D * F1 * f2 + E * f1 * F2 + H2 * f1 * f2) * angular[2, 1, n]
                )
    return matrix
