"""Records on demand: one from a folder is used where it fits a request, and the rest is computed."""

import math
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager, nullcontext
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from gscreen.archive.files import REQUIRED_RESULTS, read_records, shipped_records
from gscreen.inputs.ions import Ion
from gscreen.records import Quantity, Record
from gscreen.runs import Run
from gscreen.runs.side_by_side import side_by_side
from gscreen.solvers.all_order import Request
from gscreen.solvers.catalogue import CATALOGUE
from gscreen.solvers.conditions import checked_alpha_inverse
from nrqed.choices import PRECISIONS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of
from nrqed.runtime.sources import source_digest

__all__: list[str] = []

Folder: TypeAlias = str | os.PathLike[str]

_SAME_RADIUS = 1e-14  # An estimated radius may differ in its last bit between platforms.


class Wish(NamedTuple):
    """A record that is asked for."""

    command: str
    Z: float
    inputs: dict[str, Any]


def inputs_of(command: str, precision: str, alpha_inverse: float, **settings: Any) -> dict[str, Any]:
    """The `inputs` of a record, but with the radius as a plain number."""
    if command == "fermi":
        return {"precision": precision}
    shared = {"precision": precision, "alpha_inverse": alpha_inverse}
    return {**CATALOGUE[command].defaults, "nucleus": "point", **settings, **shared}


def misfits(record: Record, inputs: dict[str, Any]) -> list[str]:
    """In words, each way in which a record is not what these inputs ask for. A higher precision fits."""
    defaults = CATALOGUE[record.command].defaults if record.command in CATALOGUE else {}
    has = {**defaults, **record.inputs}
    found = [
        f"its {name} is {has.get(name)}, not {asked}"
        for name, asked in inputs.items()
        if name not in ("precision", "radius") and has.get(name) != asked
    ]
    if has.get("precision") not in PRECISIONS[PRECISIONS.index(inputs["precision"]) :]:
        found.append(f"its precision is {has.get('precision')}, not {inputs['precision']}")
    radius, asked = has.get("radius_fm", {"value": 0.0, "uncertainty": 0.0}), inputs.get("radius", 0.0)
    if not math.isclose(radius["value"], asked, rel_tol=_SAME_RADIUS):
        found.append(f"its radius is {radius['value']} fm, not {asked}")
    elif radius["uncertainty"]:
        found.append(f"it holds an uncertainty of the radius; make it with --radius {asked}")
    return found


def answers(record: Record, inputs: dict[str, Any]) -> bool:
    return not misfits(record, inputs)


def installed_code(command: str) -> str:
    """The fingerprint that a record would get if it were computed now."""
    if command == "fermi":
        from nrqed.hylleraas import ground_state

        return source_digest(ground_state.__module__)
    return source_digest(CATALOGUE[command].load().__module__)


def _prepared(command: str, Z: float, inputs: dict[str, Any], executor: Executor) -> Callable[[], Record]:
    """Check the inputs now, and compute the record when called."""
    if command == "fermi":
        from gscreen.solvers.hylleraas import fermi_records  # It loads numba.

        ion = Ion(Z)
        records: Iterator[Record] = fermi_records([ion], inputs["precision"], executor)
    else:
        ion = Ion(Z, CATALOGUE[command].electrons)
        records = map(_with_subterms, [Request(command, ion, **inputs)], [executor])

    def finish() -> Record:
        named = (str(inputs[name]) for name in inputs if name not in ("precision", "alpha_inverse", "radius"))
        with (
            executor.stage(" ".join([str(ion), command, *named]))
            if isinstance(executor, Run)
            else nullcontext()
        ):
            (record,) = records
        return record

    return finish


def _with_subterms(request: Request, executor: Executor) -> Record:
    calculation = request.compute(executor)
    record = Record.from_dict(calculation.to_dict())
    for term in request.entry.subterms:
        row = calculation.rows_of("subterms").filled()[term]
        record.results[term] = Quantity(row["value"], row["uncertainty"])
    return record


def compute(command: str, Z: float, inputs: dict[str, Any], executor: Executor) -> Record:
    """A record of `fermi`, or of any calculation of the catalogue."""
    return _prepared(command, Z, inputs, executor)()


def compute_all(wanted: Sequence[Wish], executor: Executor) -> Iterator[Record]:
    """The records in turn, computed side by side. The input for all is checked before the first is computed."""
    pending = [_prepared(*wish, executor) for wish in wanted]
    if any(wish.command == "fermi" for wish in wanted):  # One basis fills the cores.
        return (finish() for finish in pending)
    if wanted and isinstance(executor, Run):
        executor.warm_up()
    for wish in wanted:
        CATALOGUE[wish.command].load()
    return side_by_side(executor, pending)


class _Held(NamedTuple):
    record: Record
    path: Path | None  # in a user's folder


