"""The outcome of one test, and the kinds of comparison that lead to one."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from scipy.special import chdtri
from uncertainties import UFloat, nominal_value, std_dev

import fits
from gscreen.records.notation import concise

__all__: list[str] = []

SIGMAS = 3.0  # for a fitted coefficient
_UNLIKELY = 1e-4  # for a χ²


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
        return {"format": 1, **asdict(self)}


def verdict(name: str, figure: str, measure: float, limit: float) -> Check:
    return Check(name, "passed" if measure <= limit else "failed", figure, float(measure), limit)


def shown(value: UFloat | float) -> str:
    return concise(nominal_value(value), std_dev(value)) if std_dev(value) else f"{value:.12g}"


def agrees(name: str, found: UFloat, expected: UFloat | float, whose: str, limit: float = SIGMAS) -> Check:
    gap = found - expected
    sigmas = abs(gap.nominal_value) / gap.std_dev
    return verdict(name, f"{shown(found)}, {whose} {shown(expected)}: {sigmas:.1f}σ", sigmas, limit)


def follows(name: str, fit: fits.Fit) -> Check:
    """One wrong value shows in χ²."""
    limit = float(chdtri(max(fit.dof, 1.0), _UNLIKELY))
    return verdict(f"{name}: χ²", f"{fit.chi2:.1f} for {fit.dof:.1f} degrees of freedom", fit.chi2, limit)


def worst(name: str, measures: dict[str, float], unit: str, limit: float) -> Check:
    place = max(measures, key=lambda key: abs(measures[key]))
    largest = abs(measures[place])
    return verdict(name, f"{len(measures)} values, at most {largest:.2f}{unit} ({place})", largest, limit)


def unless_explained(claim: Check, explanation: Check) -> Check:
    known = claim.status == "failed" and explanation.status == "passed"
    return replace(claim, status="known difference") if known else claim
