"""What the engine is asked to compute: a configuration, times diagrams, times observables."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from allorder.contributions.contribution import Contribution, Kind
from allorder.diagrams.loops import reduce_diagrams
from allorder.free.polarisation import Polarisation
from allorder.integration.wave_sum import FIRST_SMOOTH
from allorder.numerics.angular import orbital_l
from allorder.numerics.arrays import Real
from allorder.observables.observable import Observable
from allorder.orbitals.atom import Binding
from allorder.orbitals.configuration import Configuration
from allorder.orbitals.screened_atom import ScreenedAtom, screening_operator
from allorder.orbitals.space import Space
from allorder.rules.feynman import Photon, Rules
from allorder.rules.varied import Perturbation, vary
from nrqed.choices import Gauge

__all__: list[str] = []


@dataclass(frozen=True)
class Part:
    """One contribution to one observable.

    term: the term that it adds to, or a function that gives the term for each tag of `allorder.rules.varied`.
    counterterm: its order in −U, which takes back the screening potential U of the Dirac equation.
    less_bare: whether its value without the screening potential is subtracted.
    beside_waves: whether it is only ever added to a sum over partial waves, whose error is far above its noise.
    """

    contribution: Contribution
    observable: Observable
    term: str | Callable[[str], str]
    counterterm: int = 0
    less_bare: bool = False
    beside_waves: bool = False

    def term_of(self, tag: str) -> str:
        return self.term if isinstance(self.term, str) else self.term(tag)


@dataclass(frozen=True)
class Problem:
    """Its parts add up to `terms`, in the units of the engine.

    gauge: that of the photons between the electrons.
    loop_masses: if given, all Uehling parts add up to each of these terms, with a loop of that mass.
    others: gives further terms that are not diagrams.
    """

    atom: Binding
    configuration: Configuration
    terms: tuple[str, ...]
    parts: tuple[Part, ...]
    gauge: Gauge = "feynman"
    loop_masses: tuple[tuple[str, float], ...] = ()
    others: Callable[[Space], Mapping[str, float]] | None = None

    @property
    def nucleus(self) -> Any:
        """The binding without its screening potential."""
        return self.atom.bare if isinstance(self.atom, ScreenedAtom) else self.atom

    @property
    def first_smooth(self) -> int:
        """The J from which the partial waves are a smooth function of J. Lower ones lack channels or hold poles."""
        return max(FIRST_SMOOTH, *(n + orbital_l(kappa) + 1 for n, kappa, _ in self.configuration.orbitals))

    def space(self, order: int) -> Space:
        return Space(self.atom, order, max((part.observable.singularity for part in self.parts), default=0))

    def has(self, kind: Kind) -> bool:
        return any(part.contribution.kind == kind for part in self.parts)

    def bare(self, *kinds: Kind) -> "Problem":
        """What the parts of these kinds that are `less_bare` subtract."""
        parts = (part for part in self.parts if part.less_bare and part.contribution.kind in kinds)
        kept = tuple(replace(part, less_bare=False) for part in parts)
        return replace(self, atom=self.nucleus, parts=kept, others=None)

    def noisy(self) -> "Problem":
        """The parts whose rounding noise is worth measuring."""
        return replace(self, parts=tuple(part for part in self.parts if not part.beside_waves))

    def _evaluate(self, kinds: tuple[Kind, ...], space: Space, imaginary: bool) -> Iterator[tuple[Part, Any]]:
        rules = Rules(space, self.configuration, self.gauge, Photon(imaginary))
        U = Perturbation(screening_operator(space), reaches_closed_loops=False)
        perturbations = cache(lambda observable: observable.perturbations(space))
        for part in self.parts:
            electrons, order = part.contribution.electrons, part.counterterm
            if part.contribution.kind not in kinds or not any(self.configuration.groups(electrons)):
                continue
            if (order and not U.operator) or (imaginary and electrons == 1):
                continue
            derivative = vary(part.contribution.energy, rules, *[U] * order, *perturbations(part.observable))
            yield part, (-1) ** order / math.factorial(order) * derivative

    def diagrams(self, kind: Kind, space: Space, imaginary: bool = False) -> Iterator[Any]:
        """Those of one kind, for the real or the imaginary part of the exchanged photon."""
        for part, diagrams in self._evaluate((kind,), space, imaginary):
            yield from (diagram._replace(term=part.term_of(diagram.term)) for diagram in diagrams)

    def without_loop(self, space: Space, momentum_order: int) -> dict[str, float]:
        """The terms that need no sum over partial waves. `momentum_order` is the Gauss order of the Uehling loops."""
        totals: Counter[str] = Counter(self.others(space) if self.others else {})
        uehling = []
        feynman = (
            replace(self, gauge="feynman") if self.has("uehling") else self
        )  # as `Polarisation` needs it
        for part, result in feynman._evaluate(("number", "uehling"), space, imaginary=False):
            if part.contribution.kind == "number":
                totals[part.term_of("")] += result
            else:
                uehling += [diagram._replace(term=part.term_of(diagram.term)) for diagram in result]
        if loops := reduce_diagrams(uehling):
            polarised = Polarisation(space, momentum_order)
            by_mass = {term: math.fsum(polarised(loops, mass).values()) for term, mass in self.loop_masses}
            totals.update(by_mass or polarised(loops))
        if (bare := self.bare("number", "uehling")).parts:
            unscreened = space if bare.atom is self.atom else bare.space(space.grid.order)
            totals.subtract(bare.without_loop(unscreened, momentum_order))
        return dict(totals)

    def in_order(self, values: Mapping[str, float]) -> Real:
        """An array over `terms`."""
        array = np.zeros(len(self.terms))
        array[[self.terms.index(term) for term in values]] = list(values.values())
        return array
