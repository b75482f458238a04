"""The figures: G(Zα) against its Zα expansion, the screening beyond order 1/Z, and the whole g factor."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import fits
from fits.known import derived_coefficients, papers_coefficients
from fits.variations import Model
from gscreen.archive.files import write_file
from gscreen.archive.lookup import Archive, Folder, open_archive
from gscreen.budgets.coefficients import derived
from gscreen.calculations.g import g_records, published_g
from gscreen.calculations.qed import qed_records
from gscreen.calculations.user_data import UserData, require_no_data_options, user_data
from gscreen.catalogue.declaration import EVERY_Z, LITHIUM_AND_UP
from gscreen.display.data_figure import data_figure
from gscreen.display.figure import SUFFIXES, Points, Remainder, file_content, screening_figure
from gscreen.display.g_figure import comparison_figure, uncertainty_figure
from gscreen.display.higher_order_figure import higher_order_figure
from gscreen.inputs.ions import HYDROGEN_LIKE, Ion, ions_of
from gscreen.inputs.reader import TableSource
from gscreen.literature.published import EARLIER_TOTALS, TABLE_II, TABLE_III
from gscreen.records import Quantity
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of
from nrqed.expansion.closed_forms import ORDERS, series_of_G, series_remainder

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__: list[str] = []

_TRUNCATIONS = (ORDERS[:1], ORDERS[:2], ORDERS)  # those of the paper's figure


def _points(results: Mapping[Any, Quantity]) -> Points:
    return Points(*np.transpose([(Z, one.value, one.uncertainty) for Z, one in sorted(results.items())]))


def _sources(archive: Archive, results: Iterable[Quantity]) -> str:
    stored = f"stored in {archive.origin['records_folder']}" if archive.origin else "stored"
    return " and ".join(
        sorted({stored if result.source == "stored" else result.source for result in results})
    )


def _scaled(totals: Mapping[Any, Quantity], alpha: float) -> Points:
    Z, value, error = _points(totals)
    scale = np.array([fits.scaled_screening(charge, 1.0, alpha=alpha) for charge in Z])
    return Points(Z, value * scale, error * scale)


def _remainder(G: Points, coefficients: Mapping[str, float], alpha: float) -> Points:
    return Points(G.Z, *series_remainder(G.Z * alpha, G.value, G.uncertainty, coefficients))


def _truncated(coefficients: Mapping[str, float], alpha: float, Z: np.ndarray) -> np.ndarray:
    return series_of_G(Z * alpha, coefficients)


def _draw_screening(archive: Archive, ions: Sequence[Ion]) -> "Figure":
    charges, alpha = [ion.Z for ion in ions], archive.alpha
    records = zip(charges, archive.get_each("screening", charges), strict=True)
    totals = {Z: record.results["total"] for Z, record in records}
    paper, complete = derived().paper, derived().paper | derived().complete
    G = _scaled(totals, alpha)
    listed = {Z: row["total"] for Z, row in TABLE_II.items() if G.Z[0] <= Z <= G.Z[-1]}
    published = _scaled(listed, alpha) if listed and archive.alpha_inverse == ALPHA_INVERSE else None
    return screening_figure(
        G,
        _sources(archive, totals.values()),
        {names: partial(_truncated, {name: paper[name] for name in names}, alpha) for names in _TRUNCATIONS},
        Remainder(_remainder(G, paper, alpha), paper),
        Remainder(_remainder(G, complete, alpha), complete),
        (published, _remainder(published, paper, alpha)) if published else None,
    )


def _draw_data(archive: Archive, data: UserData) -> "Figure":
    """Our own results are drawn where they are at hand. None is computed for it."""
    part, G = data.inputs["part"], data.G
    known = derived_coefficients(part)
    known = {
        name: known.get(name, papers_coefficients(part).get(name, 0.0))
        for name in ORDERS[: 3 + ("g60" in known)]
    }
    fitted = Model().fit(data.x, G)
    found = {
        Z: archive.find("screening", Z) for Z in EVERY_Z if part == "se" and data.Z[0] <= Z <= data.Z[-1]
    }
    totals = {Z: record.results["total"] for Z, record in found.items() if record}
    points = Points(
        np.array(data.Z), np.array([g.nominal_value for g in G]), np.array([g.std_dev for g in G])
    )
    ours = _scaled(totals, data.alpha) if totals else None
    return data_figure(
        part, data.alpha, points, ours, fitted.curve, known, partial(series_of_G, coefficients=known)
    )


def _draw_higher_order(archive: Archive, ions: Sequence[Ion]) -> "Figure":
    rows = {record.Z: record.results for record in qed_records(archive, ions)}
    earlier = {}
    for key, name in EARLIER_TOTALS.items():
        listed = {Z: row[key] for Z, row in TABLE_III.items() if key in row and Z in rows}
        if listed and archive.alpha_inverse == ALPHA_INVERSE:
            points = _points(listed)
            first_order = [rows[Z]["total"].value - rows[Z]["higher_order"].value for Z in points.Z]
            earlier[name] = points._replace(value=points.value - first_order)
    ours, paper, spread = (
        _points({Z: row[key] for Z, row in rows.items()})
        for key in ("higher_order", "higher_order_paper", "spread")
    )
    source = _sources(archive, (row["higher_order"] for row in rows.values()))
    return higher_order_figure(ours, paper, spread, earlier, source)


def _draw_uncertainty(archive: Archive, ions: Sequence[Ion]) -> "Figure":
    kinds = {
        "H-like ions": [replace(ion, electrons=HYDROGEN_LIKE) for ion in ions],
        "Li-like ions": [ion for ion in ions if ion.Z in LITHIUM_AND_UP],
    }
    return uncertainty_figure(
        {title: list(g_records(archive, some)) for title, some in kinds.items() if some}
    )


def _draw_comparison(archive: Archive, ions: Sequence[Ion]) -> "Figure":
    if unlisted := [ion for ion in ions if not ((listed := published_g(ion)) and listed.measured)]:
        raise InputError(f"gscreen lists no measured g factor of {unlisted[0]}")
    return comparison_figure(list(g_records(archive, ions, compare=True)))


# How each figure is drawn, and its ions by default.
FIGURES = {
    "screening": (_draw_screening, EVERY_Z),
    "higher-order": (_draw_higher_order, LITHIUM_AND_UP),
    "g-uncertainty": (_draw_uncertainty, EVERY_Z),
    "g-comparison": (_draw_comparison, (14, 20)),
}


def draw(archive: Archive, name: str, ions: Sequence[Ion] = ()) -> "Figure":
    drawing, charges = FIGURES[name]
    return drawing(archive, ions or [Ion(Z) for Z in charges])


def save(figure: "Figure", path: Path) -> None:
    write_file(path, file_content(figure, path.suffix.lower()))


def plot(
    path: Folder | None = None,
    ions: str | float | Iterable[str | float] | None = None,
    *,
    figure: str = "screening",
    precision: str = "standard",
    alpha_inverse: float = ALPHA_INVERSE,
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
    data: "TableSource | None" = None,
    **reading: Any,
) -> "Figure":
    """G(Zα) with the three truncations of its series, and below it the remainder, which tends to δg₅₀.

    path: a PNG, PDF or SVG file to write. The matplotlib figure is returned in any case.
    ions: by default, every Z from 1 to 100.
    figure: "higher-order" draws instead the screening beyond order 1/Z, ours and the paper's, from Z = 3;
        "g-uncertainty" each source of uncertainty of the whole g factor; and "g-comparison" that g factor of Li-like
        ions beside other theories and the measurement, by default for silicon and calcium.
    data: your own table of the screening, as for `fit`, to draw beside the series and a fit. `ions` chooses its rows.
    reading: how to read it: `part`, `unit`, `coverage` and the columns, as for `fit`.

    The other arguments are those of `qed`.

    >>> gscreen.plot("screening.png", ions="1-50")
    """
    file = None if path is None else Path(path)
    if file and file.suffix.lower() not in SUFFIXES:
        raise InputError(f"the figure's file must end in .png, .pdf or .svg, not {file.name!r}")
    if file and (file.is_dir() or not file.parent.is_dir()):
        raise InputError(f"{file} is a folder" if file.is_dir() else f"there is no folder {file.parent}")
    parsed = ions_of(ions)
    one_of("figure", figure, FIGURES)
    if data is None:
        require_no_data_options(reading)
        table = None
    elif figure != "screening":
        raise InputError(f"a table of your own goes with the figure screening, not with {figure}")
    else:
        table = user_data(
            data, ions=[ion.Z for ion in parsed] or None, alpha_inverse=alpha_inverse, **reading
        )
        alpha_inverse = table.inputs["alpha_inverse"]
    with open_archive(precision, alpha_inverse, fresh, records, executor) as archive:
        drawn = (
            _draw_data(archive, table)
            if table
            else archive.carry_out(partial(draw, name=figure, ions=parsed))
        )
    if file:
        save(drawn, file)
    return drawn
