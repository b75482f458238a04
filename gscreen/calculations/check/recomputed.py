"""The installed code against the records, which are all that the other tests read."""

from collections.abc import Iterator
from dataclasses import replace

from gscreen.archive import upkeep
from gscreen.archive.lookup import Archive
from gscreen.calculations.check.verdicts import Check, verdict
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import default_radius

__all__: list[str] = []

_Z = 14


def one_ion(archive: Archive) -> Iterator[Check]:
    """Every result of each solver for silicon, computed at `quick`."""
    finite = {"nucleus": "fermi", "radius": default_radius(Ion(_Z)).value}
    for command, settings in {
        "screening": {},
        "hydrogenic": finite,
        "uehling_screening": finite,
        "fermi": {},
        "closed_loop": finite,
        "hydrogenic_recoil": finite,
        "two_photon_exchange": {**finite, "potential": "kohn-sham"},
    }.items():
        (new,) = archive.compute_all([replace(archive.request(command, _Z, **settings), precision="quick")])
        found = upkeep.verdict(archive.get(command, _Z, **settings), new)
        figure = f"{new.ion} against its record: at most {found['sigma']:.2f}σ ({found['result']})"
        yield verdict(f"recomputed: {command}", figure, found["sigma"], upkeep.SIGMAS)
