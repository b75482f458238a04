"""The records that ship with gscreen: each is used where it fits a request, and the rest is computed."""

import json
import math
import os
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, nullcontext
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from gscreen.inputs.ions import HYDROGEN_LIKE, LITHIUM_LIKE, Ion
from gscreen.records import Quantity, Record
from gscreen.runs import Run
from gscreen.solvers.all_order import Request, check_settings
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, NumericalError

__all__: list[str] = []

Folder: TypeAlias = str | os.PathLike[str]

_PRECISIONS = ("quick", "standard", "high")
_UEHLING_PARTS = ("perturbed_orbitals", "exchanged_photon")


def shipped_folder() -> Path:
    """A wheel has the records inside the package; a checkout has them beside the tables."""
    package = Path(__file__).parents[1]
    return package / "shipped" if (package / "shipped").is_dir() else package.parent / "tables" / "records"


def read_records(path: Path) -> list[Record]:
    """A file as `--json` prints it."""
    try:
        return [Record.from_dict(entry) for entry in json.loads(path.read_bytes())]
    except (ValueError, TypeError, AttributeError, NumericalError) as error:
        raise InputError(f"{path} is not a list of records: {error}") from None


def inputs_of(command: str, precision: str, alpha_inverse: float, **settings: Any) -> dict[str, Any]:
    """The `inputs` of a record, but with the radius as a plain number."""
    if command == "fermi":
        return {"precision": precision}
    defaults = {"hydrogenic": {"state": "2s"}, "screening": {"gauge": "feynman"}}.get(command, {})
    return {
        **defaults,
        "nucleus": "point",
        **settings,
        "precision": precision,
        "alpha_inverse": alpha_inverse,
    }


def answers(record: Record, inputs: dict[str, Any]) -> bool:
    """Whether a record has these inputs, or a higher precision."""
    if record.inputs.get("precision") not in _PRECISIONS[_PRECISIONS.index(inputs["precision"]) :]:
        return False
    radius = record.inputs.get("radius_fm", {"value": 0.0, "uncertainty": 0.0})
    # An estimated radius may differ in its last bit between platforms.
    if radius["uncertainty"] or not math.isclose(radius["value"], inputs.get("radius", 0.0), rel_tol=1e-14):
        return False
    return all(record.inputs.get(name) == inputs[name] for name in inputs.keys() - {"precision", "radius"})


def compute(command: str, Z: float, inputs: dict[str, Any], executor: Executor) -> Record:
    """A record of `fermi`, `screening`, `hydrogenic` or `uehling_screening`."""
    ion = Ion(Z, HYDROGEN_LIKE if command == "hydrogenic" else LITHIUM_LIKE)
    label = " ".join(filter(None, [str(ion), command, inputs.get("state"), inputs.get("nucleus")]))
    with executor.stage(label) if isinstance(executor, Run) else nullcontext():
        if command == "fermi":
            from gscreen.solvers.hylleraas import fermi_records  # It loads numba.

            (record,) = fermi_records([ion], inputs["precision"], executor)
            return record
        settings: dict[str, Any] = {"radius": None, **inputs}
        calculation = Request(command, ion, **settings).compute(executor)
    record = Record.from_dict(calculation.to_dict())
    if command == "uehling_screening":
        for part in _UEHLING_PARTS:
            value, uncertainty = (
                float(calculation.subterms[name][part]) for name in ("value", "uncertainty")
            )
            record.results[part] = Quantity(value, uncertainty)
    return record


class Archive:
    """Records on demand, at one precision and one α. `fresh` passes over the records of the folder."""

    def __init__(
        self, executor: Executor, precision: str, alpha_inverse: float, fresh: bool, folder: Folder | None
    ) -> None:
        check_settings(alpha_inverse, precision=precision)
        if folder is not None and fresh:
            raise InputError("a folder of records does not apply to a fresh run, which computes everything")
        self.precision, self.alpha_inverse, self.alpha = precision, float(alpha_inverse), 1 / alpha_inverse
        self.has_stored = False  # whether `get` has given a record of the folder
        self._executor = executor
        self._known: dict[tuple[str, float | None], list[Record]] = {}
        paths = [] if fresh else sorted(Path(shipped_folder() if folder is None else folder).rglob("*.json"))
        if folder is not None and not paths:
            raise InputError(f"{folder} is not a folder with records")
        for record in (record for path in paths for record in read_records(path)):
            results = {key: replace(entry, source="stored") for key, entry in record.results.items()}
            self._known.setdefault((record.command, record.Z), []).append(replace(record, results=results))

    def find(self, command: str, Z: float, **settings: Any) -> Record | None:
        """The most precise record at hand that fits."""
        inputs = inputs_of(command, self.precision, self.alpha_inverse, **settings)
        fitting = [record for record in self._known.get((command, Z), []) if answers(record, inputs)]
        return max(fitting, key=lambda record: _PRECISIONS.index(record.inputs["precision"]), default=None)

    def get(self, command: str, Z: float, **settings: Any) -> Record:
        """The settings are `state`, `nucleus` and `radius`; by default, 2s and a point nucleus."""
        record = self.find(command, Z, **settings)
        if record is None:
            inputs = inputs_of(command, self.precision, self.alpha_inverse, **settings)
            record = compute(command, Z, inputs, self._executor)
            self._known.setdefault((command, Z), []).append(record)
        self.has_stored |= any(result.source == "stored" for result in record.results.values())
        return record

    def at_default_alpha(self) -> "Archive":
        """The same records and executor, for a comparison with published values."""
        other = copy(self)
        other.alpha_inverse, other.alpha = ALPHA_INVERSE, 1 / ALPHA_INVERSE
        return other


@contextmanager
def open_archive(
    precision: str = "standard",
    alpha_inverse: float = ALPHA_INVERSE,
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
) -> Iterator[Archive]:
    """Without an executor, use all cores and the store in the user's cache folder."""
    with nullcontext(executor) if executor else Run(fresh=fresh) as chosen:
        yield Archive(chosen, precision, alpha_inverse, fresh, records)
