"""The drawing of G(Zα), its truncated series and their remainders."""

import io
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__: list[str] = []

# Without dates, the same records give the same file.
_METADATA: dict[str, dict[str, Any]] = {".png": {}, ".pdf": {"CreationDate": None}, ".svg": {"Date": None}}
SUFFIXES = tuple(_METADATA)
RED, GREEN, BLUE, ORANGE = "#c0272d", "#1b8a4b", "#1f5fbf", "#d97a00"
_CURVES = ((":", "black"), ("--", GREEN), ("-.", BLUE))
POINTS: dict[str, Any] = {"marker": "o", "markersize": 2.6, "linewidth": 0.8, "elinewidth": 0.8}
_RINGS: dict[str, Any] = {
    "fmt": "o",
    "markersize": 6,
    "mfc": "none",
    "color": "0.25",
    "elinewidth": 0.8,
    "mew": 0.7,
}
_WIDEST_LINEAR_RANGE = (
    10  # largest Z over smallest; a logarithmic axis of less than a decade has few round ticks
)


class Points(NamedTuple):
    Z: np.ndarray
    value: np.ndarray
    uncertainty: np.ndarray


class Remainder(NamedTuple):
    """What a series with these coefficients leaves."""

    points: Points
    coefficients: Mapping[str, float]


def mark_charges(axes: "Axes", Z: np.ndarray) -> None:
    from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

    if Z[-1] >= _WIDEST_LINEAR_RANGE * Z[0]:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter("{x:g}")


def screening_figure(
    G: Points,
    source: str,
    truncations: Mapping[tuple[str, ...], Callable[[np.ndarray], np.ndarray]],
    paper: Remainder,
    complete: Remainder,
    published: tuple[Points, Points] | None,
) -> "Figure":
    """truncations: the paper's series as a function of Z, by the names of its terms.
    published: G of the paper's Table II, and what the paper's series leaves of it.
    """
    from gscreen.display.canvas import PaperFigure

    figure = PaperFigure(figsize=(7.0, 7.6), layout="constrained")
    top, bottom = figure.subplots(2, height_ratios=(3, 2))

    literal = source.replace("$", r"\$")
    top.errorbar(*G, color=RED, label=f"all orders in $Z\\alpha$ (gscreen, {literal})", **POINTS)
    fine = np.linspace(1e-3, 1.02 * G.Z[-1], 400)
    for (names, series), (style, color) in zip(truncations.items(), _CURVES, strict=True):
        terms = ", ".join(f"$g_{{{name[1:]}}}$" for name in names)
        top.plot(fine, series(fine), style, color=color, label=f"{terms} of the paper")
    highest, lowest = paper.coefficients["g30"], G.value.min()
    margin = 0.06 * (highest - lowest)
    top.set(xlim=(0, fine[-1]), ylim=(lowest - margin, highest + margin))
    top.set(xlabel="$Z$", ylabel=r"$G(Z\alpha) = \Delta g\,/\,(\alpha^2\,Z\alpha)$")
    top.set_title("Self-energy screening of the $g$ factor of Li-like ions, point nucleus", fontsize="medium")

    for (points, g), color, whose in (
        (paper, BLUE, "of the paper"),
        (complete, ORANGE, "as derived in gscreen"),
    ):
        label = f"$g_{{51}} = {g['g51']:.4f}$, $g_{{60}} = {g['g60']:.3f}$ {whose}"
        bottom.errorbar(*points, color=color, label=label, **POINTS)
    bottom.set(xlabel="$Z$", ylabel=r"remainder $(G - \mathrm{series})\,/\,(Z\alpha)^2$")
    mark_charges(bottom, G.Z)

    if published:
        top.errorbar(*published[0], label="Yerokhin et al. (2020), Table II", **_RINGS)
        bottom.errorbar(*published[1], **_RINGS)
    for axes in (top, bottom):
        axes.legend(frameon=False, fontsize="small")
        axes.tick_params(which="both", direction="in", top=True, right=True)
    return figure


def file_content(figure: "Figure", suffix: str) -> bytes:
    import matplotlib

    stream = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "gscreen"}):
        figure.savefig(stream, format=suffix[1:], dpi=150, metadata=_METADATA[suffix])
    return stream.getvalue()
