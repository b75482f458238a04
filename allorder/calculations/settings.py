"""What the public calculations share: the checks of their options, and the making of their results."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from allorder.calculations.precisions import TARGETS
from allorder.observables.g_factor import G_FACTOR
from allorder.observables.hyperfine import Hyperfine
from allorder.observables.local_potential import LocalPotential, sampled
from allorder.observables.observable import ENERGY, Observable
from allorder.orbitals.atom import Atom
from allorder.orbitals.configuration import CONFIGURATIONS, Configuration, one_electron, parse_state
from allorder.orbitals.screened_atom import Potential
from allorder.result import Result, Sums, make_result
from allorder.tested import require_tested
from nrqed.choices import GAUGES, OBSERVABLES, Gauge
from nrqed.constants import ALPHA
from nrqed.errors import one_of

__all__: list[str] = []

_OBSERVABLES = {each.name: each for each in (G_FACTOR, ENERGY)}

Results = dict[str, dict[str, float]]  # each result, as coefficients of the engine's terms


def checked_gauge(gauge: str) -> Gauge:
    return cast(Gauge, one_of("gauge", gauge, GAUGES))


def checked_state(state: str) -> Configuration:
    return one_electron(*parse_state(state))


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
    elif one_of("observable", observable, OBSERVABLES) == "hyperfine":
        chosen = Hyperfine(atom, configuration.outer[0])
    else:
        chosen = _OBSERVABLES[observable]
    require_tested(calculation, configuration.name, chosen.name, screened=potential != "coulomb")
    return chosen


def checked_configuration(configuration: str) -> Configuration:
    return CONFIGURATIONS[one_of("configuration", configuration, CONFIGURATIONS)]


def target(precision: str, atom: Atom, observable: Observable, photons: int) -> float:
    """At fixed Zα, a correction grows with α as its number of photons, and so does its error."""
    return (
        TARGETS[precision]
        * max(1.0, atom.alpha / ALPHA) ** photons
        * observable.target_scale
        * abs(observable.unit)
    )


def in_unit(observable: Observable, sums_of_terms: Mapping[str, tuple[str, ...]]) -> Results:
    return {key: dict.fromkeys(terms, observable.unit) for key, terms in sums_of_terms.items()}


def result_of(sums: Sums, observable: Observable, results: Results, targets: Mapping[str, float]) -> Result:
    """An operator that is only known from a table adds that table's error to each term."""
    if observable.relative_error:
        rows = observable.relative_error * np.diag(np.sum(list(sums.parts.values()), axis=0))
        sums = sums._replace(errors={**sums.errors, "operator": rows})
    return make_result(sums, results, targets)
