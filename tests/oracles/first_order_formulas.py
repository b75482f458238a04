"""The formulas of the g factor of 1s² 2s with one loop, written out term by term as the literature has them.

They are the oracle for the rule for derivatives, with which they share no formula.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from allorder.diagrams.closed_loops import ClosedDiagram
from allorder.diagrams.loops import Diagram, reduce_diagrams
from allorder.free.polarisation import Polarisation
from allorder.orbitals.photon import Exchange, LoopFields
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator, Spinor


class PairTerm(NamedTuple):
    """One term sign · ⟨ab|…|cd⟩ of Σ_μc Σ_PQ (−1)^(P+Q) ⟨Pv Pc|…|Qv Qc⟩. The loop sits on the line from c to a."""

    sign: int
    a: Spinor
    b: Spinor
    c: Spinor
    d: Spinor


class LithiumLike:
    """The state 1s² 2s with μ = ½, perturbed by the operator V, and the notation that the formulas share."""

    def __init__(self, space: Space, exchange: Exchange, perturbation: Operator) -> None:
        self.space = space
        self.exchange = exchange
        self.V = perturbation
        self.g, self.zeeman, self.screened = cache(self._g), cache(self._zeeman), cache(self._screened)

    def pairs(self) -> Iterator[PairTerm]:
        valence = self.space.state(2, -1, 0.5)
        for mu in (0.5, -0.5):
            core = self.space.state(1, -1, mu)
            for a, b in ((valence, core), (core, valence)):
                yield PairTerm(+1, a, b, a, b)
                yield PairTerm(-1, a, b, b, a)

    def _g(self, state: Spinor) -> float:
        """⟨a|V|a⟩."""
        return self.space.element(state, self.V, state)

    def _zeeman(self, state: Spinor) -> Spinor:
        """|δ_Zee a⟩ = Σ′_n |n⟩⟨n|V|a⟩/(ε_a − ε_n)."""
        return self.space.perturbed(state, self.V)

    def _screened(self, a: Spinor, b: Spinor, c: Spinor, d: Spinor, derivative: int = 0) -> Spinor:
        """Σ′_n |n⟩⟨nb|I(Δ_db)|cd⟩/(ε_a − ε_n), or the same for I′."""
        return self.space.green(a, self.space.apply(self.exchange.field(b, d, derivative), c))


def lithium_like(space, gauge="feynman", imaginary=False, perturbation=None):
    return LithiumLike(space, Exchange(space, gauge, imaginary=imaginary), perturbation or space.zeeman)


def polarised(loop, bra, operator, ket, mass=1.0):
    """⟨bra|operator|ket⟩ with a Uehling loop of this mass."""
    return sum(loop(reduce_diagrams([Diagram("", 1.0, bra, (operator,), ket)]), mass).values())


def one_photon(ion: LithiumLike, element: Callable[..., float] | None = None) -> float:
    """`element` replaces ⟨ab|I|cd⟩, for a photon that is itself corrected."""
    I = element or ion.exchange.element
    return math.fsum(
        2 * sign * (I(ion.zeeman(a), b, c, d) + 0.25 * (ion.g(d) - ion.g(b)) * I(a, b, c, d, 1))
        for sign, a, b, c, d in ion.pairs()
    )


def one_electron(space: Space, a: Spinor, V: Operator) -> Iterator[Diagram]:
    """The self-energy of one electron, ⟨a|Σ(ε_a)|a⟩, and its correction to the g factor,

    Δg_se = 2 ⟨a|Σ(ε_a)|δ_Zee a⟩ + ⟨a|Λ_Zee(ε_a) + V_aa Σ′(ε_a)|a⟩.
    """
    yield Diagram("self_energy", 1, a, (), a)
    yield Diagram("g_irreducible", 2, a, (), space.perturbed(a, V))
    yield Diagram("g_vertex", 1, a, (V,), a)
    yield Diagram("g_vertex", -space.element(a, V, a), a, (space.identity,), a)


def second_order_orbital(ion: LithiumLike, a: Spinor, b: Spinor, c: Spinor, d: Spinor) -> Spinor:
    """δ|abcd⟩ of the paper, one term a line."""
    space, I, delta = ion.space, ion.exchange.element, ion.zeeman
    screened = ion.screened(a, b, c, d)
    shift = ion.g(d) - ion.g(b)
    return (
        space.green(a, space.apply(ion.V, screened))
        + ion.screened(a, b, delta(c), d)
        + ion.screened(a, delta(b), c, d)
        + ion.screened(a, b, c, delta(d))
        - I(a, b, c, d) * space.green(a, delta(a))
        - ion.g(a) * space.green(a, screened)
        - space.overlap(delta(a), screened) * a
        + I(a, b, c, d, 1) * delta(a)
        + shift * ion.screened(a, b, c, d, 1)
        + I(a, b, delta(c), d, 1) * a
        + I(a, b, c, delta(d), 1) * a
        + 0.5 * shift * I(a, b, c, d, 2) * a
    )


def po(ion: LithiumLike) -> Iterator[Diagram]:
    """Perturbed orbitals: Δg_po = 2 Σ_a [⟨a|Σ(ε_a)|δ_po1 a⟩ + ⟨δ_Zee a|Σ(ε_a)|δ_scr a⟩].

    Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Sec. III A.
    """
    for sign, a, b, c, d in ion.pairs():
        yield Diagram("po1", 2 * sign, a, (), second_order_orbital(ion, a, b, c, d))
        yield Diagram("po2", 2 * sign, ion.zeeman(a), (), ion.screened(a, b, c, d))


def vrzee(ion: LithiumLike) -> Iterator[Diagram]:
    """The Zeeman vertex with its reducible part: Δg_vr,Zee = 2 Σ_a ⟨a|Λ_Zee(ε_a) + V_aa Σ′(ε_a)|δa⟩.

    Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Sec. III B.
    """
    for sign, a, b, c, d in ion.pairs():
        perturbed = ion.screened(a, b, c, d) + 0.5 * ion.exchange.element(a, b, c, d, 1) * a
        yield Diagram("vrzee", 2 * sign, a, (ion.V,), perturbed)
        yield Diagram("vrzee", -2 * sign * ion.g(a), a, (ion.space.identity,), perturbed)


def vrscr(ion: LithiumLike) -> Iterator[Diagram]:
    """The screened vertex, and its reducible part:

    Δg_ver = 2 Σ [⟨ab|Λ_scr|δc d⟩ + ⟨ab|Λ_scr|c δd⟩ + ½ ⟨ab|Λ_scr.d|cd⟩ (V_dd − V_bb)],
    Δg_red = 2 Σ_a ⟨a|Σ′(ε_a)|δ̃a⟩.

    Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Sec. III C.
    """
    field, I, delta = ion.exchange.field, ion.exchange.element, ion.zeeman
    for sign, a, b, c, d in ion.pairs():
        shift = ion.g(d) - ion.g(b)
        yield Diagram("vrscr_vertex", 2 * sign, a, (field(b, d),), delta(c))
        yield Diagram("vrscr_vertex", 2 * sign, a, (field(b, delta(d)),), c)
        yield Diagram("vrscr_vertex", sign * shift, a, (field(b, d, 1),), c)

        norm = I(delta(a), b, c, d) + I(a, delta(b), c, d) + 0.5 * shift * I(a, b, c, d, 1)
        perturbed = I(a, b, c, d) * delta(a) + norm * a
        yield Diagram("vrscr_reducible", -2 * sign, a, (ion.space.identity,), perturbed)


def double_vertex(ion: LithiumLike) -> Iterator[Diagram]:
    """The terms with three electron lines: Δg_dvr = Σ ⟨ab|2Λ_dver + 2Λ_d.scr + Λ_d.Zee + Λ_dd.se|cd⟩.

    Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Sec. III D.
    """
    one = ion.space.identity
    for sign, a, b, c, d in ion.pairs():
        field, energy = ion.exchange.field(b, d), ion.exchange.element(a, b, c, d)
        lines = a.energy, c.energy, c.energy
        yield Diagram("dver", 2 * sign, a, (field, ion.V), c, lines)
        yield Diagram("d_scr", -2 * sign * ion.g(c), a, (field, one), c, lines)
        # The derivative acts on the line before V or on the one after it; the two are mirror images.
        yield Diagram("d_zee", -2 * sign * energy, a, (one, ion.V), a)
        yield Diagram("dd_se", 2 * sign * energy * ion.g(a), a, (one, one), a)


def uehling_orbitals(ion: LithiumLike, loop: Polarisation) -> float:
    return math.fsum(d.weight * polarised(loop, d.bra, ion.space.potential, d.ket) for d in po(ion))


def uehling_photon(ion: LithiumLike, loop: Polarisation) -> float:
    def element(a: Spinor, b: Spinor, c: Spinor, d: Spinor, derivative: int = 0) -> float:
        return polarised(loop, a, ion.exchange.field(b, d, derivative), c)

    return one_photon(ion, element)


def mixed_orbital(space: Space, a: Spinor, U: Operator, V: Operator) -> Spinor:
    """δ_UV = G′(V − g) δ_U + G′(U − u) δ_V − ⟨δ_V|δ_U⟩ a, with u = ⟨a|U|a⟩ and g = ⟨a|V|a⟩."""
    delta_U, delta_V = space.perturbed(a, U), space.perturbed(a, V)
    return (
        space.green(a, space.apply(V, delta_U) - space.element(a, V, a) * delta_U)
        + space.green(a, space.apply(U, delta_V) - space.element(a, U, a) * delta_V)
        - space.overlap(delta_V, delta_U) * a
    )


def self_energy_counterterm(space: Space, a: Spinor, U: Operator, V: Operator) -> Iterator[Diagram]:
    """For g_se = 2 (a;;δ_V) + (a; V; a) − g (a; 1; a), in the notation (bra; insertions; ket)."""
    one, u, g = space.identity, space.element(a, U, a), space.element(a, V, a)
    delta_U, delta_V = space.perturbed(a, U), space.perturbed(a, V)
    derivative: list[tuple[float, Spinor, tuple[Operator, ...], Spinor]] = [
        # of 2 (a;;δ_V)
        (2, a, (), mixed_orbital(space, a, U, V)),
        (2, delta_V, (), delta_U),
        (2, a, (U,), delta_V),
        (-2 * u, a, (one,), delta_V),
        # of (a; V; a). The insertions before and after V are mirror images.
        (2, a, (V,), delta_U),
        (2, a, (U, V), a),
        (-2 * u, a, (one, V), a),
        # of −g (a; 1; a)
        (-2 * space.element(delta_V, U, a), a, (one,), a),
        (-2 * g, a, (one,), delta_U),
        (-2 * g, a, (U, one), a),
        (2 * u * g, a, (one, one), a),
    ]
    for weight, bra, insertions, ket in derivative:
        yield Diagram("counterterm", -weight, bra, insertions, ket)


def uehling_counterterm(space: Space, a: Spinor, U: Operator, V: Operator, loop: Polarisation) -> float:
    """For 2 ⟨a|ΠV_bind|δ_V⟩. The loop Π polarises the whole binding potential, U included."""
    delta_U, delta_V = space.perturbed(a, U), space.perturbed(a, V)
    return -2 * (
        polarised(loop, a, space.potential, mixed_orbital(space, a, U, V))
        + polarised(loop, delta_V, space.potential, delta_U)
        + polarised(loop, a, U, delta_V)
    )


def dirac_counterterm(space: Space, a: Spinor, U: Operator, V: Operator) -> float:
    """For the Dirac value ⟨a|V|a⟩."""
    return -2 * space.element(space.perturbed(a, V), U, a)


def wichmann_kroll(photon: LoopFields, elements: Iterable[Diagram]) -> Iterator[ClosedDiagram]:
    """Σ weight · ⟨bra|V_WK|ket⟩, over diagrams without insertions whose two ends have one energy."""
    for term, weight, bra, _, ket, _ in elements:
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


def closed_loop_in_photon(ion: LithiumLike, photon: LoopFields) -> Iterator[ClosedDiagram]:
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


def closed_counterterm(photon: LoopFields, a: Spinor, U: Operator, V: Operator) -> Iterator[ClosedDiagram]:
    """−d/dλ of 2 ⟨a|V_WK|δ_V⟩ + ⟨a|V_ML|a⟩, when the electron gains the potential λU and the loop does not."""
    space, term = photon.space, "counterterm"
    delta_U, delta_V = space.perturbed(a, U), space.perturbed(a, V)
    yield from wichmann_kroll(photon, [Diagram(term, -2, a, (), mixed_orbital(space, a, U, V))])
    yield from wichmann_kroll(photon, [Diagram(term, -2, delta_U, (), delta_V)])
    yield from magnetic_loop(photon, [Diagram(term, -2, a, (), delta_U)], V)
