"""The folder tables/: its records, and the tables and the figure that are made of them."""

from concurrent.futures import Executor
from contextlib import nullcontext
from pathlib import Path

from gscreen.archive import upkeep
from gscreen.archive.files import shipped_folder, write_file
from gscreen.archive.inventory import SERIES
from gscreen.archive.lookup import Archive, Folder
from gscreen.calculations.g import g_records
from gscreen.calculations.plot import FIGURES, draw, save
from gscreen.calculations.table import make_table
from gscreen.catalogue.declaration import EVERY_Z, LITHIUM_AND_UP
from gscreen.catalogue.fermi import HYLLERAAS_Z
from gscreen.display.g_table import g_csv
from gscreen.inputs.ions import HYDROGEN_LIKE, LITHIUM_LIKE, Ion
from gscreen.records import Record
from gscreen.runs import Run
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError

__all__: list[str] = []

_IONS = {1: HYLLERAAS_Z, 2: EVERY_Z, 3: LITHIUM_AND_UP, 4: (14,)}
_WHOLE_G = {"hydrogen-like": (HYDROGEN_LIKE, EVERY_Z), "lithium-like": (LITHIUM_LIKE, LITHIUM_AND_UP)}


def regenerate(
    folder: Folder | None = None,
    *,
    keep_records: bool = False,
    fresh: bool = False,
    verify: bool = False,
    executor: Executor | None = None,
) -> list[Record]:
    """Bring the records in `folder`/records up to date, and write the tables and the figures beside them.

    Missing records are computed. Where other code made a series of records, three of them are computed again, and
    only if their numbers have changed is the series replaced. Each record is written as it is finished, so the
    same call resumes. From nothing, this takes some core-hours. Returns the records.

    keep_records: test nothing, and compute only missing records.
    fresh: compute every record.
    verify: write nothing, but test three records of each series, whichever code made them; without a folder, of
        those that ship with gscreen. Returns them as computed now. `diagnostics["verdict"]` of each has the `file`,
        whether its record `holds`, the `result` that moved most, by how many `sigma`, and a `figure` in words.

    >>> gscreen.regenerate("tables", keep_records=True)
    """
    if keep_records and (fresh or verify):
        raise InputError(f"records cannot be both kept and computed {'afresh' if fresh else 'again'}")
    if verify:
        place = shipped_folder() if folder is None else Path(folder) / "records"
        with nullcontext(executor) if executor else Run(fresh=fresh) as chosen:
            return list(upkeep.verify(place, SERIES, chosen))
    if folder is None:
        raise InputError("name the folder to write to, such as tables")
    root = Path(folder)
    try:
        write_file(root / "records" / "probe", b"")
        (root / "records" / "probe").unlink()
    except OSError as error:
        raise InputError(f"cannot write to {root} ({error.strerror})") from None
    with nullcontext(executor) if executor else Run(fresh=fresh) as chosen:
        records = []
        for series in SERIES:
            records += upkeep.update(root / "records", series, chosen, fresh=fresh, keep=keep_records)
        shown_as = f"{root.resolve().name}/records"  # The files must not depend on where the folder is.
        archive = Archive(
            chosen, "standard", ALPHA_INVERSE, fresh=False, folder=root / "records", shown_as=shown_as
        )
        for number, charges in _IONS.items():
            table = make_table(archive, number, [Ion(Z) for Z in charges])
            for form, suffix in (("csv", "csv"), ("latex", "tex")):
                write_file(root / f"table{number}.{suffix}", (table.render(form) + "\n").encode())
        for name, (electrons, charges) in _WHOLE_G.items():
            whole = list(g_records(archive, [Ion(Z, electrons) for Z in charges]))
            write_file(root / f"g-{name}.csv", (g_csv(whole) + "\n").encode())
        figures = {name: draw(archive, name) for name in FIGURES}
    for name, figure in figures.items():
        for suffix in ("png", "pdf"):
            save(figure, root / f"{name}.{suffix}")
    return records
