"""The interaction of the electrons through second order, in full QED."""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from allorder.calculations.precisions import BOX_SHARE_OF_TARGET, BOX_TARGET_OF_P, box_resolution
from allorder.calculations.settings import (
    Results,
    checked_configuration,
    checked_gauge,
    checked_observable,
    in_unit,
    result_of,
    target,
)
from allorder.contributions.one_photon import DIRAC, ONE_PHOTON
from allorder.contributions.three_electron import CORE_POLES, THREE_ELECTRON
from allorder.contributions.two_photon import TWO_PHOTONS
from allorder.integration.engine import solve
from allorder.integration.problem import Part, Problem
from allorder.observables.g_factor import G_FACTOR
from allorder.observables.local_potential import LocalPotential
from allorder.observables.observable import ENERGY, Observable
from allorder.orbitals.atom import Atom, Binding
from allorder.orbitals.configuration import LITHIUM_LIKE, Configuration
from allorder.orbitals.screened_atom import Potential, in_potential
from allorder.result import Result, Sums
from nrqed.choices import Gauge

__all__: list[str] = []

_SECOND_ORDER = (
    "ladder",
    "crossed",
    "core_poles",
    "three_electron",
    "photon_and_potential",
    "potential_twice",
)
_SECOND_ORDER_ENERGY = tuple(f"{term}_energy" for term in _SECOND_ORDER)
_WITHOUT_POTENTIAL = 4  # the first terms of each


def _box(tag: str) -> str:
    return tag


def _box_energy(tag: str) -> str:
    return f"{tag}_energy"


def _second_order(observable: Observable) -> tuple[Part, ...]:
    name = _box_energy if observable == ENERGY else _box
    parts = (
        Part(TWO_PHOTONS, observable, name),
        Part(CORE_POLES, observable, name("core_poles")),
        Part(THREE_ELECTRON, observable, name("three_electron")),
        Part(ONE_PHOTON, observable, name("photon_and_potential"), counterterm=1),
        Part(DIRAC, observable, name("potential_twice"), counterterm=2),
    )
    return tuple(replace(part, beside_waves=True) for part in parts)


def exchange_problem(
    binding: Binding,
    gauge: Gauge = "feynman",
    configuration: Configuration = LITHIUM_LIKE,
    observable: Observable = G_FACTOR,
) -> Problem:
    """The observable through second order in I − U, and the energy of that order."""
    parts = (
        Part(DIRAC, observable, "zeroth", less_bare=True),
        Part(ONE_PHOTON, observable, "one_photon"),
        Part(DIRAC, observable, "potential_once", counterterm=1),
        *_second_order(ENERGY),
        *(_second_order(observable) if observable != ENERGY else ()),
    )
    slopes = _SECOND_ORDER if observable != ENERGY else ()
    terms = ("zeroth", "one_photon", "potential_once", *slopes, *_SECOND_ORDER_ENERGY)
    return Problem(binding, configuration, terms, parts, gauge)


def _with_next_order(sums: Sums, observable: Observable, Z: float, electrons: Configuration) -> Sums:
    """A further term `more_photons`, which is zero within twice the next term of a geometric series.

    That is the series of the photons alone, since with their counterterms an order may vanish by accident.
    """
    values = dict(zip(sums.terms, np.sum(list(sums.parts.values()), axis=0), strict=True))
    second = (_SECOND_ORDER_ENERGY if observable == ENERGY else _SECOND_ORDER)[:_WITHOUT_POTENTIAL]
    one, two = values["one_photon"], sum(values[term] for term in second)
    # A potential's shift may also change its sign by accident. A photon then costs its usual factor 1/Z.
    ratio = abs(two / one) if observable == ENERGY else 2 / Z
    if len(electrons.core) > 2:  # 2s² 2p mixes with 2p³, and that does not weaken as 1/Z.
        ratio = max(ratio, 0.5)
    return sums.with_term("more_photons", 2 * abs(two) * ratio)


def two_photon_results(alpha: float, observable: Observable = G_FACTOR) -> Results:
    orders = {
        "zeroth": ("zeroth",),
        "one_photon": ("one_photon", "potential_once"),
        "two_photon": _SECOND_ORDER_ENERGY if observable == ENERGY else _SECOND_ORDER,
    }
    return in_unit(observable, orders) | {
        "two_photon_energy": dict.fromkeys(_SECOND_ORDER_ENERGY, 1 / alpha**2)
    }


def two_photon_exchange(
    atom: Atom,
    *,
    potential: Potential = "coulomb",
    precision: str = "standard",
    gauge: str = "feynman",
    configuration: str = "1s2 2s",
    observable: str | LocalPotential = "g",
    executor: Executor | None = None,
) -> Result:
    """The exchange of one and two photons in the g factor, to all orders in Zα.

    The results are `zeroth`, the Dirac value in the potential less that in the field of the nucleus; `one_photon` and
    `two_photon`, each with its counterterms; and `two_photon_energy`, the second order of the energy in hartree. The
    arguments are those of `screening`; with another `observable`, the first three results are in eV. Except for the g
    of 1s² 2s, there is also `more_photons`, which is zero with an uncertainty that estimates all further orders.

    >>> two_photon_exchange(Atom(14), precision="quick").values["two_photon"]
    """
    resolution, photon, electrons = (
        box_resolution(precision),
        checked_gauge(gauge),
        checked_configuration(configuration),
    )
    asked = checked_observable("two_photon_exchange", atom, observable, electrons, potential)
    sums = solve(
        exchange_problem(in_potential(atom, potential, electrons), photon, electrons, asked),
        resolution,
        executor,
    )
    aim = BOX_SHARE_OF_TARGET * target(precision, atom, asked, photons=2)
    if electrons.outer[0].kappa != -1:
        aim *= BOX_TARGET_OF_P[len(electrons.core)]
    results = two_photon_results(atom.alpha, asked)
    if asked != G_FACTOR or electrons != LITHIUM_LIKE:
        sums, results["more_photons"] = (
            _with_next_order(sums, asked, atom.Z, electrons),
            {"more_photons": asked.unit},
        )
    return result_of(sums, asked, results, {"two_photon": aim})
