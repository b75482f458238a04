"""The figure of G(Zα): the all-order results against the Zα expansion, and what the expansion leaves."""

import io
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import fits
from gscreen.archive.files import write_file
from gscreen.archive.inventory import EVERY_Z
from gscreen.archive.lookup import Archive, Folder, open_archive
from gscreen.budgets.coefficients import derived
from gscreen.calculations.table import ions_of
from gscreen.inputs.ions import Ion
from gscreen.literature.published import TABLE_II
from gscreen.records import Quantity
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__: list[str] = []

# Without dates, the same records give the same file.
_METADATA: dict[str, dict[str, Any]] = {".png": {}, ".pdf": {"CreationDate": None}, ".svg": {"Date": None}}
_RED, _GREEN, _BLUE, _ORANGE = "#c0272d", "#1b8a4b", "#1f5fbf", "#d97a00"
_POINTS: dict[str, Any] = {"marker": "o", "markersize": 2.6, "linewidth": 0.8, "elinewidth": 0.8}
_PUBLISHED: dict[str, Any] = {
    "fmt": "o",
    "markersize": 6,
    "mfc": "none",
    "color": "0.25",
    "elinewidth": 0.8,
    "mew": 0.7,
}


def _series(x: np.ndarray, coefficients: dict[str, float], terms: int = 4) -> np.ndarray:
    powers = {"g30": x**0, "g51": -2 * x**2 * np.log(x), "g50": x**2, "g60": x**3}
    return np.sum([coefficients[name] * power for name, power in list(powers.items())[:terms]], axis=0)


def _points(totals: dict[Any, Quantity], alpha: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Z, G and its uncertainty."""
    Z, value, error = np.transpose(
        [(Z, total.value, total.uncertainty) for Z, total in sorted(totals.items())]
    )
    scale = np.array([fits.scaled_screening(charge, 1.0, alpha=alpha) for charge in Z])
    return Z, value * scale, error * scale


def draw(archive: Archive, ions: Sequence[Ion]) -> "Figure":
    from matplotlib.figure import Figure

    charges = [ion.Z for ion in ions]
    records = zip(charges, archive.get_each("screening", charges), strict=True)
    alpha, totals = archive.alpha, {Z: record.results["total"] for Z, record in records}
    paper, complete = derived().paper, derived().paper | derived().complete
    Z, G, error = _points(totals, alpha)
    figure = Figure(figsize=(7.0, 7.6), layout="constrained")
    top, bottom = figure.subplots(2, height_ratios=(3, 2))

    sources = " and ".join(sorted({total.source for total in totals.values()}))
    top.errorbar(Z, G, error, color=_RED, label=f"all orders in $Z\\alpha$ (gscreen, {sources})", **_POINTS)
    fine = np.linspace(1e-3, 1.02 * Z[-1], 400)
    for terms, style, color, label in (
        (1, ":", "black", "$g_{30}$"),
        (2, "--", _GREEN, "$g_{30}$, $g_{51}$"),
        (4, "-.", _BLUE, "$g_{30}$, $g_{51}$, $g_{50}$, $g_{60}$"),
    ):
        top.plot(fine, _series(fine * alpha, paper, terms), style, color=color, label=f"{label} of the paper")
    span = paper["g30"] - G.min()
    top.set(xlim=(0, fine[-1]), ylim=(G.min() - 0.06 * span, paper["g30"] + 0.06 * span))
    top.set(xlabel="$Z$", ylabel=r"$G(Z\alpha) = \Delta g\,/\,(\alpha^2\,Z\alpha)$")
    top.set_title("Self-energy screening of the $g$ factor of Li-like ions, point nucleus", fontsize="medium")

    def remainder(points: tuple[np.ndarray, ...], coefficients: dict[str, float]) -> tuple[np.ndarray, ...]:
        x = points[0] * alpha
        return points[0], (points[1] - _series(x, coefficients)) / x**2, points[2] / x**2

    for coefficients, color, name in (
        (paper, _BLUE, "of the paper"),
        (complete, _ORANGE, "as derived in gscreen"),
    ):
        label = f"$g_{{51}} = {coefficients['g51']:.4f}$, $g_{{60}} = {coefficients['g60']:.3f}$ {name}"
        bottom.errorbar(*remainder((Z, G, error), coefficients), color=color, label=label, **_POINTS)
    bottom.set(xscale="log", xlabel="$Z$", ylabel=r"remainder $(G - \mathrm{series})\,/\,(Z\alpha)^2$")
    bottom.xaxis.set_major_formatter("{x:g}")

    listed = {charge: row["total"] for charge, row in TABLE_II.items() if Z[0] <= charge <= Z[-1]}
    if listed and archive.alpha_inverse == ALPHA_INVERSE:
        top.errorbar(*_points(listed, alpha), label="Yerokhin et al. (2020), Table II", **_PUBLISHED)
        bottom.errorbar(*remainder(_points(listed, alpha), paper), **_PUBLISHED)
    for axes in (top, bottom):
        axes.legend(frameon=False, fontsize="small")
        axes.tick_params(which="both", direction="in", top=True, right=True)
    return figure


def save(figure: "Figure", path: Path) -> None:
    import matplotlib

    suffix, stream = path.suffix.lower(), io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "gscreen"}):
        figure.savefig(stream, format=suffix[1:], dpi=150, metadata=_METADATA[suffix])
    write_file(path, stream.getvalue())


def plot(
    path: Folder | None = None,
    ions: str | float | Iterable[str | float] | None = None,
    *,
    precision: str = "standard",
    alpha_inverse: float = ALPHA_INVERSE,
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
) -> "Figure":
    """G(Zα) with the three truncations of its series, and below it the remainder, which tends to δg₅₀.

    path: a PNG, PDF or SVG file to write. The matplotlib figure is returned in any case.
    ions: by default, every Z from 1 to 100.

    The other arguments are those of `qed`.
    """
    file = None if path is None else Path(path)
    if file and file.suffix.lower() not in _METADATA:
        raise InputError(f"the figure's file must end in .png, .pdf or .svg, not {file.name!r}")
    if file and (file.is_dir() or not file.parent.is_dir()):
        raise InputError(f"{file} is a folder" if file.is_dir() else f"there is no folder {file.parent}")
    parsed = ions_of(ions) or [Ion(Z) for Z in EVERY_Z]
    with open_archive(precision, alpha_inverse, fresh, records, executor) as archive:
        figure = draw(archive, parsed)
    if file:
        save(figure, file)
    return figure
