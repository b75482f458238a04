"""A screening correction of order 1/Z against Z: from a user's own table, or from what gscreen wrote as CSV or JSON."""

import csv
import json
import math
from collections.abc import Collection
from typing import NamedTuple

from gscreen.inputs.columns import Choice
from gscreen.inputs.decoding import decoded
from gscreen.inputs.reader import Account, Point, Reading, TableSource, opened, parse_table
from gscreen.records import Record
from nrqed.errors import InputError

__all__: list[str] = []

_WANTED = "the screening of order 1/Z of a Li-like ion's g factor"
_PARTS_IN_WORDS = {"se": "self-energy", "vp": "vacuum polarisation", "total": "sum of the two loops"}
# Of each part, the results that add up to it. The first set that the data have is taken.
_RESULTS = {
    "se": (("se_point",), ("total",)),
    "vp": (("vp",), ("uehling",), ("vp_uehling",)),
    "total": (("se_point", "se_fns", "vp"),),
}
_FOR_FINITE_NUCLEI = {"se_fns", "vp", "vp_uehling"}
# Beside one of these, a total is more than the self-energy screening.
_OF_LARGER_SUMS = {"dirac", "se_fns", "vp", "higher_order", "total_paper", "spread"}
FINITE_NUCLEI = "These values are for finite nuclei, but the series is that of a point nucleus."


class ScreeningData(NamedTuple):
    """alpha_inverse: if the data tell it."""

    reading: Reading
    alpha_inverse: float | str | None = None


def _keys(part: str, present: Collection[str]) -> tuple[str, ...]:
    usable = {*present} - ({"total"} if _OF_LARGER_SUMS.intersection(present) else set())
    for keys in _RESULTS[part]:
        if usable.issuperset(keys):
            return keys
    held = [other for other, sets in _RESULTS.items() if any(map(usable.issuperset, sets))]
    if held:
        raise InputError(
            f"these results lack the {_PARTS_IN_WORDS[part]}; for what they hold, give --part {held[0]}"
        )
    raise InputError(f"these results are not {_WANTED}; give those of screening, qed, table 2 or table 3")


def _records(text: str) -> list[Record]:
    try:
        entries = json.loads(text)
        records = [Record.from_dict(entry) for entry in (entries if isinstance(entries, list) else [entries])]
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"it is not a list of records, as --json prints it ({str(error)[:100]})") from None
    if not records:
        raise InputError("it holds no record")
    for record in records:
        if record.command not in ("screening", "uehling_screening", "qed") or not record.Z or record.Z < 0:
            raise InputError(f"a record of {record.command[:30]!r} is not {_WANTED}")
        for name, usual in {"potential": "coulomb", "observable": "g", "state": "2s"}.items():
            if (given := record.inputs.get(name, usual)) != usual:
                raise InputError(f"a record with the {name} {str(given)[:30]!r} is not {_WANTED}")
    return records


def _of_records(records: list[Record], part: str) -> ScreeningData:
    keys = _keys(part, set.intersection(*({*record.results} for record in records)))
    if len(alphas := {record.inputs.get("alpha_inverse") for record in records}) > 1:
        raise InputError("the records are for several values of α")
    points: dict[float, Point] = {}
    for number, record in enumerate(records, 1):
        Z, results = float(record.Z or 0), [record.results[key] for key in keys]
        if Z in points:
            raise InputError(f"record {number}: Z = {Z:g} is repeated from record {points[Z].line}")
        error = math.hypot(*(result.uncertainty for result in results))
        points[Z] = Point(number, Z, math.fsum(result.value for result in results), error)
    finite = keys != ("se_point",) and any(
        record.inputs.get("nucleus", "point") != "point" for record in records
    )
    account = Account(
        " + ".join(keys), [], ["The uncertainty is that of each record.", *[FINITE_NUCLEI] * finite]
    )
    return ScreeningData(Reading([points[Z] for Z in sorted(points)], 1.0, account), alphas.pop())


def _of_own_table(data: bytes, rows: list[dict[str, str]], part: str, choice: Choice) -> ScreeningData:
    """Each result KEY of gscreen's CSV has the columns KEY_uncertainty and KEY_source."""
    keys = _keys(part, [name for name in rows[0] if f"{name}_source" in rows[0]])
    readings = [parse_table(data, None, choice._replace(value=key)) for key in keys]
    points = [
        row[0]._replace(
            value=math.fsum(p.value for p in row), uncertainty=math.hypot(*(p.uncertainty for p in row))
        )
        for row in zip(*(reading.points for reading in readings), strict=True)
    ]
    nucleus = rows[0].get("nucleus", "fermi" if _FOR_FINITE_NUCLEI.intersection(keys) else "point")
    finite = nucleus != "point" and keys != ("se_point",)
    sentences = [*(reading.account.sentences[0] for reading in readings), *[FINITE_NUCLEI] * finite]
    taken = [column for reading in readings for column in reading.account.uncertainty]
    return ScreeningData(
        Reading(points, 1.0, Account(" + ".join(keys), taken, sentences)), rows[0].get("alpha_inverse")
    )


def read_screening(source: TableSource, part: str, unit: float | None, choice: Choice) -> ScreeningData:
    """`part` chooses among gscreen's own results. Of any other table it says what the values are."""
    with opened(source) as data:
        text = decoded(data).lstrip("\ufeff \r\n\t")
        is_json = text.startswith("{") or text[:1] + text[1:200].lstrip()[:1] in ("[{", "[]", "[[")
        names = [] if is_json else text[:10_000].partition("\n")[0].strip().split(",")
        is_own = any(f"{name}_source" in names for name in names) and not (choice.value or choice.uncertainty)
        if (is_json or is_own) and unit not in (None, 1):
            raise InputError(f"gscreen's results are in plain numbers, but --unit is {unit:g}")
        if is_json and choice != Choice():
            raise InputError("records have no columns to choose")
        if is_json:
            return _of_records(_records(text), part)
        if is_own and (rows := list(csv.DictReader(text[:20_000].splitlines()[:2]))):
            return _of_own_table(data, rows, part, choice)
        if part == "vp" and not choice.value and "vp" in map(str.lower, names):
            choice = choice._replace(value="vp")
        return ScreeningData(parse_table(data, unit, choice))
