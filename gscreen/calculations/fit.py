"""H⁽¹⁾ and the Zα coefficients, from a user's own table of the screening correction."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import Any, TypeAlias

from uncertainties import UFloat, nominal_value, std_dev, ufloat

import fits
from gscreen.display.fits import fit_html
from gscreen.display.notebook import Shown
from gscreen.inputs.columns import Choice
from gscreen.inputs.decoding import MOST_ROWS
from gscreen.inputs.headers import unit_in
from gscreen.inputs.ions import Ion
from gscreen.inputs.numerals import given_number, plain_characters
from gscreen.inputs.reader import Point, TableSource, read_table
from gscreen.records.notation import concise
from gscreen.records.record import Quantity, Record, provenance
from gscreen.solvers.request import checked_alpha_inverse, require_coupling
from nrqed.choices import COEFFICIENT_SETS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of
from nrqed.expansion.closed_forms import screening_coefficients

__all__: list[str] = []

Column: TypeAlias = str | int

_FEWEST_POINTS = 5  # One more than the coefficients.
_UNLIKELY = 1e-3  # the probability of a χ² that is flagged
_PLAUSIBLE_G = (1e-4, 10.0)  # |G| runs from 0.04 at Z = 1 to 0.2 at Z = 100.


class _Unstated(float):
    """The default unit. It is 1, but unlike a 1 that was given, it yields to a unit in the header."""


_UNSTATED = _Unstated(1)


def _scaled(points: list[Point], unit: float, alpha: float) -> list[UFloat]:
    """Δg in plain units, once the table has proved fit for the series."""
    if len(points) < _FEWEST_POINTS:
        raise InputError(f"too few points: the fit needs at least {_FEWEST_POINTS}, not {len(points)}")
    if len(points) > MOST_ROWS:
        raise InputError(f"too many points: the fit takes at most {MOST_ROWS}, not {len(points)}")
    if points[-1].Z * alpha >= 1:
        raise InputError(f"line {points[-1].line}: Z = {points[-1].Z:g} gives Zα ≥ 1")
    require_coupling(points[0].Z, 1 / alpha)
    typical = median(abs(fits.scaled_screening(p.Z, p.value * unit, alpha=alpha)) for p in points)
    if not _PLAUSIBLE_G[0] < typical < _PLAUSIBLE_G[1]:
        raise InputError(
            f"with the unit {unit:g}, |Δg|/(α² Zα) is about {typical:.1g}, not 0.05; "
            "give the unit of the values, such as --unit 1e-6"
        )
    return [ufloat(point.value * unit, point.uncertainty * unit) for point in points]


def _fit_record(x: list[float], G: list[UFloat], fixed: dict[str, float], inputs: dict[str, Any]) -> Record:
    fitted = fits.fit_z_alpha(x, G, fixed)
    results = {
        name: Quantity(
            float(value.nominal_value),
            float(value.std_dev),
            budget={"data": fitted.statistical[name], "model": fitted.model[name]},
        )
        for name, value in fitted.coefficients.items()
    }
    values = dict(fitted.coefficients)
    if "g51" in fixed:
        values["delta_g50"] = values["g50"] - screening_coefficients(complete=False)["g50"]
        results["delta_g50"] = replace(results["g50"], value=float(values["delta_g50"].nominal_value))
    unlikely = ["The data do not follow this series within their uncertainties."] * (
        fitted.p_value < _UNLIKELY
    )
    statistics = {"chi2": fitted.chi2, "dof": fitted.dof, "covariance": fitted.covariance.tolist()}
    return Record(
        command="fit",
        Z=None,
        ion="all",
        inputs={**inputs, "fixed": fixed},
        results=results,
        provenance=provenance(__name__),
        diagnostics={**statistics, "p_value": fitted.p_value, "notes": unlikely},
    ).with_values(values)


def _which_g51(coefficients: str, complete: Record) -> str:
    if coefficients == "complete":
        return "g51 is held at the complete value of `gscreen derive g51_complete`, not at the paper's."
    excess = complete.results["delta_g50"]
    return (
        "g51 is held at the paper's value, which gscreen's all-order results reject, so g50, g60 and delta_g50 have "
        f"a bias that their uncertainties leave out. At the complete g51 = {complete.inputs['fixed']['g51']:.7g} "
        f"(--coefficients complete), delta_g50 = {concise(excess.value, excess.uncertainty)}."
    )


def _positive(given: float | str, name: str, example: str) -> float:
    number = given_number(given, name, f"a positive number, like {example}").value
    if not 0 < number < math.inf:
        raise InputError(f"{name} must be a positive number, not {number}")
    return number


def _choice(
    Z: Column | None, value: Column | None, errors: Column | Sequence[Column] | None, coverage: float | None
) -> Choice:
    several = [errors] if isinstance(errors, str | int) else errors or []
    return Choice(
        None if Z is None else plain_characters(str(Z)),
        None if value is None else plain_characters(str(value)),
        tuple(plain_characters(str(name)) for name in several),
        None if coverage is None else _positive(coverage, "the coverage factor", "2"),
    )


def fit(
    path: TableSource,
    *,
    unit: float | str = _UNSTATED,
    alpha_inverse: float = ALPHA_INVERSE,
    coefficients: str = "paper",
    z_column: Column | None = None,
    value_column: Column | None = None,
    uncertainty_column: Column | Sequence[Column] | None = None,
    coverage: float | None = None,
) -> list[Record]:
    """Analyse a table of the screening correction Δg of order 1/Z, with columns Z, value and uncertainty.

    path: a file's path, an open file, or a pandas frame.
    unit: what the values are in, such as 1e-6; by default the unit in the header, or else 1.
    coefficients: "paper" or "complete", for the value at which the last fit holds g51.
    z_column, value_column, uncertainty_column: a column by its name, or by its number from 1, where the header does
        not settle it. Several columns of the uncertainty, such as ["stat", "syst"], are added in quadrature.
    coverage: how many standard deviations the uncertainties stand for; by default as the header says, or else 1.

    There is a record with G and H1 for each row, and then one, with Z None, for each of three fits of G(Zα):
    with g30, g51, g50 and g60 free; with g30 fixed; and with g30 and g51 fixed. The last adds delta_g50, the excess
    of g50 over the paper's approximate value. `diagnostics["notes"]` of a fit has its caveats, and
    `diagnostics["reading"]` says how the table was read.
    """
    one_of("set of coefficients", coefficients, COEFFICIENT_SETS)
    alpha_inverse = checked_alpha_inverse(alpha_inverse)
    alpha = 1 / alpha_inverse
    given = None if unit is _UNSTATED else unit_in(str(unit)) or _positive(unit, "the unit", "1e-6")
    points, unit, account = read_table(
        path, given, _choice(z_column, value_column, uncertainty_column, coverage)
    )
    delta_g = _scaled(points, unit, alpha)
    sets = {name: screening_coefficients(complete=name == "complete") for name in COEFFICIENT_SETS}
    g30 = {"g30": sets[coefficients]["g30"]}

    inputs: dict[str, Any] = {
        "unit": unit,
        "alpha_inverse": alpha_inverse,
        "column": account.column,
        "coefficients": coefficients,
    }
    inputs["uncertainty_columns"] = account.uncertainty
    records, G, origin = [], [], provenance(__name__)
    for point, value in zip(points, delta_g, strict=True):
        G.append(fits.scaled_screening(point.Z, value, alpha=alpha))
        values = {"G": G[-1], "H1": fits.remainder_h1(point.Z, value, g30["g30"], alpha=alpha)}
        results = {key: Quantity(nominal_value(x), std_dev(x)) for key, x in values.items()}
        Z = int(point.Z) if point.Z.is_integer() else point.Z
        record = Record(
            command="fit", Z=Z, ion=str(Ion(Z)), inputs=inputs, results=results, provenance=origin
        )
        records.append(record.with_values(values))

    x = [point.Z * alpha for point in points]
    records += [_fit_record(x, G, fixed, inputs) for fixed in ({}, g30)]
    # The note on the paper's g51 quotes the fit at the complete one.
    held = {
        name: _fit_record(x, G, g30 | {"g51": sets[name]["g51"]}, inputs)
        for name in {coefficients, "complete"}
    }
    held[coefficients].diagnostics["notes"].append(_which_g51(coefficients, held["complete"]))
    records.append(held[coefficients])
    for record in records[len(points) :]:
        record.diagnostics["reading"] = account.sentences
    return Shown(records, fit_html)
