"""Which calculation serves which observable in which configuration."""

from nrqed.choices import HYDROGENIC_STATES, OBSERVABLES
from nrqed.errors import InputError

__all__: list[str] = []

# The combinations that are tested, and so the only ones that are served: for each calculation and configuration, its
# observables in the Coulomb potential, and those in a screening potential.
_SHIFT, _SHIFT_OF_G = "a potential's shift of energy", "a potential's shift of g"
_FIRST_ORDER = {"1s2": (("energy", _SHIFT), ()), "1s2 2s": (("g", "energy", _SHIFT), ("g", "energy", _SHIFT))}
TESTED: dict[str, dict[str, tuple[tuple[str, ...], tuple[str, ...]]]] = {
    "hydrogenic": dict.fromkeys(HYDROGENIC_STATES, (("g", "energy", _SHIFT, _SHIFT_OF_G), ())),
    "screening": _FIRST_ORDER,
    "uehling_screening": _FIRST_ORDER,
    "two_photon_exchange": _FIRST_ORDER,
    "closed_loop_screening": {"1s2": (("energy",), ()), "1s2 2s": (OBSERVABLES, OBSERVABLES)},
}


def require_tested(calculation: str, configuration: str, observable: str, *, screened: bool) -> None:
    """Refuse what `TESTED` does not list. `screened` says whether the Dirac equation has a screening potential."""
    if observable not in (served := TESTED[calculation].get(configuration, ((), ()))[screened]):
        where = " in a screening potential" if screened else ""
        instead = f"; it gives {', '.join(served)}" if served else ""
        raise InputError(f"{calculation} does not give {observable} for {configuration}{where}{instead}")
