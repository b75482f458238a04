"""Files of records: where the shipped ones are, and how any is read and written."""

import json
import re
import uuid
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from numbers import Real
from pathlib import Path

from gscreen.catalogue import CATALOGUE
from gscreen.records.kind import implied_kind
from gscreen.records.record import Record, kind_of, unchecked_record
from nrqed.choices import PRECISIONS
from nrqed.errors import InputError, NumericalError, one_of

__all__: list[str] = []

# The commands whose records the archive draws on, and the results that such a record must have.
REQUIRED_RESULTS = {
    command: (*declared.required, *declared.subterms)
    for command, declared in CATALOGUE.items()
    if declared.required
}
_COMMAND_AND_Z = re.compile(rb'"command": "(\w+)", "Z": ([\d.]+)')


def shipped_folder() -> Path:
    """A wheel has the records inside the package; a checkout has them beside the tables."""
    package = Path(__file__).parents[1]
    return package / "shipped" if (package / "shipped").is_dir() else package.parent / "tables" / "records"


@cache
def _shipped_lines(command: str) -> dict[float, list[bytes]]:
    """By Z. The name of a shipped folder begins with its command. In a large file, each record has a line."""
    lines = defaultdict(list)
    for path in sorted(shipped_folder().glob(f"{command}*/*.json")):
        content = path.read_bytes()
        is_by_line = content.startswith(b'[\n{"')
        for line in (
            content.splitlines()
            if is_by_line
            else (json.dumps(each).encode() for each in json.loads(content))
        ):
            if (named := _COMMAND_AND_Z.search(line)) and named[1] == command.encode():
                lines[float(named[2])].append(line.rstrip(b","))
    return dict(lines)


def shipped_records(command: str, Z: float | None) -> list[Record]:
    """The tests check the files, so a command need not, and it parses only the lines that it uses."""
    return [unchecked_record(json.loads(line)) for line in _shipped_lines(command).get(Z or 0, [])]


def shipped_charges(command: str) -> set[float]:
    return set(_shipped_lines(command))


def is_drawn_on(record: Record) -> bool:
    """Whether any budget that takes a folder of records can use this one. They all ask for the g factor."""
    implied = implied_kind(record.command, record.inputs)
    return record.command in REQUIRED_RESULTS and kind_of(record).observable == implied.observable


def _require_whole(record: Record) -> None:
    """Refuse what would otherwise fail later, far from the file's name."""
    if not is_drawn_on(record):
        return
    shared = ("nucleus", "alpha_inverse") if CATALOGUE[record.command].is_relativistic else ()
    finite = record.inputs.get("nucleus", "point") != "point"
    radius = record.inputs.get("radius_fm", {})
    lacking = [
        *([] if isinstance(record.Z, Real) else ["a number Z"]),
        *(f"the result {key!r}" for key in REQUIRED_RESULTS[record.command] if key not in record.results),
        *(f"the input {key!r}" for key in ("precision", *shared) if key not in record.inputs),
        *(
            f"the {key} of 'radius_fm'"
            for key in ("value", "uncertainty")
            if (finite or "radius_fm" in record.inputs) and key not in radius
        ),
    ]
    if lacking:
        raise InputError(f"the {record.command} record of {record.ion} lacks {', '.join(lacking)}")
    one_of("precision", record.inputs["precision"], PRECISIONS)


def _whole_number(digits: str) -> float:
    """One that is too long for a float is infinite, and is then refused with the name of its key."""
    return int(digits) if len(digits) < 300 else float(digits)


def read_records(path: Path) -> list[Record]:
    """A file as `--json` prints it."""
    try:
        entries = json.loads(path.read_bytes(), parse_int=_whole_number)
        if not (isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries)):
            raise InputError("it is not a list of records, as --json prints it")
        records = [Record.from_dict(entry) for entry in entries]
        for record in records:
            _require_whole(record)
    except OSError as error:
        raise InputError(f"cannot read {path} ({error.strerror})") from None
    except json.JSONDecodeError as error:
        raise InputError(f"cannot use {path}: it is not JSON ({error})") from None
    except RecursionError:
        raise InputError(f"cannot use {path}: it is nested too deeply to be records") from None
    except (ValueError, TypeError, AttributeError, NumericalError) as error:
        raise InputError(f"cannot use {path}: {error}") from None
    return records


def write_file(path: Path, content: bytes) -> None:
    """Write beside the final name, then rename: an interrupted run leaves the old file whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error  # A full disk names no file.
    finally:
        partial.unlink(missing_ok=True)


def replace_record(path: Path, record: Record) -> None:
    """Put a record in the place of that of its Z. The others stay as they are, with any keys unknown to us."""
    entries = {entry["Z"]: entry for entry in (json.loads(path.read_bytes()) if path.exists() else [])}
    entries[record.Z] = record.to_dict()
    lines: Iterable[str] = (json.dumps(entries[Z], allow_nan=False) for Z in sorted(entries))
    write_file(path, ("[\n" + ",\n".join(lines) + "\n]\n").encode())
