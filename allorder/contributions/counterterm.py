"""The counterterms of a screening potential: −d/dλ of a one-electron correction to g, in the potential V + λU.

They take back, at first order, the U that was added to the Dirac equation. With u = ⟨a|U|a⟩, g = ⟨a|V_g|a⟩, and G′
the reduced Green function, the orbital a changes by δ_U = G′Ua, and its Zeeman part δ_V = G′V_g a by

    δ_UV = G′(V_g − g) δ_U + G′(U − u) δ_V − ⟨δ_V|δ_U⟩ a.

In a loop, each electron line gains the insertion U − u, where the identity stands for −∂/∂ε.
"""

from collections.abc import Iterator

from allorder.diagrams.loops import Diagram
from allorder.free.polarisation import Polarisation
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator, Spinor

__all__: list[str] = []


def mixed_orbital(space: Space, a: Spinor, U: Operator, V: Operator) -> Spinor:
    """δ_UV, one term a line."""
    delta_U, delta_V = space.perturbed(a, U), space.perturbed(a, V)
    return (
        space.green(a, space.apply(V, delta_U) - space.element(a, V, a) * delta_U)
        + space.green(a, space.apply(U, delta_V) - space.element(a, U, a) * delta_V)
        - space.overlap(delta_V, delta_U) * a
    )


def self_energy(space: Space, a: Spinor, U: Operator, V: Operator) -> Iterator[Diagram]:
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


def uehling(space: Space, a: Spinor, U: Operator, V: Operator, loop: Polarisation) -> float:
    """For 2 ⟨a|ΠV_bind|δ_V⟩. The loop Π polarises the whole binding potential, U included."""
    delta_U, delta_V = space.perturbed(a, U), space.perturbed(a, V)
    return -2 * (
        loop.element(a, space.potential, mixed_orbital(space, a, U, V))
        + loop.element(delta_V, space.potential, delta_U)
        + loop.element(a, U, delta_V)
    )


def one_photon(space: Space, a: Spinor, U: Operator, V: Operator) -> float:
    """For the Dirac value ⟨a|V|a⟩."""
    return -2 * space.element(space.perturbed(a, V), U, a)
