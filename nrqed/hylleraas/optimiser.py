"""The search for the exponents that minimise the energy."""

import numpy as np
from scipy.optimize import minimize

from nrqed.hylleraas.doubledouble import Floats
from nrqed.hylleraas.expectation import energy_gradient
from nrqed.hylleraas.layout import Exponents, make_basis
from nrqed.hylleraas.operators import Hamiltonian
from nrqed.hylleraas.solver import solve
from nrqed.hylleraas.tasks import Team

__all__: list[str] = []

_LARGEST_LOG_STEP = 0.8  # keeps one search in one valley, so that neighbouring Z can be interpolated
_FIRST_LOG_STEP = 0.1


def energy_and_gradient(Z: float, order: int, exponents: Exponents, team: Team) -> tuple[float, Floats]:
    """E, and ∂E/∂ln α for each sector and electron."""
    basis, hamiltonian = make_basis(Z, order, exponents), Hamiltonian(Z)
    states = solve(basis, hamiltonian, [order], team)
    gradient = energy_gradient(basis, hamiltonian, states, team)[..., 0]
    return float(states.energies[0]), gradient * [sector.exponents for sector in basis.sectors]


def optimise(Z: float, order: int, start: Exponents, evaluations: int, team: Team) -> tuple[Exponents, float]:
    """Better exponents α/Z and their energy, after about so many evaluations by L-BFGS."""
    logarithms = np.log(list(start.values()))

    def exponents(steps: Floats) -> Exponents:
        return dict(zip(start, np.exp(logarithms + steps.reshape(-1, 3)).tolist(), strict=True))

    first_energy, first_gradient = energy_and_gradient(Z, order, start, team)
    unit = float(np.abs(first_gradient).max()) / _FIRST_LOG_STEP  # The first step is the gradient itself.

    def objective(steps: Floats) -> tuple[float, Floats]:
        if not steps.any():
            return 0.0, first_gradient.ravel() / unit
        energy, gradient = energy_and_gradient(Z, order, exponents(steps), team)
        return (energy - first_energy) / unit, gradient.ravel() / unit

    bounds = [(-_LARGEST_LOG_STEP, _LARGEST_LOG_STEP)] * logarithms.size
    options = {"maxfun": evaluations, "maxcor": 30, "ftol": 0, "gtol": 0}
    best = minimize(
        objective, np.zeros(logarithms.size), jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    return exponents(best.x), first_energy + best.fun * unit
