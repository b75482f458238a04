"""The inputs that every all-order calculation has: the ion, its nucleus, α and the precision."""

import math
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, TypeAlias

from uncertainties import UFloat

from allorder import Atom, FermiNucleus, SphereNucleus
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import default_radius
from gscreen.records.notation import parse_concise
from nrqed.choices import NUCLEAR_MODELS, PRECISIONS
from nrqed.errors import InputError, one_of

__all__: list[str] = []

Radius: TypeAlias = float | str | UFloat | None


def checked_alpha_inverse(alpha_inverse: float) -> float:
    if not (isinstance(alpha_inverse, Real) and 0 < alpha_inverse < math.inf):
        raise InputError(f"1/α must be a positive number, not {alpha_inverse}")
    return float(alpha_inverse)


def _given_radius(radius: Radius) -> dict[str, Any]:
    try:
        if isinstance(radius, UFloat):
            value, uncertainty = radius.nominal_value, radius.std_dev
        else:
            value, uncertainty = parse_concise(str(radius))
    except ValueError:
        raise InputError(f"the radius must be a number of fm, like 3.1224(24), not {radius!r}") from None
    if not (0 < value < math.inf and 0 <= (uncertainty or 0) < value):
        raise InputError(f"the radius must be positive and larger than its uncertainty, not {radius}")
    return {"value": value, "uncertainty": uncertainty or 0.0, "source": "given"}


def radius_input(ion: Ion, radius: Radius) -> dict[str, Any]:
    """The radius as a record lists it: the given one, or else the isotope's."""
    return default_radius(ion).to_dict() if radius is None else _given_radius(radius)


def with_nucleus(atom: Atom, model: str, radius_fm: float) -> Atom:
    return replace(atom, nucleus=SphereNucleus(radius_fm) if model == "sphere" else FermiNucleus(radius_fm))


@dataclass(frozen=True)
class Conditions:
    """Checked inputs, as the engine takes them (`atom`) and as a record lists them (`inputs`)."""

    ion: Ion
    atom: Atom
    inputs: dict[str, Any]


def checked_conditions(
    ion: Ion, *, precision: str, nucleus: str, radius: Radius, alpha_inverse: float
) -> Conditions:
    """A finite nucleus without a radius gets the isotope's."""
    inputs: dict[str, Any] = {
        "precision": one_of("precision", precision, PRECISIONS),
        "nucleus": one_of("nucleus", nucleus, NUCLEAR_MODELS),
        "alpha_inverse": checked_alpha_inverse(alpha_inverse),
    }
    atom = Atom(float(ion.Z), 1 / inputs["alpha_inverse"])
    if nucleus != "point":
        inputs["radius_fm"] = radius_input(ion, radius)
        atom = with_nucleus(atom, nucleus, inputs["radius_fm"]["value"])
    elif radius is not None:
        raise InputError("a radius does not apply to a point nucleus; choose the nucleus sphere or fermi")
    return Conditions(ion, atom, inputs)
