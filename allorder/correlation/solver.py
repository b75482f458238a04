"""A level of two to five electrons, for H = Σ h + λ Σ W₁₂ between states of positive energy.

Every result comes as four numbers: its coefficients of λ⁰, λ¹ and λ², and all the rest at λ = 1. The first three follow
from Rayleigh and Schrödinger's recursion, with ⟨Ψ₀|Ψ⟩ = 1:

    (E₀ − H₀) Ψ₁ = (W − E₁) Ψ₀,       (E₀ − H₀) Ψ₂ = (W − E₁) Ψ₁ − E₂ Ψ₀,       E_k = ⟨Ψ₀|W|Ψ_(k−1)⟩.

That series diverges in some light ions, so the state at λ = 1 is the lowest eigenvector. The units are those of
`LaguerreBasis`.
"""

import warnings
from collections.abc import Callable

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import LinearOperator, lobpcg

from allorder.correlation.basis import LaguerreBasis
from allorder.correlation.determinants import Determinants, Excitations, Level
from allorder.correlation.interaction import Interaction
from allorder.correlation.operators import PairOperator, PairSum, Reduced, one_electron, with_changed_orbitals
from allorder.correlation.pairs import Pairs
from allorder.numerics.arrays import Real
from nrqed.errors import InputError, NumericalError

__all__: list[str] = []

# An energy has the square of the residual as its error, and any other result the residual itself.
ENERGY_RESIDUAL, STATE_RESIDUAL = 1e-6, 1e-9
_ITERATIONS = 200
_DEGENERATE = 1e-4  # Another configuration that lies this near leaves no series in λ.
_SMALLEST_GAP = 0.1  # of the preconditioner
_SMALLEST_WEIGHT = 0.2  # of Ψ₀ in the state. It is 0.6 for lithium without a screening potential.


def _lowest(
    apply: Callable[[Real], Real], start: Real, preconditioner: Real, residual: float
) -> tuple[float, Real]:
    if len(start) < _ITERATIONS:  # too few determinants for an iteration
        values, vectors = np.linalg.eigh([apply(unit) for unit in np.eye(len(start))])
        place = np.argmax(abs(start @ vectors))
        return values[place], vectors[:, place]
    matrix = LinearOperator((len(start),) * 2, lambda state: apply(state.ravel()), dtype=float)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # The residual is checked below.
        values, vectors, residuals = lobpcg(
            matrix,
            start[:, None],
            M=diags_array(preconditioner),
            tol=residual,
            maxiter=_ITERATIONS,
            largest=False,
            retResidualNormsHistory=True,
        )
    if not residuals[-1] < 10 * residual:
        raise NumericalError(f"the configuration interaction stopped at a residual of {residuals[-1]:.1e}")
    return values[0], vectors[:, 0]


class Solution:
    """The lowest level of its J and parity. `energy` and the methods give [λ⁰, λ¹, λ², the rest]."""

    def __init__(
        self,
        basis: LaguerreBasis,
        level: Level,
        excitations: Excitations | None = None,
        *,
        retarded: bool,
        residual: float = STATE_RESIDUAL,
    ) -> None:
        self._basis, self._level = basis, level
        determinants = Determinants(basis.positive, level, excitations)
        zeroth, own, idle = determinants.reference()
        H0 = determinants.orbitals.energy[determinants.occupied].sum(axis=1)
        E0 = H0[own[0]]
        gaps = H0 - E0
        gaps[idle] = np.inf
        others = gaps.copy()
        others[own] = np.inf
        if others.min() < _DEGENERATE:
            raise InputError(
                "another configuration of this J and parity lies below the level or beside it; "
                "a screening potential may part the two"
            )
        self._pairs = Pairs(determinants)
        self._interaction = Interaction(basis, determinants.electrons, retarded=retarded)
        W = PairSum(self._pairs, self._interaction)

        image = W(zeroth)
        E1, first = zeroth @ image, -image / others
        E2, second = first @ image, -(W(first) - E1 * first) / others
        diagonal = H0 - E0 - E1
        shift, state = _lowest(
            lambda ket: W(ket) + diagonal * ket,
            zeroth + first + second,
            1 / np.maximum(gaps, _SMALLEST_GAP),
            residual,
        )
        if not (zeroth @ state) ** 2 > _SMALLEST_WEIGHT:
            raise NumericalError(
                "the configuration interaction found another level than the one it began from"
            )
        self.energy = np.array([E0, E1, E2, shift - E2])
        # With Ψ₀ apart from the rest of the eigenstate, the rounding of its own element cancels in the higher orders.
        self._states = np.array([zeroth, first, second, state / (zeroth @ state) - zeroth])

    def _orders(self, elements: Real, in_first_order: Real | None = None) -> Real:
        """⟨A + λB⟩, from the elements of A and of B between Ψ₀, Ψ₁, Ψ₂ and Ψ − Ψ₀."""
        A, B = elements, np.zeros((4, 4)) if in_first_order is None else in_first_order
        norm = self._states[1] @ self._states[1]
        second = A[0, 2] + A[1, 1] + A[2, 0] - norm * A[0, 0] + B[0, 1] + B[1, 0]
        orders = [A[0, 0], A[0, 1] + A[1, 0] + B[0, 0], second]
        whole = (A + B)[::3, ::3].sum() / (1 + self._states[3] @ self._states[3])
        return np.array([*orders, whole - sum(orders)])

    def one_electron(self, rank: int, reduced: Reduced) -> Real:
        """⟨Σ T^rank_0⟩ at M = J, for a tensor of even parity."""
        return self._orders(one_electron(self._pairs, self._pairs.amplitudes(self._states), rank, reduced))

    def two_electron(self, operator: PairOperator) -> Real:
        """⟨Σ O₁₂⟩ over the pairs."""
        apply = PairSum(self._pairs, operator)
        return self._orders(self._states @ np.transpose([apply(state) for state in self._states]))

    def g_factor(self, free: float) -> Real:
        """g less `free`, its value without relativity. Taking that away first keeps the digits of a small difference.

        By Hellmann and Feynman, J g = ⟨Σ μ⟩ + λ ⟨Σ W′₁₂⟩, where W′ is the slope of the interaction in the field.
        """
        if not (J := self._level.J):
            raise InputError("a level with J = 0 has no g factor")
        pairs, amplitudes = self._pairs, self._pairs.amplitudes(self._states)
        moment = one_electron(pairs, amplitudes, 1, self._basis.moments(self._basis.positive)) / J
        changes = self._interaction.in_magnetic_field(pairs.sets)
        bras = with_changed_orbitals(pairs, amplitudes, self._interaction, 1, changes) / J
        return self._orders(moment - free * self._states @ self._states.T, bras + bras.T)
