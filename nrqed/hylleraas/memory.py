"""The memory that a basis needs."""

import math

from nrqed.hylleraas.basis import PERMUTATIONS

__all__: list[str] = []

_PAIR_BYTES = 16
_OVERHEAD_BYTES = 300e6  # numba's compiler, the stencils and the images


def needed_bytes(size: int, order: int, workers: int) -> float:
    """Two triangles, and for each thread the largest table of integrals for every permutation."""
    table = math.comb(2 * order + 12, 6)
    return _PAIR_BYTES * (size * (size + 8) + workers * len(PERMUTATIONS) * table) + _OVERHEAD_BYTES
