"""The first two terms of the 1/Z series of Fermi matrix elements, for the state 1s² ns, in atomic units.

The Fermi matrix element is ⟨Σₐ fₐ σₐ⟩ = ⟨f⟩_F 2S, with S = ½ Σₐ σₐ. It is the slope of the energy in a field
λ Σₐ fₐ σ_z,a. In that field each orbital moves by ±λ δR, so the slope of the first-order energy is

    2 Σ_{i≠j} sᵢ [ ⟨δi j|1/r₁₂|i j⟩ − δ(sᵢ, sⱼ) ⟨δi j|1/r₁₂|j i⟩ ],      sᵢ = ±1.
"""

from functools import cache
from itertools import permutations
from numbers import Integral
from typing import NamedTuple

import sympy as sp

from nrqed.errors import InputError
from nrqed.expansion.schroedinger import hamiltonian, integral, orbital, pair_potential, perturbed_orbital
from nrqed.symbols import r

__all__: list[str] = []


class Series(NamedTuple):
    """⟨f⟩_F = Z^power (zeroth + first/Z + …)."""

    power: int
    zeroth: sp.Expr
    first: sp.Expr


def _occupied(n: int) -> list[tuple[int, int]]:
    """(principal quantum number, sign of the spin) of the three electrons."""
    if not isinstance(n, Integral) or n < 2:
        raise InputError(f"the valence electron of 1s² ns needs an integer n ≥ 2, not {n!r}")
    return [(1, 1), (1, -1), (int(n), 1)]


def _spin_weighted_repulsion(n: int, bras: dict[int, sp.Expr]) -> sp.Expr:
    """Σ_{i≠j} sᵢ ⟨i′ j|1/r₁₂|i j⟩, antisymmetrised, with i′ = bras[nᵢ]."""
    total = sp.S.Zero
    for (i, spin_i), (j, spin_j) in permutations(_occupied(n), 2):
        total += spin_i * bras[i] * orbital(i) * pair_potential(j, j)
        if spin_i == spin_j:
            total -= spin_i * bras[i] * orbital(j) * pair_potential(i, j)
    return integral(total)


def _shells(n: int) -> set[int]:
    return {shell for shell, _ in _occupied(n)}


def _response(n: int, image: sp.Expr) -> sp.Expr:
    """δR of the ns orbital under an operator f that is regular enough, given f R."""
    return perturbed_orbital(n, image - integral(image * orbital(n)) * orbital(n))


def _density(n: int) -> sp.Expr:
    return orbital(n).subs(r, 0) ** 2 / (4 * sp.pi)


@cache
def contact_response(n: int) -> sp.Expr:
    """δR of the ns orbital under δ³(r). As ∇²(1/r) = −4π δ³(r), it has the pole −R(0)/(2π r)."""
    return perturbed_orbital(n, -_density(n) * orbital(n), pole=-orbital(n).subs(r, 0) / (2 * sp.pi))


def _prime_logarithms(expression: sp.Expr) -> sp.Expr:
    return sp.expand(sp.expand_log(expression, factor=True))


@cache
def delta_series(n: int = 2) -> Series:
    """⟨Σₐ δ³(rₐ)⟩_F of 1s² ns."""
    first = 2 * _spin_weighted_repulsion(n, {shell: contact_response(shell) for shell in _shells(n)})
    return Series(3, _density(n), _prime_logarithms(first))


def c1(n: int = 2) -> sp.Expr:
    """c₁ of ⟨Σₐ δ³(rₐ)⟩_F = Z³/(πn³) (1 + c₁/Z + …), in closed form."""
    series = delta_series(n)
    return sp.expand(series.first / series.zeroth)


@cache
def q_series(n: int = 2) -> Series:
    """⟨Σₐ Qₐ⟩_F of 1s² ns, with Qₐ = (−pₐ²/2 + Z/rₐ − Σ_{b≠a} 1/r_ab)/3."""
    orbitals = {shell: orbital(shell) for shell in _shells(n)}
    images = {shell: -hamiltonian(function) / 3 for shell, function in orbitals.items()}
    one_body = 2 * _spin_weighted_repulsion(n, {shell: _response(shell, images[shell]) for shell in images})
    two_body = -_spin_weighted_repulsion(n, orbitals) / 3
    return Series(2, integral(orbitals[n] * images[n]), one_body + two_body)


@cache
def radial_series(k: int, n: int = 2) -> Series:
    """⟨Σₐ rₐᵏ⟩_F of 1s² ns, for an integer k ≥ −2."""
    if not isinstance(k, Integral) or k < -2:
        raise InputError(f"⟨r^k⟩ of an s state needs an integer k ≥ −2, not {k!r}")
    responses = {shell: _response(shell, r**k * orbital(shell)) for shell in _shells(n)}
    first = 2 * _spin_weighted_repulsion(n, responses)
    return Series(-k, integral(r**k * orbital(n) ** 2), _prime_logarithms(first))
