"""The self-energy of one electron, ⟨a|Σ(ε_a)|a⟩, and its correction to the g factor,

Δg_se = 2 ⟨a|Σ(ε_a)|δ_Zee a⟩ + ⟨a|Λ_Zee(ε_a) + V_aa Σ′(ε_a)|a⟩.
"""

from collections.abc import Iterator

from allorder.diagrams.loops import Diagram
from allorder.orbitals.space import Space
from allorder.orbitals.states import Operator, Spinor

__all__: list[str] = []


def diagrams(space: Space, a: Spinor, V: Operator) -> Iterator[Diagram]:
    yield Diagram("self_energy", 1, a, (), a)
    yield Diagram("g_irreducible", 2, a, (), space.perturbed(a, V))
    yield Diagram("g_vertex", 1, a, (V,), a)
    yield Diagram("g_vertex", -space.element(a, V, a), a, (space.identity,), a)
