"""Tables I to IV of Phys. Rev. A 102, 022815 (2020), from gscreen's own results."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from gscreen.archive.lookup import Archive, Folder, open_archive
from gscreen.budgets import silicon
from gscreen.calculations.g import g_records
from gscreen.calculations.qed import qed_records
from gscreen.display import formats
from gscreen.display.tables import LAYOUTS
from gscreen.inputs.ions import BY_CHARGE, LITHIUM_LIKE, Ion, ions_of
from gscreen.literature.published import TABLE_I, TABLE_II, TABLE_III
from gscreen.records import Quantity, Record
from gscreen.records.uncertain import deviation
from gscreen.solvers.request import Radius
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

__all__: list[str] = []

_PAPER_IONS = {1: list(TABLE_I), 2: list(TABLE_II), 3: list(TABLE_III), 4: [14]}
_SETTINGS = {1: (), 2: ("nucleus", "radius", "gauge"), 3: ("nucleus", "radius"), 4: ("radius",)}
# The columns of Table III that gscreen gives twice: by its own method, and under these keys by the paper's.
_BY_PAPERS_RULES = {"se_fns": "se_fns_scaled", "higher_order": "higher_order_paper", "total": "total_paper"}


@dataclass(frozen=True)
class Table:
    """One of the paper's tables, as a record for each ion.

    After a comparison, `diagnostics["published"]` of a record has the paper's value of each result that it
    lists, and `sigma`, the deviation from it in units of the combined uncertainty. `columns` are the results that
    were asked for, if not all were.

    `gscreen.table(2, "Si")` returns one. `number` says which table it is, and `records` has its rows.
    """

    number: int
    records: list[Record]
    columns: tuple[str, ...] | None = field(default=None, kw_only=True)

    def render(
        self,
        format: str = "text",
        *,
        digits: int | None = None,
        columns: str | Sequence[str] | None = None,
        width: float | None = None,
        style: str = "plain",
        label: str | None = None,
        caption: str | None = None,
        notes: bool = True,
    ) -> str:
        """The table as "text", "markdown" or "latex", in the paper's units, or as "csv", in plain numbers.

        digits: the most decimals of an entry. By default each has all that its uncertainty warrants.
        columns: the results to show, such as "po,total" or ["po", "total"].
        width: for LaTeX, that of the page's text in points: 345 for `article`, the default, and 510 for REVTeX.
        style: "paper" has the paper's columns and digits, and in LaTeX its layout, which needs REVTeX.
        label, caption: your own. They go into LaTeX as they are.
        notes: whether the notes stand under the table.
        """
        look = formats.Look(
            format, digits, self.columns if columns is None else columns, width, style, label, caption, notes
        )
        return formats.render(self.number, self.records, look)

    def frame(self) -> "pd.DataFrame":
        """The columns of the CSV form, indexed by Z, or for Table IV by the row's key."""
        import pandas as pd

        frame = pd.DataFrame(formats.plain_rows(self.number, self.records, self.columns))
        return frame.set_index(frame.columns[0])

    def __str__(self) -> str:
        return self.render()

    def _repr_markdown_(self) -> str:
        return self.render("markdown")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.render())


def published_row(number: int, Z: float | None) -> dict[str, Quantity]:
    """The paper's values, under the keys of our results."""
    if number == 4:
        return silicon.published_rows()
    rows: dict[float | None, dict[str, Quantity]] = dict(
        {1: TABLE_I, 2: TABLE_II, 3: TABLE_III}[number].items()
    )
    row = {key: entry for key, entry in rows.get(Z, {}).items() if not key.startswith("total_")}
    return row | {ours: row[key] for key, ours in _BY_PAPERS_RULES.items() if number == 3 and key in row}


def _compared(number: int, record: Record) -> Record:
    row = published_row(number, record.Z)
    published = {}
    for key, entry in ((key, entry) for key, entry in row.items() if key in record.results):
        # The uncertainty that Table II prints for one column can be below its error; that of the row is not.
        held = replace(entry, uncertainty=row["total"].uncertainty) if number == 2 else entry
        published[key] = {**entry.to_dict(), "sigma": deviation(record.results[key], held)}
    return replace(record, diagnostics={**record.diagnostics, "published": published})


def _named(ions: Sequence[Ion], records: Iterable[Record]) -> Iterator[Record]:
    """Isotopes share the record of a point nucleus, and each keeps its own name."""
    return (replace(record, ion=str(ion)) for ion, record in zip(ions, records, strict=True))


