"""How the work is shared out among the partial waves: the tuned numbers of their contours, each with its reason.

A wave takes `digits`, and aims at an error of 10^−digits in a screening correction to g. These numbers estimate how
large its integrand is, and so which relative accuracy that takes. No result or uncertainty rests on them, since errors
are measured by changing `digits`. `benchmarks/tuning.py` shows what each one buys.
"""

import math

from allorder.diagrams.loop_rings import Wave

__all__: list[str] = []

# Where a contour turns upwards.
CORNER_OVER_POLE = 1.7  # beyond the last pole by this factor,
LEAST_CORNER = 0.3  # and at least at this times Zα, which keeps the large static photon away from the poles.
NEAR_POLE = 0.25  # A pole within this share of the gap below ω = 0 calls for a low part.
DEEPEST = 0.8  # How far a low part dips, in units of the orbital's momentum over its n.

# The shape of the vertical part; see `contour.high_part`.
SMOOTH_SHARE = 0.5  # of the distance to the nearest singularity
BARRIER_WAVES = 25  # the J Zα at which the barrier moves it by mc²
BEND = 10  # times 1 + J Zα
NUCLEAR_BEND = 5  # times J over the nuclear size
SHIFTS = 4

# How much larger than a term the rings of a self-energy wave are.
MONOPOLE_EXCESS = 10  # over Zα
DIPOLE_EXCESS = 3
PINCH_EXCESS = 1e-3  # times (Zα)² over the distance of the nearest pole
PLAIN_EXCESS = 0.05

# The digits that a small wave can spare. A magnetic one is smaller than the electric one by a power of J Zα,
MAGNETIC_RISE = 1.5
MAGNETIC_EQUAL = 4  # until J Zα is this,
MAGNETIC_DIPOLE = 6  # and its dipole, which has poles, counts as this J.
FAR_WAVES = 25  # Beyond this J Zα the waves fall faster than their weights rise,
FAR_FALL = 1.3  # by this power.
SMOOTH_DIGITS = 0.7  # From J = 2 the grid spares these too,
SMOOTH_FALL = 1.1  # and this power of J,
HEAVY_FALL = 0.7  # which rises by this much
HEAVY_COUPLING = 0.36  # until Zα is this.
MOST_SPARED = 3.3  # Coarser grids and contours would not converge regularly.
MOST_SPARED_NEAR_POLES = 1.5  # in a wave with a low part

# A contour with poles on its way or beside it takes further digits, but not for a residue.
ELECTRIC_POLE_DIGITS = 0.35
MAGNETIC_POLE_DIGITS = 0.9
RESIDUE_SPARED = 3

# The size of the integrand of a self-energy wave's vertical part, which sets its relative tolerance.
WAVE_SIZE = 1e-5
WAVE_SIZE_SLOPE = 3e-4  # times Zα
STATIC_SIZE_AT_CORNER = 0.02  # over J + ½
STATIC_SIZE_ON_AXIS = 3e-4  # over (Zα)², in the first wave without a corner,
STATIC_FALL = 8  # and falling by this power of J from there.

# How much larger than a term the rings of two exchanged photons are.
BOX_MONOPOLE_EXCESS = 30  # over Zα
BOX_PLAIN_EXCESS = 0.01
# The sizes of their integrands. L is the lowest multipole of the wave's charges.
VERTICAL_SIZE = 300  # times α², falling as a power of 2L + 1,
VERTICAL_FALL = 4
LEAST_VERTICAL_SIZE = 2e-7  # down to this
JUMP_SIZE = 1  # times α², falling by the square of
JUMP_RATIO = 0.25  # this times ε_2s − ε_1s over the momentum of 2s, for each L,
LEAST_JUMP_SIZE = 1e-8  # down to this
NEGLIGIBLE_JUMP = 0.01  # of the error that is aimed at


def spared_digits(wave: Wave, coupling: float, has_low_part: bool) -> float:
    """What both the grid and the contour of a self-energy wave can spare."""
    J, magnetic = wave
    spared = FAR_FALL * math.log10(1 + J * coupling / FAR_WAVES)
    if magnetic:
        share = (J if J > 1 else MAGNETIC_DIPOLE) * coupling / MAGNETIC_EQUAL
        spared -= MAGNETIC_RISE * math.log10(min(share, 1))
    return min(spared, MOST_SPARED_NEAR_POLES if has_low_part else MOST_SPARED)


def smooth_digits(J: int, coupling: float) -> float:
    """What its grid can spare, but not its contour."""
    fall = SMOOTH_FALL + HEAVY_FALL * min(coupling / HEAVY_COUPLING, 1)
    return SMOOTH_DIGITS + fall * math.log10(J) if J > 1 else 0.0


def loop_excess(wave: Wave, coupling: float, nearest_pole: float) -> float:
    """A ring is larger than its integral over ω by the inverse distance of the poles that pinch the contour."""
    if wave.J == 0:
        return MONOPOLE_EXCESS / coupling
    if wave.J == 1 and not wave.magnetic:
        return DIPOLE_EXCESS + PINCH_EXCESS * coupling**2 / nearest_pole
    return PLAIN_EXCESS


def loop_size(J: int, coupling: float, first_on_axis: int | None) -> float:
    """The static Coulomb photon integrates to almost nothing, but is large near the poles.

    `first_on_axis` is the first J whose contour has no corner, or None if this one has a corner.
    """
    if first_on_axis is None:
        static = STATIC_SIZE_AT_CORNER / (J + 0.5)
    else:
        static = STATIC_SIZE_ON_AXIS * ((first_on_axis + 0.5) / (J + 0.5)) ** STATIC_FALL / coupling**2
    return WAVE_SIZE + WAVE_SIZE_SLOPE * coupling + static
