"""The screening of the Uehling loop by one exchanged photon."""

from concurrent.futures import Executor

from allorder.calculations.precisions import resolution_of
from allorder.calculations.settings import (
    checked_configuration,
    checked_observable,
    in_unit,
    result_of,
    target,
)
from allorder.contributions.one_photon import ONE_PHOTON
from allorder.contributions.uehling import SCREENED_UEHLING, UEHLING, UEHLING_IN_PHOTON
from allorder.integration.engine import solve
from allorder.integration.problem import Part, Problem
from allorder.observables.g_factor import G_FACTOR
from allorder.observables.local_potential import LocalPotential
from allorder.observables.observable import Observable
from allorder.orbitals.atom import Atom, Binding
from allorder.orbitals.configuration import LITHIUM_LIKE, Configuration
from allorder.orbitals.screened_atom import Potential, ScreenedAtom, in_potential
from allorder.result import Result

__all__: list[str] = []


def uehling_parts(binding: Binding, observable: Observable) -> tuple[Part, ...]:
    parts = (
        Part(SCREENED_UEHLING, observable, "perturbed_orbitals"),
        Part(UEHLING_IN_PHOTON, observable, "exchanged_photon"),
    )
    alone = (
        Part(UEHLING, observable, "zeroth", less_bare=True),
        Part(UEHLING, observable, "counterterm", counterterm=1),
    )
    return parts + alone if isinstance(binding, ScreenedAtom) else parts


def uehling_problem(
    binding: Binding, configuration: Configuration = LITHIUM_LIKE, observable: Observable = G_FACTOR
) -> Problem:
    loop, in_photon, *alone = uehling_parts(binding, observable)
    parts = (loop, in_photon, Part(ONE_PHOTON, observable, "one_photon"), *alone)
    return Problem(binding, configuration, tuple(part.term_of("") for part in parts), parts)


def uehling_screening(
    atom: Atom,
    *,
    precision: str = "standard",
    potential: Potential = "coulomb",
    configuration: str = "1s2 2s",
    observable: str | LocalPotential = "g",
    executor: Executor | None = None,
) -> Result:
    """The Uehling screening of the g factor of the state 1s² 2s, with one exchanged photon, to all orders in Zα.

    The results are `uehling`, with the loop both in the binding field and in the exchanged photon, and `one_photon`.
    With a screening `potential`, there are also `zeroth`, `counterterm`, and their sum with `uehling`, `all_orders`.
    The arguments are those of `screening`.

    >>> uehling_screening(Atom(14), precision="quick").values["uehling"]
    """
    resolution, electrons = resolution_of(precision), checked_configuration(configuration)
    asked = checked_observable("uehling_screening", atom, observable, electrons, potential)
    binding = in_potential(atom, potential, electrons)
    sums_of_terms = {"uehling": ("perturbed_orbitals", "exchanged_photon"), "one_photon": ("one_photon",)}
    if isinstance(binding, ScreenedAtom):
        whole = (*sums_of_terms["uehling"], "zeroth", "counterterm")
        sums_of_terms |= {"zeroth": ("zeroth",), "counterterm": ("counterterm",), "all_orders": whole}
    targets = {key: target(precision, atom, asked, photons=2) for key in sums_of_terms if key != "one_photon"}
    sums = solve(uehling_problem(binding, electrons, asked), resolution, executor)
    return result_of(sums, asked, in_unit(asked, sums_of_terms), targets)
