"""The fits of docs/theory/logarithm-fits.md, to the data of tables/logarithm/."""

from pathlib import Path

import numpy as np
from uncertainties import UFloat, ufloat

from fits import Fit, fit_z_alpha, scaled_screening
from fits.scaling import scaled_one_electron
from gscreen.budgets import coefficients
from nrqed.constants import ALPHA

FOLDER = Path(__file__).parents[1] / "tables" / "logarithm"
SCALINGS = {"screening": scaled_screening, "one-electron": scaled_one_electron}
PAPER = coefficients.derived().paper
KNOWN = {
    "screening": coefficients.derived().complete,
    "one-electron": coefficients.one_electron_coefficients(),
}
# Both were fixed before the data were seen, by trials on functions with known series.
MAIN, WITHOUT_PRIORS = {"order": 6}, {"order": 6, "priors": False, "last": 40}


def fitted(name: str, held: dict[str, float], last: float = 100, **model) -> Fit:
    rows = [row for row in np.loadtxt(FOLDER / f"{name}.csv", delimiter=",", skiprows=1) if row[0] <= last]
    G = [SCALINGS[name](Z, ufloat(value, error), alpha=ALPHA) for Z, value, error in rows]
    return fit_z_alpha([row[0] * ALPHA for row in rows], G, held, **model)


def in_turn(name: str, **model) -> dict[str, UFloat]:
    """Each coefficient, with g30 and then g51 held at the known values."""
    before = {"g30": (), "g51": ("g30",), "g50": ("g30", "g51"), "g60": ("g30", "g51")}
    return {
        key: fitted(name, {each: KNOWN[name][each] for each in held}, **model).coefficients[key]
        for key, held in before.items()
    }


def beside(value: UFloat, *others: float) -> str:
    return " | ".join([f"{value:.2uS}", *(f"{abs(value.n - other) / value.s:.1f}σ" for other in others)])


if __name__ == "__main__":
    for name, known in KNOWN.items():
        for key, value in in_turn(name, **MAIN).items():
            others = [known[key], *[PAPER[key]] * (name == "screening")] if key in known else []
            print(name, key, *(f"{other:.9f}" for other in others), beside(value, *others), sep=" | ")

    print(
        "\ng51 with g30 held | screening | from the derived | from the paper's | χ²/dof | one electron | from the known"
    )
    scan = [{"order": order, "last": last} for order in (3, 4, 5, 6, 7) for last in (100, 50)]
    scan += [{"order": 5, "priors": False, "last": last} for last in (12, 20, 30)]
    scan += [{**WITHOUT_PRIORS, "last": last} for last in (30, 40, 50, 60)]
    for model in scan:
        three, one = (fitted(name, {"g30": known["g30"]}, **model) for name, known in KNOWN.items())
        cells = beside(three.coefficients["g51"], KNOWN["screening"]["g51"], PAPER["g51"])
        alone = beside(one.coefficients["g51"], KNOWN["one-electron"]["g51"])
        print(model, cells, f"{three.chi2 / three.dof:.2f}", alone, sep=" | ")

    free = fitted("screening", {"g30": PAPER["g30"]}, **MAIN).coefficients
    pair = fitted("screening", {key: PAPER[key] for key in ("g30", "g60")}, **MAIN).coefficients
    print("\ng60 with g51 free", beside(free["g60"], KNOWN["screening"]["g60"], PAPER["g60"]), sep=" | ")
    print("g51 at the paper's g60", beside(pair["g51"], KNOWN["screening"]["g51"], PAPER["g51"]), sep=" | ")
