"""The search for the exponents that minimise the energy."""

from itertools import product

import numpy as np
from scipy.optimize import minimize

from nrqed.hylleraas import doubledouble as dd
from nrqed.hylleraas.basis import Batch, spin_weights
from nrqed.hylleraas.contraction import Pair, Wave, pieces_of, residual, sum_over_batches
from nrqed.hylleraas.doubledouble import Floats
from nrqed.hylleraas.integrals import codes
from nrqed.hylleraas.lanes import WIDTH
from nrqed.hylleraas.layout import Exponents, make_basis
from nrqed.hylleraas.levels import GROUND, Level
from nrqed.hylleraas.matrices import batch_integrals
from nrqed.hylleraas.operators import Hamiltonian, parts_of
from nrqed.hylleraas.sequence import solve
from nrqed.hylleraas.tasks import Team

__all__: list[str] = []

_LARGEST_LOG_STEP = 0.8  # keeps one search in one valley, so that neighbouring Z can be interpolated
_FIRST_LOG_STEP = 0.1


def _energy_gradient(wave: Wave, team: Team) -> Floats:
    """∂E/∂α[sector, electron, lane] = −2⟨r_a ψ_sector|H − E|ψ⟩. It is zero for a spectator."""
    basis, electrons = wave.basis, wave.basis.level.electrons
    parts = parts_of(wave.hamiltonian.coefficients(), electrons)
    pieces, radii = pieces_of(wave, parts), codes(np.eye(6, dtype=np.int64)[:3]).radial

    def batch_sums(batch: Batch) -> Floats:
        sums = np.zeros((len(pieces), 3, len(parts), 2, WIDTH))
        for permutation in basis.permutations:
            pairs = {(i, j): Pair(pieces[i], permutation, pieces[j]) for i, j in batch}
            factors = [factor for pair in pairs.values() for factor in pair.correlations(both_sides=True)]
            table = batch_integrals(basis, batch, permutation, factors, -1, 1).table
            for (i, j), a in product(batch, range(electrons)):
                if weight := spin_weights(basis.sectors[i].spin, basis.sectors[j].spin, permutation)[0]:
                    raised = table._replace(radial_zero=table.radial_zero + int(radii[a]))
                    dd.add_multiple(sums[i, permutation[a]], weight, 0.0, pairs[i, j].on_ket(raised))
                    if i != j:
                        dd.add_multiple(sums[j, a], weight, 0.0, pairs[i, j].on_bra(raised))
        return sums

    sums = sum_over_batches(basis, batch_sums, "gradient", team)
    return np.array([[-2 * residual(wave, parts, each) for each in sector] for sector in sums])


def energy_and_gradient(
    Z: float, order: int, exponents: Exponents, team: Team, level: Level = GROUND
) -> tuple[float, Floats]:
    """E, and ∂E/∂ln α for each sector and electron."""
    basis, hamiltonian = make_basis(Z, order, exponents, level), Hamiltonian(Z)
    states = solve(basis, hamiltonian, [order], team)
    gradient = _energy_gradient(Wave(basis, hamiltonian, states), team)[..., 0]
    gradient *= [sector.exponents for sector in basis.sectors]
    return float(states.energies[0]), gradient[:, : level.electrons]


def optimise(
    Z: float, order: int, start: Exponents, evaluations: int, team: Team, level: Level = GROUND
) -> tuple[Exponents, float]:
    """Better exponents α/Z and their energy, after about so many evaluations by L-BFGS."""
    logarithms = np.log(list(start.values()))

    def exponents(steps: Floats) -> Exponents:
        return dict(zip(start, np.exp(logarithms + steps.reshape(logarithms.shape)).tolist(), strict=True))

    first_energy, first_gradient = energy_and_gradient(Z, order, start, team, level)
    unit = float(np.abs(first_gradient).max()) / _FIRST_LOG_STEP  # The first step is the gradient itself.

    def objective(steps: Floats) -> tuple[float, Floats]:
        if not steps.any():
            return 0.0, first_gradient.ravel() / unit
        energy, gradient = energy_and_gradient(Z, order, exponents(steps), team, level)
        return (energy - first_energy) / unit, gradient.ravel() / unit

    bounds = [(-_LARGEST_LOG_STEP, _LARGEST_LOG_STEP)] * logarithms.size
    options = {"maxfun": evaluations, "maxcor": 30, "ftol": 0, "gtol": 0}
    best = minimize(
        objective, np.zeros(logarithms.size), jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    return exponents(best.x), first_energy + best.fun * unit
