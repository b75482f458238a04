"""The ladder and the crossed exchange of two photons between two electrons. Energies are in mc².

Yerokhin et al., Phys. Rev. A 64, 032109 (2001). `Box` has the two integrals. The ladder's contour passes the poles of
the `holes` on the other side, so that nothing pinches it; `core_poles` in `allorder.contributions.three_electron`
restores them, with the reducible part.
"""

from allorder.contributions.contribution import Contribution
from allorder.orbitals.configuration import Orbital, state_name, subshell, subshells
from allorder.orbitals.space import Space
from allorder.rules.dual import total
from allorder.rules.feynman import Diagrams, Rules
from nrqed.errors import InputError

__all__: list[str] = []

# The least distance of a level from the contour, over its energy. The integrand grows as the inverse square of it.
_NEAREST_LEVEL = 1e-6


def holes(space: Space, a: Orbital, b: Orbital) -> tuple[Orbital, ...]:
    """The orbitals below the mean energy of a pair, of which a is the outer electron.

    Both lines of the ladder have that energy where its contour crosses the real axis. Two electrons of one level have
    that level's orbitals as holes, on the second line alone.
    """
    if a[:2] == b[:2]:
        return subshell(*a[:2])
    upper, lower = (space.level(n, kappa)[0] for n, kappa, _ in (a, b))
    middle, pair = (upper + lower) / 2, f"{state_name(*a[:2])} and {state_name(*b[:2])}"
    levels = {level: space.level(*level)[0] for level in subshells(a.n)}
    nearest = min(levels, key=lambda level: abs(levels[level] - middle))
    if upper <= lower:
        reason = f"{state_name(*a[:2])} is not the higher of them"
    elif abs(levels[nearest] / middle - 1) < _NEAREST_LEVEL:
        reason = f"{state_name(*nearest)} lies at their mean energy"
    else:
        return tuple(orbital for level in levels if levels[level] < middle for orbital in subshell(*level))
    raise InputError(
        f"two photons between {pair} have no safe contour, as {reason}; choose another potential"
    )


def two_photons(rules: Rules) -> Diagrams:
    for pair in rules.configuration.groups(2):
        holes(rules.space, *pair)  # It refuses a pair that no contour can serve.
    return total(
        sign * rules.box(term, term == "crossed", a, b, c, d)
        for sign, a, b, c, d in rules.pairs()
        for term in ("ladder", "crossed")
    )


TWO_PHOTONS = Contribution(two_photons, "box", electrons=2)
