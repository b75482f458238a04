"""The calculations of the vacuum polarisation that the electron's Uehling loop leaves out."""

import math
from concurrent.futures import Executor

import numpy as np

from allorder.calculations.precisions import CLOSED_LOOP, CLOSED_LOOP_SCREENING, CLOSED_LOOP_TARGETS
from allorder.calculations.settings import (
    Results,
    checked_configuration,
    checked_observable,
    checked_state,
    in_unit,
    target,
)
from allorder.calculations.uehling import uehling_parts
from allorder.contributions import heavy_loops
from allorder.contributions.closed_loop import CLOSED_LOOP_IN_PHOTON, SCREENED_WICHMANN_KROLL, WICHMANN_KROLL
from allorder.contributions.uehling import UEHLING
from allorder.integration.closed_engine import solve_closed
from allorder.integration.problem import Part, Problem
from allorder.observables.g_factor import G_FACTOR
from allorder.observables.observable import ENERGY, Observable
from allorder.orbitals.atom import Atom, Binding, reaching
from allorder.orbitals.configuration import LITHIUM_LIKE, Configuration
from allorder.orbitals.screened_atom import Potential, ScreenedAtom, in_potential
from allorder.result import Result, Sums, make_result
from nrqed.errors import one_of

__all__: list[str] = []

# A p or d electron hardly reaches the loop. Its target is relative to this F over (Zα)², a hundredth of an s state's.
_LEAST_F = 4e-4
_SCREENING_TERMS = ("wichmann_kroll", "magnetic_loop", "photon_electric", "photon_magnetic")
# The last term is zero, and carries the uncertainty of the estimate for hadrons.
_HEAVY_TERMS = (*heavy_loops.MASSES, "hadronic_model")
_MASSES = tuple(heavy_loops.MASSES.items())


def _one_electron_term(tag: str) -> str:
    """A loop is magnetic where the field has changed its own line."""
    return "g_magnetic_loop" if tag.endswith(".line") else "g_wichmann_kroll"


def _screening_term(tag: str) -> str:
    electric, magnetic = _SCREENING_TERMS[2:] if tag.startswith("photon") else _SCREENING_TERMS[:2]
    return magnetic if tag.endswith(".line") else electric


def closed_loop_problem(atom: Atom, state: Configuration, observable: Observable = G_FACTOR) -> Problem:
    parts = (
        Part(WICHMANN_KROLL, ENERGY, "energy"),
        Part(WICHMANN_KROLL, observable, _one_electron_term),
        Part(UEHLING, observable, "uehling"),
    )
    terms = ("energy", "g_wichmann_kroll", "g_magnetic_loop", *_HEAVY_TERMS)
    return Problem(reaching(atom, state.outer[0].n), state, terms, parts, loop_masses=_MASSES)


def closed_screening_problem(
    binding: Binding, configuration: Configuration = LITHIUM_LIKE, observable: Observable = G_FACTOR
) -> Problem:
    """The closed loop feels the other electrons through their photons, and never through a screening potential."""
    parts = (
        Part(SCREENED_WICHMANN_KROLL, observable, _screening_term),
        Part(CLOSED_LOOP_IN_PHOTON, observable, _screening_term),
        *uehling_parts(binding, observable),
    )
    if isinstance(binding, ScreenedAtom):
        parts += (
            Part(WICHMANN_KROLL, observable, "zeroth", less_bare=True),
            Part(WICHMANN_KROLL, observable, "counterterm", counterterm=1),
        )
    terms = (*_SCREENING_TERMS, "zeroth", "counterterm", *_HEAVY_TERMS)
    return Problem(binding, configuration, terms, parts, "coulomb", _MASSES)


def _with_hadronic_model(sums: Sums) -> Sums:
    values = dict(zip(sums.terms, sums.parts["momentum_space"], strict=True))
    row = np.zeros((1, len(sums.terms)))
    row[0, sums.terms.index("hadronic_model")] = heavy_loops.hadronic_uncertainty(
        values["muon"], values["shorter_range"]
    )
    return sums._replace(errors={**sums.errors, "hadronic_model": row})


def _heavy_loops(prefix: str, unit: float) -> Results:
    hadrons = {"muon": unit * heavy_loops.HADRONS_OVER_MUON, "hadronic_model": unit}
    return {f"{prefix}muon_loop": {"muon": unit}, f"{prefix}hadron_loop": hadrons}


