"""The tables against the published ones."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from gscreen.archive.lookup import Archive
from gscreen.calculations.check.finite_size import excess_is_explained
from gscreen.calculations.check.verdicts import Check, unless_explained, worst
from gscreen.calculations.table import make_table, published_row
from gscreen.literature.published import SELF_ENERGY_F
from gscreen.records import Record
from gscreen.records.uncertain import deviation
from nrqed.choices import SCREENING_COLUMNS

__all__: list[str] = []


def _sigmas(records: Iterable[Record], keys: Iterable[str]) -> dict[str, float]:
    published = {record.Z: record.diagnostics["published"] for record in records}
    return {
        f"{key}, Z = {Z}": row[key]["sigma"] for key in keys for Z, row in published.items() if key in row
    }


def _over_printed(records: Iterable[Record], key: str) -> dict[str, float]:
    """Deviations over the printed uncertainty alone: for an estimate, ours is the same one again."""
    pairs = {record.Z: (record.results[key], published_row(3, record.Z).get(key)) for record in records}
    return {f"Z = {Z}": (ours.value - row.value) / row.uncertainty for Z, (ours, row) in pairs.items() if row}


def tables(archive: Archive) -> Iterator[Check]:
    first, second, third, (fourth,) = (make_table(archive, n, compare=True).records for n in (1, 2, 3, 4))
    printed = " of the printed uncertainty"
    yield worst("Table I", _sigmas(first, ["delta"]), "σ", 2)
    yield worst("Table II: totals", _sigmas(second, ["total"]), "σ", 2)
    yield worst("Table II: columns", _sigmas(second, SCREENING_COLUMNS), "σ", 2)
    yield worst("Table III: totals", _over_printed(third, "total_paper"), printed, 1)
    yield worst("Table III: h.o.", _over_printed(third, "higher_order_paper"), printed, 1)
    yield worst("Table III: scaled finite size", _over_printed(third, "se_fns_scaled"), printed, 1)
    yield (explained := excess_is_explained(archive, third))
    direct = worst("Table III: direct finite size", _over_printed(third, "se_fns"), printed, 1)
    yield unless_explained(direct, explained)
    yield worst(
        "Table IV", {key: row["sigma"] for key, row in fourth.diagnostics["published"].items()}, "σ", 2
    )
    gaps = {
        f"Z = {Z}": deviation(
            archive.get("hydrogenic", Z).results["F_se"], replace(row["2s"], uncertainty=1e-5)
        )
        for Z, row in SELF_ENERGY_F.items()
    }
    yield worst("F(2s) of Shabaev et al.", gaps, "σ", 2)
