"""A convergence study of one ion: the three precisions, the error budget, and a plot.

python examples/convergence.py [ION] [PICTURE]
"""

import sys

import pandas as pd
from matplotlib.figure import Figure

import gscreen

KEYS = ["po", "vrzee", "vrscr", "d_zee", "d_scr", "dd_se", "dver", "total"]


def plot(runs: dict[str, gscreen.Calculation]) -> Figure:
    figure = Figure(figsize=(11, 4.2), layout="constrained")
    waves_axes, error_axes = figure.subplots(1, 2)
    best = runs["high"]

    waves = best.partial_waves.drop(columns="weight")
    for term in waves:
        waves_axes.loglog(waves.index + 0.5, waves[term].abs(), ".-", linewidth=0.8, label=term)
    waves_axes.set(xlabel="J + ½", ylabel="|partial wave|", title=f"{best.ion}: the sampled partial waves")
    waves_axes.legend(fontsize="small")

    for colour, (precision, run) in zip(("C0", "C1", "C2"), runs.items(), strict=True):
        stated = [run.values[key].std_dev for key in KEYS]
        error_axes.semilogy(KEYS, stated, "_", color=colour, markersize=22, label=f"{precision}: uncertainty")
        if run is not best:
            errors = [abs(run.results[key].value - best.results[key].value) for key in KEYS]
            error_axes.semilogy(KEYS, errors, "o", color=colour, label=f"{precision}: distance from high")
    error_axes.set(ylabel="error in g", title="Stated and real errors")
    error_axes.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def main(ion: str = "Si", picture: str = "convergence.png") -> None:
    runs = {
        precision: gscreen.screening(ion, precision=precision) for precision in ("quick", "standard", "high")
    }
    values = {name: {key: f"{1e6 * run.values[key]:.2uS}" for key in KEYS} for name, run in runs.items()}
    print("In units of 1e-6:", pd.DataFrame(values), sep="\n")
    budget = runs["standard"].budget.loc[KEYS].to_string(float_format="{:.0e}".format)
    print("\nThe budget at standard:", budget, sep="\n")
    plot(runs).savefig(picture, dpi=110)


if __name__ == "__main__":
    main(*sys.argv[1:])
