"""A user's own all-order results against the Zα expansion."""

from collections.abc import Iterator
from dataclasses import replace

from fits.known import derived_coefficients, papers_coefficients
from fits.variations import Model
from gscreen.calculations.check.verdicts import SIGMAS, Check, agrees, follows, shown
from gscreen.calculations.user_data import UserData
from gscreen.display.fits import model_in_words
from gscreen.inputs.screening_data import FINITE_NUCLEI
from nrqed.errors import InputError

__all__: list[str] = []

_SHARE_OF_G30 = 0.1
# At order 3 the priors pull the coefficients of very precise data, and at order 5 rough data decide nothing.
_ROUGH_ORDER, _FINE_ORDER = 3, 5


def _to_be_resolved() -> dict[str, float]:
    """Agreement counts only if the data would have shown a difference of this size.

    It is the distance between the paper's coefficient and the derived one. For g30 they are the same.
    """
    se, vp = ((papers_coefficients(part), derived_coefficients(part)) for part in ("se", "vp"))
    gaps = {name: abs(paper[name] - ours[name]) for paper, ours in (vp, se) for name in ours}
    return gaps | {"g30": _SHARE_OF_G30 * abs(se[1]["g30"])}


def suitable_order(data: UserData) -> int:
    """By the uncertainty of g51, and not by its value."""
    held = {"g30": derived_coefficients(data.inputs["part"])["g30"]}
    g51 = Model(_ROUGH_ORDER, fixed=held).fit(data.x, data.G).coefficients["g51"]
    if SIGMAS * g51.std_dev < _to_be_resolved()["g51"]:
        try:
            Model(_FINE_ORDER).fit(data.x, data.G)
        except InputError:  # There are too few points for it.
            return _ROUGH_ORDER
        return _FINE_ORDER
    return _ROUGH_ORDER


def _lower_order_agrees(data: UserData, model: Model, name: str, expected: float) -> str:
    """In words, if it does. The priors can pull one order by 2σ, so a rejection must not rest on that alone."""
    if model.order <= _ROUGH_ORDER:
        return ""
    found = model.at_order(model.order - 1).fit(data.x, data.G).coefficients[name]
    is_near = agrees(name, found, expected, "known").status == "passed"
    return f"the fit of order {model.order - 1} gives {shown(found)}, which agrees" if is_near else ""


def coefficients(data: UserData, order: int | None) -> Iterator[Check]:
    """Each known coefficient is fitted with those before it held at their known values."""
    if order is not None and not (isinstance(order, int) and order >= _ROUGH_ORDER):
        raise InputError(f"the order must be a whole number from {_ROUGH_ORDER} up, not {order!r}")
    part, x, G = data.inputs["part"], data.x, data.G
    known, paper, gaps = derived_coefficients(part), papers_coefficients(part), _to_be_resolved()
    model, doubt = Model(order or suitable_order(data)), ""
    for name, expected in known.items():
        fit = model.fit(x, G)
        if not model.fixed:
            scatter = follows("your table", fit)
            about = f"{len(x)} rows, with {model_in_words(model.order, model.priors)}"
            if scatter.status == "failed" and FINITE_NUCLEI in data.reading:
                scatter, about = (
                    replace(scatter, status="undecided"),
                    f"{about}. Real radii are not smooth in Z",
                )
            read = f"Δg is the column {data.inputs['column']}, in units of {data.inputs['unit']:g}."
            yield replace(scatter, figure=" ".join([f"{scatter.figure}; {about}.", read, *data.reading]))
        found = fit.coefficients[name]
        outcome = agrees(name, found, expected, "known")
        figure = outcome.figure + (f", with {' and '.join(model.fixed)} held" if model.fixed else "")
        if name != "g50" and paper[name] != expected:  # Its g50 is only meant as an approximation.
            figure += f"; the paper's {shown(paper[name])}: {abs(found.n - paper[name]) / found.s:.1f}σ"
        too_rough = outcome.status == "passed" and SIGMAS * found.std_dev >= gaps[name]
        wavers = outcome.status == "failed" and _lower_order_agrees(data, model, name, expected)
        if doubt or too_rough or wavers:
            reason = doubt or wavers or f"that takes an uncertainty below {gaps[name] / SIGMAS:.2g}"
            outcome, figure = (
                replace(outcome, status="undecided"),
                f"{figure}. It cannot be decided: {reason}",
            )
        elif outcome.status == "failed":
            doubt, figure = f"{name} is held at a value that the data reject", f"{figure}. It is rejected"
        yield replace(outcome, figure=figure, fitted=found.n, uncertainty=found.s, known=expected)
        model = replace(model, fixed={**model.fixed, name: expected})
