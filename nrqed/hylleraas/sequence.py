"""From a basis to its eigenstates at each order, and to their energies and Fermi elements."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from nrqed.errors import NumericalError
from nrqed.hylleraas.basis import Basis
from nrqed.hylleraas.cholesky import LostPivotError, factorise
from nrqed.hylleraas.contraction import Wave
from nrqed.hylleraas.doubledouble import Floats
from nrqed.hylleraas.eigenstates import States, eigenstates
from nrqed.hylleraas.expectation import Element, elements
from nrqed.hylleraas.lanes import WIDTH
from nrqed.hylleraas.levels import Level
from nrqed.hylleraas.matrices import assemble
from nrqed.hylleraas.operators import COUNT, DELTA, DELTA_DIRECT, OVER_R, OVER_R12, P_SQUARED, Hamiltonian
from nrqed.hylleraas.tasks import Team

__all__: list[str] = []

_FIRST_ORDER = 3
_CONSISTENCY = 1e-11


def shift_below(hamiltonian: Hamiltonian, level: Level) -> float:
    """An energy a little below the lowest of this symmetry. It sets the speed of the iteration, not its result.

    A factorisation that succeeds proves it to be below every state of the basis. The recoil only raises those.
    """
    Z, repulsion = hamiltonian.charge, hamiltonian.repulsion
    return float(np.dot(level.floor, [Z**2, repulsion * Z, repulsion**2]))


def solve(basis: Basis, hamiltonian: Hamiltonian, orders: Sequence[int], team: Team) -> States:
    """The state at each of up to eight orders."""
    shift = shift_below(hamiltonian, basis.level)
    factor, overlap = assemble(basis, hamiltonian, shift, team)
    try:
        inverse = factorise(factor, basis.size(), team)
    except LostPivotError as error:
        order = basis.orders[error.row]
        raise NumericalError(
            f"double-double precision was lost at Z = {hamiltonian.charge:g}: pivot {error.row + 1} of "
            f"{basis.size()} is not positive; choose a lower precision, or an order below {order}"
        ) from None
    sizes = [basis.size(order) for order in orders]
    return eigenstates(factor, inverse, overlap, shift, sizes, basis.level.root, team)


def last_orders(basis: Basis) -> list[int]:
    """The orders that fill the vector lanes."""
    return list(range(_FIRST_ORDER, basis.orders[-1] + 1))[-WIDTH:]


def wave_of(basis: Basis, hamiltonian: Hamiltonian, team: Team) -> Wave:
    return Wave(basis, hamiltonian, solve(basis, hamiltonian, last_orders(basis), team))


def sequence_of(wave: Wave, team: Team) -> pd.DataFrame:
    """The results of the last orders, as in `State.sequence`.

    q3 and g2 are the binding corrections to the g factor of an S state, g = 2 + α² g2 + (α/π)(1 + α² q3):

        q3 = ⟨Σ_a (−p_a²/2 + Z/r_a − Σ_{b≠a} 1/r_ab)/3⟩_F,
        g2 = 2⟨Σ_a (−2p_a² + Z/r_a − Σ_{b≠a} 1/r_ab)/3⟩_F.

    docs/theory/more-photons.md derives g2.
    """
    basis, hamiltonian, states = wave
    level, orders, coefficients = basis.level, last_orders(basis), hamiltonian.coefficients()
    with_spin = (COUNT, P_SQUARED, OVER_R, OVER_R12, DELTA, DELTA_DIRECT)
    found = elements(wave, [*map(Element, coefficients), *(Element(each, True) for each in with_spin)], team)
    fermi = {operator: found[Element(operator, True)] for operator in with_spin}
    energies = {operator: weight * found[Element(operator)] for operator, weight in coefficients.items()}
    total, potential = sum(energies.values()), energies[OVER_R] + energies[OVER_R12]
    # ⟨H⟩ comes from other tables and other sums than the eigenvalue, so rounding would part the two.
    defects = np.abs([total / states.energies - 1, fermi[COUNT] - bool(level.unpaired)])
    if not (defects.max() < _CONSISTENCY and np.isfinite(list(found.values())).all()):
        raise NumericalError(
            f"double-double precision was lost at Z = {hamiltonian.charge:g}: ⟨H⟩/E or ⟨Σσz⟩ is wrong "
            f"by {defects.max():.0e}; choose a lower precision, or an order below {orders[-1]}"
        )
    binding = hamiltonian.charge * fermi[OVER_R] - hamiltonian.repulsion * fermi[OVER_R12]
    columns: dict[str, Floats] = {
        "size": np.array([basis.size(order) for order in orders]),
        "energy": states.energies,
        "delta": fermi[DELTA],
        "delta_direct": fermi[DELTA_DIRECT],
        "q3": (binding - fermi[P_SQUARED] / 2) / 3,
    }
    if level.unpaired and not level.angular_momentum:
        columns["g2"] = 2 * (binding - 2 * fermi[P_SQUARED]) / 3
    columns["virial"] = -potential / (total - potential)
    rows = {name: column[: len(orders)] for name, column in columns.items()}
    return pd.DataFrame(rows, index=pd.Index(orders, name="order"))
