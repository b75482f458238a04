"""H⁽¹⁾ and the Zα coefficients, from a user's own table of the screening correction."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from uncertainties import nominal_value, std_dev

import fits
from fits.known import derived_coefficients, papers_coefficients
from fits.variations import Model, Variant, largest_moves, variants
from gscreen.calculations.user_data import UNSTATED, Column, Ions, UserData, user_data
from gscreen.display.fits import fit_html, model_in_words
from gscreen.display.notebook import Shown
from gscreen.inputs.fit_terms import Held, held_coefficients, term_powers
from gscreen.inputs.ions import Ion
from gscreen.inputs.reader import TableSource
from gscreen.records.notation import concise
from gscreen.records.record import Quantity, Record, provenance
from nrqed.choices import COEFFICIENT_SETS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of

__all__: list[str] = []

_UNLIKELY = 1e-3  # the probability of a χ² that is flagged


def _ion_records(data: UserData) -> Iterator[Record]:
    g30, origin = derived_coefficients(data.inputs["part"])["g30"], provenance(__name__)
    for Z, delta_g, G in zip(data.Z, data.delta_g, data.G, strict=True):
        values = {"G": G, "H1": fits.remainder_h1(Z, delta_g, g30, alpha=data.alpha)}
        results = {key: Quantity(nominal_value(x), std_dev(x)) for key, x in values.items()}
        Z = int(Z) if Z.is_integer() else Z
        record = Record(
            command="fit", Z=Z, ion=str(Ion(Z)), inputs=data.inputs, results=results, provenance=origin
        )
        yield record.with_values(values)


def _variant_entry(data: UserData, variant: Variant) -> dict[str, Any]:
    coefficients = {
        name: {"value": value.nominal_value, "uncertainty": value.std_dev}
        for name, value in variant.fit.coefficients.items()
    }
    span = [data.Z[variant.rows[0]], data.Z[variant.rows[-1]]]
    return {
        "order": variant.order,
        "Z": span,
        "coefficients": coefficients,
        "chi2": variant.fit.chi2,
        "dof": variant.fit.dof,
    }


def _caveats(data: UserData, model: Model, fitted: fits.Fit, others: list[Variant]) -> Iterator[str]:
    if fitted.p_value < _UNLIKELY:
        yield "The data do not follow this series within their uncertainties."
    moves = largest_moves(fitted, [other for other in others if other.order >= model.order])
    if moved := {name: move for name, move in moves.items() if move[0] > 1}:
        name = next(iter(moved))
        size, other = moved[name]
        yield (
            f"Warning: with the order or the range of Z, {', '.join(moved)} move{'s' * (len(moved) == 1)} by more than "
            f"the uncertainty; {name} by {size:.1f} times, at order {other.order} and Z = "
            f"{data.Z[other.rows[0]]:g} to {data.Z[other.rows[-1]]:g}. --scan shows every fit."
        )
    part = data.inputs["part"]
    if part != "vp" and (g51 := fitted.coefficients.get("g51")) is not None:
        ours, paper = (
            abs(g51.nominal_value - known(part)["g51"]) / g51.std_dev
            for known in (derived_coefficients, papers_coefficients)
        )
        yield f"Under these conditions, g51 is {ours:.1f}σ from the derived value, and {paper:.1f}σ from the paper's."


def _fit_record(data: UserData, model: Model, scan: bool) -> Record:
    x, G = data.x, data.G
    fitted = model.fit(x, G)
    results = {
        name: Quantity(
            float(value.nominal_value),
            float(value.std_dev),
            budget={"data": fitted.statistical[name], "model": fitted.model[name]},
        )
        for name, value in fitted.coefficients.items()
    }
    values = dict(fitted.coefficients)
    if "g51" in model.fixed and "g50" in values:
        values["delta_g50"] = values["g50"] - papers_coefficients(data.inputs["part"])["g50"]
        results["delta_g50"] = replace(results["g50"], value=float(values["delta_g50"].nominal_value))
    others = list(variants(model, x, G, every=scan))
    diagnostics = {
        **{"chi2": fitted.chi2, "dof": fitted.dof, "covariance": fitted.covariance.tolist()},
        **{"p_value": fitted.p_value, "notes": list(_caveats(data, model, fitted, others))},
        **{
            "reading": data.reading,
            "residuals": fitted.residuals.tolist(),
            "curve": fitted.curve(x).tolist(),
        },
        "series": {term.name: coefficient for term, coefficient in fitted.series.items()},
        **({"scan": [_variant_entry(data, other) for other in others]} if scan else {}),
    }
    return Record(
        command="fit",
        Z=None,
        ion="all",
        inputs={**data.inputs, "fixed": dict(model.fixed)},
        results=results,
        provenance=provenance(__name__),
        diagnostics=diagnostics,
    ).with_values(values)


def _which_g51(data: UserData, model: Model) -> str:
    if data.inputs["coefficients"] == "complete":
        return "g51 is held at the complete value of `gscreen derive g51_complete`, not at the paper's."
    part = data.inputs["part"]
    complete = derived_coefficients(part)["g51"]
    g50 = replace(model, fixed={**model.fixed, "g51": complete}).fit(data.x, data.G).coefficients["g50"]
    excess = concise(g50.nominal_value - papers_coefficients(part)["g50"], g50.std_dev)
    return (
        "g51 is held at the paper's value, which gscreen's all-order results reject in a fit that holds g30 and has "
        f"{model_in_words(6, True)} (docs/theory/logarithm-fits.md). So the other coefficients have a bias that their "
        f"uncertainties leave out. At the complete g51 = {complete:.7g} (--coefficients complete), "
        f"delta_g50 = {excess}."
    )


def _models(model: Model, known: dict[str, float]) -> Iterator[Model]:
    """The user's model, and then with g30 and with g51 held too, as far as that leaves another fit to make."""
    yield model
    for name in ("g30", "g51"):
        further = replace(model, fixed={name: known[name], **model.fixed})
        if further != model and further.has_free_terms():
            yield (model := further)


