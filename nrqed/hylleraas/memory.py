"""The memory that a basis needs."""

import math

from nrqed.hylleraas.basis import Basis

__all__: list[str] = []

_PAIR_BYTES = 16
_OVERHEAD_BYTES = 300e6  # numba's compiler, the stencils and the images


def needed_bytes(basis: Basis, order: int, workers: int) -> float:
    """Two triangles, and for each thread the largest table of integrals for every permutation."""
    size, level = basis.size(order), basis.level
    table = math.comb(2 * (order + level.angular_momentum) + 12, 6 if level.electrons == 3 else 4)
    return _PAIR_BYTES * (size * (size + 8) + workers * len(basis.permutations) * table) + _OVERHEAD_BYTES