def closed_loop(
    atom: Atom,
    state: str = "1s",
    *,
    observable: str = "g",
    precision: str = "standard",
    executor: Executor | None = None,
) -> Result:
    """The vacuum polarisation beyond the electron's Uehling loop, for one electron. `state` is as for `hydrogenic`.

    The results are F_wichmann_kroll, with ΔE = (α/π) (Zα)⁴ F/n³ mc², and the corrections to g: g_wichmann_kroll and
    g_magnetic_loop, to all orders in Zα; g_muon_loop, the muon's Uehling loop; and g_hadron_loop, an estimate.

    With the `observable` "energy" or "hyperfine", the results are wichmann_kroll, magnetic_loop, muon_loop and
    hadron_loop, in the units of `hydrogenic`.

    The other arguments are those of `screening`.

    >>> closed_loop(Atom(92), "1s", precision="quick").values["g_magnetic_loop"]
    """
    configuration = checked_state(state)
    asked = checked_observable("closed_loop", atom, observable, configuration)
    resolution = CLOSED_LOOP[one_of("precision", precision, CLOSED_LOOP)]
    sums = _with_hadronic_model(
        solve_closed(closed_loop_problem(atom, configuration, asked), resolution, executor)
    )
    if asked != G_FACTOR:
        loops = in_unit(asked, {key: (f"g_{key}",) for key in ("wichmann_kroll", "magnetic_loop")})
        aim = target(precision, atom, asked, photons=1)
        return make_result(sums, loops | _heavy_loops("", asked.unit), dict.fromkeys(loops, aim))
    electron = {
        "F_wichmann_kroll": {
            "energy": configuration.outer[0].n ** 3 * math.pi / (atom.alpha * atom.coupling**4)
        },
        "g_wichmann_kroll": {"g_wichmann_kroll": 1.0},
        "g_magnetic_loop": {"g_magnetic_loop": 1.0},
    }
    results = electron | _heavy_loops("g_", 1.0)
    values = make_result(sums, results, {}).values
    least = _LEAST_F * atom.coupling**2
    least_g = 4 * least / electron["F_wichmann_kroll"]["energy"]
    sizes = {key: max(abs(values[key].n), least if key.startswith("F") else least_g) for key in electron}
    targets = {key: CLOSED_LOOP_TARGETS[precision] * size for key, size in sizes.items()}
    return make_result(sums, results, targets)


def closed_loop_screening(
    atom: Atom,
    *,
    precision: str = "standard",
    potential: Potential = "coulomb",
    configuration: str = "1s2 2s",
    observable: str = "g",
    executor: Executor | None = None,
) -> Result:
    """The screening of the vacuum polarisation beyond the electron's Uehling loop, in the g factor of 1s² 2s.

    With one exchanged photon, the results are wichmann_kroll and magnetic_loop; photon_electric and photon_magnetic,
    the bound loop in that photon without and with the external field attached to it; and their `total`. Apart from
    it stand muon_loop and the estimate hadron_loop.

    A screening `potential` adds zeroth, counterterm, and all_orders = zeroth + total + counterterm. The two heavy
    loops then are such sums too. `configuration` and `observable` are as for `screening`, but for a user's operator.
    The energy is in eV, and its two magnetic terms are zero.

    The other arguments are those of `screening`.

    >>> closed_loop_screening(Atom(54), precision="quick").values["total"]
    """
    resolution = CLOSED_LOOP_SCREENING[one_of("precision", precision, CLOSED_LOOP)]
    electrons = checked_configuration(configuration)
    asked = checked_observable("closed_loop_screening", atom, observable, electrons, potential)
    binding = in_potential(atom, potential, electrons)
    sums = solve_closed(closed_screening_problem(binding, electrons, asked), resolution, executor)
    sums_of_terms: dict[str, tuple[str, ...]] = {term: (term,) for term in _SCREENING_TERMS} | {
        "total": _SCREENING_TERMS
    }
    if binding != atom:
        whole = (*_SCREENING_TERMS, "zeroth", "counterterm")
        sums_of_terms |= {"zeroth": ("zeroth",), "counterterm": ("counterterm",), "all_orders": whole}
    targets = dict.fromkeys(sums_of_terms, target(precision, atom, asked, photons=2))
    results = in_unit(asked, sums_of_terms) | _heavy_loops("", asked.unit)
    return make_result(_with_hadronic_model(sums), results, targets)
