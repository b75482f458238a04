"""QED corrections to energies and g factors, to all orders in Zα. The calculations load numba on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from allorder.orbitals.atom import Atom
from allorder.orbitals.nucleus import FermiNucleus, PointNucleus, SphereNucleus

if TYPE_CHECKING:
    from allorder.calculations.closed_loops import closed_loop, closed_loop_screening
    from allorder.calculations.one_electron import hydrogenic
    from allorder.calculations.recoil import hydrogenic_recoil, recoil_screening
    from allorder.calculations.self_energy import screening
    from allorder.calculations.two_photon import two_photon_exchange
    from allorder.calculations.uehling import uehling_screening
    from allorder.observables.local_potential import LocalPotential
    from allorder.result import Result

__all__ = [
    "Atom",
    "FermiNucleus",
    "LocalPotential",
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
    "LocalPotential": "observables.local_potential",
    "Result": "result",
    **dict.fromkeys(("closed_loop", "closed_loop_screening"), "calculations.closed_loops"),
    **dict.fromkeys(("hydrogenic_recoil", "recoil_screening"), "calculations.recoil"),
    "hydrogenic": "calculations.one_electron",
    "screening": "calculations.self_energy",
    "uehling_screening": "calculations.uehling",
    "two_photon_exchange": "calculations.two_photon",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'allorder' has no attribute {name!r}")
    return getattr(import_module(f"allorder.{_MODULES[name]}"), name)
