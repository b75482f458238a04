"""The Zα expansion of the one-loop QED correction to the g factor, for one electron and for 1s² ns.

One formula underlies everything here. With ⟨Q⟩_F and ⟨δ⟩_F in atomic units,

    δg = α³ a₂₀ ⟨Q⟩_F/π + α⁵ Z ⟨δ⟩_F [ a₄₁ ln(Zα)⁻² + a₄₀ + Zα a₅₀ ].

For one electron it is exact through α(Zα)⁵. For three it is the formula of Yerokhin, Pachucki, Puchalski, Keitel
and Harman, Phys. Rev. A 102, 022815 (2020), Sec. VI. Its a₄₀ term is approximate, and the all-order results reject
the screening of its a₄₁ and a₅₀ terms. So there are two sets of coefficients: the paper's, which are the default,
and with `complete=True` those of `contact`. The free electron's α/π is not part of δg.

`part` is "se" (self-energy), "vp" (vacuum polarisation) or "total".
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import sympy as sp
from uncertainties import UFloat, ufloat

from nrqed.constants import ALPHA
from nrqed.errors import one_of
from nrqed.expansion import contact
from nrqed.expansion.bethe import SHELLS
from nrqed.expansion.cited import PARTS, HydrogenicInputs, hydrogenic_inputs
from nrqed.expansion.closed_forms import ORDERS, series_of_G
from nrqed.expansion.degeneracy import g51_term
from nrqed.expansion.series import c1, delta_series, q_series
from nrqed.orbitals.shells import lithium_like
from nrqed.symbols import Zalpha
from nrqed.uncertain import finite, log, nominal, positive

__all__: list[str] = []

# The paper expects the unknown screening of a₄₀ to be within 10 to 20 per cent.
_UNKNOWN_SHARE_OF_A40 = 0.2


def terms(Z: Any, alpha: Any, q3: Any, delta: Any, inputs: HydrogenicInputs) -> tuple[Any, ...]:
    """The terms of δg in a₂₀, a₄₁, a₄₀ and a₅₀. They are symbolic if α is."""
    if isinstance(alpha, sp.Expr):
        pi, logarithm = sp.pi, sp.log(Z * alpha)
    else:
        pi, logarithm, inputs = math.pi, log(Z * alpha), HydrogenicInputs(*map(float, inputs))
    density = alpha**5 * Z * delta
    return (
        alpha**3 * inputs.a20 * q3 / pi,
        density * inputs.a41 * -2 * logarithm,
        density * inputs.a40,
        density * inputs.a50 * Z * alpha,
    )


@cache
def _coefficients(part: str, complete: bool, n: int) -> dict[str, sp.Expr]:
    """The terms of δg at relative order 1/Z, over α²·Zα."""
    a20, *others = hydrogenic_inputs(part, n)
    density = c1(n) * delta_series(n).zeroth
    paper = dict(zip(ORDERS, [a20 * q_series(n).first / sp.pi, *(a * density for a in others)], strict=True))
    if not complete:
        return paper
    if part == "total":
        return {name: sum(_coefficients(each, True, n)[name] for each in ("se", "vp")) for name in ORDERS}
    return paper | (contact.coefficients(n) if part == "se" else contact.vacuum_polarisation(n))


def coefficients(part: str = "se", *, complete: bool = False, n: int = 2) -> dict[str, sp.Expr]:
    """g30, g51, g50 and g60 of G(Zα) for the state 1s² ns, with n from 2 to 12, as SymPy numbers.

    By default they follow the paper, which screens every term like the spin density at the nucleus. With `complete`,
    each operator is screened in its own way, as the all-order results of 1s² 2s confirm. That changes g51 and g60 of
    the self-energy, and g50 and g60 of the vacuum polarisation. The self-energy's g50 is approximate in both sets.
    `part` is "se" for the self-energy, "vp" for the vacuum polarisation, or "total".

    >>> coefficients()["g30"]
    -274/(2187*pi)
    """
    lithium_like(n)
    return dict(_coefficients(one_of("part", part, PARTS), bool(complete), one_of("shell n", n, SHELLS[1:])))


def _up_to(order: str, part: str, complete: bool, n: int) -> dict[str, sp.Expr]:
    kept = ORDERS.index(one_of("order", order, ORDERS)) + 1
    return dict(list(coefficients(part, complete=complete, n=n).items())[:kept])


def as_G(named: dict[str, sp.Expr]) -> sp.Expr:
    powers = dict(zip(ORDERS, (1, -2 * Zalpha**2 * sp.log(Zalpha), Zalpha**2, Zalpha**3), strict=True))
    return sp.Add(*(c * powers[name] for name, c in named.items()))


def G_expression(order: str = "g60", part: str = "se", *, complete: bool = False, n: int = 2) -> sp.Expr:
    """G = g30 + (Zα)² [g51 ln(Zα)⁻² + g50 + Zα g60], up to the term `order`, in `nrqed.symbols.Zalpha`.

    The screening correction of relative order 1/Z is α² Zα G(Zα). The other arguments are those of `coefficients`.

    >>> G_expression("g30")
    -274/(2187*pi)
    """
    return as_G(_up_to(order, part, complete, n))


def G(z_alpha: Any, order: str = "g60", part: str = "se", *, complete: bool = False, n: int = 2) -> Any:
    """`G_expression` at Zα > 0: a number, an `uncertainties` number, or an array of either. Try `G([0.05, 0.1])`."""
    x = positive("Zα", z_alpha)
    values = series_of_G(x, {name: float(c) for name, c in _up_to(order, part, complete, n).items()})
    return np.float64(values) if isinstance(values, float) else values


def hydrogenic_g(Z: Any, n: int, part: str = "se", alpha: Any = ALPHA) -> Any:
    """The one-loop correction to the g factor of one ns electron, through α(Zα)⁵, with the free α/π.

    For the self-energy: (α/π) {1 + (Zα)²/(6n²) + (Zα)⁴/n³ [(32/9) ln(Zα)⁻² + a₄₀ + Zα a₅₀]}. n is from 1 to 12. Z and α
    may be `uncertainties` numbers, and the result then is one. `part` is as for `coefficients`.
    Try `hydrogenic_g(6, n=3)`.
    """
    inputs, Z, alpha = hydrogenic_inputs(part, n), positive("Z", Z), positive("α", alpha)
    binding = terms(Z, alpha, Z**2 / (6 * n**2), Z**3 / (math.pi * n**3), inputs)
    return float(inputs.a20) * alpha / math.pi + sum(binding)


@dataclass(frozen=True)
class RadiativeCorrection:
    """δg of a Li-like ion by orders, from `radiative_correction`. They are `uncertainties` numbers if an input was.

    alpha3, alpha5_log, alpha5 and alpha6 are the terms in α³, α⁵ ln(Zα)⁻², α⁵ and α⁶, in plain numbers.
    `uncertainty` is that of the unknown screening. Try `radiative_correction(6, q3=0.819, delta=4.9986)`.
    """

    alpha3: Any
    alpha5_log: Any  # the whole of ln(Zα)⁻², with its ln Z
    alpha5: Any  # approximate
    alpha6: Any
    uncertainty: float  # of the unknown screening, and not of the inputs; terms of order α⁷ are not estimated

    @property
    def value(self) -> Any:
        """The sum of the four terms."""
        return self.alpha3 + self.alpha5_log + self.alpha5 + self.alpha6

    @cached_property
    def total(self) -> UFloat:
        """`value` as an `uncertainties` number, with both `uncertainty` and that of the inputs."""
        return self.value + self.uncertainty * ufloat(0, 1, "unknown screening")


def completion(part: str, n: int) -> dict[str, sp.Expr]:
    """The complete coefficients of G less the paper's."""
    if part == "total":  # Part by part, the decimal numbers cancel and leave closed forms.
        return {name: sum(completion(each, n)[name] for each in ("se", "vp")) for name in ORDERS}
    paper, complete = (coefficients(part, complete=flag, n=n) for flag in (False, True))
    return {name: sp.expand(complete[name] - paper[name]) for name in ORDERS}


