"""The self-consistent screening potentials U = α N(r)/r of the state 1s² 2s.

With the radial densities ρ_a = P_a² + Q_a² of the Dirac orbitals in V_nuc + U, each of unit charge,

    core-Hartree:              N = r ∫ dr′ 2ρ_1s(r′)/r>,
    Kohn–Sham, Dirac–Slater:   N = r ∫ dr′ ρ(r′)/r> − x [81 r ρ(r)/(32π²)]^(1/3),    ρ = 2ρ_1s + ρ_2s,

with x = 2/3 and x = 1. The last two would tend to 3, whereas an electron far out sees two others. Latter's
remedy, min(N, 2), has a kink, so `latter_tail` rounds it off.
"""

import math
import threading
from functools import lru_cache

import numpy as np

from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.dirac import DiracSolver, spanning_grid
from allorder.orbitals.screening_charge import TABLE_ORDER, ScreeningCharge
from allorder.radial.grid import Grid
from nrqed.errors import NumericalError

__all__: list[str] = []

_EXCHANGE_STRENGTHS = {"kohn-sham": 2 / 3, "dirac-slater": 1.0}

_TAIL_WIDTH = 0.1  # in N. It is part of the potentials' definition.
_TOLERANCE = 1e-12  # in N
_MOST_ITERATIONS = 60
_MIXED_ITERATIONS = 6


def latter_tail(charge: Real) -> Real:
    """A smooth min(N, 2): exp(−Ñ/w) = a + (1 − a) exp(−N/w), which keeps N = 0, with a such that 3 becomes 2."""
    w = _TAIL_WIDTH
    a = math.expm1(1 / w) / math.expm1(3 / w)
    return charge - w * np.log1p(a * np.expm1(charge / w))


def _hartree(grid: Grid, density: Real) -> Real:
    return grid.integral_below(density) + grid.r * grid.integral_above(density / grid.r)


def charge_of_orbitals(name: str, solver: DiracSolver) -> Real:
    """N at the nodes, from the orbitals of `solver`."""

    def density(n: int) -> Real:
        return (solver.bound_state(n, -1)[1] ** 2).sum(axis=0)

    grid = solver.grid
    if name == "core-hartree":
        return _hartree(grid, 2 * density(1))
    total = 2 * density(1) + density(2)
    exchange = _EXCHANGE_STRENGTHS[name] * np.cbrt(81 * grid.r * total / (32 * np.pi**2))
    return latter_tail(_hartree(grid, total) - exchange)


@lru_cache(maxsize=32)
def _iterate(atom: Atom, name: str) -> ScreeningCharge:
    """Anderson's mixing: the next N combines the last few outputs so that their residuals cancel best."""
    grid = spanning_grid(atom.coupling, atom.coupling - 2 * atom.alpha, atom.breaks(), TABLE_ORDER)
    charge = -2 * np.expm1(-atom.coupling * grid.r)
    outputs: list[Real] = []
    residuals: list[Real] = []
    for _ in range(_MOST_ITERATIONS):
        output = charge_of_orbitals(name, DiracSolver(atom, grid, atom.alpha * charge / grid.r))
        if np.abs(output - charge).max() < _TOLERANCE:
            return ScreeningCharge(grid, output, atom.coupling)
        outputs = [output, *outputs][:_MIXED_ITERATIONS]
        residuals = [output - charge, *residuals][:_MIXED_ITERATIONS]
        shares = np.linalg.lstsq(np.diff(residuals, axis=0).T, residuals[0], rcond=None)[0]
        charge = output - shares @ np.diff(outputs, axis=0)
    raise NumericalError(f"the {name} potential of Z = {atom.Z:g} did not become self-consistent")


_iterating = threading.Lock()


def self_consistent_charge(atom: Atom, name: str) -> ScreeningCharge:
    """Computed by the first thread that asks for it, and then remembered."""
    with _iterating:
        return _iterate(atom, name)
