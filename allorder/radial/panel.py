"""The upwind scheme on one panel, as constants that the kernels are compiled with."""

from allorder.numerics.arrays import gauss
from allorder.radial.grid import upwind_derivative

__all__: list[str] = []

NODES = 8
SQUARE = NODES * NODES
DERIVATIVE, INFLOW, OUTFLOW = upwind_derivative(NODES)
GAUSS_WEIGHTS = gauss(NODES)[1]
