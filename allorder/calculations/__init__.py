"""The public calculations: which contributions make up each, and how finely they are computed."""

from allorder.calculations.closed_loops import closed_loop, closed_loop_screening
from allorder.calculations.recoil import hydrogenic_recoil, recoil_screening
from allorder.calculations.self_energy import hydrogenic, screening, uehling_screening
from allorder.calculations.two_photon import two_photon_exchange

__all__ = [
    "closed_loop",
    "closed_loop_screening",
    "hydrogenic",
    "hydrogenic_recoil",
    "recoil_screening",
    "screening",
    "two_photon_exchange",
    "uehling_screening",
]
