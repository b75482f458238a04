"""H⁽¹⁾ and the Zα coefficients, from a user's own table of the screening correction."""

import math
import os
from dataclasses import replace
from statistics import median

from uncertainties import UFloat, nominal_value, std_dev, ufloat

import fits
from gscreen.inputs.ions import Ion
from gscreen.inputs.reader import Point, read_table
from gscreen.records.record import Quantity, Record, provenance
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError

__all__: list[str] = []

_FEWEST_POINTS = 5  # One more than the coefficients.
_MOST_POINTS = 10_000
_PLAUSIBLE_G = (1e-4, 10.0)  # |G| runs from 0.04 at Z = 1 to 0.2 at Z = 100.


def _scaled(points: list[Point], unit: float, alpha: float) -> list[UFloat]:
    """Δg in plain units, once the table has proved fit for the series."""
    if len(points) < _FEWEST_POINTS:
        raise InputError(f"too few points: the fit needs at least {_FEWEST_POINTS}, not {len(points)}")
    if len(points) > _MOST_POINTS:
        raise InputError(f"too many points: the fit takes at most {_MOST_POINTS}, not {len(points)}")
    if points[-1].Z * alpha >= 1:
        raise InputError(f"line {points[-1].line}: Z = {points[-1].Z:g} gives Zα ≥ 1")
    typical = median(abs(fits.scaled_screening(p.Z, p.value * unit, alpha=alpha)) for p in points)
    if not _PLAUSIBLE_G[0] < typical < _PLAUSIBLE_G[1]:
        raise InputError(
            f"with the unit {unit:g}, |Δg|/(α² Zα) is about {typical:.1g}, not 0.05; "
            "give the unit of the values, such as --unit 1e-6"
        )
    return [ufloat(point.value * unit, point.uncertainty * unit) for point in points]


def _coefficients(result: fits.Fit) -> dict[str, Quantity]:
    return {
        name: Quantity(
            float(value.nominal_value),
            float(value.std_dev),
            budget={"data": result.statistical[name], "model": result.model[name]},
        )
        for name, value in result.coefficients.items()
    }


def fit(
    path: str | os.PathLike[str], *, unit: float = 1.0, alpha_inverse: float = ALPHA_INVERSE
) -> list[Record]:
    """Analyse a table of the screening correction Δg of order 1/Z, with columns Z, value and uncertainty.

    unit: what the values are in, such as 1e-6.

    There is a record with G and H1 for each row, and then one, with Z None, for each of three fits of G(Zα):
    with g30, g51, g50 and g60 free; with g30 fixed; and with g30 and g51 fixed at the paper's values. The
    last adds delta_g50, the excess of g50 over its approximate value for the self-energy.
    """
    for name, number in {"the unit": unit, "1/α": alpha_inverse}.items():
        if not 0 < number < math.inf:
            raise InputError(f"{name} must be a positive number, not {number}")
    alpha = 1 / alpha_inverse
    points = read_table(path)
    delta_g = _scaled(points, unit, alpha)

    from nrqed.expansion import (
        one_loop as expansion,  # SymPy is slow to load, so a bad file is refused first.
    )

    derived = {name: float(value) for name, value in expansion.coefficients("se").items()}
    inputs, origin = {"unit": unit, "alpha_inverse": alpha_inverse}, provenance(__name__)
    records, G = [], []
    for point, value in zip(points, delta_g, strict=True):
        G.append(fits.scaled_screening(point.Z, value, alpha=alpha))
        H1 = fits.remainder_h1(point.Z, value, derived["g30"], alpha=alpha)
        results = {key: Quantity(nominal_value(x), std_dev(x)) for key, x in {"G": G[-1], "H1": H1}.items()}
        Z = int(point.Z) if point.Z.is_integer() else point.Z
        records.append(
            Record(command="fit", Z=Z, ion=str(Ion(Z)), inputs=inputs, results=results, provenance=origin)
        )
    for names in ((), ("g30",), ("g30", "g51")):
        fixed = {name: derived[name] for name in names}
        result = fits.fit_z_alpha([point.Z * alpha for point in points], G, fixed)
        results = _coefficients(result)
        if "g51" in fixed:
            results["delta_g50"] = replace(results["g50"], value=results["g50"].value - derived["g50"])
        statistics = {"chi2": result.chi2, "dof": result.dof, "covariance": result.covariance.tolist()}
        records.append(
            Record(
                command="fit",
                Z=None,
                ion="all",
                inputs={**inputs, "fixed": fixed},
                results=results,
                provenance=origin,
                diagnostics={**statistics, "p_value": result.p_value},
            )
        )
    return records
