"""From a nuclear charge to the ground state, with uncertainties from a sequence of nested bases."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real

import numpy as np
import pandas as pd
from uncertainties import UFloat, ufloat

from nrqed.errors import InputError, NumericalError, one_of
from nrqed.hylleraas.basis import Basis
from nrqed.hylleraas.cholesky import LostPivotError, factorise
from nrqed.hylleraas.doubledouble import Floats
from nrqed.hylleraas.eigenstates import States, lowest_states
from nrqed.hylleraas.expectation import expectations
from nrqed.hylleraas.lanes import WIDTH
from nrqed.hylleraas.layout import make_basis
from nrqed.hylleraas.matrices import assemble
from nrqed.hylleraas.memory import needed_bytes
from nrqed.hylleraas.operators import Hamiltonian
from nrqed.hylleraas.tasks import Progress, Team, team_of
from nrqed.runtime.machine import available_bytes, usable_cores

__all__: list[str] = []

ORDERS = {"quick": 7, "standard": 8, "high": 10}
LOWEST_Z, HIGHEST_Z = 3, 100
_FIRST_ORDER, _LOWEST_ORDER, _HIGHEST_ORDER = 3, 5, 15
_SLOWEST_RATE = 3.0  # An order cuts the error by at least this factor, on average.
_SLOW_ORDER = 9
_ROUNDING = 1e-13  # relative; the last sums are in float64
_CONSISTENCY = 1e-11


def uncertainty(values: Sequence[float], steps: int = 2) -> float:
    """The error of the last of a sequence: the largest of its last steps, divided by 3 for each later one.

    The error of ⟨δ⟩_F changes sign from order to order, so one step alone can be small by chance.
    """
    latest_first = np.abs(np.diff(values))[::-1][:steps]
    carried = latest_first / _SLOWEST_RATE ** np.arange(len(latest_first))
    return float(max(carried.max(), _ROUNDING * abs(values[-1])))


@dataclass(frozen=True, eq=False)
class GroundState:
    """The nonrelativistic 1s²2s state for an infinitely heavy nucleus, in atomic units.

    sequence: a row for each basis, indexed by its order, with the columns size, energy, delta, delta_direct,
        q3, g2, and virial = −⟨V⟩/⟨T⟩. The results are its last row; nothing is extrapolated.
    """

    Z: float
    sequence: pd.DataFrame = field(repr=False)
    energy: UFloat = field(init=False)  # an upper bound
    delta: UFloat = field(init=False)  # ⟨Σδ³(r_a)⟩_F, by Drachman's identity
    delta_direct: UFloat = field(init=False)  # the same from the wave function at the nucleus, as a check
    q3: UFloat = field(init=False)  # ⟨ΣQ_a⁽³⁾⟩_F
    g2: UFloat | None = field(init=False, default=None)  # g = 2 + α² g2 + …; None if `sequence` lacks it

    def __post_init__(self) -> None:
        # Both densities can stay at one error for three orders: the direct one always, the regularised one
        # once its first fast fall is over.
        slow = self.sequence.index[-1] >= _SLOW_ORDER
        counted = {"energy": 2, "delta": 3 if slow else 2, "delta_direct": 3, "q3": 2}
        if "g2" in self.sequence:
            counted["g2"] = 2
        for name, steps in counted.items():
            values = self.sequence[name].tolist()
            object.__setattr__(self, name, ufloat(values[-1], uncertainty(values, steps), f"basis, {name}"))


def shift_below(hamiltonian: Hamiltonian) -> float:
    """An energy a little below the ground state's. It sets the speed of the iteration, not its result.

    It is first-order perturbation theory, less a bound on all higher orders. A factorisation that succeeds
    proves it to be below every state of the basis.
    """
    Z, repulsion = hamiltonian.charge, hamiltonian.repulsion
    return -1.12501 * Z**2 + 1.0228 * repulsion * Z - 0.425 * repulsion**2


def solve(basis: Basis, hamiltonian: Hamiltonian, orders: Sequence[int], team: Team) -> States:
    """The lowest state at each of up to eight orders."""
    shift = shift_below(hamiltonian)
    factor, overlap = assemble(basis, hamiltonian, shift, team)
    try:
        inverse = factorise(factor, basis.size(), team)
    except LostPivotError as error:
        order = basis.orders[error.row]
        raise NumericalError(
            f"double-double precision was lost at Z = {hamiltonian.charge:g}: pivot {error.row + 1} of "
            f"{basis.size()} is not positive; choose a lower precision, or an order below {order}"
        ) from None
    return lowest_states(factor, inverse, overlap, shift, [basis.size(order) for order in orders], team)


def sequence_of(basis: Basis, hamiltonian: Hamiltonian, team: Team) -> pd.DataFrame:
    """The results of the last orders of a basis, as in `GroundState.sequence`."""
    orders = list(range(_FIRST_ORDER, basis.orders[-1] + 1))[-WIDTH:]
    states = solve(basis, hamiltonian, orders, team)
    values = expectations(basis, hamiltonian, states, team)
    # ⟨H⟩ comes from other tables and other sums than the eigenvalue, so rounding would part the two.
    defects = np.abs([(values.kinetic + values.potential) / states.energies - 1, values.spin - 1])
    if not (defects.max() < _CONSISTENCY and np.isfinite(values).all()):
        raise NumericalError(
            f"double-double precision was lost at Z = {hamiltonian.charge:g}: ⟨H⟩/E or ⟨Σσz⟩ differs from 1 "
            f"by {defects.max():.0e}; choose a lower precision, or an order below {orders[-1]}"
        )
    columns: dict[str, Floats] = {
        "size": np.array([basis.size(order) for order in orders]),
        "energy": states.energies,
        "delta": values.delta,
        "delta_direct": values.delta_direct,
        "q3": values.q3,
        "g2": values.g2,
        "virial": -values.potential / values.kinetic,
    }
    rows = {name: column[: len(orders)] for name, column in columns.items()}
    return pd.DataFrame(rows, index=pd.Index(orders, name="order"))


def checked_charge(Z: float) -> float:
    if not (isinstance(Z, Real) and LOWEST_Z <= Z <= HIGHEST_Z):
        raise InputError(f"the Hylleraas solver takes Z from {LOWEST_Z} to {HIGHEST_Z}, not {Z!r}")
    return float(Z)


def checked_order(precision: str, order: int | None = None) -> int:
    one_of("precision", precision, ORDERS)
    if order is None:
        return ORDERS[precision]
    if not (isinstance(order, Integral) and _LOWEST_ORDER <= order <= _HIGHEST_ORDER):
        raise InputError(
            f"the order must be a whole number from {_LOWEST_ORDER} to {_HIGHEST_ORDER}, not {order!r}"
        )
    return int(order)


def _check_memory(basis: Basis, order: int, workers: int) -> None:
    needed, available = needed_bytes(basis.size(), order, workers), available_bytes()
    if needed > available:
        fitting = [
            lower
            for lower in range(_LOWEST_ORDER, order)
            if needed_bytes(basis.size(lower), lower, workers) <= available
        ]
        names = [f" (precision {name})" for name, lower in ORDERS.items() if [lower] == fitting[-1:]]
        advice = f"order {fitting[-1]}{''.join(names)} would fit" if fitting else "no order would fit"
        raise InputError(
            f"the {basis.size()} functions of order {order} need {needed / 1e9:.1f} GB of memory, but "
            f"{available / 1e9:.1f} GB are available; with workers = {workers}, {advice}"
        )


def ground_state(
    Z: float,
    precision: str = "standard",
    *,
    order: int | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> GroundState:
    """The ground state of a Li-like ion, by the variational method in a Hylleraas basis.

    Z: the nuclear charge, from 3 to 100; it need not be an integer.
    precision: "quick", "standard" or "high", which stand for the orders 7, 8 and 10.
    order: the highest degree Ω of the basis, from 5 to 15, in place of the precision's.
    workers: the number of threads; by default, all cores. The results do not depend on it.
    progress: called in this thread as progress(stage, fraction done) for the stages "matrices",
        "factorisation", "eigenstates" and "properties". An exception from it ends the run.

    Bad input or too little memory raises InputError before any work. Lost precision raises NumericalError.
    """
    Z, order = checked_charge(Z), checked_order(precision, order)
    workers = usable_cores() if workers is None else workers
    if not (isinstance(workers, Integral) and workers >= 1):
        raise InputError(f"the number of workers must be a whole number of at least 1, not {workers!r}")
    basis = make_basis(Z, order)
    _check_memory(basis, order, workers)
    with team_of(workers, progress) as team:
        return GroundState(Z, sequence_of(basis, Hamiltonian(Z), team))
