"""What the public calculations share: the precisions with their targets, and the checks of their options."""

from typing import cast

from allorder.integration.tasks import Resolution
from allorder.orbitals.atom import Atom
from nrqed.choices import GAUGES, Gauge
from nrqed.constants import ALPHA
from nrqed.errors import one_of

__all__: list[str] = []

RESOLUTIONS = {
    "quick": Resolution(digits=11.6, wave_step=0.44, momentum_order=7),
    "standard": Resolution(digits=13.15, wave_step=0.33, momentum_order=9),
    "high": Resolution(digits=14.7, wave_step=0.26, momentum_order=10),
}
_G_TARGETS = {"quick": 4e-10, "standard": 2e-11, "high": 1e-12}


def resolution_of(precision: str) -> Resolution:
    return RESOLUTIONS[one_of("precision", precision, RESOLUTIONS)]


def checked_gauge(gauge: str) -> Gauge:
    return cast(Gauge, one_of("gauge", gauge, GAUGES))


def g_target(precision: str, atom: Atom, photons: int) -> float:
    """At fixed Zα, a correction grows with α as its number of photons, and so does its error."""
    return _G_TARGETS[precision] * max(1.0, atom.alpha / ALPHA) ** photons
