"""What `quick`, `standard` and `high` mean for each calculation: how finely it is computed, and what it aims at.

A resolution is the cheapest that was found to meet its target from Z = 1 to 100. No uncertainty rests on these numbers,
since each is measured by a refinement. A result that misses its target says so.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from allorder.integration.resolutions import ClosedResolution, Fineness, Resolution
from allorder.orbitals.finite_basis import Span
from nrqed.errors import one_of

__all__: list[str] = []

# The screened self-energy, from which the other open diagrams differ by the functions below.
RESOLUTIONS = {
    "quick": Resolution(digits=11.6, wave_step=0.44, momentum_order=7),
    "standard": Resolution(digits=13.15, wave_step=0.33, momentum_order=9),
    "high": Resolution(digits=14.7, wave_step=0.26, momentum_order=10),
}
TARGETS = {"quick": 4e-10, "standard": 2e-11, "high": 1e-12}  # in g, and in units of mc² for an energy
F_TARGETS = {"quick": 1e-3, "standard": 1e-5, "high": 1e-6}
BOX_SHARE_OF_TARGET = (
    0.5  # Two photons are cheaper than the screened self-energy, and should not lead its error.
)
# Times that for a p electron, by the size of the core. Its low partial waves are much larger, and cancel.
BOX_TARGET_OF_P = {2: 10, 4: 1000}
# Beyond these two, refining only adds rounding error.
_MOST_DIGITS = 15.5
_NARROWEST_STEP = 0.26

CLOSED_LOOP = {
    "quick": ClosedResolution(digits=6.2, wave_step=0.36, window=35, wave_scale=3, momentum_order=7),
    "standard": ClosedResolution(digits=7.2, wave_step=0.3, window=55, wave_scale=2, momentum_order=9),
    "high": ClosedResolution(digits=8.4, wave_step=0.25, window=100, wave_scale=2, momentum_order=10),
}
CLOSED_LOOP_TARGETS = {"quick": 1e-3, "standard": 1e-4, "high": 1e-5}  # relative
# A screening correction needs fewer digits of itself. Its sample ends sooner, where rounding errors are still small.
CLOSED_LOOP_SCREENING = {
    "quick": ClosedResolution(digits=5.0, wave_step=0.45, window=20, wave_scale=15, momentum_order=5),
    "standard": ClosedResolution(digits=6.0, wave_step=0.36, window=35, wave_scale=14, momentum_order=7),
    "high": ClosedResolution(digits=7.2, wave_step=0.28, window=50, wave_scale=12, momentum_order=9),
}


class RecoilResolution(NamedTuple):
    """Each pair is a coarse setting and a fine one."""

    target: float  # for P, relative
    higher_part: tuple[Fineness, Fineness]
    first_order: tuple[Span, Span]
    # of the configuration interaction's radial basis; d orbitals count in the coarse one
    sizes: tuple[int, int]


_BASES = Span(12, 1, core=0.4), Span(16, 1, core=0.2), Span(24, 2, core=0.05)
RECOIL = {
    "quick": RecoilResolution(1e-3, (Fineness(9, 4.7), Fineness(10, 5.7)), _BASES[:2], (6, 8)),
    "standard": RecoilResolution(1e-5, (Fineness(10, 7.0), Fineness(11, 8.0)), _BASES[:2], (6, 8)),
    "high": RecoilResolution(1e-6, (Fineness(12, 8.3), Fineness(14, 9.3)), _BASES[1:], (8, 12)),
}


def resolution_of(precision: str) -> Resolution:
    return RESOLUTIONS[one_of("precision", precision, RESOLUTIONS)]


def _with_digits(resolution: Resolution, factor: float) -> Resolution:
    return replace(resolution, digits=min(resolution.digits + math.log10(factor), _MOST_DIGITS))


def one_electron_resolution(precision: str, coupling: float) -> Resolution:
    """These loops are few and cheap, but larger than a screening term, and F is what is left after (Zα)² cancels."""
    base = _with_digits(resolution_of(precision), 10 / coupling)
    return replace(
        base, wave_step=max(0.8 * base.wave_step, _NARROWEST_STEP), momentum_order=base.momentum_order + 3
    )


def screened_resolution(precision: str, Z: float, core: int) -> Resolution:
    """Outside a core, the orbitals of a light ion spread far beyond 1/Z. Their terms grow as their area."""
    return _with_digits(resolution_of(precision), (Z / max(Z - core, 1)) ** 2)


def box_resolution(precision: str) -> Resolution:
    """The partial waves of two photons fall as J⁻⁴ from the start, so fewer samples do."""
    resolution = resolution_of(precision)
    return replace(resolution, wave_step=1.4 * resolution.wave_step)
