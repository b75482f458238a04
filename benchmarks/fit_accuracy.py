"""How well the Zα fit recovers known coefficients from data of a given accuracy: see docs/theory/fitting.md."""

import runpy
from pathlib import Path

import numpy as np

from fits import fit_z_alpha

series = runpy.run_path(str(Path(__file__).parents[1] / "tests/fits/test_series.py"))
TRUE, X = series["TRUE"], series["X"]
CASES = {"g30": (), "g51": ("g30",), "g50": ("g30", "g51")}
rng = np.random.default_rng(1)

print("| Error of Δg | g₃₀, all free | g₅₁, g₃₀ fixed | g₅₀, both fixed | Real error / uncertainty |")
print("|---|---|---|---|---|")
for error in (2e-11, 1e-12, 1e-13):
    samples = [
        series["screening_data"](remainder, error, noise)
        for remainder in series["REMAINDERS"].values()
        for noise in rng.normal(size=(5, len(X)))
    ]
    medians, pulls = [], []
    for name, held in CASES.items():
        found = [
            fit_z_alpha(X, data, {key: TRUE[key] for key in held}).coefficients[name] for data in samples
        ]
        medians.append(f"{np.median([value.std_dev for value in found]):.1e}")
        pulls += [abs(value.nominal_value - TRUE[name]) / value.std_dev for value in found]
    rms = np.sqrt(np.mean(np.square(pulls)))
    print(f"| {error:g} | {' | '.join(medians)} | rms {rms:.1f}, at most {max(pulls):.1f} |")
