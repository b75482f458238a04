"""What the public calculations share: the precisions with their targets, and the checks of their options."""

from collections.abc import Collection
from typing import cast, get_args

from allorder.integration.tasks import Resolution
from allorder.orbitals.atom import Atom
from allorder.orbitals.photon import Gauge
from nrqed.constants import ALPHA
from nrqed.errors import InputError

__all__: list[str] = []

RESOLUTIONS = {
    "quick": Resolution(digits=11.4, wave_step=0.44, momentum_order=7),
    "standard": Resolution(digits=13.0, wave_step=0.35, momentum_order=9),
    "high": Resolution(digits=14.7, wave_step=0.26, momentum_order=10),
}
_G_TARGETS = {"quick": 4e-10, "standard": 2e-11, "high": 1e-12}


def chosen(name: str, choice: str, choices: Collection[str]) -> str:
    if choice not in choices:
        raise InputError(f"the {name} must be one of {', '.join(choices)}, not {choice!r}")
    return choice


def resolution_of(precision: str) -> Resolution:
    return RESOLUTIONS[chosen("precision", precision, RESOLUTIONS)]


def checked_gauge(gauge: str) -> Gauge:
    return cast(Gauge, chosen("gauge", gauge, get_args(Gauge)))


def g_target(precision: str, atom: Atom, photons: int) -> float:
    """At fixed Zα, a correction grows with α as its number of photons, and so does its error."""
    return _G_TARGETS[precision] * max(1.0, atom.alpha / ALPHA) ** photons
