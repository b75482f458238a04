"""Which records ship with gscreen, and how their files are brought up to date."""

import json
import uuid
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, NamedTuple

from gscreen.archive.lookup import answers, compute, inputs_of, read_records
from gscreen.inputs.ions import HIGHEST_Z, Ion
from gscreen.inputs.radii import default_radius
from gscreen.literature.published import TABLE_I, TABLE_II
from gscreen.records import Record
from nrqed.constants import ALPHA_INVERSE
from nrqed.runtime.sources import source_digest

__all__: list[str] = []

EVERY_Z = range(1, HIGHEST_Z + 1)
LITHIUM_AND_UP = range(3, HIGHEST_Z + 1)
HYLLERAAS_Z = (*TABLE_I, 20, 32, 54, 82, 100)  # The heavy ions pin down the 1/Z series.


class Wanted(NamedTuple):
    file: str
    command: str
    Z: int
    inputs: dict[str, Any]


def _series(command: str, charges: Sequence[int], nucleus: str) -> Iterator[Wanted]:
    for Z in charges:
        settings: dict[str, Any] = {"nucleus": nucleus}
        if nucleus != "point":
            settings["radius"] = default_radius(Ion(Z)).value
        # The point nucleus feeds the Zα fits. The finite one feeds Table III, whose errors are far larger.
        precision = "high" if nucleus == "point" or Z in TABLE_II else "standard"
        inputs = inputs_of(command, precision, ALPHA_INVERSE, **settings)
        yield Wanted(f"{command}/{nucleus}.json", command, Z, inputs)


def wanted() -> Iterator[Wanted]:
    for Z in HYLLERAAS_Z:
        yield Wanted(f"fermi/Z{Z:03}.json", "fermi", Z, {"precision": "high"})
    for command in ("uehling_screening", "hydrogenic", "screening"):
        yield from _series(command, EVERY_Z, "point")
        yield from _series(command, LITHIUM_AND_UP, "fermi")


def write_file(path: Path, content: bytes) -> None:
    """Write beside the final name, then rename: an interrupted run leaves the old file whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def is_current(record: Record) -> bool:
    """Whether the source that made a record is, to the letter, the source that is installed."""
    module = "nrqed.hylleraas.solver" if record.command == "fermi" else "allorder.calculations.self_energy"
    return record.provenance.get("code") == source_digest(module)


def update(
    folder: Path, items: Iterable[Wanted], executor: Executor, *, fresh: bool, keep: bool
) -> list[Record]:
    """Compute each record into its file, unless it is there and current, or there and to be kept."""
    files: dict[Path, dict[Any, Record]] = {}
    done = []
    for item in items:
        path = folder / item.file
        if path not in files:
            files[path] = {record.Z: record for record in (read_records(path) if path.exists() else [])}
        records = files[path]
        old = records.get(item.Z)
        if fresh or not (old and answers(old, item.inputs) and (keep or is_current(old))):
            records[item.Z] = compute(item.command, item.Z, item.inputs, executor)
            lines = [json.dumps(records[Z].to_dict(), allow_nan=False) for Z in sorted(records)]
            write_file(path, ("[\n" + ",\n".join(lines) + "\n]\n").encode())
        done.append(records[item.Z])
    return done
