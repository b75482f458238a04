"""The public names of `allorder.orbitals.atom`."""

from allorder.orbitals.atom import Atom

__all__ = ["Atom"]
