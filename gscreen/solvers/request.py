"""A request: one calculation for one ion, with all of its inputs checked."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from uncertainties import UFloat

from allorder import Atom, FermiNucleus, SphereNucleus
from allorder.orbitals.configuration import outside_core
from allorder.tested import names_of, require_gauge, require_tested
from gscreen.catalogue import CATALOGUE
from gscreen.catalogue.declaration import Declaration
from gscreen.inputs.ions import HELIUM_LIKE, HYDROGEN_LIKE, LITHIUM_LIKE, Ion, parse_ion
from gscreen.inputs.numerals import given_number
from gscreen.inputs.radii import default_radius, mass_number
from gscreen.records.deviates import deviate
from gscreen.records.kind import Kind
from gscreen.records.record import Quantity, Record, provenance
from nrqed.choices import NUCLEAR_MODELS, PRECISIONS, UNITS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of

__all__: list[str] = []

Radius: TypeAlias = float | str | UFloat | None

# Here rounding has taken the last digit of G, the screening over its leading power of Zα. Below, it outgrows G.
SMALLEST_COUPLING = 1e-4
_GROUND_STATES = {HYDROGEN_LIKE: "1s", HELIUM_LIKE: "1s2", LITHIUM_LIKE: "1s2 2s"}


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


@dataclass(frozen=True)
class Request:
    """What is asked of one calculation of the catalogue. `request` makes one from a user's arguments.

    radius_fm: the rms radius of a finite nucleus, with its `value`, `uncertainty` and `source`.
    observable: one of `nrqed.choices.OBSERVABLES`, or a user's `LocalPotential`.
    settings: the calculation's own.
    configuration: of several electrons, if it is not the ground state of a He-like or a Li-like ion.
    """

    command: str
    ion: Ion
    precision: str
    alpha_inverse: float
    nucleus: str
    radius_fm: Mapping[str, Any] | None
    observable: Any
    settings: Mapping[str, Any]
    configuration: str = ""

    @property
    def declaration(self) -> Declaration:
        return CATALOGUE[self.command]

    @property
    def radius(self) -> float:
        return self.radius_fm["value"] if self.radius_fm else 0.0

    @property
    def atom(self) -> Atom:
        atom = Atom(float(self.ion.Z), 1 / self.alpha_inverse)
        if self.nucleus == "point":
            return atom
        model = SphereNucleus if self.nucleus == "sphere" else FermiNucleus
        return replace(atom, nucleus=model(self.radius))

    @property
    def kind(self) -> Kind:
        configuration = self.configuration or self.settings.get("state") or _GROUND_STATES[self.ion.electrons]
        if not self.declaration.is_relativistic:
            return Kind(configuration, "nonrelativistic", "a.u.")
        name, shifted = names_of(self.observable)
        return Kind(configuration, name, self.declaration.unit or UNITS[shifted])

    @property
    def is_g_of_lithium_like(self) -> bool:
        """Whether the Hylleraas results for 1s² 2s can complete it."""
        return self.kind[:2] == (_GROUND_STATES[LITHIUM_LIKE], "g")

    @property
    def inputs(self) -> dict[str, Any]:
        """As a record lists them. A user's function is recorded as "function"."""
        inputs = {name: "function" if callable(given) else given for name, given in self.settings.items()}
        if self.configuration:
            inputs = {"state": self.configuration.split()[-1], **inputs}
        inputs["precision"] = self.precision
        if self.declaration.is_relativistic:
            inputs |= {"nucleus": self.nucleus, "alpha_inverse": self.alpha_inverse}
        return inputs | ({"radius_fm": dict(self.radius_fm)} if self.radius_fm else {})

    @property
    def isotope(self) -> str:
        """The name of the nucleus, which owns the errors of its radius and its structure."""
        if int(self.ion.Z) != self.ion.Z:
            return f"Z = {self.ion.Z:g}"
        return str(Ion(self.ion.Z, int(self.ion.Z), mass_number(self.ion)))

    def radius_error(self, part: str = "") -> UFloat:
        """The deviate by which the radius grows. One that a user gave is not the listed one."""
        given = self.radius_fm and self.radius_fm["source"] == "given"
        return deviate("nuclear_radius", f"{self.isotope}{f' of {self.radius!r} fm' if given else ''}{part}")

    def with_radius(self, radius: float) -> "Request":
        return replace(self, radius_fm=_given_radius(radius))

    def record(self, results: dict[str, Quantity], module: str, **changes: Any) -> Record:
        """The record that answers the request, with the fingerprint of the `module` that computed it."""
        described = {"command": self.command, "Z": self.ion.Z, "ion": str(self.ion), "inputs": self.inputs}
        fields: dict[str, Any] = described | self.kind._asdict() | changes
        return Record(**fields, results=results, provenance=provenance(module))


def _configuration(ion: Ion, state: str | None) -> str:
    if ion.electrons == HELIUM_LIKE and state is not None:
        raise InputError(
            f"{ion} is taken in its ground state 1s2, and has no valence electron to give a state"
        )
    if ion.electrons < LITHIUM_LIKE:
        return ""
    name = outside_core(ion.electrons, state).name
    return "" if name in _GROUND_STATES.values() else name


def request(
    command: str,
    ion: str | float | Ion,
    *,
    precision: str,
    alpha_inverse: float = ALPHA_INVERSE,
    nucleus: str = "point",
    radius: Radius = None,
    observable: Any = "g",
    **settings: Any,
) -> Request:
    """Check the input, and compute nothing. A finite nucleus without a radius gets the isotope's."""
    declared = CATALOGUE[command]
    state = None if "state" in declared.settings else settings.pop("state", None)
    own = {
        name: declared.settings[name].checked(name, given)
        for name, given in (declared.defaults | settings).items()
    }
    ion, precision = parse_ion(ion, declared.electrons), one_of("precision", precision, PRECISIONS)
    if not declared.is_relativistic:
        return Request(command, ion, precision, ALPHA_INVERSE, "point", None, None, own)
    if one_of("nucleus", nucleus, NUCLEAR_MODELS) == "point" and radius is not None:
        raise InputError("a radius does not apply to a point nucleus; choose the nucleus sphere or fermi")
    require_coupling(ion.Z, alpha_inverse := checked_alpha_inverse(alpha_inverse))
    radius_fm = None if nucleus == "point" else radius_input(ion, radius)
    made = Request(
        command,
        ion,
        precision,
        alpha_inverse,
        nucleus,
        radius_fm,
        observable,
        own,
        _configuration(ion, state),
    )
    configuration, name, _ = made.kind
    if declared.tested_as:
        screened = own.get("potential", "coulomb") != "coulomb"
        require_tested(declared.tested_as, configuration, name, screened=screened, called=command)
        require_gauge(declared.tested_as, configuration, own.get("gauge", "feynman"))
    elif name != "g":
        raise InputError(f"{command} does not give {name}; it gives g")
    _ = made.atom  # It refuses a Zα or a radius that is beyond the engine.
    return made
