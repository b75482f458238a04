"""The folder tables/: its records, and the tables and the figure that are made of them."""

from concurrent.futures import Executor
from contextlib import nullcontext
from pathlib import Path

from gscreen.archive.inventory import EVERY_Z, HYLLERAAS_Z, LITHIUM_AND_UP, update, wanted, write_file
from gscreen.archive.lookup import Folder, open_archive
from gscreen.calculations.plot import draw, save
from gscreen.calculations.table import make_table
from gscreen.inputs.ions import Ion
from gscreen.records import Record
from gscreen.runs import Run
from nrqed.errors import InputError

__all__: list[str] = []

_IONS = {1: HYLLERAAS_Z, 2: EVERY_Z, 3: LITHIUM_AND_UP, 4: (14,)}


def regenerate(
    folder: Folder, *, keep_records: bool = False, fresh: bool = False, executor: Executor | None = None
) -> list[Record]:
    """Bring the records in `folder`/records up to date, and write Tables I to IV and the figure beside them.

    A record is computed if it is missing, or if the source of its engine has changed since it was made. Each is
    written as it is finished, so the same call resumes. From nothing, this takes some core-hours.

    keep_records: keep the records that other source made, and compute only missing ones.
    fresh: compute every record.

    Returns the records.
    """
    if keep_records and fresh:
        raise InputError("records cannot be both kept and computed afresh")
    root = Path(folder)
    try:
        write_file(root / "records" / "probe", b"")
        (root / "records" / "probe").unlink()
    except OSError as error:
        raise InputError(f"cannot write to {root} ({error.strerror})") from None
    with nullcontext(executor) if executor else Run(fresh=fresh) as chosen:
        records = update(root / "records", wanted(), chosen, fresh=fresh, keep=keep_records)
        with open_archive(records=root / "records", executor=chosen) as archive:
            for number, charges in _IONS.items():
                table = make_table(archive, number, [Ion(Z) for Z in charges])
                for form, suffix in (("csv", "csv"), ("latex", "tex")):
                    write_file(root / f"table{number}.{suffix}", (table.render(form) + "\n").encode())
            figure = draw(archive, [Ion(Z) for Z in EVERY_Z])
    for suffix in ("png", "pdf"):
        save(figure, root / f"screening.{suffix}")
    return records
