"""Results in the form that their series take, and estimates made from those series. Corrections to g are plain."""

from collections.abc import Sequence
from math import pi

from uncertainties import UFloat, ufloat

from fits.expansions import fit_inverse_z
from fits.remainders import Number
from fits.series import Fit

__all__: list[str] = []

_BOHR_ENERGY = -9 / 8  # of 1s² 2s, over Z², in hartree
_CONTACT_RULE_UNCERTAINTY = 0.25  # as in Phys. Rev. A 102, 022815 (2020)


def scaled_one_electron(Z: float, g_se: Number, *, alpha: float) -> Number:
    """G(Zα) of one electron, from its self-energy correction: g_se = α/π + α (Zα)² G."""
    return (g_se - alpha / pi) / (alpha**3 * Z**2)


def one_electron_series(q0: float, a41: float, a40: float, a50: float) -> dict[str, float]:
    """The coefficients of `scaled_one_electron` for 2s, named as in `fit_z_alpha`, from

    g_se = (α/π) { 1 + q0 (Zα)² + (Zα)⁴/n³ [a41 ln (Zα)⁻² + a40 + Zα a50] }, with n³ = 8.
    """
    return {"g30": q0 / pi, "g51": a41 / (8 * pi), "g50": a40 / (8 * pi), "g60": a50 / (8 * pi)}


def fit_energy(Z: Sequence[float], energies: Sequence[UFloat]) -> Fit:
    """Fit E = Z² (e0 + e1/Z + e2/Z² + …) of 1s² 2s, in hartree, with e0 = −9/8 from the Bohr levels."""
    scaled = [energy / charge**2 for charge, energy in zip(Z, energies, strict=True)]
    return fit_inverse_z(Z, scaled, [_BOHR_ENERGY], letter="e")


def q_from_series(Z: float, q0: float, q1: float, q2: Number, q3: Number, q4: Number) -> UFloat:
    """⟨Q⟩_F = q0 Z² + q1 Z + q2 + q3/Z + q4/Z², in atomic units.

    The series converges for Z above 2, so the terms left out are taken as ±2/Z of the last one.
    """
    return q0 * Z**2 + q1 * Z + q2 + (q3 / Z + q4 / Z**2 * ufloat(1, 2 / Z, "fit"))


def delta_from_series(Z: float, c1: float, c2: Number, c3: Number, c4: Number) -> UFloat:
    """⟨δ⟩_F = Z³/(8π) (1 + c1/Z + … + c4/Z⁴), in atomic units, with the same allowance for the terms left out."""
    return Z / (8 * pi) * q_from_series(Z, 1.0, c1, c2, c3, c4)


def contact_screening(Z: float, c1: float) -> UFloat:
    """The screening of order 1/Z of a short-ranged correction, over its one-electron value: c1/Z, to 25%.

    This is exact for a contact potential without relativity, since ⟨δ⟩_F = Z³/(8π) (1 + c1/Z + …).
    """
    return c1 / Z * ufloat(1, _CONTACT_RULE_UNCERTAINTY, "scaling")
