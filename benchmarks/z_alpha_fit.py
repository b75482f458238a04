"""The Zα fits of docs/theory/logarithm.md, over several ranges and models, from the shipped records."""

import numpy as np
from uncertainties import correlated_values, unumpy

from fits import fit_z_alpha
from gscreen.archive.lookup import open_archive
from gscreen.budgets import coefficients
from nrqed.constants import ALPHA

paper, complete = coefficients.derived().paper, coefficients.derived().complete
known = coefficients.one_electron_coefficients()


def row(*cells):
    print("|", " | ".join(cell if isinstance(cell, str) else f"{cell:.2uS}" for cell in cells), "|")


def with_priors(order):
    return lambda x, G, fixed: fit_z_alpha(x, G, fixed, order=order).coefficients


def cut_off(x, G, fixed):
    """Weighted least squares with the series cut after (Zα)⁵, and no prior."""
    powers = [(0, 0), (2, 1), (2, 0), (3, 0), (4, 2), (4, 1), (4, 0), (5, 1), (5, 0)]
    terms = {f"g{k + 3}{m}": x**k * np.log(x**-2) ** m / unumpy.std_devs(G) for k, m in powers}
    y = unumpy.nominal_values(G) / unumpy.std_devs(G) - sum(fixed[name] * terms.pop(name) for name in fixed)
    inverse = np.linalg.pinv(np.transpose(list(terms.values())))
    return dict(zip(terms, correlated_values(inverse @ y, inverse @ inverse.T), strict=True))


with open_archive() as archive:
    print("| Coefficient | Held | One electron, fitted | Known | Screening, fitted | Derived | Paper |")
    print("|---|---|---|---|---|---|---|")
    for name, held in {"g30": (), "g51": ("g30",), "g50": ("g30", "g51"), "g60": ("g30", "g51")}.items():
        one = coefficients.one_electron_fit(archive, {key: known[key] for key in held}).coefficients[name]
        three = coefficients.screening_fit(archive, {key: complete[key] for key in held}).coefficients[name]
        derived = f"{complete[name]:.8f}" if name in complete else ""
        row(name, ", ".join(held), one, f"{known[name]:.8f}", three, derived, f"{paper[name]:.8f}")
    G = np.array([coefficients.recorded_G(archive, Z) for Z in range(1, 101)])

print("\n| Z | Model | g51 | δg50 with it | δg50 at the derived g51 | δg50 at the paper's g51 |")
print("|---|---|---|---|---|---|")
for first, last, label, model in [
    *(
        (*ends, "free to (Zα)⁵", with_priors(5))
        for ends in [(1, 100), (1, 50), (1, 30), (3, 100), (6, 100), (10, 100)]
    ),
    (1, 100, "free to (Zα)⁴", with_priors(4)),
    (1, 100, "free to (Zα)³", with_priors(3)),
    *((1, last, "cut after (Zα)⁵, no prior", cut_off) for last in (16, 20, 25, 30, 50)),
]:
    x, data = np.arange(first, last + 1) * ALPHA, G[first - 1 : last]
    free, *held = (
        model(x, data, {"g30": paper["g30"], **g51})
        for g51 in ({}, {"g51": complete["g51"]}, {"g51": paper["g51"]})
    )
    row(f"{first}–{last}", label, free["g51"], *(fit["g50"] - paper["g50"] for fit in (free, *held)))

free = with_priors(5)(np.arange(1, 101) * ALPHA, G, {"g30": paper["g30"]})
print(f"\nWith g51 free, g60 = {free['g60']:.2uS}")
