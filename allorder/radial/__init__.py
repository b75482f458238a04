"""Coordinate space: grids, orbitals, and the kernels that integrate rings."""