def fit(
    path: TableSource,
    *,
    unit: float | str = UNSTATED,
    alpha_inverse: float = ALPHA_INVERSE,
    coefficients: str = "paper",
    part: str = "se",
    ions: Ions = None,
    order: int = 3,
    priors: bool = True,
    term: str | Sequence[str] = (),
    fix: Held = None,
    scan: bool = False,
    z_column: Column | None = None,
    value_column: Column | None = None,
    uncertainty_column: Column | Sequence[Column] | None = None,
    coverage: float | None = None,
) -> list[Record]:
    """Fit the Zα series to a table of the screening correction Δg of order 1/Z. See docs/guides/fits.md.

    path: a file's path, an open file, or a pandas frame, with the columns Z, value and uncertainty. The CSV of
        Tables II and III and the JSON of `screening` and `qed` will do too.
    unit: what the values are in, such as 1e-6; by default the unit in the header, or else 1.
    coefficients: "paper" or "complete", for the value at which the last fit holds g51.
    part: what the values are: "se" (self-energy), "vp" (vacuum polarisation) or "total" (their sum).
    ions: the rows to fit, such as "1-50"; by default, all.
    order: the terms of G up to this power of Zα are free.
    priors: whether the later terms stay in the fit, held small by priors. If not, the series is cut off.
    term: further free terms, such as "x^4 L^3", with x = Zα and L = ln x⁻².
    fix: coefficients to hold in every fit, as {"g51": -0.37} or "g51=-0.37". A value may be "paper" or "complete".
    scan: repeat each fit over several orders and ranges of Z, for `diagnostics["scan"]`.
    z_column, value_column, uncertainty_column: a column by its name, or by its number from 1, where the header does
        not settle it. Several columns of the uncertainty, such as ["stat", "syst"], are added in quadrature.
    coverage: how many standard deviations the uncertainties stand for; by default as the header says, or else 1.

    There is a record with G and H1 for each row, and then one, with Z None, for each of three fits of G(Zα):
    with all coefficients free; with g30 fixed; and with g30 and g51 fixed. The last adds delta_g50, the excess
    of g50 over the paper's approximate value. A fit that `fix` makes the same as the one before it is left out.
    In `diagnostics`, a fit has its `notes`, and for each row its `residuals` in σ and the G of its `curve`.
    """
    one_of("set of coefficients", coefficients, COEFFICIENT_SETS)
    sets = {"paper": papers_coefficients(part), "complete": derived_coefficients(part)}
    terms = tuple(map(term_powers, [term] if isinstance(term, str) else term))
    model = Model(order, bool(priors), terms, held_coefficients(fix, sets))
    if not isinstance(order, int):
        raise InputError(f"the order must be a whole number, not {order!r}")
    data = user_data(
        path,
        part=part,
        ions=ions,
        unit=unit,
        alpha_inverse=alpha_inverse,
        z_column=z_column,
        value_column=value_column,
        uncertainty_column=uncertainty_column,
        coverage=coverage,
    )
    data.inputs.update(
        coefficients=coefficients, order=order, priors=model.priors, terms=list(map(list, terms))
    )
    models = list(_models(model, sets[coefficients]))
    records = [_fit_record(data, each, scan) for each in models]
    if part != "vp" and "g51" not in model.fixed and "delta_g50" in records[-1].results:
        records[-1].diagnostics["notes"].append(_which_g51(data, models[-1]))
    return Shown([*_ion_records(data), *records], fit_html)
