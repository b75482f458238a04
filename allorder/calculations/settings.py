"""What the public calculations share: the precisions with their targets, and the checks of their options."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from allorder.integration.tasks import Resolution
from allorder.observables.g_factor import G_FACTOR
from allorder.observables.local_potential import LocalPotential, sampled
from allorder.observables.observable import ENERGY, Observable
from allorder.orbitals.atom import Atom
from allorder.orbitals.configuration import CONFIGURATIONS, Configuration, one_electron
from allorder.orbitals.screened_atom import Potential
from allorder.result import Result, Sums, make_result
from allorder.tested import require_tested
from nrqed.choices import GAUGES, HYDROGENIC_STATES, Gauge
from nrqed.constants import ALPHA
from nrqed.errors import one_of

__all__: list[str] = []

RESOLUTIONS = {
    "quick": Resolution(digits=11.6, wave_step=0.44, momentum_order=7),
    "standard": Resolution(digits=13.15, wave_step=0.33, momentum_order=9),
    "high": Resolution(digits=14.7, wave_step=0.26, momentum_order=10),
}
MOST_DIGITS = 15.5  # Beyond them, refining only adds rounding error.
_TARGETS = {"quick": 4e-10, "standard": 2e-11, "high": 1e-12}  # in g, and in units of mc² for an energy
_OBSERVABLES = {each.name: each for each in (G_FACTOR, ENERGY)}

Results = dict[str, dict[str, float]]  # each result, as coefficients of the engine's terms


def resolution_of(precision: str) -> Resolution:
    return RESOLUTIONS[one_of("precision", precision, RESOLUTIONS)]


def checked_gauge(gauge: str) -> Gauge:
    return cast(Gauge, one_of("gauge", gauge, GAUGES))


def checked_state(state: str) -> Configuration:
    return one_electron(1 + HYDROGENIC_STATES.index(one_of("state", state, HYDROGENIC_STATES)))


def checked_observable(
    calculation: str,
    atom: Atom,
    observable: str | LocalPotential,
    configuration: Configuration,
    potential: Potential = "coulomb",
) -> Observable:
    """The observable, if this calculation is tested for it in this configuration."""
    if isinstance(observable, LocalPotential):
        chosen: Observable = sampled(observable, atom)
    else:
        chosen = _OBSERVABLES[one_of("observable", observable, _OBSERVABLES)]
    require_tested(calculation, configuration.name, chosen.name, screened=potential != "coulomb")
    return chosen


def checked_configuration(configuration: str) -> Configuration:
    return CONFIGURATIONS[one_of("configuration", configuration, CONFIGURATIONS)]


def target(precision: str, atom: Atom, observable: Observable, photons: int) -> float:
    """At fixed Zα, a correction grows with α as its number of photons, and so does its error."""
    return _TARGETS[precision] * max(1.0, atom.alpha / ALPHA) ** photons * observable.unit


def in_unit(observable: Observable, sums_of_terms: Mapping[str, tuple[str, ...]]) -> Results:
    return {key: dict.fromkeys(terms, observable.unit) for key, terms in sums_of_terms.items()}


def result_of(sums: Sums, observable: Observable, results: Results, targets: Mapping[str, float]) -> Result:
    """An operator that is only known from a table adds that table's error to each term."""
    if observable.relative_error:
        rows = observable.relative_error * np.diag(np.sum(list(sums.parts.values()), axis=0))
        sums = sums._replace(errors={**sums.errors, "operator": rows})
    return make_result(sums, results, targets)
