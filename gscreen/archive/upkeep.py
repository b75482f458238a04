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
from gscreen.archive.inventory import RecordSet, Wanted
from gscreen.archive.lookup import Wish, answers, compute, compute_all, installed_code
from gscreen.records import Record
from nrqed.errors import InputError

__all__: list[str] = []

SIGMAS = 2.0  # by which a value may move, of the combined uncertainty
_GROWTH = 4.0  # by which an uncertainty may grow: where it is made of rounding, it varies between machines
_ROUNDING = 1e-14  # relative


def tested_ions(items: Sequence[Wanted]) -> list[Wanted]:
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


def _present(folder: Path, items: Sequence[Wanted]) -> dict[int, Record]:
    """The records of the folder that are the wanted ones."""
    paths = (folder / file for file in {item.file for item in items})
    found = {record.Z: record for path in paths if path.exists() for record in read_records(path)}
    return {
        item.Z: found[item.Z] for item in items if item.Z in found and answers(found[item.Z], item.inputs)
    }


def _tested(series: RecordSet, item: Wanted, old: Record, executor: Executor) -> Record:
    """The record computed again, with the verdict on the old one among its diagnostics."""
    precision = series.test_precision or old.inputs["precision"]
    new = compute(item.command, item.Z, {**item.inputs, "precision": precision}, executor)
    return replace(new, diagnostics={**new.diagnostics, "verdict": {"file": item.file, **verdict(old, new)}})


def verify(folder: Path, every_series: Sequence[RecordSet], executor: Executor) -> Iterator[Record]:
    """A spread of each series, computed again. Nothing is written."""
    tests = []
    for series in every_series:
        items = list(series.wanted())
        present = _present(folder, items)
        if missing := [item for item in items if item.Z not in present]:
            path = folder / missing[0].file
            raise InputError(
                f"{path} has no record for Z = {missing[0].Z}; regenerate computes what is missing"
            )
        tests += [(series, item, present[item.Z]) for item in tested_ions(items)]
    for series, item, old in tests:
        yield _tested(series, item, old, executor)


def _stale(series: RecordSet, present: dict[int, Record], executor: Executor) -> list[Wanted]:
    """If a test fails, all the records that other code made; otherwise none.

    The failed one comes last, so that an interrupted run meets the same failure again and goes on.
    """
    code = installed_code(series.command)
    older = {Z for Z, record in present.items() if record.provenance.get("code") != code}
    items = [item for item in series.wanted() if item.Z in older]
    usual = [item for item in tested_ions(list(series.wanted())) if item.Z in older]
    for item in usual or (tested_ions(items) if items else []):
        if not _tested(series, item, present[item.Z], executor).diagnostics["verdict"]["holds"]:
            return [*(other for other in items if other != item), item]
    return []


def update(folder: Path, series: RecordSet, executor: Executor, *, fresh: bool, keep: bool) -> list[Record]:
    """Compute the missing records, and the stale ones unless they are to be kept. Each is written when it is done."""
    items = list(series.wanted())
    records = {} if fresh else _present(folder, items)
    missing = [item for item in items if item.Z not in records]
    needed = missing + ([] if keep else _stale(series, records, executor))
    computed = compute_all([Wish(item.command, item.Z, item.inputs) for item in needed], executor)
    for item, record in zip(needed, computed, strict=True):
        records[item.Z] = record
        replace_record(folder / item.file, record)
    return [records[item.Z] for item in items]
