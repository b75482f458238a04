"""Records on demand: one from a folder is used where it fits a request, and the rest is computed."""

import math
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager, nullcontext, suppress
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar

from gscreen.archive.files import (
    REQUIRED_RESULTS,
    is_drawn_on,
    read_records,
    shipped_charges,
    shipped_folder,
    shipped_records,
)
from gscreen.catalogue import CATALOGUE
from gscreen.inputs.ions import Ion
from gscreen.records.deviates import deviate, fingerprint
from gscreen.records.record import Quantity, Record, kind_of
from gscreen.records.uncertain import Term
from gscreen.runs import Run
from gscreen.solvers.all_order import calculate
from gscreen.solvers.batch import all_at_once, stage
from gscreen.solvers.forecast import announce
from gscreen.solvers.request import Request, checked_alpha_inverse, request
from nrqed.choices import PRECISIONS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, NumericalError, one_of
from nrqed.runtime.sources import source_digest

__all__: list[str] = []

Folder: TypeAlias = str | os.PathLike[str]
Outcome = TypeVar("Outcome")

_SAME_RADIUS = 1e-14  # An estimated radius may differ in its last bit between platforms.


def misfits(record: Record, asked: Request) -> list[str]:
    """In words, each way in which a record is not what is asked for. A higher precision fits."""
    has = {**asked.declaration.defaults, **record.inputs, **kind_of(record)._asdict()}
    wanted = {**asked.kind._asdict(), **asked.inputs, **asked.settings}
    if "state" in wanted and has.get("state") != wanted["state"]:
        del wanted["configuration"]  # It would say the same again.
    found = [
        f"its {name} is {has.get(name)}, not {entry}"
        for name, entry in wanted.items()
        if name not in ("precision", "radius_fm") and has.get(name) != entry
    ]
    if not isinstance(asked.observable, str | None):
        found.append("no record says which potential was its operator")
    if has.get("precision") not in PRECISIONS[PRECISIONS.index(asked.precision) :]:
        found.append(f"its precision is {has.get('precision')}, not {asked.precision}")
    radius = has.get("radius_fm", {"value": 0.0, "uncertainty": 0.0})
    if not math.isclose(radius["value"], asked.radius, rel_tol=_SAME_RADIUS):
        found.append(f"its radius is {radius['value']} fm, not {asked.radius}")
    elif radius["uncertainty"]:
        found.append(f"it holds an uncertainty of the radius; make it with --radius {asked.radius}")
    return found


def installed_code(command: str) -> str:
    """The fingerprint that a record would get if it were computed now."""
    return source_digest(CATALOGUE[command].load().__module__)


def _as_shipped(asked: Request, executor: Executor) -> Record:
    """The budgets take each of its results as independent, so the record has no components."""
    calculation = calculate(asked, executor)
    results = {key: replace(result, components=None) for key, result in calculation.results.items()}
    for term in asked.declaration.subterms:
        row = calculation.rows_of("subterms").filled()[term]
        results[term] = Quantity(row["value"], row["uncertainty"])
    return replace(Record.from_dict(calculation.to_dict()), results=results)


def _prepared(asked: Request, executor: Executor) -> Callable[[], Record]:
    """Check what the request has not, and compute the record when called."""
    if asked.declaration.is_relativistic:
        records: Iterator[Record] = map(_as_shipped, [asked], [executor])
    else:
        from gscreen.solvers.hylleraas import fermi_records  # It loads numba.

        records = fermi_records([asked.ion], asked.precision, executor)

    def finish() -> Record:
        nucleus = [asked.nucleus] * asked.declaration.is_relativistic
        with stage(
            executor, " ".join(map(str, [asked.ion, asked.command, *asked.settings.values(), *nucleus]))
        ):
            (record,) = records
        return record

    return finish


def compute(asked: Request, executor: Executor) -> Record:
    return _prepared(asked, executor)()


def compute_all(requests: Sequence[Request], executor: Executor) -> Iterator[Record]:
    """The records in turn, computed side by side."""
    pending = [_prepared(asked, executor) for asked in requests]
    if not all(
        asked.declaration.is_relativistic for asked in requests
    ):  # One Hylleraas basis fills the cores.
        return (finish() for finish in pending)
    return all_at_once(executor, pending, {asked.command for asked in requests})


def term_of(record: Record, key: str, tag: str = "numerical") -> Term:
    """One result of a record of the archive. Its error, which budgets list under `tag`, is the same at every call."""
    result = record.results[key]
    owner = f"{key} of {record.command}, Z = {record.Z:g} {fingerprint(result.value, result.uncertainty)}"
    return Term(
        result.value + result.uncertainty * deviate(tag, owner), result.source, None, result.missed_target
    )


