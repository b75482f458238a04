"""The all-order results against the Zα expansion, and the Hylleraas results against the series in 1/Z."""

import math
from collections.abc import Iterator
from dataclasses import replace

from uncertainties import UFloat, ufloat

import fits
from gscreen.archive.lookup import Archive
from gscreen.budgets import coefficients as series
from gscreen.calculations.check.verdicts import (
    SIGMAS,
    Check,
    agrees,
    follows,
    shown,
    unless_explained,
    verdict,
)
from gscreen.catalogue.declaration import EVERY_Z
from gscreen.display.fits import model_in_words
from gscreen.literature.published import COEFFICIENTS, ENERGY_SECOND_ORDER, TABLE_I
from gscreen.records.uncertain import number
from nrqed.choices import SCREENING_COLUMNS
from nrqed.expansion import closed_forms

__all__: list[str] = []

_NARROWER = (range(1, 31), range(1, 61), range(4, 101), range(2, 101, 2))


def one_electron(archive: Archive) -> Iterator[Check]:
    """The fit, on results whose coefficients are known. Each is found as its like is found for the screening."""
    known = series.one_electron_coefficients()
    for index, name in enumerate(known):
        held = ("g30", "g51")[:index]
        fit = series.one_electron_fit(archive, {other: known[other] for other in held})
        if not held:
            yield follows("one electron", fit)
        yield agrees(f"one electron: {name}", fit.coefficients[name], known[name], "known")


def z_alpha(archive: Archive) -> Iterator[Check]:
    paper, exact = series.derived().paper, series.derived().complete
    free = series.screening_fit(archive, {})
    yield follows("screening", free)
    yield agrees("screening: g30", free.coefficients["g30"], paper["g30"], "derived")

    held, fitted = {"g30": paper["g30"]}, {}
    for name, condition in (
        ("g51", f"with g30 held, {model_in_words(series.ORDER, priors=True)}"),
        ("g60", "with g30 and the derived g51 held"),
    ):
        fitted[name] = series.screening_fit(archive, held).coefficients
        yield (complete := agrees(f"screening: {name}", fitted[name][name], exact[name], "derived"))
        claim = agrees(f"screening: the paper's {name}", fitted[name][name], paper[name], "paper")
        yield unless_explained(replace(claim, figure=f"{claim.figure} {condition}"), complete)
        held["g51"] = exact["g51"]

    # At a wrong g51 the fit widens its own uncertainty, so that ranges still agree with each other. Each is
    # therefore held to the fit in which g51 is free.
    unbiased, whole = fitted["g51"]["g50"], fitted["g60"]["g50"]
    parts = [series.screening_fit(archive, held, charges).coefficients["g50"] for charges in _NARROWER]
    drift = max(abs(gap.nominal_value) / gap.std_dev for gap in (g50 - unbiased for g50 in (whole, *parts)))
    figure = (
        f"{shown(whole - paper['g50'])}, and {shown(unbiased - paper['g50'])} with g51 free: "
        f"at most {drift:.1f}σ apart in {len(parts) + 1} ranges of Z"
    )
    yield verdict("screening: δg50", figure, drift, SIGMAS)


def summed_columns(archive: Archive) -> Iterator[Check]:
    """The engine's total is the sum of its columns by construction, so the sum is held to the series instead."""

    def scaled(Z: int) -> UFloat:
        results = archive.get("screening", Z).results
        total = math.fsum(results[key].value for key in SCREENING_COLUMNS)
        return fits.scaled_screening(Z, ufloat(total, results["total"].uncertainty), alpha=archive.alpha)

    x, G = [Z * archive.alpha for Z in EVERY_Z], [scaled(Z) for Z in EVERY_Z]
    fit = fits.fit_z_alpha(x, G, series.derived().complete, order=series.ORDER)
    yield follows("screening: summed columns", fit)


def contact_operators(archive: Archive) -> Iterator[Check]:
    """The Uehling potential is made of the two contact potentials, so it measures d₁ and e₁."""
    for name, key, exact in (
        ("d1", "perturbed_orbitals", closed_forms.D1),
        ("e1", "exchanged_photon", closed_forms.E1),
    ):
        fit = series.screening_fit(archive, {"g30": 0, "g51": 0}, command="uehling_screening", key=key)
        yield follows(f"Uehling, {key.replace('_', ' ')}", fit)
        yield agrees(f"Uehling: {name}", fit.coefficients["g50"] / closed_forms.UEHLING_G50, exact, "derived")


def hylleraas(archive: Archive) -> Iterator[Check]:
    exact = series.derived()
    energy, delta, q = series.energy_fit(archive), series.delta_fit(archive), series.q_fit(archive)
    for name, fit in {"energy": energy, "⟨δ⟩_F": delta, "⟨Q⟩_F": q}.items():
        yield follows(name, fit)
    yield agrees("energy: e1", energy.coefficients["e1"], closed_forms.FIRST_ORDER_ENERGY, "exact")
    yield agrees("energy: e2", energy.coefficients["e2"], number(ENERGY_SECOND_ORDER), "published")
    yield agrees("⟨δ⟩_F: c1", series.delta_fit(archive, known=1).coefficients["c1"], exact.c1, "derived")
    c2, printed = delta.coefficients["c2"], [number(row["delta"]) for row in TABLE_I.values()]
    refitted = fits.fit_delta(list(TABLE_I), printed, [1, exact.c1]).coefficients["c2"]
    yield (same := agrees("⟨δ⟩_F: c2", c2, refitted, "from the paper's Table I"))
    # A coefficient that is printed without an uncertainty should be right to its last digit.
    yield unless_explained(agrees("⟨δ⟩_F: the paper's c2", c2, number(COEFFICIENTS["c2"]), "paper", 1), same)
    yield agrees("⟨Q⟩_F: q1", series.q_fit(archive, known=1).coefficients["q1"], exact.q1, "derived")
    yield agrees("⟨Q⟩_F: q2", q.coefficients["q2"], number(COEFFICIENTS["q2"]), "paper", 1)
