"""What can be done with the rows of any budget: sums, a weighted difference, and conditioning on a measurement."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from uncertainties import UFloat

from gscreen.records.deviates import deviate, signed_errors
from gscreen.records.uncertain import Term, made_of

__all__: list[str] = []

Rows: TypeAlias = dict[str, Term]  # the last is "total"
RESTS_ON = "This rests on the measurement of"
_WEAK = {"estimate": "estimated", "literature": "taken from the literature"}


def _sum(terms: dict[str, Term]) -> Term:
    """A sum is labelled as its weakest term, and names the terms that have that label."""
    total = made_of(sum((term.value for term in terms.values()), 0 * deviate("none", "")), *terms.values())
    weak = [key for key, term in terms.items() if term.source == total.source]
    if total.source not in _WEAK:
        return Term(total.value, total.source)
    note = f"All of its terms are {_WEAK[total.source]}."
    if len(weak) < len(terms):
        verb = "are" if len(weak) > 1 else "is"
        note = f"This is computed, except for {' and '.join(weak)}, which {verb} {_WEAK[total.source]}."
    return Term(total.value, total.source, note)


def with_effects(effects: Mapping[str, tuple[str, ...]], terms: Mapping[str, Term]) -> Rows:
    """Each effect, followed by the terms that it is the sum of."""
    rows: Rows = {}
    for effect, keys in effects.items():
        parts = {key: terms[key] for key in keys if key in terms}
        rows |= {effect: _sum(parts) if keys else terms[effect], **parts}
    return rows


def weighted_difference(first: Rows, second: Rows, weight: float) -> Rows:
    """The first less `weight` times the second. A term that one of them lacks counts as zero there."""
    longer, shorter = sorted((first, second), key=len, reverse=True)
    rows = {}
    for key in sorted(longer | shorter, key=lambda key: key == "total"):
        value = sum(
            factor * each[key].value for factor, each in ((1, first), (-weight, second)) if key in each
        )
        parts = [each[key] for each in (longer, shorter) if key in each]
        parts = [
            part for part in parts if part.value.n or part.value.s
        ] or parts  # An empty sum has no source.
        source = made_of(value, *parts).source
        rows[key] = Term(value, source, next(part.citation for part in parts if part.source == source))
    return rows


def conditioned(value: UFloat, gap: UFloat) -> UFloat:
    """u − cov(u, r) r/var r, for the `gap` r = y − t between a measurement y and the theory t of its quantity.

    That is u once r is known to vanish. Its mean moves by cov(u, t)(y − t)/(var t + var y), and its errors are those
    that r does not see. If u shares no error with r, the same object comes back.
    """
    errors = signed_errors(gap)
    covariance = math.fsum(
        error * errors.get(variable, 0.0) for variable, error in signed_errors(value).items()
    )
    return value - covariance / gap.std_dev**2 * gap if covariance else value


def independent(gaps: Sequence[UFloat]) -> list[UFloat]:
    """Each gap, conditioned on those before it. Conditioning on these in turn is conditioning on all at once."""
    found: list[UFloat] = []
    for gap in gaps:
        rest = gap
        for earlier in found:
            rest = conditioned(rest, earlier)
        found.append(rest)
    return found


def conditioned_rows(rows: Rows, gaps: Sequence[UFloat], remark: str) -> Rows:
    """The `gaps` must be independent. Each row that they change gets the remark, and the rows still add up."""
    changed = {}
    for key, term in rows.items():
        value = term.value
        for gap in gaps:
            value = conditioned(value, gap)
        citation = term.citation if value is term.value else " ".join(filter(None, (term.citation, remark)))
        changed[key] = term._replace(value=value, citation=citation)
    return changed
