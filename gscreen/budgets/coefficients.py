"""The coefficients of the Zα and 1/Z series: those that are derived, and those that are fitted to records."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from uncertainties import UFloat

import fits
from fits import scaling
from gscreen.archive.lookup import Archive
from gscreen.catalogue.declaration import EVERY_Z
from gscreen.catalogue.fermi import HYLLERAAS_Z
from gscreen.records.uncertain import number
from nrqed.expansion import closed_forms

__all__: list[str] = []

# The terms up to (Zα)⁵ are free. With fewer, the priors pull the one-electron coefficients by up to 3σ.
ORDER = 5


class Derived(NamedTuple):
    """`paper` has g30, g51, g50 and g60 with ⟨δ⟩_F for every density; `complete` has g30, g51 and g60 without that."""

    c1: float
    q0: float
    q1: float
    paper: dict[str, float]
    complete: dict[str, float]


@cache
def derived() -> Derived:
    paper, complete = (closed_forms.screening_coefficients(complete=each) for each in (False, True))
    del complete["g50"]
    return Derived(closed_forms.C1, closed_forms.Q0, closed_forms.Q1, paper, complete)


def _hylleraas(archive: Archive, key: str) -> list[UFloat]:
    return [number(archive.get("fermi", Z).results[key]) for Z in HYLLERAAS_Z]


def delta_fit(archive: Archive, known: int = 2, free: int = 2) -> fits.Fit:
    """The series of ⟨δ⟩_F, with the first `known` of its two exact coefficients fixed."""
    return fits.fit_delta(HYLLERAAS_Z, _hylleraas(archive, "delta"), [1.0, derived().c1][:known], free=free)


def q_fit(archive: Archive, known: int = 2) -> fits.Fit:
    """The series of ⟨Q⟩_F, likewise."""
    return fits.fit_q(HYLLERAAS_Z, _hylleraas(archive, "q3"), [derived().q0, derived().q1][:known], free=3)


def energy_fit(archive: Archive) -> fits.Fit:
    """The series of the energy."""
    return scaling.fit_energy(HYLLERAAS_Z, _hylleraas(archive, "energy"))


def recorded_G(archive: Archive, Z: float, command: str = "screening", key: str = "total") -> UFloat:
    """G(Zα) of a correction of order 1/Z, for a point nucleus."""
    return fits.scaled_screening(Z, number(archive.get(command, Z).results[key]), alpha=archive.alpha)


def screening_fit(
    archive: Archive,
    fixed: Mapping[str, float],
    charges: Sequence[int] = EVERY_Z,
    command: str = "screening",
    key: str = "total",
) -> fits.Fit:
    G = [recorded_G(archive, Z, command, key) for Z in charges]
    return fits.fit_z_alpha([Z * archive.alpha for Z in charges], G, fixed, order=ORDER)


def one_electron_fit(
    archive: Archive, fixed: Mapping[str, float], charges: Sequence[int] = EVERY_Z
) -> fits.Fit:
    """The same fit for one 2s electron."""
    alpha = archive.alpha
    g_se = {Z: number(archive.get("hydrogenic", Z).results["g_se"]) for Z in charges}
    G = [scaling.scaled_one_electron(Z, g, alpha=alpha) for Z, g in g_se.items()]
    return fits.fit_z_alpha([Z * alpha for Z in charges], G, fixed, order=ORDER)


def one_electron_coefficients() -> dict[str, float]:
    """What `one_electron_fit` must find: 1/(24π), and the published a₄₁, a₄₀ and a₅₀ over 8π."""
    return scaling.one_electron_series(derived().q0, closed_forms.A41, closed_forms.A40[2], closed_forms.A50)
