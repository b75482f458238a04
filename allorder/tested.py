"""Which calculation serves which observable in which configuration."""

from typing import Any

from nrqed.choices import HYDROGENIC_STATES, OBSERVABLES, VALENCE_STATES
from nrqed.errors import InputError, one_of

__all__: list[str] = []

# The combinations that are tested, and so the only ones that are served: for each calculation and configuration, its
# observables in the Coulomb potential, and those in a screening potential.
_SHIFT, _SHIFT_OF_G = "a potential's shift of energy", "a potential's shift of g"
_ALL, _ENERGY = ("g", "energy", _SHIFT), ("energy",)
_LITHIUM_LIKE = tuple(f"1s2 {state}" for state in VALENCE_STATES)
_BORON_LIKE = tuple(f"1s2 2s2 {state}" for state in VALENCE_STATES[1:])
_FIRST_ORDER = {
    "1s2": (("energy", _SHIFT), ()),
    **dict.fromkeys(_LITHIUM_LIKE + _BORON_LIKE, (_ALL, _ALL)),
    "1s2 2s": ((*_ALL, "hyperfine"),) * 2,
}
_LEVELS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "1s2": (_ENERGY, ()),
    **dict.fromkeys(_LITHIUM_LIKE, (_ENERGY, _ENERGY)),
    **dict.fromkeys(_BORON_LIKE, ((), _ENERGY)),
}
TESTED: dict[str, dict[str, tuple[tuple[str, ...], tuple[str, ...]]]] = {
    "hydrogenic": dict.fromkeys(HYDROGENIC_STATES, ((*_ALL, _SHIFT_OF_G), ()))
    | dict.fromkeys(("1s", "2s"), ((*_ALL, _SHIFT_OF_G, "hyperfine"), ())),
    "closed_loop": dict.fromkeys(HYDROGENIC_STATES, (("g", "energy"), ()))
    | dict.fromkeys(("1s", "2s"), (OBSERVABLES, ())),
    "screening": _FIRST_ORDER,
    "uehling_screening": _FIRST_ORDER,
    # In the Coulomb potential, 2s² 2p and 2p³ are degenerate or nearly so, and the second order diverges.
    "two_photon_exchange": _FIRST_ORDER | dict.fromkeys(_BORON_LIKE, ((), _ALL)),
    "closed_loop_screening": {"1s2": (("energy",), ()), "1s2 2s": (OBSERVABLES, OBSERVABLES)},
    "level_recoil": dict.fromkeys(HYDROGENIC_STATES, (_ENERGY, ())),
    "level_elements": _LEVELS,
    "energy": {"1s": (_ENERGY, ()), **_LEVELS},
    "hyperfine": dict.fromkeys(("1s", "1s2 2s"), (("hyperfine",), ())),
    "more_photons": {
        "1s2": (("energy",), ()),
        **dict.fromkeys(_LITHIUM_LIKE, (("g", "energy"),) * 2),
        **dict.fromkeys(_BORON_LIKE, ((), ("g", "energy"))),
    },
}


def names_of(observable: Any) -> tuple[str, str]:
    """What an observable is called in `TESTED`, and which of `OBSERVABLES` its results are values of."""
    if not isinstance(observable, str):
        from allorder.observables.local_potential import LocalPotential

        if isinstance(observable, LocalPotential):
            return f"a potential's shift of {observable.shifts}", observable.shifts
    return one_of("observable", observable, OBSERVABLES), observable


def require_tested(
    calculation: str, configuration: str, observable: str, *, screened: bool, called: str = ""
) -> None:
    """Refuse what `TESTED` does not list. `screened` says whether the Dirac equation has a screening potential.

    `called` is the calculation's name for the user, if that is another.
    """
    if observable not in (served := TESTED[calculation].get(configuration, ((), ()))[screened]):
        where = " in a screening potential" if screened else ""
        instead = f"; it gives {', '.join(served)}" if served else ""
        if not screened and observable in TESTED[calculation].get(configuration, ((), ()))[True]:
            instead = " in the Coulomb potential; choose a screening potential"
        name = called or calculation
        raise InputError(f"{name} does not give {observable} for {configuration}{where}{instead}")


def require_gauge(calculation: str, configuration: str, gauge: str) -> None:
    """The vertex of a self-energy loop has no transverse electric multipoles in momentum space, which p states need."""
    if calculation == "screening" and gauge != "feynman" and "p" in configuration:
        raise InputError(f"the screening of {configuration} is computed only in the Feynman gauge")
