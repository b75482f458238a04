"""The results of one ion with its nuclear size, whose uncertainty they share."""

from typing import Any, NamedTuple

from uncertainties import UFloat, ufloat

from gscreen.archive.lookup import Archive
from gscreen.inputs.ions import Ion
from gscreen.records.record import Source
from gscreen.records.uncertain import number, origin
from gscreen.solvers.conditions import Radius, checked_conditions
from nrqed.errors import InputError
from nrqed.nuclear_size import size_exponent

__all__: list[str] = []


class SizedResult(NamedTuple):
    """A result for the ion's nucleus alone."""

    value: UFloat
    source: Source
    missed_target: float | None


class Sized(NamedTuple):
    """A result for a point nucleus, and its shift for the finite one."""

    point: UFloat
    shift: UFloat
    source: Source
    missed_target: float | None

    @property
    def finite(self) -> UFloat:
        return self.point + self.shift


class SizedIon:
    """Making one checks the inputs, and computes nothing."""

    def __init__(self, archive: Archive, ion: Ion, model: str = "fermi", radius: Radius = None) -> None:
        if ion.Z < 3:
            raise InputError(
                f"the QED screening beyond order 1/Z needs a bound ion, Z ≥ 3, not Z = {ion.Z:g}"
            )
        self.inputs = checked_conditions(
            ion,
            precision=archive.precision,
            nucleus=model,
            radius=radius,
            alpha_inverse=archive.alpha_inverse,
        ).inputs
        self.ion, self._archive = ion, archive
        self.z_alpha = ion.Z * archive.alpha
        self._radius_error = ufloat(0, 1, "nuclear_radius")
        self._bounded_error = ufloat(0, 1, "nuclear_radius")  # A bound must not cancel a slope that is known.

    @property
    def nucleus(self) -> dict[str, Any]:
        """The settings that ask the archive for this nucleus."""
        radius = self.inputs.get("radius_fm")
        return {"nucleus": self.inputs["nucleus"], "radius": radius["value"]} if radius else {}

    def result(self, command: str, key: str, **settings: Any) -> Sized:
        """`settings` are the calculation's own. The radius enters the uncertainty by the power law of the shift."""
        Z, radius = self.ion.Z, self.inputs.get("radius_fm")
        point = self._archive.get(command, Z, **settings).results[key]
        value = number(point)
        if radius is None:
            return Sized(value, 0 * value, point.source, point.missed_target)
        finite = self._archive.get(command, Z, **self.nucleus, **settings).results[key]
        slope = size_exponent(self.z_alpha) * radius["uncertainty"] / radius["value"]
        shift = (number(finite) - value) * (1 + slope * self._radius_error)
        return Sized(value, shift, origin(point, finite), point.missed_target or finite.missed_target)

    def with_power_law(self, command: str, key: str, exponent: float, **settings: Any) -> SizedResult:
        """A result that varies at most as the radius to the power `exponent`. It needs no point nucleus."""
        radius = self.inputs.get("radius_fm")
        result = self._archive.get(command, self.ion.Z, **self.nucleus, **settings).results[key]
        slope = exponent * radius["uncertainty"] / radius["value"] if radius else 0.0
        return SizedResult(
            number(result) * (1 + slope * self._bounded_error), result.source, result.missed_target
        )
