"""Two rules of thumb for the size of a nucleus."""

import math

__all__: list[str] = []


def estimated_radius(mass_number: int) -> float:
    """The empirical rms charge radius 0.836 A^(1/3) + 0.570, in fm, for A > 9."""
    return 0.836 * mass_number ** (1 / 3) + 0.570


def size_exponent(z_alpha: float) -> float:
    """The power 2γ, with γ² = 1 − (Zα)², of the radius R in the finite-size shift of an s state.

    The Dirac density of a point nucleus goes as r^(2γ−2), and the potential changes by about Zα/R in a volume R³.
    """
    return 2 * math.sqrt(1 - z_alpha**2)
