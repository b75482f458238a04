"""The drawing of a user's own G(Zα) beside its series."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from gscreen.display.figure import BLUE, GREEN, POINTS, RED, Points, mark_charges

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__: list[str] = []

Curve = Callable[[np.ndarray], np.ndarray]
_TITLES = {"se": "Self-energy", "vp": "Vacuum-polarisation", "total": "One-loop"}


def data_figure(
    part: str,
    alpha: float,
    G: Points,
    ours: Points | None,
    fitted: Curve,
    known: Mapping[str, float],
    series: Curve,
) -> "Figure":
    """The curves take Zα. `series` is the sum of the terms whose coefficients are `known`."""
    from gscreen.display.canvas import PaperFigure

    figure = PaperFigure(figsize=(7.0, 7.6), layout="constrained")
    top, bottom = figure.subplots(2, height_ratios=(3, 2))
    fine, terms = np.geomspace(G.Z[0], G.Z[-1], 400), ", ".join(f"$g_{{{name[1:]}}}$" for name in known)
    drawn = [
        (
            G,
            {
                **POINTS,
                "color": RED,
                "linestyle": "none",
                "markersize": 4,
                "label": "your table",
                "zorder": 3,
            },
        )
    ]
    if ours:
        drawn.append(
            (
                ours,
                {**POINTS, "color": "0.55", "linestyle": "none", "label": "gscreen, stored, point nucleus"},
            )
        )
    for (Z, value, error), style in drawn:
        x = Z * alpha
        top.errorbar(Z, value, error, **style)
        bottom.errorbar(Z, (value - series(x)) / x**2, error / x**2, **style)
    x, approximate = fine * alpha, "" if part == "vp" else "\n(the paper's approximate $g_{50}$)"
    top.plot(fine, fitted(x), color=BLUE, linewidth=0.9, label="fit to your table")
    bottom.plot(fine, (fitted(x) - series(x)) / x**2, color=BLUE, linewidth=0.9)
    top.set_ylim(top.get_ylim())  # The series leaves the data at large Z.
    top.plot(fine, series(x), "--", color=GREEN, label=f"series with {terms}{approximate}")
    top.set(xlabel="$Z$", ylabel=r"$G(Z\alpha) = \Delta g\,/\,(\alpha^2\,Z\alpha)$")
    top.set_title(
        f"{_TITLES[part]} screening of the $g$ factor of Li-like ions, order $1/Z$", fontsize="medium"
    )
    top.legend(frameon=False, fontsize="small", loc="upper left" if part == "vp" else "lower left")
    bottom.set(xlabel="$Z$", ylabel=r"remainder $(G - \mathrm{series})\,/\,(Z\alpha)^2$")
    mark_charges(bottom, G.Z)
    for axes in (top, bottom):
        axes.tick_params(which="both", direction="in", top=True, right=True)
    return figure
