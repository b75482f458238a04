"""Matrix elements of the exchanged photon between the core c and the valence state v, as SymPy functions.

direct(a, b, c, d) is ⟨ab|I(0)|cd⟩, and exchange0, exchange1 and exchange2 are ⟨ab|I|cd⟩ and its first two
derivatives at Δ = ε_v − ε_c. I(ω) is even. It is symmetric in the two electrons, and in bra and ket.
"""

import sympy as sp

__all__: list[str] = []

DIRECT = sp.Function("direct")
EXCHANGE = sp.symbols("exchange0:3", cls=sp.Function)


def element(function: sp.FunctionClass, a: str, b: str, c: str, d: str) -> sp.Expr:
    """One of the functions on named states, in the one order that stands for its four equal forms."""
    return function(*map(sp.Symbol, min((a, b, c, d), (b, a, d, c), (c, d, a, b), (d, c, b, a))))
