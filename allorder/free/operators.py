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
_MARGIN = 1.15  # in the distance of a logarithm, within which a rule is used again


def virtuality(energy: float, p: Real) -> Real:
    """ρ = 1 − ε² + p², for W = ε − 1 = `energy`."""
    return p**2 - energy * (2 + energy)


@kernel(fastmath={"contract"}, inline="always")
def _power_integrals(start: float, end: float) -> tuple[float, float, float]:
    """I_n = ∫₀¹ tⁿ dt/((1 − t) start + t end), for n = 0, 1, 2."""
    slope = end - start
    if abs(slope) > 0.1 * start:
        inverse = 1 / slope
        i0 = math.log(end / start) * inverse
        i1 = (1 - start * i0) * inverse
        return i0, i1, (0.5 - start * i1) * inverse
    inverse = 1 / start
    z, series = -slope * inverse, 0.0
    for k in range(18, 2, -1):
        series = 1 / k + z * series
    first = 0.5 + z * series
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
def _vertex(rho1: Real, rho2: Real, transfer: Real, log_tolerance: Real, rules: Real) -> Real:
    factors, nodes = np.empty((len(rho1), 7)), np.empty((_HIGHEST_ORDER, 4))
    last_q2, near, far, gain, last_order, plain_logarithm = math.nan, 1.0, 1.0, 0.0, 0, 0.0
    for i in range(len(rho1)):
        r1, r2, q2 = rho1[i], rho2[i], transfer[i]
        own_near, own_far = 1 / max(1.0, q2, r1 / r2 - 1), 1 / max(1.0, q2, r2 / r1 - 1)
        # A rule for logarithms that are a little nearer serves too, so neighbouring points share one.
        if not (q2 == last_q2 and 1 <= own_near / near < _MARGIN**2 and 1 <= own_far / far < _MARGIN**2):
            near, far = own_near / _MARGIN, own_far / _MARGIN
            gain = 2 * math.asinh(2 * math.pi / math.log((1 + near) * (1 + far) / (near * far)))
            last_q2, last_order = q2, 0
        order = min(max(2 + int(-log_tolerance[i] / gain), 4), _HIGHEST_ORDER)
        if order != last_order:
            plain_logarithm, last_order = _fill_rule(near, far, rules[order], order, q2, nodes), order
        c0 = cx = cy = cxx = cyy = cxy = 0.0
        logarithm = plain_logarithm / 2
        for node in range(order):
            u, v, weight, end = nodes[node, 0], nodes[node, 1], nodes[node, 2], nodes[node, 3]
            start = u * r1 + v * r2  # M/t at t = 0, and `end` at t = 1
            i0, i1, i2 = _power_integrals(start, end)
            c0 += weight * i0
            cx += weight * u * i1
            cy += weight * v * i1
            cxx += weight * u * u * i2
            cyy += weight * v * v * i2
            cxy += weight * u * v * i2
            logarithm -= weight * (end - start) * i2 / 2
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
    integral is elementary, and the u integral is done to the relative `tolerance` of each point.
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
