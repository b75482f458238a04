"""Variational states of two and three electrons in a Hylleraas basis. See docs/theory/hylleraas.md."""

from nrqed.hylleraas.solver import bound_state, ground_state
from nrqed.hylleraas.state import GroundState, State

__all__ = ["GroundState", "State", "bound_state", "ground_state"]
