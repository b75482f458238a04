"""The drawing of the QED screening beyond order 1/Z: from screening potentials, and by the paper's rule."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from gscreen.display.figure import BLUE, GREEN, ORANGE, POINTS, RED, Points, mark_charges

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__: list[str] = []

_UNIT = 1e-6
_LINEAR_RANGE = 0.01  # The upper axis turns logarithmic beyond it.
_TICKS = (-0.2, -0.1, -0.05, -0.02, -0.01, -0.005, 0, 0.005, 0.01, 0.02)


def _in_unit(points: Points) -> Points:
    return Points(points.Z, points.value / _UNIT, points.uncertainty / _UNIT)


def higher_order_figure(
    ours: Points, paper: Points, spread: Points, earlier: Mapping[str, Points], source: str
) -> "Figure":
    """earlier: other authors' totals less our order 1/Z, by their names."""
    from matplotlib.ticker import FixedLocator, NullLocator

    from gscreen.display.canvas import PaperFigure

    figure = PaperFigure(figsize=(7.0, 7.0), layout="constrained")
    top, bottom = figure.subplots(2, height_ratios=(3, 2), sharex=True)
    ours, paper, spread = map(_in_unit, (ours, paper, spread))

    literal = source.replace("$", r"\$")
    top.errorbar(*ours, color=RED, label=f"screening potentials (gscreen, {literal})", **POINTS)
    top.errorbar(*paper, color=BLUE, label="the rule of Yerokhin et al. (2020)", **POINTS)
    for (name, points), marker, color in zip(earlier.items(), "sD", (GREEN, "0.25"), strict=False):
        label = f"{name}, less our order $1/Z$"
        top.errorbar(*_in_unit(points), fmt=marker, color=color, mfc="none", elinewidth=0.8, label=label)
    top.set_yscale("asinh", linear_width=_LINEAR_RANGE)
    top.yaxis.set_major_locator(FixedLocator(_TICKS))
    top.yaxis.set_minor_locator(NullLocator())
    top.yaxis.set_major_formatter("{x:g}")
    top.set_ylabel(r"order $1/Z^2$ and higher, $\times 10^6$")
    top.set_title("QED screening of the $g$ factor of Li-like ions", fontsize="medium")

    bottom.plot(ours.Z, abs(ours.value - paper.value), color=BLUE, label="distance to the paper's rule")
    bottom.plot(ours.Z, ours.uncertainty, color=RED, label="our uncertainty")
    bottom.plot(spread.Z, spread.value, ".", color=ORANGE, label="half the range of the three potentials")
    bottom.set(xlabel="$Z$", ylabel=r"$\times 10^6$", yscale="log")
    mark_charges(bottom, ours.Z)
    for axes, corner in ((top, "lower left"), (bottom, "upper left")):
        axes.legend(loc=corner, frameon=False, fontsize="small")
        axes.tick_params(which="both", direction="in", top=True, right=True)
    return figure
