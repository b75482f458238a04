"""⟨Q⟩_F and ⟨δ⟩_F for any Z ≥ 3: from the ion's own Hylleraas record, or from the 1/Z series through others."""

from functools import cached_property

from uncertainties import UFloat

from fits.scaling import delta_from_series, q_from_series
from gscreen.archive.lookup import Archive
from gscreen.budgets.coefficients import delta_fit, derived, q_fit
from gscreen.catalogue.fermi import HYLLERAAS_Z
from gscreen.records.deviates import identified

__all__: list[str] = []


class FermiElements:
    """In atomic units. A series is fitted when it is first needed."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive

    @cached_property
    def q_series(self) -> dict[str, UFloat]:
        return identified(q_fit(self._archive).coefficients, "the series of q3")

    @cached_property
    def delta_series(self) -> dict[str, UFloat]:
        return identified(delta_fit(self._archive, free=3).coefficients, "the series of delta")

    def _uses_own_record(self, Z: float) -> bool:
        """Where the records of the series are not at hand, one run of the solver is cheaper than all of those."""
        return Z in HYLLERAAS_Z or not all(self._archive.find("fermi", other) for other in HYLLERAAS_Z)

    def _recorded(self, Z: float, key: str) -> UFloat:
        return self._archive.term("fermi", Z, key).value

    def q(self, Z: float) -> UFloat:
        if self._uses_own_record(Z):
            return self._recorded(Z, "q3")
        fitted = self.q_series
        return q_from_series(Z, derived().q0, derived().q1, fitted["q2"], fitted["q3"], fitted["q4"])

    def delta(self, Z: float) -> UFloat:
        if self._uses_own_record(Z):
            return self._recorded(Z, "delta")
        fitted = self.delta_series
        return delta_from_series(Z, derived().c1, fitted["c2"], fitted["c3"], fitted["c4"])
