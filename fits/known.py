"""The coefficients of G(Zα) that are known without a fit, for each part of the one-loop screening of order 1/Z."""

from nrqed.errors import one_of
from nrqed.expansion import closed_forms

__all__: list[str] = []

PARTS = ("se", "vp", "total")  # self-energy, vacuum polarisation, and their sum


def papers_coefficients(part: str) -> dict[str, float]:
    """As in Phys. Rev. A 102, 022815 (2020), which scales every contact term by c₁. Its g50 is approximate."""
    se = closed_forms.screening_coefficients(complete=False)
    vp = {"g30": 0.0, "g51": 0.0, "g50": closed_forms.UEHLING_G50 * closed_forms.C1}
    return {"se": se, "vp": vp, "total": {name: se[name] + vp[name] for name in vp}}[
        one_of("part", part, PARTS)
    ]


def derived_coefficients(part: str) -> dict[str, float]:
    """Those that gscreen derives in full: not the self-energy's g50, nor the vacuum polarisation's g60."""
    se = {name: g for name, g in closed_forms.screening_coefficients(complete=True).items() if name != "g50"}
    vp = {"g30": 0.0, "g51": 0.0, "g50": closed_forms.UEHLING_G50 * (closed_forms.D1 + closed_forms.E1)}
    total = {name: se[name] + vp[name] for name in se if name in vp}
    return {"se": se, "vp": vp, "total": total}[one_of("part", part, PARTS)]
