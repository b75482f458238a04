"""Hold the error bars of `quick` and `standard` against the `high` values.

    python benchmarks/error_bars.py [Z ...]

Finished tasks go to the user's store, so the run can be resumed. Exits 1 if a bar does not cover its error.
"""

import sys

import pandas as pd

import gscreen

IONS = [1, 2, 4, 6, 11, 14, 23, 37, 54, 68, 79, 92, 100]
KEYS = ["po", "vrzee", "vrscr", "d_zee", "d_scr", "dd_se", "dver", "total"]


def compare(Z: float) -> list[dict[str, object]]:
    high = gscreen.screening(Z, precision="high").results
    rows = []
    for precision in ("quick", "standard"):
        results = gscreen.screening(Z, precision=precision).results
        for key in KEYS:
            error = abs(results[key].value - high[key].value)
            stated, reference = results[key].uncertainty, high[key].uncertainty
            rows.append(
                {
                    "Z": Z,
                    "precision": precision,
                    "key": key,
                    "stated": stated,
                    "error": error,
                    "high": reference,
                }
            )
    return rows


def main() -> int:
    table = pd.DataFrame([row for Z in [float(word) for word in sys.argv[1:]] or IONS for row in compare(Z)])
    table["ratio"] = table["stated"] / table["error"]
    print("Stated uncertainty over the distance from `high`:")
    print(table.pivot_table("ratio", ["precision", "Z"], "key")[KEYS].round(1).to_string())
    summary = table.groupby("precision").agg(
        largest_stated=("stated", "max"),
        largest_error=("error", "max"),
        smallest_ratio=("ratio", "min"),
        median_ratio=("ratio", "median"),
    )
    print(summary.to_string())
    print(f"Largest uncertainty of a total at `high`: {table[table['key'] == 'total']['high'].max():.1e}")
    return int((table["ratio"] < 1).any())


if __name__ == "__main__":
    sys.exit(main())
