"""Perturbation theory on hydrogenic orbitals, in atomic units at Z = 1. See docs/guides/perturbation-theory.md.

A shell is a name such as "2p" or a pair (n, l). An operator is a SymPy expression in any one symbol, which stands for
the radius, or text such as "r^2*exp(-r)". Functions of the radius come back in `nrqed.symbols.r`.
"""

from nrqed.orbitals.elements import orbital, perturbed_orbital, radial_integral, slater_integral

__all__ = ["orbital", "perturbed_orbital", "radial_integral", "slater_integral"]
