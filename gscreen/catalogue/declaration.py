"""What a calculation declares of itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple

from allorder.orbitals.configuration import parse_state, state_name
from gscreen.inputs.ions import HIGHEST_Z, LITHIUM_LIKE
from gscreen.literature.published import TABLE_II
from nrqed.choices import GAUGES, HYDROGENIC_STATES, POTENTIALS
from nrqed.errors import one_of

__all__: list[str] = []

PPM = "1e-6"
EVERY_Z = range(1, HIGHEST_Z + 1)
LITHIUM_AND_UP = range(3, HIGHEST_Z + 1)
# The radii, over the element's own, at which the whole g factor measures how its terms depend on the radius.
NEARBY_RADII = {"smaller": 1 / 1.2, "larger": 1.2}


class Label(NamedTuple):
    """What a result is called. `unit` is the power of ten in which it is printed."""

    meaning: str
    unit: str = ""
    symbol: str = ""  # in LaTeX's math mode; needed only by the column of a table


def correction(meaning: str, subscript: str = "") -> Label:
    """The label of a correction to the observable. One to the g factor is printed in millionths."""
    return Label(meaning, PPM, subscript and rf"\Delta g_\mathrm{{{subscript}}}")


@dataclass(frozen=True)
class Setting:
    """A keyword of one calculation, beyond the precision, the nucleus, α and the observable, which all have.

    default: what a request that does not name it means, and a record that is older than the setting.
    takes_function: whether a user's function may stand in place of a choice.
    spelt: turns other spellings into that of `choices`.
    """

    default: Any
    choices: tuple[Any, ...]
    takes_function: bool = False
    spelt: Callable[[Any], Any] = lambda given: given

    def checked(self, name: str, given: Any) -> Any:
        given = self.spelt(given)
        return given if self.takes_function and callable(given) else one_of(name, given, self.choices)


GAUGE = Setting("feynman", GAUGES)
POTENTIAL = Setting("coulomb", POTENTIALS, takes_function=True)
# By default, the valence state of a Li-like ion.
STATE = Setting("2s", HYDROGENIC_STATES, spelt=lambda given: state_name(*parse_state(given)))


@dataclass(frozen=True)
class RecordSet:
    """Shipped records with one choice of settings. They hold or go stale together.

    file: where they are kept, which may depend on {Z}. It begins with the name of the calculation.
    precision: that of all the records, or a function that gives it for each Z.
    radius: that of the nucleus, over the element's default one. Zero means a point.
    test_precision: that at which a record is computed again to test it, where its own would take too long.
    """

    file: str
    charges: Sequence[int]
    precision: str | Callable[[int], str]
    radius: float = 0.0
    settings: Mapping[str, Any] = field(default_factory=dict)
    test_precision: str | None = None


def of_hyperfine(command: str, *states: str) -> tuple[RecordSet, ...]:
    """The records of the ions with a listed measurement: for each state of one electron, or else for 1s² 2s."""
    return tuple(
        RecordSet(
            f"{command}/hyperfine{state and f'-{state}'}.json",
            (1, 2, 83) if state == "1s" else (3, 83),
            "quick",
            radius=1,
            settings={"observable": "hyperfine"} | ({"state": state} if state else {}),
        )
        for state in states or ("",)
    )


def high_where_published(Z: int) -> str:
    """The point nucleus feeds the Zα fits. The finite one feeds Table III, whose errors are far larger."""
    return "high" if Z in TABLE_II else "standard"


@dataclass(frozen=True)
class Declaration:
    """One calculation, by the `command` that its records carry.

    title: the heading of its output, in which {} stands for the observable.
    labels: by the result's key. The key "*" serves all that are not listed.
    function: "module:name" of the function that does the work. The all-order engine's take
        (atom, *, precision, executor, **settings). A budget, which is put together from records, has none.
    tested_as: its row in `allorder.tested.TESTED`. Without one, it gives only the g factor.
    electrons: the numbers of electrons that it takes. An ion that is named without a charge has the first.
    unit: that of its results, if it is not the engine's for the observable.
    effects: of a budget, each with the terms that it is the sum of.
    required: the results that a record read from a file must have. Old records stay valid, so this never grows.
    subterms: the terms that the archive keeps among the results.
    """

    command: str
    title: str
    labels: Mapping[str, Label] = field(default_factory=dict)
    function: str = ""
    tested_as: str = ""
    electrons: tuple[int, ...] = (LITHIUM_LIKE,)
    settings: Mapping[str, Setting] = field(default_factory=dict)
    unit: str = ""
    effects: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    required: tuple[str, ...] = ()
    subterms: tuple[str, ...] = ()
    shipped: tuple[RecordSet, ...] = ()

    @property
    def defaults(self) -> dict[str, Any]:
        return {name: setting.default for name, setting in self.settings.items()}

    @property
    def is_relativistic(self) -> bool:
        """Whether it has a nucleus and an α."""
        return not self.function.startswith("nrqed")

    def load(self) -> Callable[..., Any]:
        """The function. It is imported late because it loads numba, and bad input is refused first."""
        module, name = self.function.split(":")
        return getattr(import_module(module), name)
