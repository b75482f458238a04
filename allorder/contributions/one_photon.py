"""One-photon exchange: Δg_1ph = 2 Σ [⟨δ_Zee a b|I|cd⟩ + ¼ ⟨ab|I′|cd⟩ (V_dd − V_bb)].

Yerokhin et al., Phys. Rev. A 102, 022815 (2020), Appendix A.
"""

import math
from collections.abc import Callable

from allorder.contributions.pairs import LithiumLike

__all__: list[str] = []


def one_photon(ion: LithiumLike, element: Callable[..., float] | None = None) -> float:
    """`element` replaces ⟨ab|I|cd⟩, for a photon that is itself corrected."""
    I = element or ion.exchange.element
    return math.fsum(
        2 * sign * (I(ion.zeeman(a), b, c, d) + 0.25 * (ion.g(d) - ion.g(b)) * I(a, b, c, d, 1))
        for sign, a, b, c, d in ion.pairs()
    )
