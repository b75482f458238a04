"""The nonrelativistic limit of a calculation in a screening potential, in atomic units.

It says how much of an exact Fermi matrix element ⟨Σ_a f_a⟩_F of 1s² 2s such a calculation already holds: the orders
zero and one in Σ 1/r_ab − Σ U_a. Let F_i be the Hartree–Fock field of the two other electrons, and s_i = ±1 the spin of
electron i. Its orbital changes by ξ_i = G′(F_i − U)φ_i, and

    ⟨Σ f⟩_F = ⟨φ_2s|f|φ_2s⟩ + 2 Σ_i s_i ⟨ξ_i|f|φ_i⟩ + …

The operators of the g factor have the form (−k p²/2 + rV′ − rU′ − Σ_b 1/r_ab)/3, with V = −Z/r + U. Their last two
terms are themselves of first order. k = 1 gives Q, and δg = (α³/π)⟨Q⟩_F; k = 4 gives g − 2 = 2α²⟨…⟩_F.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.dirac import DiracSolver, spanning_grid
from allorder.orbitals.screened_atom import ScreenedAtom

__all__: list[str] = []

_OCCUPIED = ((1, +1), (1, -1), (2, +1))  # (n, s)
_COUPLING = 1e-6  # The Dirac equation at this Zα is Schrödinger's, to 1e-12.
_ORIGIN = 1e-12  # Z r at which a density is read: inside its cusp, and clear of the grid's first edge.
_LOG_STEP = 1e-4  # of the central difference for rU′


class NonrelativisticLimit(NamedTuple):
    """⟨δ³(r)⟩_F, ⟨Q⟩_F and (g − 2)/α² through first order, and ε_2p − ε_2s at order zero and through first order.

    The last is the splitting that a self-energy loop sees. One electron emits and absorbs, so 2p has no exchange.
    """

    delta: float
    q: float
    g_breit: float
    splitting: float
    own_splitting: float


def through_first_order(binding: Atom | ScreenedAtom, order: int = 20) -> NonrelativisticLimit:
    """For a point nucleus and the N(r) of `binding`. `order` is that of the radial grid."""
    Z = binding.Z if isinstance(binding, Atom) else binding.bare.Z
    alpha = _COUPLING / Z
    grid = spanning_grid(_COUPLING, _COUPLING * binding.outer_coupling / binding.coupling, (), order)
    r, dr = alpha * grid.r, alpha * grid.weights

    def screening(bohr: Real) -> Real:
        if isinstance(binding, Atom):
            return 0 * bohr
        return binding.charge(bohr / binding.alpha) / bohr

    U = screening(r)
    r_dU = (screening(r * np.exp(_LOG_STEP)) - screening(r * np.exp(-_LOG_STEP))) / (2 * _LOG_STEP)
    solver = DiracSolver(Atom(Z, alpha), grid, alpha**2 * U)
    levels = {n: solver.bound_state(n, -1) for n in (1, 2)}
    energy = {n: level[0] / alpha**2 for n, level in levels.items()}
    P = {n: level[1][0] / np.sqrt(alpha) for n, level in levels.items()}

    def green(n: int, source: Real) -> Real:
        level, orbital = levels[n]
        return alpha**2 * solver.reduced_green(level, -1, np.array([source, 0 * source]), orbital)[0]

    def coulomb(density: Real) -> Real:
        return alpha * (grid.integral_below(density) / r + grid.integral_above(density / r))

    def hartree_fock(i: int, s_i: int) -> Real:
        """F_i φ_i. The electron's own direct and exchange terms cancel."""
        terms = [
            coulomb(P[j] ** 2) * P[i] - (s_i == s_j) * coulomb(P[i] * P[j]) * P[j] for j, s_j in _OCCUPIED
        ]
        return np.sum(terms, axis=0)

    repelled = {electron: hartree_fock(*electron) for electron in _OCCUPIED}
    xi = {(n, s): green(n, repelled[n, s] - U * P[n]) for n, s in _OCCUPIED}

    def fermi(element: Callable[[Real, int], float]) -> float:
        """`element(bra, n)` is ⟨bra|f|φ_n⟩."""
        return float(element(P[2], 2) + 2 * sum(s * element(xi[n, s], n) for n, s in _OCCUPIED))

    def zeeman(k: float) -> float:
        # On an orbital, p²/2 = ε − V.
        one_body = fermi(lambda bra, n: dr @ (bra * (Z / r + r_dU - k * (energy[n] + Z / r - U)) * P[n]))
        repulsion = sum(s * dr @ (P[n] * repelled[n, s]) for n, s in _OCCUPIED)
        return float(one_body - dr @ (r_dU * P[2] ** 2) - repulsion) / 3

    origin = np.searchsorted(Z * r, _ORIGIN)
    p_level, p_orbital = solver.bound_state(2, +1)
    splitting = p_level / alpha**2 - energy[2]
    p_shift = dr @ (p_orbital[0] ** 2 / alpha * (2 * coulomb(P[1] ** 2) - U))
    s_shift = dr @ (P[2] * (repelled[2, +1] - U * P[2]))
    return NonrelativisticLimit(
        delta=fermi(lambda bra, n: bra[origin] * P[n][origin] / (4 * np.pi * r[origin] ** 2)),
        q=zeeman(1),
        g_breit=2 * zeeman(4),
        splitting=splitting,
        own_splitting=float(splitting + p_shift - s_shift),
    )