def _stand_in(asked: Request) -> Record:
    """The shipped record that is most like what is asked for, under its name. Its numbers are of no use."""
    charges = sorted(shipped_charges(asked.command), key=lambda Z: abs(Z - asked.ion.Z))
    near = (record for Z in charges[:5] for record in shipped_records(asked.command, Z))
    like = min(near, key=lambda record: len(misfits(record, asked)))
    return replace(like, Z=asked.ion.Z, inputs=asked.inputs, **asked.kind._asdict())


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
        self._forecast: list[
            Callable[[], list[Request]]
        ] = []  # Copies share it, so that one of them makes it.
        self._is_foretold = False
        self._wanted: list[Request] | None = None  # in a rehearsal, which computes nothing
        self._uses_shipped = folder is None and not fresh
        if folder is not None:
            self._read(Path(folder).expanduser())

    def carry_out(self, work: Callable[["Archive"], Outcome]) -> Outcome:
        """`work(self)`. When it first lacks a record, the user is told of all that it will lack, if that takes long.

        To find those, the work is rehearsed, with stand-ins for them. So it must print and write nothing.
        """

        def rehearse() -> list[Request]:
            twin = copy(self)
            twin._held = {key: list(held) for key, held in self._held.items()}
            twin.origin, twin._wanted = {}, []
            with suppress(
                ValueError, ArithmeticError, LookupError, NumericalError
            ):  # A stand-in may be nonsense.
                if isinstance(outcome := work(twin), Iterator):
                    list(outcome)
            return twin._wanted

        self._forecast[:], self._is_foretold = [rehearse], True
        return work(self)

    def compute_all(self, requests: Sequence[Request]) -> Iterator[Record]:
        """New records, whatever is at hand. They are not kept."""
        if self._wanted is not None:
            self._wanted += requests
            return iter([_stand_in(asked) for asked in requests])
        if requests and self._forecast:
            announce(self.executor, self._forecast.pop()())
        elif not self._is_foretold:
            announce(self.executor, requests)
        return compute_all(requests, self.executor)

    def request(self, command: str, ion: float | Ion, **settings: Any) -> Request:
        """The settings are `nucleus`, `radius` and the calculation's own; by default, a point nucleus."""
        return request(command, ion, precision=self.precision, alpha_inverse=self.alpha_inverse, **settings)

    def find(self, command: str, Z: float, **settings: Any) -> Record | None:
        """The most precise record at hand that fits."""
        return self._best(self.request(command, Z, **settings))

    def _best(self, asked: Request) -> Record | None:
        held = self._at_hand(asked.command, asked.ion.Z)
        fitting = [each.record for each in held if not misfits(each.record, asked)]
        return max(fitting, key=lambda record: PRECISIONS.index(record.inputs["precision"]), default=None)

    def fermi_with(self, result: str, Z: float, precision: str) -> Record | None:
        """The best record of `fermi` at hand, from `precision` up, that has a result which older records lack."""
        held = (held.record for held in self._at_hand("fermi", Z))
        asked = request("fermi", Z, precision=precision)
        fitting = [record for record in held if result in record.results and not misfits(record, asked)]
        best = min(fitting, key=lambda record: record.results[result].uncertainty, default=None)
        self.has_stored |= best is not None and best.results[result].source == "stored"
        return best

    def get(self, command: str, Z: float, **settings: Any) -> Record:
        return next(self.get_each(command, [Z], **settings))

    def get_each(self, command: str, charges: Iterable[float], **settings: Any) -> Iterator[Record]:
        return self.get_all([self.request(command, Z, **settings) for Z in charges])

    def get_all(self, requests: Sequence[Request]) -> Iterator[Record]:
        """The records in turn. Those that are not at hand are computed side by side."""
        # Two isotopes share a record.
        found = [self._best(asked) for asked in requests]
        missing = [each for i, each in enumerate(requests) if not found[i] and each not in requests[:i]]
        computed = self.compute_all(missing)
        for asked, at_hand in zip(requests, found, strict=True):
            if asked in missing:
                missing.remove(asked)
                self._explain_miss(asked)
                self._at_hand(asked.command, asked.ion.Z).append(_Held(next(computed), None))
            record = at_hand or self._best(asked)
            assert record is not None
            self.has_stored |= any(result.source == "stored" for result in record.results.values())
            yield record

    def term(self, command: str, Z: float, key: str, tag: str = "numerical", **settings: Any) -> Term:
        return term_of(self.get(command, Z, **settings), key, tag)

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
            is_copy = (
                shipped_folder() / path.relative_to(folder)
            ).exists()  # Other budgets have their records there.
            if not (is_copy or any(map(is_drawn_on, records))):
                self._notice(f"{path} is not used: it has no record of {', '.join(REQUIRED_RESULTS)} for g")
        hidden = [
            path for path in files if any(part.startswith(".") for part in path.relative_to(folder).parts)
        ]
        if others := [path.name for path in files if path not in readable and path not in hidden]:
            more = f" and {len(others) - 3} more" if len(others) > 3 else ""
            self._notice(f"only .json files are read, so not {', '.join(others[:3])}{more} in {folder}")

    def _explain_miss(self, asked: Request) -> None:
        """Say why the nearest record of a user's folder does not serve."""
        at_hand = self._at_hand(asked.command, asked.ion.Z)
        near = [(misfits(held.record, asked), held) for held in at_hand if held.path]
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
