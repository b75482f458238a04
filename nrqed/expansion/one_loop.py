"""The Zα expansion of the one-loop QED correction to the g factor, for one electron and for 1s² 2s.

One formula underlies everything here. With ⟨Q⟩_F and ⟨δ⟩_F in atomic units,

    δg = α³ a₂₀ ⟨Q⟩_F/π + α⁵ Z ⟨δ⟩_F [ a₄₁ ln(Zα)⁻² + a₄₀ + Zα a₅₀ ].

For one electron it is exact through α(Zα)⁵. For three it is the formula of Yerokhin, Pachucki, Puchalski, Keitel
and Harman, Phys. Rev. A 102, 022815 (2020), Sec. VI. Its a₄₀ term is approximate, and the all-order results reject
the screening of its a₄₁ and a₅₀ terms. So there are two sets of coefficients: the paper's, which are the default,
and with `complete=True` the g51 and g60 of `contact`. The free electron's α/π is not part of δg.

`part` is "se" (self-energy), "vp" (vacuum polarisation) or "total".
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from nrqed.constants import ALPHA
from nrqed.errors import InputError, one_of
from nrqed.expansion import contact
from nrqed.expansion.cited import HydrogenicInputs, hydrogenic_inputs
from nrqed.expansion.closed_forms import ORDERS
from nrqed.expansion.series import c1, delta_series, q_series
from nrqed.symbols import Z as Z_SYMBOL
from nrqed.symbols import Zalpha
from nrqed.symbols import alpha as alpha_symbol

__all__: list[str] = []

# The paper expects the unknown screening of a₄₀ to be within 10 to 20 per cent.
_UNKNOWN_SHARE_OF_A40 = 0.2


def _positive(name: str, value: ArrayLike) -> NDArray[np.float64]:
    array = np.asarray(value, dtype=float)
    if not np.all(np.isfinite(array) & (array > 0)):
        raise InputError(f"{name} must be positive and finite")
    return array


def terms(Z: Any, alpha: Any, q3: Any, delta: Any, inputs: HydrogenicInputs) -> tuple[sp.Expr, ...]:
    """The terms of δg in a₂₀, a₄₁, a₄₀ and a₅₀, for numbers or symbols."""
    density = alpha**5 * Z * delta
    return (
        alpha**3 * inputs.a20 * q3 / sp.pi,
        density * inputs.a41 * -2 * sp.log(Z * alpha),
        density * inputs.a40,
        density * inputs.a50 * Z * alpha,
    )


@cache
def _screening_terms(part: str) -> tuple[sp.Expr, ...]:
    """The four terms of G: those of δg at relative order 1/Z, over α²·Zα."""
    q3, delta = q_series().first * Z_SYMBOL, c1() * delta_series().zeroth * Z_SYMBOL**2
    scale = alpha_symbol**3 * Z_SYMBOL
    screening = terms(Z_SYMBOL, alpha_symbol, q3, delta, hydrogenic_inputs(part))
    return tuple((term / scale).subs(Z_SYMBOL, Zalpha / alpha_symbol) for term in screening)


def _powers() -> tuple[sp.Expr, ...]:
    return sp.S.One, -2 * Zalpha**2 * sp.log(Zalpha), Zalpha**2, Zalpha**3


def coefficients(part: str = "se", *, complete: bool = False) -> dict[str, sp.Expr]:
    """g30, g51, g50 and g60 of G(Zα), as SymPy numbers. g50 is approximate.

    By default they are the paper's. `complete` gives the g51 and g60 that the all-order results confirm.
    """
    hydrogenic_inputs(part)
    if complete and part != "se":
        raise InputError(f"the complete coefficients are derived for the part se alone, not for {part}")
    paper = zip(ORDERS, _screening_terms(part), _powers(), strict=True)
    return {name: term / power for name, term, power in paper} | (contact.coefficients() if complete else {})


def G_expression(order: str = "g60", part: str = "se", *, complete: bool = False) -> sp.Expr:
    """G = g30 + (Zα)² [g51 ln(Zα)⁻² + g50 + Zα g60], up to the term `order`, in `nrqed.symbols.Zalpha`.

    The screening correction of relative order 1/Z is α² Zα G(Zα). `complete` is as for `coefficients`.
    """
    one_of("order", order, ORDERS)
    kept = list(zip(coefficients(part, complete=complete).values(), _powers(), strict=True))[
        : ORDERS.index(order) + 1
    ]
    return sp.Add(*(coefficient * power for coefficient, power in kept))


@cache
def _compiled_G(order: str, part: str, complete: bool) -> Callable[[NDArray[np.float64]], Any]:
    return sp.lambdify(Zalpha, G_expression(order, part, complete=complete).evalf(20), "numpy")


def G(
    z_alpha: ArrayLike, order: str = "g60", part: str = "se", *, complete: bool = False
) -> NDArray[np.float64]:
    """`G_expression` for a number or an array of Zα > 0."""
    values = _positive("Zα", z_alpha)
    return _compiled_G(order, part, complete)(values) + np.zeros_like(values)


def hydrogenic_g(Z: float, n: int, part: str = "se", alpha: float = ALPHA) -> float:
    """The one-loop correction to the g factor of one 1s or 2s electron, through α(Zα)⁵, with the free α/π.

    For the self-energy: (α/π) {1 + (Zα)²/(6n²) + (Zα)⁴/n³ [(32/9) ln(Zα)⁻² + a₄₀ + Zα a₅₀]}.
    """
    inputs = hydrogenic_inputs(part, n)
    _positive("Z and α", [Z, alpha])
    binding = terms(Z, alpha, Z**2 / (6 * n**2), Z**3 / (math.pi * n**3), inputs)
    return float(inputs.a20 * alpha / math.pi + sum(binding))


@dataclass(frozen=True)
class RadiativeCorrection:
    """δg of a Li-like ion by orders, in plain numbers."""

    alpha3: float
    alpha5_log: float  # the whole of ln(Zα)⁻², with its ln Z
    alpha5: float  # approximate
    alpha6: float
    uncertainty: float  # of the unknown part of alpha5 alone; terms of order α⁷ are not estimated

    @property
    def value(self) -> float:
        return self.alpha3 + self.alpha5_log + self.alpha5 + self.alpha6


def radiative_correction(
    Z: float, q3: float, delta: float, part: str = "total", alpha: float = ALPHA
) -> RadiativeCorrection:
    """δg of 1s² 2s through α⁶, from q3 = ⟨Σ Q⟩_F and delta = ⟨Σ δ³(r)⟩_F in atomic units.

    This is the paper's formula, so at order 1/Z it has the paper's g51 and g60.
    The uncertainty is 20 per cent of the screening in the a₄₀ term, that is, of the share that comes from
    ⟨δ⟩_F − Z³/8π. The one-electron share is known.
    """
    inputs = hydrogenic_inputs(part)
    _positive("Z and α", [Z, alpha])
    if not (math.isfinite(q3) and math.isfinite(delta)):
        raise InputError("⟨Q⟩_F and ⟨δ⟩_F must be finite")
    alpha3, alpha5_log, alpha5, alpha6 = map(float, terms(Z, alpha, q3, delta, inputs))
    screening = terms(Z, alpha, 0, delta - Z**3 / (8 * math.pi), inputs)[2]
    return RadiativeCorrection(
        alpha3, alpha5_log, alpha5, alpha6, _UNKNOWN_SHARE_OF_A40 * abs(float(screening))
    )
