"""The calculations with a self-energy or a Uehling loop, and their results in terms of the engine's terms."""

import math
from concurrent.futures import Executor
from dataclasses import replace

from allorder.calculations.problems import (
    BareValence,
    HydrogenLike,
    ScreeningInPotential,
    SelfEnergyScreening,
    UehlingInPotential,
    UehlingScreening,
)
from allorder.calculations.settings import checked_gauge, g_target, resolution_of
from allorder.integration.engine import solve
from allorder.integration.problem import Problem
from allorder.orbitals.atom import Atom
from allorder.orbitals.screened_atom import Potential, ScreenedAtom, in_potential
from allorder.result import Result, make_result
from nrqed.errors import one_of

__all__: list[str] = []

_F_TARGETS = {"quick": 1e-3, "standard": 1e-5, "high": 1e-6}
_MOST_DIGITS = 15.5  # Beyond them, refining only adds rounding error.
_SHELLS = {"1s": 1, "2s": 2}
_COLUMNS = {
    "po": ("po1", "po2"),
    "vrzee": ("vrzee",),
    "vrscr": ("vrscr_vertex", "vrscr_reducible"),
    **{term: (term,) for term in ("d_zee", "d_scr", "dd_se", "dver")},
}


def screening_results(atom: Atom) -> dict[str, dict[str, float]]:
    columns = {key: dict.fromkeys(terms, 1.0) for key, terms in _COLUMNS.items()}
    total = {term: 1.0 for terms in _COLUMNS.values() for term in terms}
    scaled = dict.fromkeys(total, 1 / (atom.alpha**2 * atom.coupling))
    return {**columns, "total": total, "G": scaled, "one_photon": {"one_photon": 1.0}}


def screening(
    atom: Atom,
    *,
    precision: str = "standard",
    gauge: str = "feynman",
    potential: Potential = "coulomb",
    executor: Executor | None = None,
) -> Result:
    """The self-energy screening of the g factor of the state 1s² 2s, with one exchanged photon, to all orders in Zα.

    The results are the seven contributions po, vrzee, vrscr, d_zee, d_scr, dd_se and dver of Yerokhin et al.,
    Phys. Rev. A 102, 022815 (2020), their total, G = total/(α² Zα), and the one-photon exchange correction.
    `gauge` is that of the exchanged photon. Tasks go to `executor`; by default, to threads on all cores.

    `potential` is "coulomb", which gives the order 1/Z; "core-hartree", "kohn-sham" or "dirac-slater"; or a function
    N(r) of an array of radii in bohr, for the screening potential U = N(r)/r in atomic units. With a U, there are also

        zeroth: the self-energy correction of the 2s electron with U, less that without it;
        counterterm: the same electron's term of first order in −U;
        through_first_order = zeroth + total + counterterm;
        one_photon_zeroth and one_photon_counterterm: the like terms without the loop;

    and, nonrelativistic and in atomic units,

        Q1, delta1: ⟨Q⟩_F and ⟨δ⟩_F to the same order. As α → 0, through_first_order → (α³/π)(Q1 − Z²/24);
        splitting0, splitting1: ε_2p − ε_2s at order zero, and through first order as the loop sees it.
    """
    resolution, photon = resolution_of(precision), checked_gauge(gauge)
    binding = in_potential(atom, potential)
    results, with_target = screening_results(atom), [*_COLUMNS, "total"]
    if isinstance(binding, ScreenedAtom):
        # The orbitals of a light ion spread far beyond 1/Z, and the columns, which cancel, grow with their area.
        area = (atom.Z / max(atom.Z - 2, 1)) ** 2
        resolution = replace(resolution, digits=min(resolution.digits + math.log10(area), _MOST_DIGITS))
        screened = solve(ScreeningInPotential(binding, photon), resolution, executor)
        sums = screened.less(solve(BareValence(atom), resolution, executor))
        alone = {term: {term: 1.0} for term in ScreeningInPotential.own_terms}
        results |= {**alone, "through_first_order": results["total"] | alone["zeroth"] | alone["counterterm"]}
        with_target += ["zeroth", "counterterm", "through_first_order"]
    else:
        sums = solve(SelfEnergyScreening(atom, photon), resolution, executor)
    return make_result(sums, results, dict.fromkeys(with_target, g_target(precision, atom, photons=2)))


def uehling_screening(
    atom: Atom,
    *,
    precision: str = "standard",
    potential: Potential = "coulomb",
    executor: Executor | None = None,
) -> Result:
    """The Uehling screening of the g factor of the state 1s² 2s, with one exchanged photon, to all orders in Zα.

    The results are `uehling`, with the loop both in the binding field and in the exchanged photon, and `one_photon`.
    With a screening `potential`, as for `screening`, there are also `zeroth`, `counterterm`, and their sum with
    `uehling`, `all_orders`.
    """
    resolution, binding = resolution_of(precision), in_potential(atom, potential)
    results = {
        "uehling": {"perturbed_orbitals": 1.0, "exchanged_photon": 1.0},
        "one_photon": {"one_photon": 1.0},
    }
    problem: Problem = UehlingScreening(atom)
    if isinstance(binding, ScreenedAtom):
        problem = UehlingInPotential(binding)
        results |= {"zeroth": {"zeroth": 1.0}, "counterterm": {"counterterm": 1.0}}
        results["all_orders"] = results["uehling"] | results["zeroth"] | results["counterterm"]
    targets = {key: g_target(precision, atom, photons=2) for key in results if key != "one_photon"}
    sums = solve(problem, resolution, executor, loops=False)
    return make_result(sums, results, targets)


def hydrogenic(
    atom: Atom, state: str = "1s", *, precision: str = "standard", executor: Executor | None = None
) -> Result:
    """The self-energy and the g factor of one electron in the state "1s" or "2s".

    The results are F_se, with ΔE = (α/π) (Zα)⁴ F/n³ mc²; the Dirac value g_dirac; its self-energy correction g_se,
    which includes α/π; and its Uehling correction g_uehling.
    """
    n, base = _SHELLS[one_of("state", state, _SHELLS)], resolution_of(precision)
    # These loops are few and cheap, but larger than a screening term, and F is what is left after (Zα)² cancels.
    # Beyond the two bounds, refining only adds rounding error.
    resolution = replace(
        base,
        digits=min(base.digits + 1 - math.log10(atom.coupling), _MOST_DIGITS),
        wave_step=max(0.8 * base.wave_step, 0.26),
        momentum_order=base.momentum_order + 3,
    )
    results = {
        "F_se": {"self_energy": n**3 * math.pi / (atom.alpha * atom.coupling**4)},
        "g_dirac": {"g_dirac": 1.0},
        "g_se": {"g_irreducible": 1.0, "g_vertex": 1.0},
        "g_uehling": {"g_uehling": 1.0},
    }
    targets = {"F_se": _F_TARGETS[precision], "g_se": g_target(precision, atom, photons=1)}
    sums = solve(HydrogenLike(atom, n), resolution, executor)
    return make_result(sums, results, targets)
