"""The consistency check: all-order results against the Zα expansion, Hylleraas results against the 1/Z series,
and the tables against the paper."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.special import chdtri
from uncertainties import UFloat, nominal_value, std_dev

import fits
from gscreen.archive.inventory import EVERY_Z, LITHIUM_AND_UP
from gscreen.archive.lookup import Archive, Folder, open_archive
from gscreen.budgets import coefficients as series
from gscreen.budgets.qed_screening import SizedIon
from gscreen.calculations.table import make_table, published_row
from gscreen.inputs.ions import Ion
from gscreen.literature.published import COEFFICIENTS, ENERGY_SECOND_ORDER, SELF_ENERGY_F, TABLE_I
from gscreen.records.notation import concise
from gscreen.records.record import FORMAT, Record
from gscreen.records.uncertain import deviation, number, summary

__all__: list[str] = []

_SIGMAS = 3.0  # for a fitted coefficient
_UNLIKELY = 1e-4  # for a χ²
_NARROWER = (range(1, 31), range(1, 61), range(4, 101), range(2, 101, 2))
_ROUGHNESS, _SMALLEST_STEP = (
    1e-4,
    1e-11,
)  # of a finite-size shift about a smooth curve: relative, and absolute
_SEVEN = ("po", "vrzee", "vrscr", "d_zee", "d_scr", "dd_se", "dver")


@dataclass(frozen=True)
class Check:
    """One test. It passes if `measure`, such as a deviation in sigma, is at most `limit`.

    status: "passed", "failed", or "known difference": a published claim that the results reject, for a reason
        that is understood and that another test confirms.
    figure: the numbers that were compared, in words.
    source: "stored" if a shipped record entered, else "computed".
    """

    name: str
    status: Literal["passed", "failed", "known difference"]
    figure: str
    measure: float
    limit: float
    source: str = "computed"

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, **asdict(self)}


def _verdict(name: str, figure: str, measure: float, limit: float) -> Check:
    return Check(name, "passed" if measure <= limit else "failed", figure, float(measure), limit)


def _shown(value: UFloat | float) -> str:
    return concise(nominal_value(value), std_dev(value)) if std_dev(value) else f"{value:.12g}"


def _agrees(name: str, found: UFloat, expected: UFloat | float, whose: str, limit: float = _SIGMAS) -> Check:
    gap = found - expected
    sigmas = abs(gap.nominal_value) / gap.std_dev
    return _verdict(name, f"{_shown(found)}, {whose} {_shown(expected)}: {sigmas:.1f}σ", sigmas, limit)


def _follows(name: str, fit: fits.Fit) -> Check:
    """One wrong value shows in χ²."""
    limit = float(chdtri(max(fit.dof, 1.0), _UNLIKELY))
    return _verdict(f"{name}: χ²", f"{fit.chi2:.1f} for {fit.dof:.1f} degrees of freedom", fit.chi2, limit)


def _worst(name: str, measures: dict[str, float], unit: str, limit: float) -> Check:
    place = max(measures, key=lambda key: abs(measures[key]))
    largest = abs(measures[place])
    return _verdict(name, f"{len(measures)} values, at most {largest:.2f}{unit} ({place})", largest, limit)


def _unless_explained(claim: Check, explanation: Check) -> Check:
    known = claim.status == "failed" and explanation.status == "passed"
    return replace(claim, status="known difference") if known else claim


def one_electron(archive: Archive) -> Iterator[Check]:
    """The fit, on results whose coefficients are known. Each is found as its like is found for the screening."""
    known = series.one_electron_coefficients()
    for index, name in enumerate(known):
        held = ("g30", "g51")[:index]
        fit = series.one_electron_fit(archive, {other: known[other] for other in held})
        if not held:
            yield _follows("one electron", fit)
        yield _agrees(f"one electron: {name}", fit.coefficients[name], known[name], "known")


def z_alpha(archive: Archive) -> Iterator[Check]:
    paper, exact = series.derived().paper, series.derived().complete
    free = series.screening_fit(archive, {})
    yield _follows("screening", free)
    yield _agrees("screening: g30", free.coefficients["g30"], paper["g30"], "derived")

    held = {"g30": paper["g30"]}
    for name in ("g51", "g60"):
        found = series.screening_fit(archive, held).coefficients[name]
        complete = _agrees(f"screening: {name}", found, exact[name], "derived")
        yield complete
        yield _unless_explained(
            _agrees(f"screening: the paper's {name}", found, paper[name], "paper"), complete
        )
        held["g51"] = exact["g51"]

    def excess(charges: range) -> UFloat:
        return series.screening_fit(archive, held, charges).coefficients["g50"] - paper["g50"]

    whole = excess(EVERY_Z)
    drift = max(abs(gap.nominal_value) / gap.std_dev for gap in (excess(part) - whole for part in _NARROWER))
    figure = f"{_shown(whole)}; {len(_NARROWER)} other ranges of Z move it by at most {drift:.1f}σ"
    yield _verdict("screening: δg50", figure, drift, _SIGMAS)


def contact_operators(archive: Archive) -> Iterator[Check]:
    """The Uehling potential is −(4/15) α³ times the two contact potentials, so it measures d₁ and e₁."""
    from nrqed.expansion import contact

    unit = -16 / 15 / (8 * math.pi)
    for name, key in (("d1", "perturbed_orbitals"), ("e1", "exchanged_photon")):
        fit = series.screening_fit(archive, {"g30": 0, "g51": 0}, command="uehling_screening", key=key)
        yield _follows(f"Uehling, {key.replace('_', ' ')}", fit)
        exact = float(getattr(contact, name)())
        yield _agrees(f"Uehling: {name}", fit.coefficients["g50"] / unit, exact, "derived")


def hylleraas(archive: Archive) -> Iterator[Check]:
    exact = series.derived()
    energy, delta, q = series.energy_fit(archive), series.delta_fit(archive), series.q_fit(archive)
    for name, fit in {"energy": energy, "⟨δ⟩_F": delta, "⟨Q⟩_F": q}.items():
        yield _follows(name, fit)
    yield _agrees("energy: e1", energy.coefficients["e1"], 5965 / 5832, "exact")
    yield _agrees("energy: e2", energy.coefficients["e2"], number(ENERGY_SECOND_ORDER), "published")
    yield _agrees("⟨δ⟩_F: c1", series.delta_fit(archive, known=1).coefficients["c1"], exact.c1, "derived")
    c2, printed = delta.coefficients["c2"], [number(row["delta"]) for row in TABLE_I.values()]
    refitted = fits.fit_delta(list(TABLE_I), printed, [1, exact.c1]).coefficients["c2"]
    yield (same := _agrees("⟨δ⟩_F: c2", c2, refitted, "from the paper's Table I"))
    # A coefficient that is printed without an uncertainty should be right to its last digit.
    yield _unless_explained(
        _agrees("⟨δ⟩_F: the paper's c2", c2, number(COEFFICIENTS["c2"]), "paper", 1), same
    )
    yield _agrees("⟨Q⟩_F: q1", series.q_fit(archive, known=1).coefficients["q1"], exact.q1, "derived")
    yield _agrees("⟨Q⟩_F: q2", q.coefficients["q2"], number(COEFFICIENTS["q2"]), "paper", 1)


def _sigmas(records: Iterable[Record], keys: Iterable[str]) -> dict[str, float]:
    published = {record.Z: record.diagnostics["published"] for record in records}
    return {
        f"{key}, Z = {Z}": row[key]["sigma"] for key in keys for Z, row in published.items() if key in row
    }


def _over_printed(records: Iterable[Record], key: str) -> dict[str, float]:
    """Deviations over the printed uncertainty alone: for an estimate, ours is the same one again."""
    pairs = {record.Z: (record.results[key], published_row(3, record.Z).get(key)) for record in records}
    return {f"Z = {Z}": (ours.value - row.value) / row.uncertainty for Z, (ours, row) in pairs.items() if row}


def _finite_size_excess(archive: Archive, records: Iterable[Record]) -> Check:
    """The paper's rule lacks a logarithm. With it, the direct value must lie in the paper's band of 25%."""
    from nrqed.expansion.degeneracy import finite_size_term

    gaps = {}
    for Z, results in ((record.Z, record.results) for record in records if record.Z):
        g_shift = SizedIon(archive, Ion(Z)).result("hydrogenic", "g_dirac").shift.nominal_value
        level_shift = g_shift / (4 * archive.alpha**2)  # of a contact potential, in atomic units
        estimate, direct = (
            results["se_fns_scaled"].value + finite_size_term(Z, level_shift),
            results["se_fns"],
        )
        gaps[f"Z = {Z}"] = 100 * max(abs(direct.value - estimate) - 2 * direct.uncertainty, 0) / estimate
    return _worst("finite size: scaled + 2s–2p term", gaps, "% from the direct value", 25)


def smoothness(archive: Archive) -> Iterator[Check]:
    """A finite-size shift, over that of the Dirac g factor, changes slowly with Z and with the radius."""
    nuclei = [SizedIon(archive, Ion(Z)) for Z in LITHIUM_AND_UP]
    x = np.linspace(-1, 1, len(nuclei))
    size = np.log([nucleus.inputs["radius_fm"]["value"] for nucleus in nuclei])
    scale = np.array([n.result("hydrogenic", "g_dirac").shift.nominal_value / n.ion.Z for n in nuclei])
    smooth = np.column_stack([chebvander(x, 8), size[:, None] * chebvander(x, 2)]) * scale[:, None]
    for name, command, key in (
        ("self-energy", "screening", "total"),
        ("Uehling", "uehling_screening", "uehling"),
    ):
        shifts = [summary(nucleus.result(command, key).shift, "computed") for nucleus in nuclei]
        y, numerical = np.transpose([(shift.value, (shift.budget or {})["numerical"]) for shift in shifts])
        allowed = np.hypot(numerical, np.hypot(_ROUGHNESS * y, _SMALLEST_STEP))
        design = smooth / allowed[:, None]
        residuals = y / allowed - design @ np.linalg.lstsq(design, y / allowed)[0]
        places = {f"Z = {Z}": residual for Z, residual in zip(LITHIUM_AND_UP, residuals, strict=True)}
        yield _worst(f"finite size: {name} is smooth in Z", places, " of the allowed scatter", 1)


def tables(archive: Archive) -> Iterator[Check]:
    first, second, third, (fourth,) = (make_table(archive, n, compare=True).records for n in (1, 2, 3, 4))
    printed = " of the printed uncertainty"
    yield _worst("Table I", _sigmas(first, ["delta"]), "σ", 2)
    yield _worst("Table II: totals", _sigmas(second, ["total"]), "σ", 2)
    yield _worst("Table II: columns", _sigmas(second, _SEVEN), "σ", 2)
    yield _worst("Table III: totals", _over_printed(third, "total"), printed, 1)
    yield _worst("Table III: h.o.", _over_printed(third, "higher_order"), printed, 1)
    yield _worst("Table III: scaled finite size", _over_printed(third, "se_fns_scaled"), printed, 1)
    yield (explained := _finite_size_excess(archive, third))
    direct = _worst("Table III: direct finite size", _over_printed(third, "se_fns"), printed, 1)
    yield _unless_explained(direct, explained)
    yield _worst(
        "Table IV", {key: row["sigma"] for key, row in fourth.diagnostics["published"].items()}, "σ", 2
    )
    gaps = {
        f"Z = {Z}": deviation(
            archive.get("hydrogenic", Z).results["F_se"], replace(row["2s"], uncertainty=1e-5)
        )
        for Z, row in SELF_ENERGY_F.items()
    }
    yield _worst("F(2s) of Shabaev et al.", gaps, "σ", 2)


def _sums(archive: Archive) -> Iterator[Check]:
    gaps = {}
    for Z in EVERY_Z:
        results = archive.get("screening", Z).results
        total = results["total"]
        gaps[f"Z = {Z}"] = (math.fsum(results[key].value for key in _SEVEN) - total.value) / total.uncertainty
    yield _worst("screening: the columns add up", gaps, "σ", 1)


def check(
    *,
    precision: str = "standard",
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
) -> list[Check]:
    """Hold the two routes against each other and against the paper, with a `Check` for each test.

    The all-order fits use every Z from 1 to 100, so a fresh check takes about an hour on one core. The
    arguments are those of `qed`.
    """
    with open_archive(precision, fresh=fresh, records=records, executor=executor) as archive:
        groups = (one_electron, z_alpha, _sums, contact_operators, hylleraas, smoothness, tables)
        checks = [each for group in groups for each in group(archive)]
        return [replace(each, source="stored" if archive.has_stored else "computed") for each in checks]
