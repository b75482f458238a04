"""Which sectors the basis has. At order Ω a sector holds its monomials with Σn + Σj ≤ Ω − lag.

The energy needs only the first seven sectors, and their exponents are optimised for it. The spin density also
needs the response of the core to a spin-dependent force at the nucleus: a triplet core, and ln r near r = 0.
The other sectors hold that. The energy hardly sees them, so their exponents follow a rule.

That is the basis of 1s² 2s. The other states have the same sectors or a few more, with exponents of their own.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from nrqed.hylleraas.basis import Basis, Sector, monomials_up_to, nest
from nrqed.hylleraas.exponents import OPTIMISED
from nrqed.hylleraas.levels import GROUND, Level

__all__: list[str] = []

Exponents = Mapping[str, Sequence[float]]  # [sector] -> α/Z


class _Powers(NamedTuple):
    n1: Any
    n2: Any
    n3: Any
    j23: Any
    j13: Any
    j12: Any


class _Family(NamedTuple):
    spin: int
    lag: int
    holds: Callable[[_Powers], Any]
    # With like exponents for the core, a monomial and its mirror image in 1 ↔ 2 are nearly one function.
    mirrored: bool = False
    carrier: int = 2  # of the vector, in a P state


def _core_only(p: _Powers) -> Any:
    return (p.j13 == 0) & (p.j23 == 0)


def _everything(p: _Powers) -> Any:
    return p.n1 >= 0


def _near_nucleus(p: _Powers) -> Any:
    """There r12 and r13 differ little from r2 and r3, so their higher powers add nothing."""
    return (p.j12 + p.j13 <= 1) & (p.n1 <= 3)


def _at_nucleus(p: _Powers) -> Any:
    return (p.j12 + p.j13 == 0) & (p.n1 <= 1)


_FAMILIES = {
    "pair": _Family(1, 0, _core_only),
    "r13": _Family(1, 0, lambda p: (p.j13 > 0) & (p.j23 == 0)),
    "r23": _Family(1, 0, lambda p: (p.j13 == 0) & (p.j23 > 0)),
    "both": _Family(1, 0, lambda p: (p.j13 > 0) & (p.j23 > 0) & (p.n3 == 0)),
    "both, r3": _Family(1, 0, lambda p: (p.j13 > 0) & (p.j23 > 0) & (p.n3 > 0)),
    "compact triplet": _Family(2, 2, _everything),
    "tight pair": _Family(1, 1, _core_only),
    "triplet": _Family(2, 2, _everything),
    "tight triplet": _Family(2, 2, _core_only),
    "near singlet": _Family(1, 2, _near_nucleus, mirrored=True),
    "near triplet": _Family(2, 2, _near_nucleus, mirrored=True),
    "nearer singlet": _Family(1, 3, _at_nucleus, mirrored=True),
    "nearer triplet": _Family(2, 3, _at_nucleus, mirrored=True),
    "nearest singlet": _Family(1, 4, _at_nucleus, mirrored=True),
    "nearest triplet": _Family(2, 4, _at_nucleus, mirrored=True),
    "far pair": _Family(1, 1, _core_only),
    "polarised core": _Family(1, 2, _everything, mirrored=True, carrier=1),
    # Two electrons.
    "outer": _Family(1, 0, _everything),
    "middle": _Family(1, 0, _everything),
    "inner": _Family(1, 1, _everything),
    "innermost": _Family(1, 3, _everything),
    "1s 2s": _Family(3, 0, _everything, mirrored=True),
    "middle triplet": _Family(3, 0, _everything),
    "inner triplet": _Family(3, 1, _everything),
}
# Each rung brings electron 1 four times closer to the nucleus, and cuts the error of ⟨δ⟩_F about threefold.
_LADDER = {"near": (4.0, 1.2), "nearer": (16.0, 1.2), "nearest": (64.0, 1.1)}
_WHOLE_LADDER_ORDER = 8  # In smaller bases the inner rungs cost much of the time and gain little.


def optimised_exponents(Z: float, level: Level = GROUND) -> dict[str, Sequence[float]]:
    """The optimised α/Z, linear in 1/Z between the charges at which they were found."""
    table = OPTIMISED[level.name]
    charges = sorted(table, reverse=True)
    return {
        name: [
            np.interp(1 / Z, 1 / np.array(charges), [table[z][name][a] for z in charges])
            for a in range(level.electrons)
        ]
        for name in table[charges[0]]
    }


def _all_exponents(Z: float, order: int, level: Level) -> Exponents:
    exponents = optimised_exponents(Z, level)
    if level.electrons == 2:
        return exponents
    valence = (1 - 1.4 / Z) / (2 + level.root)  # a screened electron with n = 2 or 3
    exponents["triplet"], exponents["tight triplet"] = (1.2, 1.2, valence), exponents["tight pair"]
    for rung, core in _LADDER.items():
        if rung == "near" or order >= _WHOLE_LADDER_ORDER:
            exponents[f"{rung} singlet"] = exponents[f"{rung} triplet"] = (*core, valence + 0.08)
    return exponents


def _sector(family: _Family, exponents: Sequence[float], order: int, level: Level) -> Sector:
    monomials = monomials_up_to(order - family.lag, level.electrons)
    p = _Powers(*monomials.T)
    kept = family.holds(p)
    if not family.mirrored:
        # χ2 and χ3 are symmetric in the core, so they annihilate a monomial that is its own mirror image.
        tie = p.j23 <= p.j13 if family.spin == 1 else p.j23 < p.j13
        kept &= (p.n1 < p.n2) | ((p.n1 == p.n2) & tie)
    return Sector(
        monomials[kept],
        monomials[kept].sum(axis=1) + family.lag,
        np.array(exponents),
        family.spin,
        family.carrier if level.angular_momentum else None,
    )


def make_basis(Z: float, order: int, exponents: Exponents | None = None, level: Level = GROUND) -> Basis:
    """The nested bases up to an order of at least 3: of all sectors, or of those that `exponents` names."""
    if exponents is None:
        exponents = _all_exponents(Z, order, level)
    # A spectator has the same exponent in every sector. Its value changes no result.
    scaled = {name: [Z * x for x in (*each, 2.0)[:3]] for name, each in exponents.items()}
    return nest([_sector(_FAMILIES[name], each, order, level) for name, each in scaled.items()], level)
