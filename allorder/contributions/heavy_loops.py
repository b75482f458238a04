"""The Uehling loops of the muon and of hadrons, in the places of the electron's.

Hadrons are an estimate. As a contact term they are 0.671(15) of the muon (Friar, Martorell and Sprung,
Phys. Rev. A 59, 4061 (1999); recalled), and that ratio is kept for any ion. They are shorter in range,
though, so the uncertainty also holds the change when a loop whose threshold is the ρ meson carries that contact term.
"""

import math

__all__: list[str] = []

# The mass of the particle in the loop, in units of the electron's: the muon's of CODATA 2018, and half the ρ meson's.
MASSES = {"muon": 206.768_283_0, "shorter_range": 760.0}
HADRONS_OVER_MUON, _RATIO_UNCERTAINTY = 0.671, 0.015


def hadronic_uncertainty(muon: float, shorter_range: float) -> float:
    """From one correction with each of the two `MASSES` in its loop. A contact term falls as the square of the mass."""
    same_contact_term = shorter_range * (MASSES["shorter_range"] / MASSES["muon"]) ** 2
    return math.hypot(_RATIO_UNCERTAINTY * muon, HADRONS_OVER_MUON * (same_contact_term - muon))