def _screening_rows(
    archive: Archive, ions: Sequence[Ion], radius: Radius = None, **settings: str
) -> Iterator[Record]:
    """The rows of Table II. Its columns share their electron lines, and so are computed together."""
    sized = [archive.request("screening", ion, radius=radius, **settings) for ion in ions]
    exact = [asked.with_radius(asked.radius) if asked.radius_fm else asked for asked in sized]
    for asked, record in zip(sized, archive.get_all(exact), strict=True):
        yield replace(
            record,
            ion=str(asked.ion),
            inputs=record.inputs | asked.inputs | {"precision": record.inputs["precision"]},
        )


def _records(
    archive: Archive,
    number: int,
    ions: Sequence[Ion],
    columns: Collection[str] | None,
    settings: dict[str, Any],
) -> Iterator[Record]:
    if number == 1:
        if light := [ion for ion in ions if ion.Z < 3]:
            raise InputError(f"Table I needs a bound ion, Z ≥ 3, not Z = {light[0].Z:g}")
        yield from _named(ions, (archive.get("fermi", ion.Z) for ion in ions))
    elif number == 2:
        yield from _screening_rows(archive, ions, **settings)
    elif number == 3:
        yield from qed_records(archive, ions, keys=columns, **settings)
    else:
        yield silicon.budget(archive)


def make_table(
    archive: Archive,
    number: int,
    ions: Sequence[Ion] = (),
    compare: bool = False,
    whole: bool = False,
    columns: str | Sequence[str] | None = None,
    **settings: Any,
) -> Table:
    """`settings` are those of `nucleus`, `radius` and `gauge` that were given."""
    if number not in _PAPER_IONS:
        raise InputError(f"the table must be 1, 2, 3 or 4, not {number!r}")
    keys = tuple(chosen) if (chosen := formats.checked_columns(number, columns)) else None
    if whole and number != 4:
        raise InputError("the whole g factor is in Table IV alone")
    if unused := [name for name in settings if name not in _SETTINGS[number]]:
        raise InputError(f"a {unused[0]} does not apply to {LAYOUTS[number].name}")
    if number == 4 and (whole or any(ion not in (Ion(14), silicon.SILICON) for ion in ions)):
        if len(ions) > 1:
            raise InputError(
                f"Table IV is the budget of one ion, not of {len(ions)}; the command g takes several"
            )
        return Table(
            number,
            list(g_records(archive, ions or [silicon.SILICON], compare=compare, **settings)),
            columns=keys,
        )
    if "radius" in settings and number == 4:
        raise InputError("the paper's rows of Table IV are for its own radius; add --whole")
    if "radius" in settings and len(ions) != 1:
        raise InputError(f"a radius applies to one ion, not to {len(ions or _PAPER_IONS[number])}")
    if (
        compare
        and number == 2
        and (settings.get("nucleus", "point"), settings.get("gauge", "feynman")) != ("point", "feynman")
    ):
        raise InputError("the published Table II is for a point nucleus and the Feynman gauge")
    if archive.alpha_inverse != ALPHA_INVERSE and (compare or number in (1, 4)):
        reason = (
            "Table I does not depend on it" if number == 1 else "the published values are for the physical α"
        )
        raise InputError(f"another α does not apply here: {reason}")
    records = _records(archive, number, ions or [Ion(Z) for Z in _PAPER_IONS[number]], keys, settings)
    return Table(
        number, [_compared(number, record) if compare else record for record in records], columns=keys
    )


def table(
    number: int,
    ions: str | float | Iterable[str | float] | None = None,
    *,
    compare: bool = False,
    whole: bool = False,
    columns: str | Sequence[str] | None = None,
    nucleus: str | None = None,
    radius: Radius = None,
    gauge: str | None = None,
    precision: str = "standard",
    alpha_inverse: float = ALPHA_INVERSE,
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
) -> Table:
    """Table 1 (⟨δ⟩_F), 2 (self-energy screening), 3 (QED screening) or 4 (the budget of a g factor).

    ions: such as "6-14" or ["Si", 20]; by default, the paper's.
    compare: add the paper's values, and the deviations from them.
    whole: give Table IV of ²⁸Si¹¹⁺ the rows of `g`, as every other ion has, in place of the paper's.
    columns: the results to show, as for `Table.render`. Table III then computes no others.
    nucleus: for Table II, which has a point by default, and Table III, which has a Fermi nucleus.
    radius: for one ion of Table II, III or IV. Table II is taken at its value, and leaves out its uncertainty.
    gauge: for Table II.

    The other arguments are those of `qed`.

    >>> print(gscreen.table(3, ["Si", "Ca"], compare=True))
    """
    parsed = ions_of(ions, BY_CHARGE if number == 4 else LITHIUM_LIKE)
    with open_archive(precision, alpha_inverse, fresh, records, executor) as archive:
        given = {"nucleus": nucleus, "radius": radius, "gauge": gauge}
        settings = {name: entry for name, entry in given.items() if entry is not None}
        return archive.carry_out(
            lambda each: make_table(each, number, parsed, compare, whole, columns, **settings)
        )
