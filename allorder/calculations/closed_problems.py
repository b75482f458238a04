"""What is computed with closed loops: the contributions, put together."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from allorder.calculations.problems import lithium_like
from allorder.contributions import closed_loop, counterterm, heavy_loops, po, uehling
from allorder.contributions.closed_loop import LoopFields
from allorder.diagrams.closed_loops import ClosedDiagram
from allorder.diagrams.loops import Diagram
from allorder.free.polarisation import Polarisation
from allorder.orbitals.atom import Atom, Binding
from allorder.orbitals.screened_atom import screening_operator
from allorder.orbitals.space import Space
from allorder.orbitals.states import Spinor

__all__: list[str] = []

SCREENING_TERMS = ("wichmann_kroll", "magnetic_loop", "photon_electric", "photon_magnetic")


def _g_factor(space: Space, a: Spinor, electric: str, magnetic: str) -> Iterator[ClosedDiagram]:
    """2 ⟨a|V_WK|δ_Zee a⟩ and ⟨a|V_ML|a⟩."""
    photon = LoopFields(space)
    yield from closed_loop.wichmann_kroll(
        photon, [Diagram(electric, 2, a, (), space.perturbed(a, space.zeeman))]
    )
    yield from closed_loop.magnetic_loop(photon, [Diagram(magnetic, 1, a, (), a)], space.zeeman)


def _g_uehling(space: Space, a: Spinor, loop: Polarisation) -> float:
    return 2 * loop.element(a, space.potential, space.perturbed(a, space.zeeman))


@dataclass(frozen=True)
class OneElectronLoops:
    """The state ns."""

    atom: Atom
    n: int

    terms: ClassVar = ("energy", "g_wichmann_kroll", "g_magnetic_loop", *heavy_loops.TERMS)

    @property
    def binding(self) -> Binding:
        return self.atom

    def diagrams(self, space: Space) -> Iterator[ClosedDiagram]:
        a = space.state(self.n, -1, 0.5)
        yield from closed_loop.wichmann_kroll(LoopFields(space), [Diagram("energy", 1, a, (), a)])
        yield from _g_factor(space, a, "g_wichmann_kroll", "g_magnetic_loop")

    def without_rings(self, space: Space, momentum_order: int) -> dict[str, float]:
        a = space.state(self.n, -1, 0.5)
        return heavy_loops.heavy_loops(
            lambda mass: _g_uehling(space, a, Polarisation(space, momentum_order, mass))
        )


@dataclass(frozen=True)
class ScreenedLoops:
    """1s² 2s. The closed loop feels the other electrons through their photons alone, and never through U."""

    atom: Atom
    binding: Binding

    terms: ClassVar = (*SCREENING_TERMS, "zeroth", "counterterm", *heavy_loops.TERMS)

    def diagrams(self, space: Space) -> Iterator[ClosedDiagram]:
        ion, real = lithium_like(space, "coulomb"), LoopFields(space)
        electric = (diagram._replace(term="wichmann_kroll") for diagram in po.diagrams(ion))
        yield from closed_loop.wichmann_kroll(real, electric)
        yield from closed_loop.magnetic_loop(real, closed_loop.magnetic_screening(ion), ion.V)
        for photon in (real, LoopFields(space, imaginary=True)):
            yield from closed_loop.exchanged_photon(ion, photon)
        if self.binding != self.atom:
            a = space.state(2, -1, 0.5)
            yield from _g_factor(space, a, "zeroth", "zeroth")
            yield from closed_loop.counterterm(real, a, screening_operator(space), ion.V)

    def without_rings(self, space: Space, momentum_order: int) -> dict[str, float]:
        """In a screening potential, the heavy loops hold their terms of order zero and their counterterms."""
        ion, a, U = lithium_like(space), space.state(2, -1, 0.5), screening_operator(space)
        bare = Space(self.atom, space.grid.order) if U.terms else space

        def screening(mass: float) -> float:
            loop = Polarisation(space, momentum_order, mass)
            total = uehling.perturbed_orbitals(ion, loop) + uehling.exchanged_photon(ion, loop)
            if U.terms:
                unscreened = _g_uehling(
                    bare, bare.state(2, -1, 0.5), Polarisation(bare, momentum_order, mass)
                )
                total += (
                    _g_uehling(space, a, loop) - unscreened + counterterm.uehling(space, a, U, ion.V, loop)
                )
            return total

        return heavy_loops.heavy_loops(screening)


@dataclass(frozen=True)
class BareValenceLoops:
    """The term of order zero of `ScreenedLoops`, in the nuclear potential."""

    atom: Atom

    terms: ClassVar = ScreenedLoops.terms

    @property
    def binding(self) -> Binding:
        return self.atom

    def diagrams(self, space: Space) -> Iterator[ClosedDiagram]:
        return _g_factor(space, space.state(2, -1, 0.5), "zeroth", "zeroth")

    def without_rings(self, space: Space, momentum_order: int) -> dict[str, float]:
        return {}
