"""The variational ground state of Li-like ions in a Hylleraas basis. See docs/hylleraas.md."""

from nrqed.hylleraas.solver import GroundState, ground_state

__all__ = ["GroundState", "ground_state"]
