"""Exact angular algebra of Dirac states ψ = (g χ_κμ, i f χ_−κμ), in the Condon-Shortley convention.

A state is a pair (κ, μ). A coupling that a selection rule forbids gives zero; quantum numbers that no state
has raise `InputError`.

`C`, `S`, `zeeman_element`, `s_mu` and `dirac_g` also take SymPy expressions for κ, μ and n, and then give closed forms.
"""

from nrqed.angular.harmonics import R3, R4, difference_coefficient, difference_harmonic
from nrqed.angular.reduced import C, S, multipole_weight
from nrqed.angular.vertex import coulomb_gauge_functions, s_p1, s_p2, s_sigma, t
from nrqed.angular.zeeman import dirac_g, s_mu, zeeman_element

__all__ = [
    "R3",
    "R4",
    "C",
    "S",
    "coulomb_gauge_functions",
    "difference_coefficient",
    "difference_harmonic",
    "dirac_g",
    "multipole_weight",
    "s_mu",
    "s_p1",
    "s_p2",
    "s_sigma",
    "t",
    "zeeman_element",
]
