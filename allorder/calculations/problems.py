"""What the engine is asked to compute: the contributions, put together."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

from allorder.contributions import double_vertex, one_electron, po, uehling, vrscr, vrzee
from allorder.contributions.one_photon import one_photon
from allorder.contributions.pairs import LithiumLike
from allorder.diagrams.loops import Diagram
from allorder.free.polarisation import Polarisation
from allorder.orbitals.atom import Binding
from allorder.orbitals.photon import Exchange, Gauge
from allorder.orbitals.space import Space

__all__: list[str] = []

_POLARISATION_ORDER = 4  # above the momentum order: the integrals are one-dimensional


def lithium_like(space: Space, gauge: Gauge = "feynman", imaginary: bool = False) -> LithiumLike:
    return LithiumLike(space, Exchange(space, gauge, imaginary=imaginary), space.zeeman)


@dataclass(frozen=True)
class SelfEnergyScreening:
    atom: Binding
    gauge: Gauge

    terms: ClassVar = (
        *("po1", "po2", "vrzee", "vrscr_vertex", "vrscr_reducible"),
        *("d_zee", "d_scr", "dd_se", "dver", "one_photon"),
    )

    def diagrams(self, space: Space, imaginary: bool) -> Iterable[Diagram]:
        ion = lithium_like(space, self.gauge, imaginary)
        for contribution in (po, vrzee, vrscr, double_vertex):
            yield from contribution.diagrams(ion)

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]:
        return {"one_photon": one_photon(lithium_like(space, self.gauge))}


@dataclass(frozen=True)
class UehlingScreening:
    atom: Binding

    terms: ClassVar = ("perturbed_orbitals", "exchanged_photon", "one_photon")

    def diagrams(self, space: Space, imaginary: bool) -> Iterable[Diagram]:
        return ()

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]:
        ion, loop = lithium_like(space), Polarisation(space, momentum_order + _POLARISATION_ORDER)
        return {
            "perturbed_orbitals": uehling.perturbed_orbitals(ion, loop),
            "exchanged_photon": uehling.exchanged_photon(ion, loop),
            "one_photon": one_photon(ion),
        }


@dataclass(frozen=True)
class HydrogenLike:
    """The state ns."""

    atom: Binding
    n: int

    terms: ClassVar = ("self_energy", "g_irreducible", "g_vertex", "g_dirac", "g_uehling")

    def diagrams(self, space: Space, imaginary: bool) -> Iterable[Diagram]:
        return () if imaginary else one_electron.diagrams(space, space.state(self.n, -1, 0.5), space.zeeman)

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]:
        a, loop = space.state(self.n, -1, 0.5), Polarisation(space, momentum_order + _POLARISATION_ORDER)
        return {
            "g_dirac": space.element(a, space.zeeman, a),
            "g_uehling": 2 * loop.element(a, space.potential, space.perturbed(a, space.zeeman)),
        }
