"""The remainders H⁽⁰⁾ and H⁽¹⁾, and the estimate of the QED screening of order 1/Z² and higher.

The formulas are those of "Results and discussion" in Phys. Rev. A 102, 022815 (2020). Corrections to g are in
plain units. Any number but Z and α may be an `uncertainties` number, and the result then is one.
"""

from math import pi
from typing import TypeAlias

from uncertainties import UFloat, nominal_value, ufloat

from nrqed.constants import ALPHA

__all__: list[str] = []

Number: TypeAlias = float | UFloat


def scaled_screening(Z: float, delta_g: Number, *, alpha: float = ALPHA) -> Number:
    """G(Zα), from the correction of order 1/Z: Δg = α² (Zα) G.

    Z is the nuclear charge and `alpha` the fine-structure constant. delta_g is Δg as a plain number, with or without
    an uncertainty.

    >>> round(scaled_screening(14, -0.2519e-6), 4)
    -0.0463
    """
    return delta_g / (Z * alpha**3)


def remainder_h1(Z: float, delta_g: Number, g30: float, *, alpha: float = ALPHA) -> Number:
    """H⁽¹⁾, from the QED correction of order 1/Z: Δg = α² (Zα) [g30 + (Zα)² H⁽¹⁾/(8π)].

    The arguments are those of `scaled_screening`, as in `remainder_h1(14, -0.2459e-6, g30=-0.03988)`.
    """
    return 8 * pi * (scaled_screening(Z, delta_g, alpha=alpha) - g30) / (Z * alpha) ** 2


def remainder_h0(Z: float, delta_g: Number, *, alpha: float = ALPHA) -> Number:
    """H⁽⁰⁾, from the one-electron QED correction of 2s: Δg = α/π + α (Zα)² [1/(24π) + (Zα)² H⁽⁰⁾/(8π)].

    The arguments are those of `scaled_screening`, as in `remainder_h0(14, 2324.0439e-6)`.
    """
    z_alpha = Z * alpha
    return 8 * pi * ((delta_g - alpha / pi) / (alpha * z_alpha**2) - 1 / (24 * pi)) / z_alpha**2


def second_order(Z: float, remainder: Number, ratio: Number, q2: Number, *, alpha: float = ALPHA) -> Number:
    """An estimate of the correction of order 1/Z²: α³ [q2/π + (Zα)² ratio H/(8π)].

    The ratio, of coefficients of ⟨δ⟩_F, is c2/c1 for H⁽¹⁾ and c2/c0 for H⁽⁰⁾. q2 is the constant of ⟨Q⟩_F.

    `remainder` is H, and the result is a plain number. Try `second_order(14, -12.8, -0.3446, q2=0.0704)`.
    """
    return alpha**3 * (q2 / pi + (Z * alpha) ** 2 * ratio * remainder / (8 * pi))


def beyond_second_order(
    Z: float, q: Number, q0: float, q1: float, q2: Number, *, alpha: float = ALPHA
) -> Number:
    """The correction of order 1/Z³ and higher: (α³/π) [⟨Q⟩_F − (q0 Z² + q1 Z + q2)], with q = ⟨Q⟩_F.

    q is in atomic units, and the result is a plain number. `gscreen.qed("Si")` has it among its results.
    """
    return alpha**3 / pi * (q - (q0 * Z**2 + q1 * Z + q2))


def higher_order(from_h1: Number, from_h0: Number, beyond: Number) -> UFloat:
    """The column h.o.: the mean of the two `second_order` estimates, plus `beyond_second_order`.

    Twice the difference of the two estimates joins, in quadrature, the uncertainty that the inputs carry.

    All are plain numbers. `gscreen.qed("Si")` has the result as higher_order_paper.
    """
    spread = 2 * abs(nominal_value(from_h1 - from_h0))
    return (from_h1 + from_h0) / 2 + beyond + spread * ufloat(0, 1, "higher orders in 1/Z")
