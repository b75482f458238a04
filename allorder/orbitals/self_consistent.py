"""The self-consistent screening potentials U = α N(r)/r of a Li-like or a B-like ion.

With the radial densities ρ_a = P_a² + Q_a² of the Dirac orbitals in V_nuc + U, each of unit charge,

    core-Hartree:              N = r ∫ dr′ ρ_core(r′)/r>,
    Kohn–Sham, Dirac–Slater:   N = r ∫ dr′ ρ(r′)/r> − x [81 r ρ(r)/(32π²)]^(1/3),    ρ = ρ_core + ρ_valence,

with x = 2/3 and x = 1. The valence electron is that of the ground state, so that all states of an ion share one
potential. The last two would tend to the number of electrons, whereas an electron far out sees only the core. Latter's
remedy, a cut at the core's charge, has a kink, so `latter_tail` rounds it off.
"""

import math
import threading
from collections import Counter
from functools import lru_cache

import numpy as np

from allorder.numerics.arrays import Real
from allorder.orbitals.atom import Atom
from allorder.orbitals.configuration import Orbital, outside_core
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


def latter_tail(charge: Real, electrons: int = 3) -> Real:
    """A smooth min(N, electrons − 1): exp(−Ñ/w) = a + (1 − a) exp(−N/w), which keeps N = 0 and lowers the end by 1."""
    w = _TAIL_WIDTH
    a = math.expm1(1 / w) / math.expm1(electrons / w)
    return charge - w * np.log1p(a * np.expm1(charge / w))


def _hartree(grid: Grid, density: Real) -> Real:
    return grid.integral_below(density) + grid.r * grid.integral_above(density / grid.r)


def charge_of_orbitals(name: str, solver: DiracSolver, electrons: int) -> Real:
    """N at the nodes, from the orbitals of `solver`."""

    def density(orbitals: tuple[Orbital, ...]) -> Real:
        levels = Counter(orbital[:2] for orbital in orbitals)
        return np.sum([count * solver.bound_state(*level)[1] ** 2 for level, count in levels.items()], (0, 1))

    grid, ground = solver.grid, outside_core(electrons)
    if name == "core-hartree":
        return _hartree(grid, density(ground.core))
    total = density(ground.orbitals)
    exchange = _EXCHANGE_STRENGTHS[name] * np.cbrt(81 * grid.r * total / (32 * np.pi**2))
    return latter_tail(_hartree(grid, total) - exchange, electrons)


@lru_cache(maxsize=32)
def _iterate(atom: Atom, name: str, electrons: int) -> ScreeningCharge:
    """Anderson's mixing: the next N combines the last few outputs so that their residuals cancel best."""
    core = electrons - 1
    grid = spanning_grid(atom.coupling, atom.coupling - core * atom.alpha, atom.breaks(), TABLE_ORDER)
    charge = -core * np.expm1(-2 * atom.coupling * grid.r / core)
    outputs: list[Real] = []
    residuals: list[Real] = []
    for _ in range(_MOST_ITERATIONS):
        output = charge_of_orbitals(name, DiracSolver(atom, grid, atom.alpha * charge / grid.r), electrons)
        if np.abs(output - charge).max() < _TOLERANCE:
            return ScreeningCharge(grid, output, atom.coupling)
        outputs = [output, *outputs][:_MIXED_ITERATIONS]
        residuals = [output - charge, *residuals][:_MIXED_ITERATIONS]
        shares = np.linalg.lstsq(np.diff(residuals, axis=0).T, residuals[0], rcond=None)[0]
        charge = output - shares @ np.diff(outputs, axis=0)
    raise NumericalError(f"the {name} potential of Z = {atom.Z:g} did not become self-consistent")


_iterating = threading.Lock()


def self_consistent_charge(atom: Atom, name: str, electrons: int) -> ScreeningCharge:
    """Computed by the first thread that asks for it, and then remembered."""
    with _iterating:
        return _iterate(atom, name, electrons)
