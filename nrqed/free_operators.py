"""The public names of `nrqed.formulas.free_operators`."""

from nrqed.formulas.free_operators import forward_vertex, self_energy, vertex

__all__ = ["forward_vertex", "self_energy", "vertex"]
