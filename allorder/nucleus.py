"""The public names of `allorder.orbitals.nucleus`."""

from allorder.orbitals.nucleus import FermiNucleus, Nucleus, PointNucleus, SphereNucleus

__all__ = ["FermiNucleus", "Nucleus", "PointNucleus", "SphereNucleus"]
