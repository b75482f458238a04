"""The all-order calculations that gscreen can run, by the `command` of their records.

A new calculation is one entry of `CATALOGUE`. To ship its records, add one of `gscreen.archive.inventory.SERIES`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import allorder
from gscreen.inputs.ions import HYDROGEN_LIKE, LITHIUM_LIKE
from nrqed.choices import GAUGES, HYDROGENIC_STATES, POTENTIALS, SCREENING_COLUMNS
from nrqed.errors import one_of

__all__: list[str] = []


@dataclass(frozen=True)
class Setting:
    """A keyword of one calculation, beyond the precision, the nucleus and α, which all have.

    default: what a request that does not name it means, and a record that is older than the setting.
    takes_function: whether a user's function may stand in place of a choice.
    """

    default: Any
    choices: tuple[Any, ...]
    takes_function: bool = False

    def checked(self, name: str, given: Any) -> Any:
        return given if self.takes_function and callable(given) else one_of(name, given, self.choices)


@dataclass(frozen=True)
class Recipe:
    """load: gives the engine's function(atom, *, precision, executor, **settings). It waits to be called because
        it loads numba, and bad input is refused first.
    results: the keys that a record read from a file must have. Old records stay valid, so this never grows.
    subterms: the terms that the archive keeps among the results.
    """

    load: Callable[[], Callable[..., "allorder.Result"]]
    electrons: int
    results: tuple[str, ...]
    settings: Mapping[str, Setting] = field(default_factory=dict)
    subterms: tuple[str, ...] = ()

    @property
    def defaults(self) -> dict[str, Any]:
        return {name: setting.default for name, setting in self.settings.items()}


def _more_photons() -> Callable[..., "allorder.Result"]:
    from allorder.calculations.more_photons import more_photons

    return more_photons


_POTENTIAL = Setting("coulomb", POTENTIALS, takes_function=True)

CATALOGUE = {
    "screening": Recipe(
        lambda: allorder.screening,
        LITHIUM_LIKE,
        results=(*SCREENING_COLUMNS, "total", "G", "one_photon"),
        settings={"gauge": Setting("feynman", GAUGES), "potential": _POTENTIAL},
    ),
    "uehling_screening": Recipe(
        lambda: allorder.uehling_screening,
        LITHIUM_LIKE,
        results=("uehling",),
        settings={"potential": _POTENTIAL},
        subterms=("perturbed_orbitals", "exchanged_photon"),
    ),
    "two_photon_exchange": Recipe(
        lambda: allorder.two_photon_exchange,
        LITHIUM_LIKE,
        results=("zeroth", "one_photon", "two_photon"),
        settings={"gauge": Setting("feynman", GAUGES), "potential": _POTENTIAL},
    ),
    "more_photons": Recipe(
        _more_photons, LITHIUM_LIKE, results=("less_hylleraas",), settings={"potential": _POTENTIAL}
    ),
    "hydrogenic": Recipe(
        lambda: allorder.hydrogenic,
        HYDROGEN_LIKE,
        results=("F_se", "g_dirac", "g_se", "g_uehling"),
        settings={"state": Setting("2s", HYDROGENIC_STATES)},  # the valence state of a Li-like ion
    ),
    "closed_loop": Recipe(
        lambda: allorder.closed_loop,
        HYDROGEN_LIKE,
        results=("F_wichmann_kroll", "g_wichmann_kroll", "g_magnetic_loop", "g_muon_loop", "g_hadron_loop"),
        settings={"state": Setting("2s", HYDROGENIC_STATES)},
    ),
    "closed_loop_screening": Recipe(
        lambda: allorder.closed_loop_screening,
        LITHIUM_LIKE,
        results=("wichmann_kroll", "magnetic_loop", "total", "muon_loop", "hadron_loop"),
        settings={"potential": _POTENTIAL},
    ),
    "hydrogenic_recoil": Recipe(
        lambda: allorder.hydrogenic_recoil,
        HYDROGEN_LIKE,
        results=("P_recoil", "recoil"),
        settings={"state": Setting("2s", HYDROGENIC_STATES)},
    ),
    "recoil_screening": Recipe(
        lambda: allorder.recoil_screening,
        LITHIUM_LIKE,
        results=("first_order", "higher_orders", "total"),
        settings={"potential": _POTENTIAL},
    ),
}
