"""The first two terms of the 1/Z series of energies and matrix elements, in atomic units.

In the variable Zr, the electrons are hydrogenic and their repulsion is a perturbation of size 1/Z. At first order it
changes each orbital by δR, which solves (E − h) δR = (F − ⟨F⟩) R with the direct and exchange potentials F of the other
electrons. A one-electron operator sees only the density Σᵢ wᵢ (Rᵢ² + 2 Rᵢ δRᵢ/Z), so one solution serves them all.

The weight wᵢ is 1 in a plain element. The Fermi element is defined by ⟨Σₐ fₐ σₐ⟩ = ⟨f⟩_F 2S, with S = ½ Σₐ σₐ, so
there wᵢ = σ_z,i/2S.
"""

from functools import cache
from numbers import Integral
from typing import Any, NamedTuple

import sympy as sp

from nrqed.errors import InputError
from nrqed.orbitals import equations, shells
from nrqed.orbitals.operators import read_operator
from nrqed.orbitals.radial import Radial
from nrqed.orbitals.shells import Shell, State, lithium_like
from nrqed.symbols import Z, delta3, r
from nrqed.uncertain import positive

__all__: list[str] = []

_HIGHEST_POWER = 100


class Series(NamedTuple):
    """Z^power (zeroth + first/Z + …), in atomic units. It prints as a formula, also through `sympy.latex`.

    >>> print(energy_series("1s2"))
    -Z**2 + 5*Z/8 + O(1)
    """

    power: int
    zeroth: sp.Expr
    first: sp.Expr

    @property
    def exact(self) -> bool:
        """False if a coefficient is a number from quadrature. All the digits that it prints have then converged."""
        return not sp.Tuple(self.zeroth, self.first).has(sp.Float)

    @property
    def expression(self) -> sp.Expr:
        """The two terms, in `nrqed.symbols.Z`."""
        return self.zeroth * Z**self.power + self.first * Z ** (self.power - 1)

    def at(self, Z: Any) -> Any:
        """The sum of the two terms at a nuclear charge: a number, an `uncertainties` number, or an array of either.

        The terms that are left out are of relative order 1/Z², and are not estimated.
        """
        charge = positive("Z", Z)
        return charge**self.power * (float(self.zeroth) + float(self.first) / charge)

    def _written(self, write: Any, order: str, numerical: str) -> str:
        terms = [write(c * Z ** (self.power - i)) for i, c in enumerate(self[1:]) if c != 0]
        formula = " + ".join([*terms, order % write(Z ** (self.power - 2))]).replace("+ -", "- ")
        return " ".join(formula.split()) + ("" if self.exact else numerical)

    def __str__(self) -> str:
        return self._written(sp.sstr, "O(%s)", " (numerical)")

    def _latex(self, printer: Any) -> str:
        return self._written(printer._print, r"O\left(%s\right)", r" \quad \text{(numerical)}")

    def _repr_latex_(self) -> str:
        return f"${sp.latex(self)}$"


@cache
def _fock_images(state: State) -> tuple[Radial, ...]:
    """F R of each electron: the direct and exchange potentials of the others, applied to its orbital."""
    images = []
    for a in state.electrons:
        image = Radial()
        for b in state.electrons:
            if b != a:
                exchange = equations.pair_potential(a.shell, b.shell, a.shell.l + b.shell.l)
                image += equations.radial_function(a.shell) * equations.pair_potential(b.shell, b.shell)
                image += equations.radial_function(b.shell) * exchange * state.exchange(a, b)
        images.append(image)
    return tuple(images)


def _weighted(state: State, fermi: bool) -> dict[Shell, tuple[sp.Expr, Radial]]:
    """Σ wᵢ and Σ wᵢ F Rᵢ over the electrons of each shell."""
    if fermi and state.multiplicity == 1:
        raise InputError("a singlet state has no spin, and so no Fermi element")
    sums: dict[Shell, tuple[sp.Expr, Radial]] = {}
    for electron, image in zip(state.electrons, _fock_images(state), strict=True):
        weight = sp.Rational(electron.spin, state.multiplicity - 1) if fermi else sp.S.One
        count, total = sums.get(electron.shell, (0, Radial()))
        sums[electron.shell] = count + weight, total + image * weight
    return sums


