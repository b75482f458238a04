"""The SymPy symbols that results are written in. `sympify` reads each name as a plain symbol."""

from sympy import Symbol

__all__ = ["Z", "Zalpha", "alpha", "mu", "p1", "p2", "r", "rho", "x12", "xi"]

alpha = Symbol("alpha", positive=True)  # the fine-structure constant
Z = Symbol("Z", positive=True)  # the nuclear charge
Zalpha = Symbol("Zalpha", positive=True)
r = Symbol("r", positive=True)  # the distance from the nucleus
mu = Symbol("mu", positive=True)  # the photon mass
x12 = Symbol("x12", positive=True)  # the distance between the two ends of a photon
p1 = Symbol("p1", positive=True)  # the length of the outgoing three-momentum
p2 = Symbol("p2", positive=True)  # the length of the incoming three-momentum
xi = Symbol("xi", real=True)  # the cosine of the angle between them
rho = Symbol("rho", positive=True)  # 1 − p², the electron's distance from its mass shell
