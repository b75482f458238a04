"""The series in Zα and in 1/Z, as in the section "NRQED expansion" of Phys. Rev. A 102, 022815 (2020)."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike
from uncertainties import UFloat

from fits.series import Fit, Term, fit_series, measured
from nrqed.errors import InputError

__all__: list[str] = []

Data = Sequence[UFloat | float]

_HIGHEST_ORDER = 40  # The series converge slowly at Z = 100, and at Z = 3.
_HIGHEST_LOG = 5
HIGHEST_FREE_ORDER = 10


def _positive(points: ArrayLike, name: str) -> np.ndarray:
    try:
        array = np.asarray(points, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be plain numbers: a fit allows for no error in its points") from None
    if not (np.isfinite(array) & (array > 0)).all():
        raise InputError(f"{name} must be positive and finite")
    return array


def _highest_log(k: int) -> int:
    """As in the Lamb shift: the logarithms start at (Zα)², odd powers at (Zα)³, and each (Zα)² adds one."""
    return min(k // 2 if k % 2 == 0 else (k - 3) // 2, _HIGHEST_LOG)


def is_in_series(power: int, logs: int) -> bool:
    return logs <= _highest_log(power)


def z_alpha_term(power: int, logs: int) -> Term:
    """(Zα)^power L^logs of G, with the name of its coefficient."""
    if not (0 <= power <= _HIGHEST_ORDER and 0 <= logs <= 9):
        raise InputError(f"a term takes a power of Zα from 0 to {_HIGHEST_ORDER}, and one of L from 0 to 9")
    return Term(f"g{power + 3}{logs}", power, logs)


def fit_z_alpha(
    z_alpha: ArrayLike,
    G: Data,
    fixed: Mapping[str, UFloat | float] | None = None,
    *,
    order: int = 3,
    priors: bool = True,
    terms: Sequence[tuple[int, int]] = (),
) -> Fit:
    """Fit G(Zα) = g30 + (Zα)² (g51 L + g50) + (Zα)³ g60 + (Zα)⁴ (g72 L² + g71 L + g70) + …, L = ln (Zα)⁻².

    The coefficient of (Zα)^k L^m is named g{k+3}{m}. The one-electron correction has the same form, with
    G = (g_se − α/π)/(α (Zα)²). docs/theory/fitting.md has the method.

    fixed: coefficients to hold, of any order, by their names.
    order: the others up to k = order are free.
    priors: whether the later terms stay in the fit, held small by priors. If not, the series is cut off.
    terms: further free terms, each as (k, m). They need not be terms of the series.

    z_alpha and G are the data. A G that is a plain number is taken to be good to half of its last decimal. A fixed
    coefficient may have an uncertainty, which then enters those of the others.
    """
    x, fixed = _positive(z_alpha, "Zα"), fixed or {}
    if (x >= 1).any() or order not in range(HIGHEST_FREE_ORDER + 1):
        raise InputError(f"the Zα expansion needs Zα < 1, and an order from 0 to {HIGHEST_FREE_ORDER}")
    series = [z_alpha_term(k, m) for k in range(_HIGHEST_ORDER + 1) for m in range(_highest_log(k), -1, -1)]
    leading = [term for term in series if term.order <= order]
    for term in (z_alpha_term(*powers) for powers in terms):
        if term in leading:
            raise InputError(
                f"the term x^{term.order} L^{term.logs} repeats {term.name}, which the fit has already"
            )
        leading.append(term)
    leading += [term for term in series if term.name in fixed and term not in leading]
    if unknown := fixed.keys() - {term.name for term in leading}:
        raise InputError(
            f"the series has no coefficient {min(unknown)}; its first are g30, g51, g50, g60 and g72"
        )
    return fit_series(x, G, leading, [term for term in series if priors and term not in leading], fixed)


def fit_inverse_z(Z: ArrayLike, values: Data, known: Data = (), *, free: int = 2, letter: str = "c") -> Fit:
    """Fit c0 + c1/Z + c2/Z² + …: the `free` coefficients that follow the `known` ones.

    Z and `values` are the data, as for `fit_z_alpha`. `known` lists the first coefficients. `letter` names them all.

    >>> fit_inverse_z([3, 6, 7, 9], [2.33333, 2.16667, 2.14286, 2.11111], known=[2], free=1).coefficients["c1"]
    """
    x = 1 / _positive(Z, "Z")
    count = len(known) + free
    terms = [Term(f"{letter}{k}", k) for k in range(count + _HIGHEST_ORDER)]
    fixed = {f"{letter}{k}": coefficient for k, coefficient in enumerate(known)}
    return fit_series(x, values, terms[:count], terms[count:], fixed)


def fit_delta(Z: Sequence[float], delta: Data, known: Data = (), *, free: int = 2) -> Fit:
    """Fit ⟨Σ δ³(r)⟩_F = Z³/(8π) (c0 + c1/Z + c2/Z² + …), in atomic units.

    The arguments are those of `fit_inverse_z`, as in `fit_delta(charges, densities, known=[1])`.
    """
    scaled = [8 * math.pi * measured(value) / charge**3 for charge, value in zip(Z, delta, strict=True)]
    return fit_inverse_z(Z, scaled, known, free=free)


def fit_q(Z: Sequence[float], q: Data, known: Data = (), *, free: int = 2) -> Fit:
    """Fit ⟨Σ Q⁽³⁾⟩_F = q0 Z² + q1 Z + q2 + q3/Z + …, in atomic units.

    The arguments are those of `fit_inverse_z`, as in `fit_q(charges, elements, known=[1 / 24])`.
    """
    scaled = [measured(value) / charge**2 for charge, value in zip(Z, q, strict=True)]
    return fit_inverse_z(Z, scaled, known, free=free, letter="q")
