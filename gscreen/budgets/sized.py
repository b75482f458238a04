"""The results of one ion with its nuclear size, whose uncertainty they share."""

from typing import Any

from gscreen.archive.lookup import Archive
from gscreen.inputs.ions import Ion
from gscreen.records.uncertain import Term, added, made_of
from gscreen.solvers.request import Radius
from nrqed.errors import InputError
from nrqed.nuclear_size import size_exponent

__all__: list[str] = []


class SizedIon:
    """Making one checks the inputs, and computes nothing. A result is named by its calculation and its key."""

    def __init__(self, archive: Archive, ion: Ion, model: str = "fermi", radius: Radius = None) -> None:
        if ion.Z < 3:
            raise InputError(
                f"the QED screening beyond order 1/Z needs a bound ion, Z ≥ 3, not Z = {ion.Z:g}"
            )
        self.request = archive.request("qed", ion, nucleus=model, radius=radius)
        self.ion, self._archive = ion, archive
        self.z_alpha = ion.Z * archive.alpha
        size = self.request.radius_fm
        self._relative_error = size["uncertainty"] / size["value"] if size else 0.0
        # The settings that ask the archive for this nucleus.
        self.nucleus: dict[str, Any] = {"nucleus": model, "radius": size["value"]} if size else {}

    def point(self, command: str, key: str) -> Term:
        return self._archive.term(command, self.ion.Z, key)

    def shift(self, command: str, key: str) -> Term:
        """From a point nucleus to the ion's. The radius enters the uncertainty by the power law of the shift."""
        point, finite = self.point(command, key), self._archive.term(command, self.ion.Z, key, **self.nucleus)
        slope = size_exponent(self.z_alpha) * self._relative_error
        return made_of(
            (finite.value - point.value) * (1 + slope * self.request.radius_error()), point, finite
        )

    def finite(self, command: str, key: str) -> Term:
        return added(self.point(command, key), self.shift(command, key))

    def with_power_law(self, command: str, key: str, exponent: float) -> Term:
        """A result that varies at most as the radius to the power `exponent`. It needs no point nucleus."""
        term = self._archive.term(command, self.ion.Z, key, **self.nucleus)
        error = self.request.radius_error(", in a bound")  # A bound must not cancel a slope that is known.
        return term._replace(value=term.value * (1 + exponent * self._relative_error * error))
