"""The consistency check: all-order results against the Zα expansion, Hylleraas results against the 1/Z series,
and the tables against the paper."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from uncertainties import UFloat, nominal_value, std_dev

import fits
from gscreen import coefficients as series
from gscreen.archive import Archive, Folder, open_archive
from gscreen.inventory import EVERY_Z
from gscreen.notation import concise
from gscreen.published import COEFFICIENTS, ENERGY_SECOND_ORDER, LITHIUM_ENERGY, SELF_ENERGY_F
from gscreen.records import FORMAT, Record
from gscreen.tabulation import make_table, published_row
from gscreen.uncertain import deviation, number

__all__: list[str] = []

_SIGMAS = 3.0  # for a fitted coefficient
_UNLIKELY = 1e-4  # for a χ²
_NARROWER = (range(1, 31), range(1, 61), range(4, 101), range(2, 101, 2))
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
    return concise(nominal_value(value), std_dev(value)) if std_dev(value) else f"{value:.10g}"


def _agrees(name: str, found: UFloat, expected: UFloat | float, whose: str, limit: float = _SIGMAS) -> Check:
    gap = found - expected
    sigmas = abs(gap.nominal_value) / gap.std_dev
    return _verdict(name, f"{_shown(found)}, {whose} {_shown(expected)}: {sigmas:.1f}σ", sigmas, limit)


def _follows(name: str, fit: fits.Fit) -> Check:
    """One wrong value shows in χ²."""
    from scipy.special import chdtri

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
    from nrqed import contact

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
    yield _agrees(
        "energy of lithium",
        number(archive.get("fermi", 3).results["energy"]),
        number(LITHIUM_ENERGY),
        "published",
    )
    yield _agrees("⟨δ⟩_F: c1", series.delta_fit(archive, known=1).coefficients["c1"], exact.c1, "derived")
    yield _agrees("⟨δ⟩_F: c2", delta.coefficients["c2"], number(COEFFICIENTS["c2"]), "paper")
    yield _agrees("⟨Q⟩_F: q1", series.q_fit(archive, known=1).coefficients["q1"], exact.q1, "derived")
    yield _agrees("⟨Q⟩_F: q2", q.coefficients["q2"], number(COEFFICIENTS["q2"]), "paper")


def _sigmas(records: Iterable[Record], keys: Iterable[str]) -> dict[str, float]:
    published = {record.Z: record.diagnostics["published"] for record in records}
    return {
        f"{key}, Z = {Z}": row[key]["sigma"] for key in keys for Z, row in published.items() if key in row
    }


def _over_printed(records: Iterable[Record], key: str) -> dict[str, float]:
    """Deviations over the printed uncertainty alone: for an estimate, ours is the same one again."""
    pairs = {record.Z: (record.results[key], published_row(3, record.Z).get(key)) for record in records}
    return {f"Z = {Z}": (ours.value - row.value) / row.uncertainty for Z, (ours, row) in pairs.items() if row}


def tables(archive: Archive) -> Iterator[Check]:
    first, second, third, (fourth,) = (make_table(archive, n, compare=True).records for n in (1, 2, 3, 4))
    printed = " of the printed uncertainty"
    yield _worst("Table I", _sigmas(first, ["delta"]), "σ", 2)
    yield _worst("Table II: totals", _sigmas(second, ["total"]), "σ", 2)
    yield _worst("Table II: columns", _sigmas(second, _SEVEN), "σ", 2)
    yield _worst("Table III: totals", _over_printed(third, "total"), printed, 1)
    yield _worst("Table III: h.o.", _over_printed(third, "higher_order"), printed, 1)
    scaled = _worst(
        "Table III: the paper's finite-size rule", _over_printed(third, "se_fns_scaled"), printed, 1
    )
    yield scaled
    yield _unless_explained(
        _worst("Table III: direct finite size", _over_printed(third, "se_fns"), printed, 1), scaled
    )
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

    The all-order fits use every Z from 1 to 100, so a fresh check takes most of an hour on one core. The
    arguments are those of `qed`.
    """
    with open_archive(precision, fresh=fresh, records=records, executor=executor) as archive:
        groups = (one_electron, z_alpha, _sums, contact_operators, hylleraas, tables)
        checks = [each for group in groups for each in group(archive)]
        return [replace(each, source="stored" if archive.has_stored else "computed") for each in checks]