class Archive:
    """Records on demand, at one precision and one α. `fresh` passes over the records of the folder.

    shown_as: the folder's name in the output, in place of its path.
    origin: what a record made from these should add to its diagnostics: the user's folder, if there is one.
    has_stored: whether a record of the folder has been given out.
    """

    def __init__(
        self,
        executor: Executor,
        precision: str,
        alpha_inverse: float,
        fresh: bool,
        folder: Folder | None,
        shown_as: str = "",
    ) -> None:
        self.precision = one_of("precision", precision, PRECISIONS)
        self.alpha_inverse = checked_alpha_inverse(alpha_inverse)
        self.alpha = 1 / self.alpha_inverse
        if folder is not None and fresh:
            raise InputError("a folder of records does not apply to a fresh run, which computes everything")
        self.origin = {} if folder is None else {"records_folder": shown_as or os.fspath(folder)}
        self.has_stored = False
        self.executor = executor
        self._held: dict[tuple[str, float | None], list[_Held]] = {}
        self._uses_shipped = folder is None and not fresh
        if folder is not None:
            self._read(Path(folder).expanduser())

    def wish(self, command: str, Z: float, **settings: Any) -> Wish:
        """The settings are `nucleus`, `radius` and the calculation's own; by default, a point nucleus."""
        return Wish(command, Z, inputs_of(command, self.precision, self.alpha_inverse, **settings))

    def find(self, command: str, Z: float, **settings: Any) -> Record | None:
        """The most precise record at hand that fits."""
        return self._best(self.wish(command, Z, **settings))

    def _best(self, wish: Wish) -> Record | None:
        held = self._at_hand(wish.command, wish.Z)
        fitting = [each.record for each in held if answers(each.record, wish.inputs)]
        return max(fitting, key=lambda record: PRECISIONS.index(record.inputs["precision"]), default=None)

    def fermi_with(self, result: str, Z: float, precision: str) -> Record | None:
        """The best record of `fermi` at hand, from `precision` up, that has a result which older records lack."""
        held = (held.record for held in self._at_hand("fermi", Z))
        fitting = [
            record
            for record in held
            if result in record.results and answers(record, {"precision": precision})
        ]
        best = min(fitting, key=lambda record: record.results[result].uncertainty, default=None)
        self.has_stored |= best is not None and best.results[result].source == "stored"
        return best

    def get(self, command: str, Z: float, **settings: Any) -> Record:
        return next(self.get_each(command, [Z], **settings))

    def get_each(self, command: str, charges: Iterable[float], **settings: Any) -> Iterator[Record]:
        return self.get_all([self.wish(command, Z, **settings) for Z in charges])

    def get_all(self, wanted: Sequence[Wish]) -> Iterator[Record]:
        """The records in turn. Those that are not at hand are computed side by side."""
        # Two isotopes share a record.
        missing = [wish for i, wish in enumerate(wanted) if not self._best(wish) and wish not in wanted[:i]]
        computed = compute_all(missing, self.executor)
        for wish in wanted:
            if wish in missing:
                missing.remove(wish)
                self._explain_miss(*wish)
                self._at_hand(wish.command, wish.Z).append(_Held(next(computed), None))
            record = self._best(wish)
            assert record is not None
            self.has_stored |= any(result.source == "stored" for result in record.results.values())
            yield record

    def at_default_alpha(self) -> "Archive":
        """The same records and executor, for a comparison with published values."""
        other = copy(self)
        other.alpha_inverse, other.alpha = ALPHA_INVERSE, 1 / ALPHA_INVERSE
        return other

    def coarser(self) -> "Archive":
        """The same records and executor, at the next lower precision if there is one."""
        other = copy(self)
        other.precision = PRECISIONS[max(PRECISIONS.index(self.precision) - 1, 0)]
        return other

    def _as_stored(self, record: Record) -> Record:
        results = {key: replace(entry, source="stored") for key, entry in record.results.items()}
        return replace(record, results=results, diagnostics={**record.diagnostics, **self.origin})

    def _at_hand(self, command: str, Z: float | None) -> list[_Held]:
        """The shipped records are many, so each is read when it is first asked for."""
        if (command, Z) not in self._held:
            shipped = shipped_records(command, Z) if self._uses_shipped else []
            self._held[command, Z] = [_Held(self._as_stored(record), None) for record in shipped]
        return self._held[command, Z]

    def _read(self, folder: Path) -> None:
        files = sorted(path for path in folder.rglob("*") if not path.is_dir())
        readable = {path: read_records(path) for path in files if path.suffix.lower() == ".json"}
        if not readable:
            raise InputError(f"{folder} is not a folder with records, in files that end in .json")
        for path, records in readable.items():
            for record in records:
                self._at_hand(record.command, record.Z).append(_Held(self._as_stored(record), path))
            if not any(record.command in REQUIRED_RESULTS for record in records):
                self._notice(f"{path} is not used: it has no record of {', '.join(REQUIRED_RESULTS)}")
        hidden = [
            path for path in files if any(part.startswith(".") for part in path.relative_to(folder).parts)
        ]
        if others := [path.name for path in files if path not in readable and path not in hidden]:
            more = f" and {len(others) - 3} more" if len(others) > 3 else ""
            self._notice(f"only .json files are read, so not {', '.join(others[:3])}{more} in {folder}")

    def _explain_miss(self, command: str, Z: float, inputs: dict[str, Any]) -> None:
        """Say why the nearest record of a user's folder does not serve."""
        near = [(misfits(held.record, inputs), held) for held in self._at_hand(command, Z) if held.path]
        if near:
            reasons, held = min(near, key=lambda pair: len(pair[0]))
            self._notice(f"computing {held.record.ion}, since {held.path} does not fit: {'; '.join(reasons)}")

    def _notice(self, message: str) -> None:
        """Only of a user's folder: that the shipped records lack something is no news."""
        if self.origin and isinstance(self.executor, Run):
            self.executor.notice(message)
        elif self.origin:
            warnings.warn(message, stacklevel=2)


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
