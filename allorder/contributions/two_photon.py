"""The ladder and the crossed exchange of two photons between two electrons. Energies are in mc².

Yerokhin et al., Phys. Rev. A 64, 032109 (2001). `Box` has the two integrals. The ladder's contour passes the 1s poles
as those of holes, so that nothing pinches it; `core_poles` in `allorder.contributions.three_electron` restores them,
with the reducible part.
"""

from allorder.contributions.contribution import Contribution
from allorder.rules.dual import total
from allorder.rules.feynman import Diagrams, Rules

__all__: list[str] = []


def two_photons(rules: Rules) -> Diagrams:
    return total(
        sign * rules.box(term, term == "crossed", a, b, c, d)
        for sign, a, b, c, d in rules.pairs()
        for term in ("ladder", "crossed")
    )


TWO_PHOTONS = Contribution(two_photons, "box", electrons=2)
