"""The screening of the self-energy by one exchanged photon."""

from concurrent.futures import Executor
from dataclasses import replace

from allorder.calculations.precisions import resolution_of, screened_resolution
from allorder.calculations.settings import (
    Results,
    checked_configuration,
    checked_gauge,
    checked_observable,
    in_unit,
    result_of,
    target,
)
from allorder.contributions.leading_order import through_first_order
from allorder.contributions.one_photon import DIRAC, ONE_PHOTON
from allorder.contributions.self_energy import SCREENED_SELF_ENERGY, SELF_ENERGY
from allorder.integration.engine import solve
from allorder.integration.problem import Part, Problem
from allorder.observables.g_factor import G_FACTOR
from allorder.observables.local_potential import LocalPotential
from allorder.observables.observable import Observable
from allorder.orbitals.atom import Atom, Binding
from allorder.orbitals.configuration import LITHIUM_LIKE, Configuration
from allorder.orbitals.screened_atom import Potential, ScreenedAtom, in_potential
from allorder.orbitals.space import Space
from allorder.result import Result
from allorder.tested import require_gauge
from nrqed.choices import Gauge

__all__: list[str] = []

# The terms of the paper, each with the tags that the rule for derivatives gives to its diagrams.
_TAGS = {
    "po1": ("irreducible", "irreducible.ket", "retardation", "retardation.ket"),
    "po2": ("irreducible.bra",),
    "vrzee": ("irreducible.line", "irreducible.energy", "retardation.line", "retardation.energy"),
    "vrscr_vertex": ("vertex", "vertex.ket", "vertex.insertion"),
    "vrscr_reducible": ("reducible", "reducible.ket"),
    "d_zee": ("reducible.line",),
    "d_scr": ("vertex.energy",),
    "dd_se": ("reducible.energy",),
    "dver": ("vertex.line",),
}
_COLUMNS = {
    "po": ("po1", "po2"),
    "vrzee": ("vrzee",),
    "vrscr": ("vrscr_vertex", "vrscr_reducible"),
    **{term: (term,) for term in ("d_zee", "d_scr", "dd_se", "dver")},
}
_IN_POTENTIAL = ("zeroth", "counterterm", "one_photon_zeroth", "one_photon_counterterm")
_LIMITS = ("Q1", "delta1", "splitting0", "splitting1")


def _term(tag: str) -> str:
    (term,) = (term for term, tags in _TAGS.items() if tag in tags)
    return term


def _nonrelativistic_limits(space: Space) -> dict[str, float]:
    assert isinstance(space.binding, ScreenedAtom)
    limit = through_first_order(space.binding, space.grid.order)
    return dict(zip(_LIMITS, (limit.q, limit.delta, limit.splitting, limit.own_splitting), strict=True))


def screening_problem(
    binding: Binding,
    gauge: Gauge = "feynman",
    configuration: Configuration = LITHIUM_LIKE,
    observable: Observable = G_FACTOR,
) -> Problem:
    """In a screening potential, the one-electron terms join the others, with which they share lines and contours."""
    parts = (Part(SCREENED_SELF_ENERGY, observable, _term), Part(ONE_PHOTON, observable, "one_photon"))
    problem = Problem(binding, configuration, (*_TAGS, "one_photon"), parts, gauge)
    if not isinstance(binding, ScreenedAtom):
        return problem
    alone = (
        Part(SELF_ENERGY, observable, "zeroth", less_bare=True),
        Part(SELF_ENERGY, observable, "counterterm", counterterm=1),
        Part(DIRAC, observable, "one_photon_zeroth", less_bare=True),
        Part(DIRAC, observable, "one_photon_counterterm", counterterm=1),
    )
    problem = replace(problem, terms=(*problem.terms, *_IN_POTENTIAL), parts=parts + alone)
    if configuration != LITHIUM_LIKE:
        return problem
    return replace(problem, terms=(*problem.terms, *_LIMITS), others=_nonrelativistic_limits)


def screening_results(atom: Atom, observable: Observable = G_FACTOR) -> Results:
    results = in_unit(observable, {**_COLUMNS, "total": tuple(_TAGS)})
    if observable == G_FACTOR:
        results["G"] = dict.fromkeys(_TAGS, 1 / (atom.alpha**2 * atom.coupling))
    return results | in_unit(observable, {"one_photon": ("one_photon",)})


def screening(
    atom: Atom,
    *,
    precision: str = "standard",
    gauge: str = "feynman",
    potential: Potential = "coulomb",
    configuration: str = "1s2 2s",
    observable: str | LocalPotential = "g",
    executor: Executor | None = None,
) -> Result:
    """The self-energy screening of the g factor, with one exchanged photon, to all orders in Zα.

    The results are the seven contributions po, vrzee, vrscr, d_zee, d_scr, dd_se and dver of Yerokhin et al.,
    Phys. Rev. A 102, 022815 (2020), their total, G = total/(α² Zα), and the one-photon exchange correction.
    `gauge` is that of the exchanged photon. Tasks go to `executor`; by default, to threads on all cores.

    With the `observable` "energy" or a `LocalPotential`, the results are shifts of the level in eV, and there is no G.
    With "hyperfine", they are shares of the Dirac splitting of the 2s electron alone, by a point dipole.
    The energy has only the columns po and vrscr; the others are zero.

    `configuration` is "1s2 2s", "1s2 2p1/2", "1s2 2p3/2", "1s2 2s2 2p1/2" or "1s2 2s2 2p3/2". A result is that of the
    valence electron with the core, without that of the core alone. "1s2" has an energy, but no g.

    `potential` is "coulomb", which gives the order 1/Z; "core-hartree", "kohn-sham" or "dirac-slater"; or a function
    N(r) of an array of radii in bohr, for the screening potential U = N(r)/r in atomic units. With a U, there are also

        zeroth: the self-energy correction of the valence electron with U, less that without it;
        counterterm: the same electron's term of first order in −U;
        through_first_order = zeroth + total + counterterm;
        one_photon_zeroth and one_photon_counterterm: the like terms without the loop;

    and for 1s² 2s, nonrelativistic and in atomic units,

        Q1, delta1: ⟨Q⟩_F and ⟨δ⟩_F to the same order. As α → 0, through_first_order → (α³/π)(Q1 − Z²/24) for g;
        splitting0, splitting1: ε_2p − ε_2s at order zero, and through first order as the loop sees it.

    `atom` is an `Atom`, and `precision` is "quick", "standard" or "high". docs/reference/engine.md has an example.
    """
    resolution, photon, electrons = (
        resolution_of(precision),
        checked_gauge(gauge),
        checked_configuration(configuration),
    )
    asked = checked_observable("screening", atom, observable, electrons, potential)
    require_gauge("screening", electrons.name, photon)
    binding = in_potential(atom, potential, electrons)
    results, with_target = screening_results(atom, asked), [*_COLUMNS, "total"]
    if isinstance(binding, ScreenedAtom):
        resolution = screened_resolution(precision, atom.Z, len(electrons.core))
        results |= in_unit(asked, {term: (term,) for term in _IN_POTENTIAL})
        results |= {term: {term: 1.0} for term in _LIMITS if electrons == LITHIUM_LIKE}
        results["through_first_order"] = results["total"] | results["zeroth"] | results["counterterm"]
        with_target += ["zeroth", "counterterm", "through_first_order"]
    sums = solve(screening_problem(binding, photon, electrons, asked), resolution, executor)
    return result_of(
        sums, asked, results, dict.fromkeys(with_target, target(precision, atom, asked, photons=2))
    )
