"""How the records of a folder are tested, and brought up to date.

A record is stale when the installed code gives other numbers, not when that code has merely changed. So a spread of
each series is computed again, and stands for the rest. A record that holds is never touched.
"""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any

from gscreen.archive.files import read_records, replace_record
from gscreen.archive.inventory import Series
from gscreen.archive.lookup import compute, compute_all, installed_code, misfits
from gscreen.records import Record
from gscreen.solvers.forecast import announce
from gscreen.solvers.request import Request
from nrqed.errors import InputError

__all__: list[str] = []

SIGMAS = 2.0  # by which a value may move, of the combined uncertainty
_GROWTH = 4.0  # by which an uncertainty may grow: where it is made of rounding, it varies between machines
_ROUNDING = 1e-14  # relative


def tested_ions(items: Sequence[Request]) -> list[Request]:
    """The lightest ion, the heaviest, and one between."""
    return [items[index] for index in sorted({0, len(items) // 2, len(items) - 1})]


def verdict(old: Record, new: Record) -> dict[str, Any]:
    """Whether `old` holds beside `new`; its worst result, with the deviation; and all that in words."""
    sigmas, faults = {}, []
    for key in (key for key in new.results if key in old.results):
        was, now = old.results[key], new.results[key]
        rounding = _ROUNDING * abs(was.value) + math.ulp(0.0)
        sigmas[key] = abs(now.value - was.value) / math.hypot(was.uncertainty, now.uncertainty, rounding)
        same_precision = old.inputs["precision"] == new.inputs["precision"]
        if same_precision and now.uncertainty > _GROWTH * was.uncertainty + rounding:
            faults.append(f"the uncertainty of {key} is now {now.uncertainty:.1e}, not {was.uncertainty:.1e}")
    worst = max(sigmas, key=lambda key: sigmas[key])
    figure = "; ".join([f"{worst} moved most, by {sigmas[worst]:.2f} sigma", *faults[:1]])
    holds = sigmas[worst] <= SIGMAS and not faults
    return {"holds": holds, "result": worst, "sigma": sigmas[worst], "figure": figure}


def _present(folder: Path, series: Series) -> dict[float | None, Record]:
    """The records of the folder that answer the requests of the series."""
    paths = (folder / file for file in {series.file(Z) for Z in series.records.charges})
    found = {record.Z: record for path in paths if path.exists() for record in read_records(path)}
    asked = (each for each in series.requests() if each.ion.Z in found)
    return {each.ion.Z: found[each.ion.Z] for each in asked if not misfits(found[each.ion.Z], each)}


def _tested(series: Series, asked: Request, old: Record, executor: Executor) -> Record:
    """The record computed again, with the verdict on the old one among its diagnostics."""
    new = compute(
        replace(asked, precision=series.records.test_precision or old.inputs["precision"]), executor
    )
    found = {"file": series.file(asked.ion.Z), **verdict(old, new)}
    return replace(new, diagnostics={**new.diagnostics, "verdict": found})


def verify(folder: Path, every_series: Sequence[Series], executor: Executor) -> Iterator[Record]:
    """A spread of each series, computed again. Nothing is written."""
    tests = []
    for series in every_series:
        present = _present(folder, series)
        if missing := [Z for Z in series.records.charges if Z not in present]:
            path = folder / series.file(missing[0])
            raise InputError(
                f"{path} has no record for Z = {missing[0]}; regenerate computes what is missing"
            )
        tests += [(series, asked, present[asked.ion.Z]) for asked in tested_ions(series.requests())]
    for series, asked, old in tests:
        yield _tested(series, asked, old, executor)


def _stale(series: Series, present: dict[float | None, Record], executor: Executor) -> list[Request]:
    """If a test fails, all the records that other code made; otherwise none.

    The failed one comes last, so that an interrupted run meets the same failure again and goes on.
    """
    code, requests = installed_code(series.command), series.requests()
    older = {Z for Z, record in present.items() if record.provenance.get("code") != code}
    suspects = [asked for asked in requests if asked.ion.Z in older]
    usual = [asked for asked in tested_ions(requests) if asked.ion.Z in older]
    for asked in usual or (tested_ions(suspects) if suspects else []):
        if not _tested(series, asked, present[asked.ion.Z], executor).diagnostics["verdict"]["holds"]:
            return [*(other for other in suspects if other != asked), asked]
    return []


def update(folder: Path, series: Series, executor: Executor, *, fresh: bool, keep: bool) -> list[Record]:
    """Compute the missing records, and the stale ones unless they are to be kept. Each is written when it is done."""
    records = {} if fresh else _present(folder, series)
    missing = [asked for asked in series.requests() if asked.ion.Z not in records]
    needed = missing + ([] if keep else _stale(series, records, executor))
    announce(executor, needed)
    for asked, record in zip(needed, compute_all(needed, executor), strict=True):
        records[asked.ion.Z] = record
        replace_record(folder / series.file(asked.ion.Z), record)
    return [records[Z] for Z in series.records.charges]
