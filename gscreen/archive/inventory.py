"""Which records ship with gscreen."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gscreen.archive.lookup import inputs_of
from gscreen.inputs.ions import HIGHEST_Z, Ion
from gscreen.inputs.radii import default_radius
from gscreen.literature.published import TABLE_I, TABLE_II
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []

EVERY_Z = range(1, HIGHEST_Z + 1)
LITHIUM_AND_UP = range(3, HIGHEST_Z + 1)
HYLLERAAS_Z = (*TABLE_I, 20, 32, 54, 82, 100)  # The heavy ions pin down the 1/Z series.


class Wanted(NamedTuple):
    file: str
    command: str
    Z: int
    inputs: dict[str, Any]


@dataclass(frozen=True)
class RecordSet:
    """The records of one calculation with one choice of settings. They hold or go stale together.

    file: where they are kept, which may depend on {Z}.
    settings: the nucleus, which has each element's default radius, and the calculation's own settings.
    precision: that of each Z.
    test_precision: that at which a record is computed again to test it, where its own would take too long.
    """

    file: str
    command: str
    charges: Sequence[int]
    settings: Mapping[str, Any] = field(default_factory=dict)
    precision: Callable[[int], str] = lambda Z: "high"
    test_precision: str | None = None

    def wanted(self) -> Iterator[Wanted]:
        for Z in self.charges:
            settings = dict(self.settings)
            if settings.get("nucleus", "point") != "point":
                settings["radius"] = default_radius(Ion(Z)).value
            inputs = inputs_of(self.command, self.precision(Z), ALPHA_INVERSE, **settings)
            yield Wanted(self.file.format(Z=Z), self.command, Z, inputs)


def _high_where_published(Z: int) -> str:
    """The point nucleus feeds the Zα fits. The finite one feeds Table III, whose errors are far larger."""
    return "high" if Z in TABLE_II else "standard"


def _standard(Z: int) -> str:
    return "standard"


def _standard_where_light(Z: int) -> str:
    """In heavier ions, the error of a quick run is far below that of the whole g factor."""
    return "standard" if Z <= 14 or Z == 20 else "quick"


_FERMI = {"nucleus": "fermi"}
_KOHN_SHAM = {**_FERMI, "potential": "kohn-sham"}
SERIES = (
    RecordSet("fermi/Z{Z:03}.json", "fermi", HYLLERAAS_Z, test_precision="standard"),
    # Those at high lack g2.
    RecordSet("fermi_g2/standard.json", "fermi", HYLLERAAS_Z, precision=lambda Z: "standard"),
    RecordSet("uehling_screening/point.json", "uehling_screening", EVERY_Z),
    RecordSet(
        "uehling_screening/fermi.json", "uehling_screening", LITHIUM_AND_UP, _FERMI, _high_where_published
    ),
    RecordSet("hydrogenic/point.json", "hydrogenic", EVERY_Z),
    RecordSet("hydrogenic/fermi.json", "hydrogenic", LITHIUM_AND_UP, _FERMI, _high_where_published),
    RecordSet("screening/point.json", "screening", EVERY_Z),
    RecordSet("screening/fermi.json", "screening", LITHIUM_AND_UP, _FERMI, _high_where_published),
    # What the potentials miss is far above the errors of a quick run.
    *(
        RecordSet(
            f"{command}/{name}.json",
            command,
            LITHIUM_AND_UP,
            {**_FERMI, "potential": name},
            lambda Z: "quick",
        )
        for command in ("uehling_screening", "screening")
        for name in SCREENING_POTENTIALS
    ),
    *(
        RecordSet(
            f"{command}/{model}-{state}.json", command, charges, {"nucleus": model, "state": state}, _standard
        )
        for command in ("hydrogenic", "closed_loop", "hydrogenic_recoil")
        for model, state, charges in (
            ("sphere", "1s", (1, 2)),
            ("fermi", "1s", LITHIUM_AND_UP),
            ("fermi", "2s", LITHIUM_AND_UP),
        )
        if (command, state) != ("hydrogenic", "2s")  # Those are above.
    ),
    RecordSet("recoil_screening/fermi.json", "recoil_screening", LITHIUM_AND_UP, _FERMI, _standard),
    RecordSet("more_photons/kohn-sham.json", "more_photons", LITHIUM_AND_UP, _KOHN_SHAM, _standard),
    RecordSet(
        "two_photon_exchange/kohn-sham.json",
        "two_photon_exchange",
        LITHIUM_AND_UP,
        _KOHN_SHAM,
        _standard_where_light,
    ),
    RecordSet("closed_loop_screening/fermi.json", "closed_loop_screening", LITHIUM_AND_UP, _FERMI, _standard),
    *(
        RecordSet(f"{command}/point.json", command, (14,), precision=_standard)  # for Table IV
        for command in ("hydrogenic_recoil", "recoil_screening")
    ),
)


def wanted() -> Iterator[Wanted]:
    for series in SERIES:
        yield from series.wanted()
