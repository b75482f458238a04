"""The terms of the g factor, moved to an α that is close to the one at which they were computed."""

import math

from gscreen.budgets.element_terms import ElementTerms
from gscreen.literature.g_factors import FREE_ELECTRON
from gscreen.records.deviates import deviate
from gscreen.records.uncertain import Term
from nrqed.constants import ALPHA_INVERSE
from nrqed.expansion.dirac_value import point_g

__all__: list[str] = []

_NEAR = 1e-7  # relative. It takes in every CODATA value since 1986, and the slopes' errors stay negligible.
# The leading power of α in each term, at a fixed Z and radius.
_POWERS = {
    **dict.fromkeys(("zeroth", "one_photon", "two_photon", "more_photons"), 2),
    **dict.fromkeys(("recoil_one_electron", "recoil_screening", "recoil_quadratic"), 2),
    **dict.fromkeys(("se_one_electron", "se_screening", "recoil_radiative"), 3),
    **dict.fromkeys(("finite_size", "size_screening", "two_loops"), 4),
    **dict.fromkeys(("vp_uehling", "vp_heavy_loops", "vp_screening", "more_loops"), 5),
    "vp_magnetic_loop": 6,
    "vp_wichmann_kroll": 7,
}
# How far the true slope may be from that power: a constant for logarithms and cancellations, and a multiple of (Zα)².
_DOUBT, _DOUBT_WITHOUT_LOGARITHMS = (2.0, 20.0), (0.0, 5.0)


def is_near_records(alpha_inverse: float) -> bool:
    return math.isclose(alpha_inverse, ALPHA_INVERSE, rel_tol=_NEAR)


def moved_to_alpha(element: ElementTerms, terms: dict[str, Term], alpha: float) -> dict[str, Term]:
    """The Dirac value and the free electron's anomaly are moved exactly, and the rest by their leading powers."""
    electron = element.electron

    def closed_forms(alpha: float) -> dict[str, float]:
        dirac, loops = point_g(electron.Z * alpha, electron.n), FREE_ELECTRON.beyond(1, alpha)
        return {"dirac": dirac, "se_one_electron": alpha / math.pi, "free_loops": loops}

    here, there, step = closed_forms(electron.alpha), closed_forms(alpha), math.log(alpha / electron.alpha)
    moved = {}
    for key, term in terms.items():
        change = there.get(key, 0.0) - here.get(key, 0.0)
        if key in _POWERS:
            constant, factor = _DOUBT_WITHOUT_LOGARITHMS if key in ("zeroth", "one_photon") else _DOUBT
            doubt = (constant + factor * electron.coupling**2) * deviate(
                "alpha_slope", f"{key} of {element.owner}"
            )
            value = term.value.n - here.get(key, 0.0)
            # What is left after two photons is a small difference of several orders, and may have any slope of its own.
            scale = terms["two_photon"].value.n if key == "more_photons" else value
            change += step * (value * _POWERS[key] + scale * doubt)
        moved[key] = term._replace(value=term.value + change)
    return moved