def radiative_correction(
    Z: Any,
    q3: Any,
    delta: Any,
    part: str = "total",
    alpha: Any = ALPHA,
    *,
    complete: bool = False,
    n: int = 2,
) -> RadiativeCorrection:
    """δg of 1s² ns through α⁶, from q3 = ⟨Σ Q⟩_F and delta = ⟨Σ δ³(r)⟩_F in atomic units.

    Z, q3, delta and α may be `uncertainties` numbers, such as the results of `nrqed.hylleraas`. By default this is the
    paper's formula. `complete` corrects its order 1/Z to the complete `coefficients`, where `part` and `n` are
    explained.

    The uncertainty is 20 per cent of the screening in the a₄₀ term, that is, of the share that comes from
    ⟨δ⟩_F − Z³/(πn³). With `complete`, it also holds the order 1/Z² of the correction, taken as |c₁|/Z of each of its
    terms, and the whole of the soft-photon term, whose series in 1/Z does not converge in a light ion.

    >>> radiative_correction(6, q3=0.819, delta=4.9986).total
    """
    lithium_like(n)
    inputs, Z, alpha = hydrogenic_inputs(part, n), positive("Z", Z), positive("α", alpha)
    q3, delta = finite("⟨Q⟩_F", q3), finite("⟨δ⟩_F", delta)
    orders = terms(Z, alpha, q3, delta, inputs)
    unknown = [_UNKNOWN_SHARE_OF_A40 * terms(Z, alpha, 0, delta - Z**3 / (math.pi * n**3), inputs)[2]]
    if complete:

        def in_g(name: str, coefficient: sp.Expr) -> Any:
            return alpha**3 * Z * series_of_G(Z * alpha, {name: float(coefficient)})

        changes = [in_g(*each) for each in completion(part, n).items()]
        orders = tuple(order + change for order, change in zip(orders, changes, strict=True))
        unknown += [change * float(c1(n)) / Z for change in changes]
        unknown.append(in_g("g51", inputs.a20 * g51_term(n)))
    alpha3, alpha5_log, alpha5, alpha6 = orders
    return RadiativeCorrection(
        alpha3, alpha5_log, alpha5, alpha6, sum(nominal(x) ** 2 for x in unknown) ** 0.5
    )
