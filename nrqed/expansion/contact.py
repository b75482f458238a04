"""How contact potentials shift the g factor of 1s² ns, and what that implies for the Zα expansion.

In atomic units, and to relative order 1/Z:

    A Σₐ δ³(rₐ)            shifts g by  4α² A Z³/(πn³) (1 + d₁/Z),
    −A Σ_{a<b} δ³(r_ab)    shifts g by  4α² A Z²/(πn³) e₁.

d₁ is not the c₁ of ⟨δ⟩_F. The shift has a part of second order, with Hegstrom's relativistic Zeeman operator

    (2α²/3) Σₐ σ_z,a [ −2pₐ² + rₐ V′(rₐ) − Σ_{b≠a} 1/r_ab ].

For V = −Z/r + A δ³(r), and in a field λ, this operator changes the mass of an electron of spin s = ±1 by 8λs/3, its
nuclear charge by −2λs/3, A by −2λs, and the repulsion of a pair by −2λ(sᵢ + sⱼ)/3, all relative. So the orbitals
stay hydrogenic, and the shift is the slope in λ of their first-order energy.
"""

from itertools import permutations

import sympy as sp

from nrqed.expansion import cited
from nrqed.expansion.degeneracy import g51_term
from nrqed.expansion.series import c1, delta_series
from nrqed.orbitals import shells
from nrqed.orbitals.equations import contact_response, pair_density, pair_potential, radial_function

__all__: list[str] = []

_MASS, _CHARGE, _STRENGTH, _REPULSION = sp.Rational(8, 3), sp.Rational(-2, 3), -2, sp.Rational(-2, 3)
_SCALE = _MASS + _CHARGE  # of the inverse size of an orbital
_ONE_ELECTRON = 3 * _SCALE + _STRENGTH  # the factor 4


def _electrons(n: int) -> tuple[shells.Electron, ...]:
    return shells.state(shells.lithium_like(n)).electrons


def d1(n: int = 2) -> sp.Expr:
    """d₁ of 1s² ns: a contact potential at the nucleus shifts g by (1 + d₁/Z) times its shift for one electron.

    The result is in closed form. `float(d1())` is −2.8515.
    """
    slope = sp.S.Zero
    for (i, spin_i), (j, spin_j) in permutations(_electrons(n), 2):
        image = radial_function(i) * pair_potential(j, j)
        if spin_i == spin_j:
            image -= radial_function(j) * pair_potential(i, j)
        # The response to δ³(r) grows as A, as the mass and as the inverse size.
        growth = (_STRENGTH + _MASS + _SCALE) * spin_i + _SCALE * spin_j + _REPULSION * (spin_i + spin_j)
        mismatch = radial_function(i) * pair_potential(j, j).derivative().times_power(1)
        slope += (
            2 * (contact_response(i) * (image * growth + mismatch * _SCALE * (spin_j - spin_i))).integral()
        )
    return sp.expand(slope / (_ONE_ELECTRON * delta_series(n).zeroth))


def e1(n: int = 2) -> sp.Expr:
    """e₁ of 1s² ns: a contact potential between electrons shifts g by e₁/Z in place of 1 + d₁/Z. `e1()` is 4/243.

    Only a singlet pair feels it, so every first-order term in (σₐ + σ_b) δ³(r_ab) vanishes. What is left is the
    change in the overlap of the ns density with the 1s density of the other spin.
    """
    _, core, valence = (pair_density(shell, shell) for shell, _ in _electrons(n))
    overlap = (core * valence.derivative() - valence * core.derivative()).times_power(1).integral()
    return -_SCALE * overlap / (4 * sp.pi * _ONE_ELECTRON * delta_series(n).zeroth)


def _split_in_two(lamb: sp.Expr, whole: sp.Expr, screening: sp.Expr, n: int) -> sp.Expr:
    """A term `lamb` of the Lamb shift is a potential. The rest of the coefficient `whole` of g follows ⟨δ⟩_F."""
    potential = _ONE_ELECTRON * lamb
    return delta_series(n).zeroth * (potential * screening + (whole - potential) * c1(n))


def coefficients(n: int = 2) -> dict[str, sp.Expr]:
    """g51 and g60 of the self-energy screening of 1s² ns, with each operator screened in its own way.

    Of the one-electron a₄₁ = 32/9, the share 4 · 4/3 is the Lamb shift's potential (4/3) α³ ln(Zα)⁻² ∇²V/(4π). In an
    atom, each electron's V includes the others, which gives Z Σ δ³(rₐ) − 2 Σ_{a<b} δ³(r_ab). The rest, −16/9, is a
    first-order operator σ·B ∇²V, and follows ⟨δ⟩_F. a₅₀ splits alike, but it needs two Coulomb photons, so its term
    between electrons is of order 1/Z². g51 also has the logarithm of `nrqed.expansion.degeneracy`.

    n is the shell of the valence electron. `derive("g51", complete=True)` shows the steps.
    """
    return {
        "g51": _split_in_two(cited.LAMB_LOGARITHM, cited.SELF_ENERGY_A41, d1(n) + 2 * e1(n), n) + g51_term(n),
        "g60": _split_in_two(cited.LAMB_TWO_COULOMB, cited.SELF_ENERGY_A50, d1(n), n),
    }


def vacuum_polarisation(n: int = 2) -> dict[str, sp.Expr]:
    """g50 and g60 of the vacuum polarisation, likewise.

    All of its a₄₀ is the Uehling potential. That belongs to a photon and not to an electron, so a pair has it once.
    """
    loop = cited.VACUUM_POLARISATION
    return {
        "g50": delta_series(n).zeroth * loop.a40 * (d1(n) + e1(n)),
        "g60": _split_in_two(cited.UEHLING_TWO_COULOMB, loop.a50, d1(n), n),
    }
