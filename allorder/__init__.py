"""QED corrections to the g factor, to all orders in Zα. The calculations load numba on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from allorder.orbitals.atom import Atom
from allorder.orbitals.nucleus import FermiNucleus, PointNucleus, SphereNucleus

if TYPE_CHECKING:
    from allorder.calculations.closed_loops import closed_loop, closed_loop_screening
    from allorder.calculations.recoil import hydrogenic_recoil, recoil_screening
    from allorder.calculations.self_energy import hydrogenic, screening, uehling_screening
    from allorder.calculations.two_photon import two_photon_exchange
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

_MODULES = {
    "Result": "result",
    **dict.fromkeys(("closed_loop", "closed_loop_screening"), "calculations.closed_loops"),
    **dict.fromkeys(("hydrogenic_recoil", "recoil_screening"), "calculations.recoil"),
    **dict.fromkeys(("hydrogenic", "screening", "uehling_screening"), "calculations.self_energy"),
    "two_photon_exchange": "calculations.two_photon",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'allorder' has no attribute {name!r}")
    return getattr(import_module(f"allorder.{_MODULES[name]}"), name)
