"""Hydrogenic orbitals, their matrix elements and their first-order changes, as SymPy expressions."""

from numbers import Integral
from typing import Any

import sympy as sp

from nrqed.errors import InputError
from nrqed.orbitals import equations, shells
from nrqed.orbitals.operators import as_radial, read_operator
from nrqed.orbitals.radial import Divergent, NoClosedForm, Radial
from nrqed.orbitals.shells import ShellLike

__all__: list[str] = []


def orbital(shell: ShellLike) -> sp.Expr:
    """The radial function R(r) of a shell at Z = 1, with ∫ R² r² dr = 1 and R > 0 near the nucleus.

    For another charge it is Z^(3/2) R(Zr), in atomic units.

    >>> orbital("2p")
    sqrt(6)*r*exp(-r/2)/12
    """
    return equations.radial_function(shells.shell(shell)).expression()


def radial_integral(f: Any, bra: ShellLike | None = None, ket: ShellLike | None = None) -> sp.Expr:
    """∫₀^∞ R_bra f R_ket r² dr, in atomic units at Z = 1. `ket` is `bra` unless given; without both, ∫ f r² dr.

    Powers, exponentials, logarithms and δ³(r) give a closed form. Any other f gives a `sympy.Float` from mpmath,
    which holds only converged digits, at most 15. An integral that diverges raises `InputError`.

    >>> radial_integral("r", "2s", "2p")
    -3*sqrt(3)
    """
    if bra is None and ket is None:
        return read_operator(f).integral(Radial.term())
    pair = shells.shell(bra), shells.shell(bra if ket is None else ket)
    return read_operator(f).integral(equations.pair_density(*pair))


def slater_integral(
    k: int, a: ShellLike, b: ShellLike, c: ShellLike | None = None, d: ShellLike | None = None
) -> sp.Expr:
    """Rᵏ(ab, cd) = ∬ R_a(r₁) R_b(r₂) (r_<ᵏ/r_>ᵏ⁺¹) R_c(r₁) R_d(r₂) r₁² r₂² dr₁ dr₂, in hartree at Z = 1.

    Without c and d it is the direct integral Fᵏ(a, b). The exchange integral Gᵏ(a, b) is Rᵏ(ab, ba). The multipole k
    is at most l_a + l_c and l_b + l_d, since no higher one occurs in 1/r₁₂.

    >>> slater_integral(0, "1s", "2s"), slater_integral(1, "1s", "2p", "2p", "1s")
    (17/81, 112/2187)
    """
    one, two, three, four = map(shells.shell, (a, b, a, b) if c is None and d is None else (a, b, c, d))
    highest = min(one.l + three.l, two.l + four.l)
    if not isinstance(k, Integral) or not 0 <= k <= highest:
        raise InputError(f"the multipole k of these shells is an integer from 0 to {highest}, not {k!r}")
    return (equations.pair_density(one, three) * equations.pair_potential(two, four, int(k))).integral()


def perturbed_orbital(f: Any, shell: ShellLike) -> sp.Expr:
    """The first-order change δR of an orbital in the potential f(r), in atomic units at Z = 1.

    It solves (E − h) δR = (f − ⟨f⟩) R, is orthogonal to R, and has been checked against that equation. f is a sum of
    δ³(r) and of terms rᵏ exp(−a r) with an integer k ≥ −2l − 2 and a rational a; any other raises `InputError`.

    >>> perturbed_orbital("1/r", "1s")
    (2*r - 3)*exp(-r)
    """
    operator, chosen = read_operator(f), shells.shell(shell)
    try:
        change = equations.response(chosen, equations.radial_function(chosen) * as_radial(operator.function))
    except Divergent as error:
        raise InputError(f"the matrix element of {operator} diverges {error.where}") from None
    except NoClosedForm:
        raise InputError(
            f"the orbital perturbed by {operator} has no closed form; that needs δ³(r) or terms r^k exp(−a r) "
            f"with an integer k ≥ {-2 * chosen.l - 2} and a rational a"
        ) from None
    if operator.contact:
        change += equations.contact_response(chosen) * operator.contact
    return change.expression()