@cache
def densities(state: State, fermi: bool) -> tuple[Radial, Radial]:
    """The radial density, or the spin density, at zeroth and at first order in 1/Z."""
    zeroth = first = Radial()
    for shell, (count, image) in _weighted(state, fermi).items():
        zeroth += equations.pair_density(shell, shell) * count
        first += equations.radial_function(shell) * equations.response(shell, image) * 2
    return zeroth, first


def _energies(state: State, fermi: bool) -> tuple[sp.Expr, sp.Expr]:
    """Σ wᵢ Eᵢ and Σ wᵢ ⟨i|F|i⟩."""
    sums = _weighted(state, fermi).items()
    return (
        sp.Add(*(count * equations.energy(shell) for shell, (count, _) in sums)),
        sp.Add(*((equations.radial_function(shell) * image).integral() for shell, (_, image) in sums)),
    )


def expectation(f: Any, state: str, fermi: bool = False) -> Series:
    """The 1/Z series of ⟨Σₐ f(Z rₐ)⟩, or with `fermi` of its Fermi element, in atomic units.

    f: a SymPy expression in any one symbol, or text in r. δ³(r) is `nrqed.symbols.delta3(r)`, or "delta(r)".
    state: "1s2 nl", "1s2", "1s nl" with its term, as in "1s 2s 3S", or one electron, as in "3d".

    The argument of f is Zr, so the series has the power 0; divide by Zᵏ for ⟨Σ rᵏ⟩, and multiply by Z³ for ⟨Σ δ³(r)⟩.
    Sums of rᵏ exp(−a r) and δ³(r) give closed forms. Any other f gives numbers from mpmath, and `exact` is then false.
    An element that diverges raises `InputError`.

    >>> print(expectation("1/r", "1s2"))
    2 - 5/(8*Z) + O(Z**(-2))
    """
    operator = read_operator(f)
    return Series(0, *map(operator.integral, densities(shells.state(state), bool(fermi))))


def energy_series(state: str) -> Series:
    """The 1/Z series of the nonrelativistic energy, in hartree. `state` is as for `expectation`.

    >>> energy_series("1s2 2s")
    Series(power=2, zeroth=-9/8, first=5965/5832)
    """
    binding, repulsion = _energies(shells.state(state), fermi=False)
    return Series(2, binding, repulsion / 2)


def delta_series(n: int = 2) -> Series:
    """⟨Σₐ δ³(rₐ)⟩_F of 1s² ns, in atomic units. `delta_series().zeroth` is 1/(8π)."""
    return expectation(delta3(r), lithium_like(n), fermi=True)._replace(power=3)


def c1(n: int = 2) -> sp.Expr:
    """c₁ of ⟨Σₐ δ³(rₐ)⟩_F = Z³/(πn³) (1 + c₁/Z + …) for 1s² ns, in closed form. `float(c1())` is −2.6557."""
    series = delta_series(n)
    return sp.expand(series.first / series.zeroth)


def q_series(n: int = 2) -> Series:
    """⟨Σₐ Qₐ⟩_F of 1s² ns in atomic units, with Qₐ = (−pₐ²/2 + Z/rₐ − Σ_{b≠a} 1/r_ab)/3.

    The one-electron part of Q is −h/3, which has no element between R and δR. `q_series().first` is −274/2187.
    """
    binding, repulsion = _energies(shells.state(lithium_like(n)), fermi=True)
    return Series(2, -binding / 3, -repulsion / 3)


def radial_series(k: int, n: int = 2) -> Series:
    """⟨Σₐ rₐᵏ⟩_F of 1s² ns in atomic units, for an integer k from −2 to 100. `radial_series(-1).zeroth` is 1/4."""
    if not isinstance(k, Integral) or not -2 <= k <= _HIGHEST_POWER:
        raise InputError(f"⟨r^k⟩ of an s state needs an integer k ≥ −2, up to {_HIGHEST_POWER}, not {k!r}")
    return expectation(r**k, lithium_like(n), fermi=True)._replace(power=-k)
