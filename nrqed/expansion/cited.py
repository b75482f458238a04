"""The one-electron coefficients that the Zα expansion starts from. They are published results."""

from typing import NamedTuple

import sympy as sp

from nrqed.errors import one_of
from nrqed.expansion.closed_forms import A40, A50

__all__: list[str] = []

# The terms of the Lamb shift F in ln(Zα)⁻² and in Zα, which are contact potentials.
LAMB_LOGARITHM = sp.Rational(4, 3)
LAMB_TWO_COULOMB = sp.pi * (sp.Rational(139, 32) - 2 * sp.log(2))


class HydrogenicInputs(NamedTuple):
    """Published coefficients of the one-electron g factor of an ns state: cited, not derived here."""

    a20: sp.Expr  # 1 if the part holds the anomalous moment, which gives the term in ⟨Q⟩_F
    a41: sp.Expr
    a40: sp.Expr
    a50: sp.Expr


# Self-energy a₄₁ and a₄₀: Pachucki, Jentschura and Yerokhin, Phys. Rev. Lett. 93, 150401 (2004).
# The 2s value, a₅₀ (Pachucki and Puchalski) and the vacuum polarisation (Karshenboim; Karshenboim and
# Milstein), whose a₅₀ includes the magnetic loop, are as quoted in Phys. Rev. A 102, 022815 (2020), Sec. VI.
_VACUUM_POLARISATION = HydrogenicInputs(sp.S.Zero, sp.S.Zero, sp.Rational(-16, 15), 127 * sp.pi / 216)


def hydrogenic_inputs(part: str = "se", n: int = 2) -> HydrogenicInputs:
    """The cited coefficients for the state 1s or 2s."""
    one_of("part", part, ("se", "vp", "total"))
    one_of("shell n", n, A40)
    self_energy = HydrogenicInputs(sp.S.One, sp.Rational(32, 9), sp.Float(A40[n]), sp.Float(A50))
    total = HydrogenicInputs(*(se + vp for se, vp in zip(self_energy, _VACUUM_POLARISATION, strict=True)))
    return {"se": self_energy, "vp": _VACUUM_POLARISATION, "total": total}[part]
