"""The Uehling loops of the muon and of hadrons, in the places of the electron's.

Hadrons are an estimate. As a contact term they are 0.671(15) of the muon (Friar, Martorell and Sprung,
Phys. Rev. A 59, 4061 (1999); quoted from memory), and that ratio is kept for any ion. They are shorter in range,
though, so the uncertainty also holds the change when a loop whose threshold is the ρ meson carries that contact term.
"""

import math
from collections.abc import Callable

__all__: list[str] = []

MUON_MASS = 206.768_283_0  # in units of the electron's, CODATA 2018
_HALF_RHO_MASS = 760.0
_HADRONS_OVER_MUON, _RATIO_UNCERTAINTY = 0.671, 0.015

TERMS = ("muon", "hadrons", "hadrons_uncertainty")


def heavy_loops(uehling: Callable[[float], float]) -> dict[str, float]:
    """`uehling` gives a correction for a loop of any mass. Its contact term falls as the square of that."""
    muon = uehling(MUON_MASS)
    shorter = uehling(_HALF_RHO_MASS) * (_HALF_RHO_MASS / MUON_MASS) ** 2
    uncertainty = math.hypot(_RATIO_UNCERTAINTY * muon, _HADRONS_OVER_MUON * (shorter - muon))
    return dict(zip(TERMS, (muon, _HADRONS_OVER_MUON * muon, uncertainty), strict=True))
