"""From a nuclear charge and the name of a state to its wave function."""

import math
from numbers import Integral, Real
from typing import cast

from nrqed.choices import PRECISIONS
from nrqed.errors import InputError, one_of
from nrqed.hylleraas.basis import Basis
from nrqed.hylleraas.integrals import MAX_DEGREE
from nrqed.hylleraas.layout import make_basis
from nrqed.hylleraas.levels import GROUND, HIGHEST_Z, LOWEST_ORDER, Level, level_named
from nrqed.hylleraas.memory import needed_bytes
from nrqed.hylleraas.operators import Hamiltonian
from nrqed.hylleraas.sequence import sequence_of, wave_of
from nrqed.hylleraas.state import GroundState, State, state_of
from nrqed.hylleraas.tasks import Progress, checked_workers, team_of
from nrqed.runtime.machine import available_bytes

__all__: list[str] = []

_LIGHTEST_MASS = 200  # The exponents are those of a heavy nucleus. A muon is still heavy enough.


def checked_charge(Z: float, level: Level = GROUND) -> float:
    if not (isinstance(Z, Real) and level.lowest_Z <= Z <= HIGHEST_Z):
        raise InputError(
            f"the Hylleraas solver takes Z from {level.lowest_Z} to {HIGHEST_Z} for {level.configuration}, not {Z!r}"
        )
    return float(Z)


def checked_order(precision: str, order: int | None = None, level: Level = GROUND) -> int:
    one_of("precision", precision, PRECISIONS)
    if order is None:
        return level.orders[PRECISIONS.index(precision)]
    if not (isinstance(order, Integral) and LOWEST_ORDER <= order <= level.highest_order):
        raise InputError(
            f"the order must be a whole number from {LOWEST_ORDER} to {level.highest_order}, not {order!r}"
        )
    return int(order)


def checked_recoil(mass: float, order: int) -> float:
    if not (isinstance(mass, Real) and mass >= _LIGHTEST_MASS):
        raise InputError(
            f"the nuclear mass is in electron masses, and at least {_LIGHTEST_MASS}, not {mass!r}"
        )
    if math.isfinite(mass) and 2 * order + 2 > MAX_DEGREE:  # p_a·p_b raises the power of r_ab by two.
        raise InputError(f"with a finite mass, the highest order is {MAX_DEGREE // 2 - 1}")
    return 1 / float(mass)


def _check_memory(basis: Basis, order: int, workers: int) -> None:
    needed, available = needed_bytes(basis, order, workers), available_bytes()
    if needed > available:
        fitting = [
            lower for lower in range(LOWEST_ORDER, order) if needed_bytes(basis, lower, workers) <= available
        ]
        precisions = zip(PRECISIONS, basis.level.orders, strict=True)
        names = [f" (precision {name})" for name, lower in precisions if [lower] == fitting[-1:]]
        advice = f"order {fitting[-1]}{''.join(names)} would fit" if fitting else "no order would fit"
        raise InputError(
            f"the {basis.size()} functions of order {order} need {needed / 1e9:.1f} GB of memory, but "
            f"{available / 1e9:.1f} GB are available; with workers = {workers}, {advice}"
        )


def bound_state(
    Z: float,
    state: str = "1s2 2s",
    precision: str = "standard",
    *,
    mass: float = math.inf,
    order: int | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> State:
    """A state of two or three electrons, by the variational method in a Hylleraas basis. Atomic units.

    Z: the nuclear charge, up to 100; it need not be an integer. Three electrons need Z ≥ 3, the triplet Z ≥ 2,
        and the singlet Z ≥ 1.
    state: "1s2 2s", "1s2 3s", "1s2 2p", "1s2" or "1s 2s 3S". Short for them are "2s", "3s", "2p", "1S" and "3S".
    precision: "quick", "standard" or "high": the orders 7, 8 and 10, or for two electrons 8, 11 and 13.
    mass: that of the nucleus, in electron masses.
    order: the highest degree Ω of the basis, in place of the precision's: from 5 to 13, or to 15 for 1s² 2s.
    workers: the number of threads; by default, all cores. The results do not depend on it.
    progress: called in this thread as progress(stage, fraction done) for the stages "matrices",
        "factorisation", "eigenstates" and "properties". An exception from it ends the run.

    For example, bound_state(2, "1s2").expectation("r^2") is ⟨r1² + r2²⟩ of helium.
    Bad input or too little memory raises InputError before any work. Lost precision raises NumericalError.

    docs/guides/hylleraas-state.md has more examples.
    """
    level = level_named(state)
    Z, order = checked_charge(Z, level), checked_order(precision, order, level)
    hamiltonian, workers = Hamiltonian(Z, recoil=checked_recoil(mass, order)), checked_workers(workers)
    basis = make_basis(Z, order, level=level)
    _check_memory(basis, order, workers)
    with team_of(workers, progress) as team:
        wave = wave_of(basis, hamiltonian, team)
        return state_of(wave, sequence_of(wave, team))


def ground_state(
    Z: float,
    precision: str = "standard",
    *,
    order: int | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> GroundState:
    """The state 1s² 2s of a Li-like ion with an infinitely heavy nucleus. `bound_state` explains the arguments.

    >>> ground_state(3, precision="quick").energy
    """
    return cast(
        GroundState, bound_state(Z, GROUND.name, precision, order=order, workers=workers, progress=progress)
    )
