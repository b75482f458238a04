"""The operator of the g factor: V_g = 2 (r × α)_z = 2√2 r · (−i)[C¹ ⊗ α]¹_0. In a state of μ = ½, ⟨V_g⟩ is g."""

import math

from allorder.numerics.angular import Component
from allorder.orbitals.states import Field, Operator, Profile
from allorder.radial.grid import Grid

__all__: list[str] = []

RANK, COMPONENT, STRENGTH = 1, Component(1, vector=True), math.sqrt(8)


def zeeman_operator(grid: Grid) -> Operator:
    return Operator(0, {Field(RANK, {COMPONENT: Profile(grid.r, slope=1.0)}): STRENGTH})
