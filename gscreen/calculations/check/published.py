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

_HEAVIEST_ESTIMATED = 32


def _sigmas(records: Iterable[Record], keys: Iterable[str]) -> dict[str, float]:
    published = {record.Z: record.diagnostics["published"] for record in records}
    return {
        f"{key}, Z = {Z}": row[key]["sigma"] for key in keys for Z, row in published.items() if key in row
    }


def _over_printed(records: Iterable[Record], key: str) -> dict[str, float]:
    """Deviations over the printed uncertainty alone: for an estimate, ours is the same one again."""
    pairs = {record.Z: (record.results[key], published_row(3, record.Z).get(key)) for record in records}
    return {f"Z = {Z}": (ours.value - row.value) / row.uncertainty for Z, (ours, row) in pairs.items() if row}


def _rule_lacks_the_soft_photons(archive: Archive, records: Iterable[Record]) -> Check:
    """The estimate has leading orders alone, so it can confirm only the sign and the size, and only in light ions."""
    from nrqed.expansion.degeneracy import beyond_first_order  # It loads SymPy.

    excess = {}
    for record in records:
        if record.Z and record.Z <= _HEAVIEST_ESTIMATED:
            gap = record.results["higher_order"].value - record.results["higher_order_paper"].value
            excess[f"Z = {record.Z}"] = 1 - beyond_first_order(record.Z, archive.alpha) / gap
    compared = "higher_order − higher_order_paper with an estimate of the 2s–2p term"
    return worst("Table III: what the paper's rule misses", excess, " of it is left", 0.5, compared)


def tables(archive: Archive) -> Iterator[Check]:
    first, second, third, (fourth,) = (make_table(archive, n, compare=True).records for n in (1, 2, 3, 4))

    def by_printed(name: str, key: str) -> Check:
        deviations = _over_printed(third, key)
        return worst(
            f"Table III: {name}", deviations, " of its uncertainty", 1, f"{key} with the printed value"
        )

    yield worst("Table I", _sigmas(first, ["delta"]), "σ", 2, "delta with the printed value")
    yield worst("Table II: totals", _sigmas(second, ["total"]), "σ", 2, "total with the printed value")
    columns = "each column with the printed value, at the printed uncertainty of the total"
    yield worst("Table II: columns", _sigmas(second, SCREENING_COLUMNS), "σ", 2, columns)
    yield by_printed("totals", "total_paper")
    yield by_printed("h.o.", "higher_order_paper")
    yield (missed := _rule_lacks_the_soft_photons(archive, third))
    own = worst(
        "Table III: our own totals", _sigmas(third, ["total"]), "σ", 2, "total with the printed value"
    )
    yield unless_explained(own, missed)
    yield by_printed("scaled finite size", "se_fns_scaled")
    yield (explained := excess_is_explained(archive, third))
    yield unless_explained(by_printed("direct finite size", "se_fns"), explained)
    rows = {key: row["sigma"] for key, row in fourth.diagnostics["published"].items()}
    yield worst(
        "Table IV", rows, "σ", 2, "the rows that we compute, by the paper's rules, with the printed ones"
    )
    gaps = {
        f"Z = {Z}": deviation(
            archive.get("hydrogenic", Z).results["F_se"], replace(row["2s"], uncertainty=1e-5)
        )
        for Z, row in SELF_ENERGY_F.items()
    }
    yield worst("F(2s) of Shabaev et al.", gaps, "σ", 2, "F_se with the printed value, to 1e-5")
