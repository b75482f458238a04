"""One electron: the Dirac value of an observable, and its self-energy and Uehling corrections."""

import math
from concurrent.futures import Executor

from allorder.calculations.precisions import F_TARGETS, one_electron_resolution
from allorder.calculations.settings import (
    checked_observable,
    checked_state,
    in_unit,
    result_of,
    target,
)
from allorder.contributions.one_photon import DIRAC
from allorder.contributions.self_energy import SELF_ENERGY
from allorder.contributions.uehling import UEHLING
from allorder.integration.engine import solve
from allorder.integration.problem import Part, Problem
from allorder.observables.g_factor import G_FACTOR
from allorder.observables.local_potential import LocalPotential
from allorder.observables.observable import ENERGY, Observable
from allorder.orbitals.atom import Atom, Binding, reaching
from allorder.orbitals.configuration import Configuration
from allorder.result import Result

__all__: list[str] = []


def _g_term(tag: str) -> str:
    return "g_irreducible" if tag.endswith(".ket") else "g_vertex"


def hydrogenic_problem(atom: Binding, state: Configuration, observable: Observable = G_FACTOR) -> Problem:
    if observable != G_FACTOR:
        parts = {"self_energy": SELF_ENERGY, "dirac": DIRAC, "uehling": UEHLING}
        return Problem(
            atom, state, tuple(parts), tuple(Part(parts[term], observable, term) for term in parts)
        )
    return Problem(
        atom,
        state,
        terms=("self_energy", "g_irreducible", "g_vertex", "g_dirac", "g_uehling"),
        parts=(
            Part(SELF_ENERGY, ENERGY, "self_energy"),
            Part(SELF_ENERGY, G_FACTOR, _g_term),
            Part(DIRAC, G_FACTOR, "g_dirac"),
            Part(UEHLING, G_FACTOR, "g_uehling"),
        ),
    )


def hydrogenic(
    atom: Atom,
    state: str = "1s",
    *,
    observable: str | LocalPotential = "g",
    precision: str = "standard",
    executor: Executor | None = None,
) -> Result:
    """The self-energy and the g factor of one electron, in an s, p or d state up to n = 5, such as "2p3/2".

    The results are F_se, with ΔE = (α/π) (Zα)⁴ F/n³ mc²; the Dirac value g_dirac; its self-energy correction g_se,
    which includes the free electron's anomaly; and its Uehling correction g_uehling.

    With the `observable` "energy" or a `LocalPotential`, the results are `dirac` and its corrections `self_energy` and
    `uehling`. They are in eV, or in g for a potential's shift of g. docs/guides/own-operator.md has an example.
    With "hyperfine", they are shares of the Dirac splitting of 1s or 2s by a point dipole.

    The other arguments are those of `screening`.
    """
    configuration, resolution = checked_state(state), one_electron_resolution(precision, atom.coupling)
    asked = checked_observable("hydrogenic", atom, observable, configuration)
    sums = solve(
        hydrogenic_problem(reaching(atom, configuration.outer[0].n), configuration, asked),
        resolution,
        executor,
    )
    aim = target(precision, atom, asked, photons=1)
    if asked != G_FACTOR:
        results = in_unit(asked, {term: (term,) for term in ("dirac", "self_energy", "uehling")})
        return result_of(sums, asked, results, {"self_energy": aim})
    results = {
        "F_se": {"self_energy": configuration.outer[0].n ** 3 * math.pi / (atom.alpha * atom.coupling**4)},
        "g_dirac": {"g_dirac": 1.0},
        "g_se": {"g_irreducible": 1.0, "g_vertex": 1.0},
        "g_uehling": {"g_uehling": 1.0},
    }
    return result_of(sums, asked, results, {"F_se": F_TARGETS[precision], "g_se": aim})
