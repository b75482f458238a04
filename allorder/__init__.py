"""QED corrections to the g factor, to all orders in Zα. The calculations load numba on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from allorder.orbitals.atom import Atom
from allorder.orbitals.nucleus import FermiNucleus, PointNucleus, SphereNucleus

if TYPE_CHECKING:
    from allorder.calculations import (
        closed_loop,
        closed_loop_screening,
        hydrogenic,
        hydrogenic_recoil,
        recoil_screening,
        screening,
        two_photon_exchange,
        uehling_screening,
    )
    from allorder.result import Result

__all__ = [
    "Atom",
    "FermiNucleus",
    "PointNucleus",
    "Result",
    "SphereNucleus",
    "closed_loop",
    "closed_loop_screening",
    "hydrogenic",
    "hydrogenic_recoil",
    "recoil_screening",
    "screening",
    "two_photon_exchange",
    "uehling_screening",
]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(
            import_module("allorder.result" if name == "Result" else "allorder.calculations"), name
        )
    raise AttributeError(f"module 'allorder' has no attribute {name!r}")
