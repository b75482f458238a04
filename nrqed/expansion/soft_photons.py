"""The soft-photon term of `degeneracy` in floats, for callers that should not wait for SymPy. Atomic units.

With f(u) = −u³ ln|u|, the fine structure Δ = Z⁴α²/32 and u = w/Δ, a 2p–2s splitting w shifts g by

    (12/π) α³ Δ²/Z² [ −(10/9) f′(u) + (2/9) f′(u + 1) + (8/9) (f(u + 1) − f(u)) ],

apart from a linear function of w. `degeneracy` derives the factors, and a test holds the two together.
"""

import math

__all__: list[str] = []

STRENGTH = 12 / math.pi
WEIGHTS = (-10 / 9, 2 / 9, 8 / 9)  # of 2p_1/2, of 2p_3/2, and of their mixing by the field


def _f(u: float, derivative: int = 0) -> float:
    """f in units of Δ, without its cutoff, which drops out of all that follows."""
    log = math.log(abs(u))
    return -(u**3 * log, u**2 * (3 * log + 1), u * (6 * log + 5))[derivative]


def nonlinear_shift(Z: float, w: float, alpha: float, derivative: int = 0) -> float:
    """The shift of g for w ≠ 0, less its value and its slope at w = 0; or the derivative of that in w."""
    lower, upper, mixed = WEIGHTS
    fine = Z**4 * alpha**2 / 32
    u, n = w / fine, derivative
    whole = lower * _f(u, n + 1) + upper * _f(u + 1, n + 1) + mixed * (_f(u + 1, n) - _f(u, n))
    slope = upper * _f(1, 2) + mixed * _f(1, 1)
    linear = slope if derivative else upper * _f(1, 1) + slope * u
    return STRENGTH * alpha**3 / Z**2 * fine ** (2 - n) * (whole - linear)


def curvature(Z: float, start: float, end: float, alpha: float) -> float:
    """What a step of first order, from the splitting `start` to `end`, misses of the shift."""
    tangent = nonlinear_shift(Z, start, alpha) + (end - start) * nonlinear_shift(Z, start, alpha, 1)
    return nonlinear_shift(Z, end, alpha) - tangent
