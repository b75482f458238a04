"""The public names of `nrqed.formulas.infrared`."""

from nrqed.formulas.infrared import J, divergent_parts, massive_J

__all__ = ["J", "divergent_parts", "massive_J"]
