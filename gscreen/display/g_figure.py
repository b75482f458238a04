"""The drawing of each source of uncertainty of the whole g factor against Z."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from gscreen.display.figure import mark_charges
from gscreen.records import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__: list[str] = []

_VISIBLE_SHARE = 0.03  # A source that never reaches this share of the total is left out.
_LOWEST = 1e-14


def uncertainty_figure(panels: Mapping[str, Sequence[Record]]) -> "Figure":
    """A panel for each list of records of `g`, under its title."""
    from matplotlib import colormaps

    from gscreen.display.canvas import PaperFigure

    budgets = [record.results["total"].budget or {} for records in panels.values() for record in records]
    sources = sorted({source for budget in budgets for source in budget})
    styles = dict(zip(sources, product(("-", "--", ":"), colormaps["tab10"](range(10))), strict=False))
    figure = PaperFigure(figsize=(7.0, 4.0 * len(panels)), layout="constrained")
    for axes, (title, records) in zip(
        figure.subplots(len(panels), squeeze=False).flat, panels.items(), strict=True
    ):
        totals = [record.results["total"] for record in sorted(records, key=lambda record: record.Z or 0)]
        Z, whole = (
            np.sort([record.Z or 0 for record in records]),
            np.array([each.uncertainty for each in totals]),
        )
        axes.plot(Z, whole, ".-", color="black", linewidth=1.8, label="total")
        for source, (line, color) in styles.items():
            errors = np.array([(each.budget or {}).get(source, np.nan) for each in totals])
            if (errors > _VISIBLE_SHARE * whole).any():
                axes.plot(Z, errors, linestyle=line, color=color, linewidth=1.0, label=source)
        axes.set(xlabel="$Z$", ylabel="uncertainty of $g$", yscale="log")
        axes.set_ylim(max(_LOWEST, whole.min() / 100), 3 * whole.max())
        axes.set_title(title, fontsize="medium")
        mark_charges(axes, Z)
        axes.legend(frameon=False, fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def comparison_figure(records: Sequence[Record]) -> "Figure":
    """Ours and the other theories, less the measurement, for records of `g` with their comparison."""
    from gscreen.display.canvas import PaperFigure

    figure = PaperFigure(figsize=(3.5 * len(records), 3.0), layout="constrained")
    for axes, record in zip(figure.subplots(1, len(records), squeeze=False).flat, records, strict=True):
        measured = record.results["experiment"]
        theories = {
            key.removeprefix("theory_"): one for key, one in record.results.items() if "theory_" in key
        }
        axes.axvspan(-1e9 * measured.uncertainty, 1e9 * measured.uncertainty, color="0.8")
        for name, theory in (theories | {"gscreen": record.results["total"]}).items():
            color = "#c0272d" if name == "gscreen" else "0.25"
            gap, error = 1e9 * (theory.value - measured.value), 1e9 * theory.uncertainty
            axes.errorbar([gap], [name], xerr=[error], fmt="o", color=color, capsize=2)
        axes.invert_yaxis()
        axes.set_xlabel(r"theory less experiment, $\times 10^9$")
        axes.set_title(record.ion, fontsize="medium")
    return figure
