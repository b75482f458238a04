"""Deviates that neighbouring elements, or isotopes, share in part. docs/theory/shared-errors.md has the evidence."""

import math
from itertools import pairwise

from uncertainties import UFloat

from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import mass_number
from gscreen.records.deviates import deviate

__all__: list[str] = []

# The ratio of two one-loop remainders changes by its own size over about this distance in √Z.
ELEMENT_LENGTH = 3.0
_NODES = range(-2, 15, 2)  # in √Z, closer together than that length
# The measured radii forget their departure from the smooth law in A over this distance in ln A, or a longer one.
ISOTOPE_LENGTH = 0.1


def smooth_in_z(source: str, Z: float) -> UFloat:
    """A deviate whose values at two Z have the correlation exp[−(√Z − √Z′)²/2ℓ²]."""
    weights = {node: math.exp(-(((math.sqrt(Z) - node) / ELEMENT_LENGTH) ** 2)) for node in _NODES}
    norm = math.hypot(*weights.values())
    return sum(weight / norm * deviate(source, f"near √Z = {node}") for node, weight in weights.items())


def along_isotopes(source: str, ion: Ion) -> UFloat:
    """A deviate whose values for two isotopes of an element have the correlation exp(−|ln A − ln A′|/ℓ).

    It is a walk from the default isotope, in which each further neutron replaces a part of it.
    """
    start, end = mass_number(Ion(ion.Z)), mass_number(ion)

    def own(A: int) -> UFloat:
        return deviate(source, str(Ion(ion.Z, int(ion.Z), A)))

    walk, step = own(start), 1 if end > start else -1
    for before, A in pairwise(range(start, end + step, step)):
        kept = math.exp(-abs(math.log(A / before)) / ISOTOPE_LENGTH)
        walk = kept * walk + math.sqrt(1 - kept**2) * own(A)
    return walk
