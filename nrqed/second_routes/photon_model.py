"""A finite atom with spin in a magnetic field, whose electrons exchange photons of one frequency k.

The levels are 2n + spin, with the core at n = 0 and the valence electron at n = 1. A photon is emitted by one operator
and absorbed by its adjoint, so I(ω) = Σ T† ⊗ T · 2k/(ω² − k²). Its energy is found here by Rayleigh–Schrödinger theory
with the photons in the intermediate states, which knows no contour, no ladder and no reducible part.
"""

import math
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

__all__: list[str] = []

CORE, VALENCE = (0, 1), 2
PHOTON_FREQUENCY = 3.7  # above every gap, so that nothing decays
_SHELLS = np.array([0.0, 1.1, 1.9])


class SplitAtom(NamedTuple):
    """Levels, and the photon's operators between their states."""

    energies: NDArray
    operators: NDArray


class PhotonModel:
    def __init__(self, seed: int = 1) -> None:
        draws = np.random.default_rng(seed).uniform(-1, 1, (4, len(_SHELLS), len(_SHELLS)))
        charge, current, moment, potential = draws + draws.swapaxes(1, 2)
        sigma_z, flip = np.diag([1.0, -1.0]), np.array([[0.0, math.sqrt(2)], [0.0, 0.0]])
        self._levels = np.repeat(_SHELLS, 2)
        self._V = np.kron(moment, sigma_z) + np.kron(potential, np.eye(2))
        self._operators = np.array(
            [np.kron(charge, np.eye(2)), *(np.kron(current, spin) for spin in (sigma_z, flip, flip.T))]
        )

    def _rotated(self, energies: NDArray, states: NDArray) -> SplitAtom:
        return SplitAtom(energies, states.T @ self._operators @ states)

    def in_field(self, B: float) -> SplitAtom:
        """H + B·V, diagonalised for each spin."""
        hamiltonian = np.diag(self._levels) + B * self._V
        energies, states = np.empty(len(hamiltonian)), np.zeros_like(hamiltonian)
        for spin in (slice(0, None, 2), slice(1, None, 2)):
            energies[spin], states[spin, spin] = np.linalg.eigh(hamiltonian[spin, spin])
        return self._rotated(energies, states)

    def to_first_order(self, B: complex) -> SplitAtom:
        """The same with every level and every state linear in B."""
        gaps = self._levels - self._levels[:, None]
        mixing = np.divide(self._V, gaps, out=np.zeros_like(gaps), where=gaps != 0)
        return self._rotated(self._levels + B * self._V.diagonal(), np.eye(len(gaps)) + B * mixing)


def _determinant(levels: int, occupied: tuple[int, ...]) -> NDArray:
    state = np.zeros((levels,) * len(occupied))
    for order in permutations(occupied):
        state[order] = (-1) ** sum(i > j for i, j in combinations(order, 2))
    return state / np.linalg.norm(state)


def _fourth_order(atom: SplitAtom, occupied: tuple[int, ...]) -> float:
    """⟨W R W R W R W⟩ − ⟨W R W⟩⟨W R² W⟩, where no electron absorbs its own photon."""
    state, electrons = _determinant(len(atom.energies), occupied), range(len(occupied))
    gaps = atom.energies[list(occupied)].sum() - sum(
        np.meshgrid(*[atom.energies] * len(occupied), indexing="ij")
    )
    none = np.divide(1, gaps, out=np.zeros_like(gaps), where=np.abs(gaps) > 1e-12)
    one, two = (1 / (gaps - photons * PHOTON_FREQUENCY) for photons in (1, 2))

    def act(operator: NDArray, electron: int, ket: NDArray) -> NDArray:
        return np.moveaxis(np.tensordot(operator, ket, (1, electron)), 0, electron)

    # Each photon, with the state just after its emission, and that just before its absorption as a bra.
    photons = [
        (T, emitter, absorber, one * act(T, emitter, state), one * act(T, absorber, state))
        for T in atom.operators
        for emitter, absorber in permutations(electrons, 2)
    ]
    exchanged = sum(act(T.T, absorber, emitted) for T, _, absorber, emitted, _ in photons)
    total = np.sum(exchanged * none * exchanged)
    total -= np.sum(state * exchanged) * sum(np.sum(emitted * absorbed) for *_, emitted, absorbed in photons)
    for (T1, _, absorber1, emitted1, absorbed1), (T2, emitter2, absorber2, _, absorbed2) in product(
        photons, repeat=2
    ):
        both = two * act(T2, emitter2, emitted1)
        total += np.sum(both * (act(T1, absorber1, absorbed2) + act(T2, absorber2, absorbed1)))
    return float(total)


def valence_energy(atom: SplitAtom) -> float:
    """What two exchanged photons add to the energy of the valence electron."""
    return _fourth_order(atom, (*CORE, VALENCE)) - _fourth_order(atom, CORE)
