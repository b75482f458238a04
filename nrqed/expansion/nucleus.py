"""The nucleus beyond its charge radius: how far its shape and its polarisation may move g."""

import math

from nrqed.nuclear_size import size_exponent

__all__: list[str] = []

SKIN_FM = 2.3  # over which the Fermi distribution falls from 90% to 10%
_SKIN_SPREAD = 0.2  # of that, from one nucleus to the next
_DEFORMATION = 0.3  # β₂ of the most deformed stable nuclei
_LIGHT_KURTOSIS_SPREAD = 1.0  # A Gaussian has 5/3, and an exponential 5/2.
_POLARISATION = 1e-3  # of the finite-size shift


def fermi_kurtosis(radius_fm: float, skin_fm: float) -> float | None:
    """⟨r⁴⟩/⟨r²⟩² of ρ ∝ 1/(1 + exp((r − c)/a)), without terms in exp(−c/a). None if the skin alone is too wide."""
    edge = (math.pi * skin_fm / (4 * math.log(3))) ** 2  # (πa)²
    centre = (5 * radius_fm**2 - 7 * edge) / 3  # c²
    if centre <= 0:
        return None
    return (3 * centre**2 + 18 * centre * edge + 31 * edge**2) / (7 * radius_fm**4)


def shape_share(z_alpha: float, kurtosis_change: float) -> float:
    """The relative change of an s state's finite-size shift with k = ⟨r⁴⟩/⟨r²⟩², at a fixed rms radius.

    The shift is that of a sphere with R² = (5/3) ⟨r²⟩ [1 − (9/100) (Zα)² (k − 25/21)], and grows as R^2γ (Shabaev,
    J. Phys. B 26, 1103 (1993); recalled). The Dirac equation confirms it within a quarter, up to uranium.
    """
    return -0.09 * z_alpha**2 * kurtosis_change * size_exponent(z_alpha) / 2


def shape_uncertainty(z_alpha: float, radius_fm: float, finite_size: float) -> float:
    """How far the true charge distribution may move g, where `finite_size` is the shift by the model nucleus.

    The skin may differ by a fifth. A quadrupole deformation raises k by k β₂²/π, and any nucleus is allowed β₂ = 0.3.
    A nucleus that is all skin may have any k from the sphere's to about the exponential's.
    """
    usual, wider = (fermi_kurtosis(radius_fm, SKIN_FM * factor) for factor in (1, 1 + _SKIN_SPREAD))
    if usual is None or wider is None:
        spread = _LIGHT_KURTOSIS_SPREAD
    else:
        spread = math.hypot(wider - usual, usual * _DEFORMATION**2 / math.pi)
    return abs(finite_size * shape_share(z_alpha, spread))


def polarisation_uncertainty(finite_size: float) -> float:
    """A bound on the shift of g by virtual excitations of the nucleus: a thousandth of the finite-size shift.

    Both are contact terms, so the share is the same for every s state and with any screening. It is a rule of thumb:
    the published shares for heavy nuclei, as recalled, lie between 0.4 and 0.7 thousandths.
    """
    return _POLARISATION * abs(finite_size)
