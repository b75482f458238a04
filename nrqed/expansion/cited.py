"""The one-electron coefficients that the Zα expansion starts from.

They are published results, but for the Bethe logarithms in a₄₀, which `bethe` computes.
"""

from typing import Any, NamedTuple

import sympy as sp

from nrqed.errors import one_of
from nrqed.expansion.bethe import SHELLS, bethe_logarithms
from nrqed.expansion.closed_forms import A50

__all__: list[str] = []

PARTS = ("se", "vp", "total")
A40_DECIMALS = 9  # All have converged, for every n.

# The terms of the Lamb shift F in ln(Zα)⁻² and in Zα that are contact potentials.
LAMB_LOGARITHM = sp.Rational(4, 3)
LAMB_TWO_COULOMB = sp.pi * (sp.Rational(139, 32) - 2 * sp.log(2))
UEHLING_TWO_COULOMB = 5 * sp.pi / 48

# Self-energy a₄₁ and the formula of a₄₀: Pachucki, Jentschura and Yerokhin, Phys. Rev. Lett. 93, 150401 (2004).
# a₅₀ (Pachucki and Puchalski) and the vacuum polarisation (Karshenboim; Karshenboim and Milstein), whose a₅₀
# includes the magnetic loop, are as quoted in Phys. Rev. A 102, 022815 (2020), Sec. VI.
SELF_ENERGY_A41, SELF_ENERGY_A50 = sp.Rational(32, 9), sp.Float(A50)


class HydrogenicInputs(NamedTuple):
    """The coefficients of the one-electron g factor of an ns state. `hydrogenic_g` gives the formula.

    They are the plain numbers a20, a41, a40 and a50, as `hydrogenic_inputs("se", n=1)` returns them.
    """

    a20: sp.Expr  # 1 if the part holds the anomalous moment, which gives the term in ⟨Q⟩_F
    a41: sp.Expr
    a40: sp.Expr
    a50: sp.Expr


VACUUM_POLARISATION = HydrogenicInputs(sp.S.Zero, sp.S.Zero, sp.Rational(-16, 15), 127 * sp.pi / 216)


def a40_formula(n: Any, ln_k0: Any, ln_k3: Any, one: Any = 1) -> Any:
    """With SymPy's 1 for `one`, the fractions stay exact."""
    return one * 73 / 54 - one * 5 / (24 * n) - one * 8 / 9 * ln_k0 - one * 8 / 3 * ln_k3


def a40(n: int = 2) -> Any:
    """a₄₀ = 73/54 − 5/(24n) − (8/9) ln k₀ − (8/3) ln k₃ of the self-energy of ns, for n from 1 to 12.

    It is an `uncertainties` number, and `a40(2)` is −10.707 715 607. The formula is that of Pachucki, Jentschura and
    Yerokhin, Phys. Rev. Lett. 93, 150401 (2004); the two logarithms are computed by `bethe_logarithms`.
    """
    logarithms = bethe_logarithms(n)
    return a40_formula(int(n), *logarithms)


def hydrogenic_inputs(part: str = "se", n: int = 2) -> HydrogenicInputs:
    """The coefficients of the state ns, for n from 1 to 12, as SymPy numbers. `part` is "se", "vp" or "total".

    The self-energy's a40 is computed, and the others are cited. `hydrogenic_inputs().a41` is 32/9.
    """
    one_of("shell n", n, SHELLS)
    if one_of("part", part, PARTS) == "vp":
        return VACUUM_POLARISATION
    constant = sp.Float(round(a40(n).nominal_value, A40_DECIMALS))
    self_energy = HydrogenicInputs(sp.S.One, SELF_ENERGY_A41, constant, SELF_ENERGY_A50)
    if part == "se":
        return self_energy
    return HydrogenicInputs(*(se + vp for se, vp in zip(self_energy, VACUUM_POLARISATION, strict=True)))
