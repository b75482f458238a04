"""The inputs that every all-order calculation has: the ion, its nucleus, α and the precision."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from uncertainties import UFloat

from allorder import Atom, FermiNucleus, SphereNucleus
from gscreen.inputs.ions import Ion
from gscreen.inputs.numerals import given_number
from gscreen.inputs.radii import default_radius
from nrqed.choices import NUCLEAR_MODELS, PRECISIONS
from nrqed.errors import InputError, one_of

__all__: list[str] = []

Radius: TypeAlias = float | str | UFloat | None

# Here rounding has taken the last digit of G, the screening over its leading power of Zα. Below, it outgrows G.
SMALLEST_COUPLING = 1e-4


def checked_alpha_inverse(alpha_inverse: float | str | UFloat) -> float:
    """1/α from a number or a text. Its uncertainty, if it has one, is left out."""
    text = alpha_inverse if isinstance(alpha_inverse, str) else ""
    if fraction := re.fullmatch(r"\s*1\s*/\s*(\S.*)", text):
        raise InputError(f"1/α is wanted, and not α itself: give {fraction[1]}, not {text}")
    value = given_number(alpha_inverse, "1/α", "a positive number, like 137.035999177").value
    if not 0 < value < math.inf:
        raise InputError(f"1/α must be a positive number, not {value:g}")
    if value < 1:
        raise InputError(
            f"1/α is wanted, but {value:.12g} looks like α itself; its inverse is {1 / value:.12g}"
        )
    return value


def require_coupling(Z: float, alpha_inverse: float) -> None:
    if Z / alpha_inverse < SMALLEST_COUPLING:
        raise InputError(
            f"Zα = {Z / alpha_inverse:.6g} is below the limit of {SMALLEST_COUPLING:g}; "
            f"at Z = {Z:g}, 1/α may be at most {Z / SMALLEST_COUPLING:g}"
        )


def _given_radius(radius: Radius) -> dict[str, Any]:
    value, uncertainty = given_number(
        radius, "the radius", "a number of fm, like 3.1224(24)", unit="fm|fermi|femtomet(?:re|er)s?"
    )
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
    require_coupling(ion.Z, inputs["alpha_inverse"])
    atom = Atom(float(ion.Z), 1 / inputs["alpha_inverse"])
    if nucleus != "point":
        inputs["radius_fm"] = radius_input(ion, radius)
        atom = with_nucleus(atom, nucleus, inputs["radius_fm"]["value"])
    elif radius is not None:
        raise InputError("a radius does not apply to a point nucleus; choose the nucleus sphere or fermi")
    return Conditions(ion, atom, inputs)
