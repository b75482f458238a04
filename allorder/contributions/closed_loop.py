"""The closed electron loop beyond Uehling's, in terms of the W of `allorder.diagrams.closed_loops`.

With F_bd the field of the transition d → b of an outer electron, the loop acts on that electron as two local operators,

    ⟨b|V_WK|d⟩ = W[F_bd]            the Wichmann–Kroll potential,
    ⟨b|V_ML|d⟩ = W[F_bd, V_g]       the magnetic loop, a correction to V_g,

and between two electrons as ⟨ab|I_loop|cd⟩ = W[F_ac, F_bd] + W[F_ac, F_bd, V_g], at the frequency ε_d − ε_b.
"""

from collections.abc import Iterable, Iterator

from allorder.contributions.counterterm import mixed_orbital
from allorder.contributions.pairs import LithiumLike
from allorder.diagrams.closed_loops import ClosedDiagram
from allorder.diagrams.loops import Diagram
from allorder.numerics.arrays import Real
from allorder.orbitals.photon import Exchange
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator, Profile, Spinor

__all__: list[str] = []


class LoopFields(Exchange):
    """The fields of electrons in the Coulomb gauge, with each potential counted from its value at the origin.

    That is a change of gauge, as the loop induces no net charge. It accounts for the part of that charge which sits on
    a point nucleus, where no grid would find it, and it keeps the digits that a light ion's flat potential would lose.
    """

    def __init__(self, space: Space, *, imaginary: bool = False) -> None:
        super().__init__(space, "coulomb", imaginary=imaginary)

    def _profile(self, density: Real, L: int, omega: float, derivative: int) -> Profile:
        if L:
            return super()._profile(density, L, omega, derivative)
        grid = self.space.grid
        return Profile(grid.integral_below(density) / grid.r - grid.integral_below(density / grid.r))


def wichmann_kroll(photon: LoopFields, elements: Iterable[Diagram]) -> Iterator[ClosedDiagram]:
    """Σ weight · ⟨bra|V_WK|ket⟩, over diagrams without insertions whose two ends have one energy."""
    for term, weight, bra, _, ket in elements:
        yield ClosedDiagram(term, weight, (photon.field(bra, ket),))


def magnetic_loop(photon: LoopFields, elements: Iterable[Diagram], V: Operator) -> Iterator[ClosedDiagram]:
    """Σ weight · ⟨bra|V_ML|ket⟩."""
    for diagram in wichmann_kroll(photon, elements):
        yield diagram._replace(uniform=V)


def magnetic_screening(ion: LithiumLike) -> Iterator[Diagram]:
    """The elements of an operator M that make up Δg_1ph with M in place of V_g:

    Σ [2 ⟨a|M|δ_scr a⟩ + ½ ⟨ab|I′|cd⟩ (M_dd − M_bb)].
    """
    for sign, a, b, c, d in ion.pairs():
        slope = 0.5 * sign * ion.exchange.element(a, b, c, d, 1)
        yield Diagram("magnetic_loop", 2 * sign, a, (), ion.screened(a, b, c, d))
        yield Diagram("magnetic_loop", slope, d, (), d)
        yield Diagram("magnetic_loop", -slope, b, (), b)


def exchanged_photon(ion: LithiumLike, photon: LoopFields) -> Iterator[ClosedDiagram]:
    """The derivative in the magnetic field of ½ Σ ⟨ab|I_loop|cd⟩.

    The field changes the orbitals, the frequency of both fields and of the loop, and the loop itself. `photon` gives
    the real or the imaginary parts of the fields. W is real, so Re W[F, F] = W[Re F, Re F] − W[Im F, Im F].
    """
    F, electric, magnetic = photon.field, "photon_electric", "photon_magnetic"
    for sign, a, b, c, d in ion.pairs():
        weight, omega, shift = -sign if photon.imaginary else sign, d.energy - b.energy, ion.g(d) - ion.g(b)
        yield ClosedDiagram(electric, 2 * weight, (F(ion.zeeman(a), c), F(b, d)), frequency=omega)
        yield ClosedDiagram(electric, weight * (ion.g(c) - ion.g(a)), (F(a, c, 1), F(b, d)), frequency=omega)
        if a.energy > b.energy:  # The pair with the electrons swapped gives the same, and cancels the ½.
            yield ClosedDiagram(
                electric, weight * shift, (F(a, c), F(b, d)), frequency=omega, derivative=True
            )
            yield ClosedDiagram(magnetic, weight, (F(a, c), F(b, d)), ion.V, frequency=omega)


def counterterm(photon: LoopFields, a: Spinor, U: Operator, V: Operator) -> Iterator[ClosedDiagram]:
    """−d/dλ of 2 ⟨a|V_WK|δ_V⟩ + ⟨a|V_ML|a⟩, when the electron gains the potential λU and the loop does not."""
    space, term = photon.space, "counterterm"
    delta_U, delta_V = space.perturbed(a, U), space.perturbed(a, V)
    yield from wichmann_kroll(photon, [Diagram(term, -2, a, (), mixed_orbital(space, a, U, V))])
    yield from wichmann_kroll(photon, [Diagram(term, -2, delta_U, (), delta_V)])
    yield from magnetic_loop(photon, [Diagram(term, -2, a, (), delta_U)], V)
