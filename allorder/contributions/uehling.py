"""Uehling screening of order 1/Z: the perturbed-orbital terms with Σ → U, and the loop in the exchanged photon.

Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Appendix A.
"""

import math

from allorder.contributions import po
from allorder.contributions.one_photon import one_photon
from allorder.contributions.pairs import LithiumLike
from allorder.free.polarisation import Polarisation
from allorder.orbitals.states import Spinor

__all__: list[str] = []


def perturbed_orbitals(ion: LithiumLike, loop: Polarisation) -> float:
    return math.fsum(d.weight * loop.element(d.bra, ion.space.potential, d.ket) for d in po.diagrams(ion))


def exchanged_photon(ion: LithiumLike, loop: Polarisation) -> float:
    def element(a: Spinor, b: Spinor, c: Spinor, d: Spinor, derivative: int = 0) -> float:
        return loop.element(a, ion.exchange.field(b, d, derivative), c)

    return one_photon(ion, element)
