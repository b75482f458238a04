"""The SymPy symbols that results are written in. `sympify` reads each name as a plain symbol.

alpha is the fine-structure constant, Z the nuclear charge and Zalpha their product. r is the distance from the nucleus,
mu the photon mass, and x12 the distance between the ends of a photon. p1 and p2 are the lengths of two momenta, xi is
the cosine of their angle, and rho is 1 − p² of a four-momentum.
"""

from typing import Any

from sympy import Function, Symbol

__all__ = ["Z", "Zalpha", "alpha", "delta3", "mu", "p1", "p2", "r", "rho", "x12", "xi"]

_LATEX = {
    "Zalpha": r"(Z\alpha)",
    "pslash": r"p\!\!\!/",
    "pprimeslash": r"p\!\!\!/\,'",
    "gamma_mu": r"\gamma^{\mu}",
    "p_mu": r"p^{\mu}",
    "pprime_mu": r"p'^{\mu}",
    "p_dot_pprime": r"(p \cdot p')",
}


class TypesetSymbol(Symbol):
    """A symbol whose plain name SymPy cannot typeset."""

    def _latex(self, printer: Any) -> str:
        return _LATEX[self.name]


class delta3(Function):
    """δ³(r), the contact operator in three dimensions, as in `expectation(delta3(r), "1s2 2s")`.

    SymPy's own DiracDelta is one-dimensional, and turns into 0 at once when its argument is positive.
    """

    nargs = 1

    def _latex(self, printer: Any) -> str:
        return rf"\delta^{{3}}\left({printer._print(self.args[0])}\right)"


alpha = Symbol("alpha", positive=True)  # the fine-structure constant
Z = Symbol("Z", positive=True)  # the nuclear charge
Zalpha = TypesetSymbol("Zalpha", positive=True)
r = Symbol("r", positive=True)  # the distance from the nucleus
mu = Symbol("mu", positive=True)  # the photon mass
x12 = Symbol("x12", positive=True)  # the distance between the two ends of a photon
p1 = Symbol("p1", positive=True)  # the length of the outgoing three-momentum
p2 = Symbol("p2", positive=True)  # the length of the incoming three-momentum
xi = Symbol("xi", real=True)  # the cosine of the angle between them
rho = Symbol("rho", positive=True)  # 1 − p², the electron's distance from its mass shell
