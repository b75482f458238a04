"""The outcome of one test, and the kinds of comparison that lead to one."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from scipy.special import chdtri
from uncertainties import UFloat, nominal_value, std_dev

import fits
from gscreen.records.notation import concise

__all__: list[str] = []

SIGMAS = 3.0  # for a fitted coefficient
_UNLIKELY = 1e-4  # for a χ²
_SUSPICIOUSLY_GOOD = 1e-3  # the chance of so small a χ²


@dataclass(frozen=True)
class Check:
    """One test. It passes if `measure`, such as a deviation in sigma, is at most `limit`.

    status: "passed", "failed", or "known difference": a published claim that the results reject, for a reason
        that is understood and that another test confirms. Of a user's table also "undecided": it is too rough.
    figure: the numbers that were compared, in words.
    source: "stored" if a shipped record entered, else "computed".
    fitted, uncertainty, known: for a coefficient of a user's table, its fitted and its known value.

    `gscreen.check(recompute=False)` returns a list of them, each with its `name`.
    """

    name: str
    status: Literal["passed", "failed", "known difference", "undecided"]
    figure: str
    measure: float
    limit: float
    source: str = "computed"
    fitted: float | None = None
    uncertainty: float | None = None
    known: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """The check as plain data for JSON."""
        return {"format": 1, **{name: entry for name, entry in asdict(self).items() if entry is not None}}


def verdict(name: str, figure: str, measure: float, limit: float) -> Check:
    return Check(name, "passed" if measure <= limit else "failed", figure, float(measure), limit)


def shown(value: UFloat | float) -> str:
    return concise(nominal_value(value), std_dev(value)) if std_dev(value) else f"{value:z.12g}"


def agrees(name: str, found: UFloat, expected: UFloat | float, whose: str, limit: float = SIGMAS) -> Check:
    gap = found - expected
    sigmas = abs(gap.nominal_value) / gap.std_dev
    return verdict(name, f"{shown(found)}, {whose} {shown(expected)}: {sigmas:.1f}σ", sigmas, limit)


def follows(name: str, fit: fits.Fit) -> Check:
    """One wrong value shows in χ². One that is far too small passes, but says little."""
    dof = max(fit.dof, 1.0)
    figure = f"{fit.chi2:.1f} for {fit.dof:.1f} degrees of freedom"
    if fit.p_value > 1 - _SUSPICIOUSLY_GOOD:
        factor = f"{math.sqrt(dof / fit.chi2):.0f} times" if dof > 4 * fit.chi2 > 1e-6 else "much"
        figure += (
            f": the scatter is {factor} smaller than the uncertainties, which are cautious or correlated"
        )
    return verdict(f"{name}: χ²", figure, fit.chi2, float(chdtri(dof, _UNLIKELY)))


def worst(name: str, measures: dict[str, float], unit: str, limit: float, compared: str = "") -> Check:
    """`compared` says what was held against what, where the name does not."""
    place = max(measures, key=lambda key: abs(measures[key]))
    largest = abs(measures[place])
    figure = f"{len(measures)} values, at most {largest:.2f}{unit} ({place})"
    return verdict(name, f"{compared}: {figure}" if compared else figure, largest, limit)


def unless_explained(claim: Check, explanation: Check) -> Check:
    known = claim.status == "failed" and explanation.status == "passed"
    return replace(claim, status="known difference") if known else claim
