"""What the engine is asked to compute: the contributions, put together."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

from allorder.contributions import counterterm, double_vertex, one_electron, po, uehling, vrscr, vrzee
from allorder.contributions.leading_order import through_first_order
from allorder.contributions.one_photon import one_photon
from allorder.contributions.pairs import LithiumLike
from allorder.diagrams.loops import Diagram
from allorder.free.polarisation import Polarisation
from allorder.orbitals.atom import Atom, Binding
from allorder.orbitals.photon import Exchange, Gauge
from allorder.orbitals.screened_atom import ScreenedAtom, screening_operator
from allorder.orbitals.space import Space
from allorder.orbitals.states import Spinor

__all__: list[str] = []

_POLARISATION_ORDER = 4  # above the momentum order: the integrals are one-dimensional


def _valence(space: Space) -> Spinor:
    return space.state(2, -1, 0.5)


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


def _valence_g_se(space: Space) -> Iterable[Diagram]:
    for diagram in one_electron.diagrams(space, _valence(space), space.zeeman):
        if diagram.term != "self_energy":
            yield diagram._replace(term="zeroth")


def _valence_g_dirac(space: Space) -> float:
    return space.element(_valence(space), space.zeeman, _valence(space))


@dataclass(frozen=True)
class ScreeningInPotential:
    """The seven columns, the 2s electron alone and the counterterms, which share their lines and their contours."""

    atom: ScreenedAtom
    gauge: Gauge

    own_terms: ClassVar = (
        *("zeroth", "counterterm", "one_photon_zeroth", "one_photon_counterterm"),
        *("Q1", "delta1", "splitting0", "splitting1"),
    )
    terms: ClassVar = (*SelfEnergyScreening.terms, *own_terms)

    def diagrams(self, space: Space, imaginary: bool) -> Iterable[Diagram]:
        yield from SelfEnergyScreening(self.atom, self.gauge).diagrams(space, imaginary)
        if not imaginary:
            yield from _valence_g_se(space)
            yield from counterterm.self_energy(
                space, _valence(space), screening_operator(space), space.zeeman
            )

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]:
        a, U = _valence(space), screening_operator(space)
        limit = through_first_order(self.atom, space.grid.order)
        return {
            "one_photon": one_photon(lithium_like(space, self.gauge)),
            "one_photon_zeroth": _valence_g_dirac(space),
            "one_photon_counterterm": counterterm.one_photon(space, a, U, space.zeeman),
            "Q1": limit.q,
            "delta1": limit.delta,
            "splitting0": limit.splitting,
            "splitting1": limit.own_splitting,
        }


@dataclass(frozen=True)
class BareValence:
    """What the terms of order zero of `ScreeningInPotential` are in the nuclear potential."""

    atom: Atom

    terms: ClassVar = ScreeningInPotential.terms

    def diagrams(self, space: Space, imaginary: bool) -> Iterable[Diagram]:
        return () if imaginary else _valence_g_se(space)

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]:
        return {"one_photon_zeroth": _valence_g_dirac(space)}


@dataclass(frozen=True)
class UehlingInPotential:
    atom: ScreenedAtom

    terms: ClassVar = (*UehlingScreening.terms, "zeroth", "counterterm")

    def diagrams(self, space: Space, imaginary: bool) -> Iterable[Diagram]:
        return ()

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]:
        screened, bare = (
            HydrogenLike(each.binding, 2).without_loop(each, momentum_order)["g_uehling"]
            for each in (space, Space(self.atom.bare, space.grid.order))
        )
        U, loop = screening_operator(space), Polarisation(space, momentum_order + _POLARISATION_ORDER)
        return {
            **UehlingScreening(self.atom).without_loop(space, momentum_order),
            "zeroth": screened - bare,
            "counterterm": counterterm.uehling(space, _valence(space), U, space.zeeman, loop),
        }
