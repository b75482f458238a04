"""The finite-size shifts: against their model, and against each other."""

import math
from collections.abc import Iterable, Iterator

from fits.smoothness import shift_residuals
from gscreen.archive.lookup import Archive
from gscreen.budgets.sized import SizedIon
from gscreen.calculations.check.verdicts import Check, worst
from gscreen.catalogue.declaration import LITHIUM_AND_UP
from gscreen.inputs.ions import Ion
from gscreen.records import Record
from gscreen.records.uncertain import summary
from nrqed.expansion.closed_forms import contact_level_shift

__all__: list[str] = []


def _dirac_shift(ion: SizedIon) -> float:
    return ion.shift("hydrogenic", "g_dirac").value.nominal_value


def excess_is_explained(archive: Archive, records: Iterable[Record]) -> Check:
    """The paper's rule lacks a logarithm. With it, the direct value must lie within the rule's own uncertainty."""
    from nrqed.expansion.degeneracy import finite_size_term  # It loads SymPy.

    gaps = {}
    for Z, results in ((record.Z, record.results) for record in records if record.Z):
        level_shift = contact_level_shift(_dirac_shift(SizedIon(archive, Ion(Z))), archive.alpha)
        scaled, direct = results["se_fns_scaled"], results["se_fns"]
        gap = direct.value - scaled.value - finite_size_term(Z, level_shift, archive.alpha)
        gaps[f"Z = {Z}"] = gap / math.hypot(scaled.uncertainty, 2 * direct.uncertainty)
    return worst("finite size: scaled + 2s–2p term", gaps, " of the scaling's 25% from the direct value", 1)


def smoothness(archive: Archive) -> Iterator[Check]:
    ions = [SizedIon(archive, Ion(Z)) for Z in LITHIUM_AND_UP]
    radii, dirac = [ion.request.radius for ion in ions], [_dirac_shift(ion) for ion in ions]
    for name, command, key in (
        ("self-energy", "screening", "total"),
        ("Uehling", "uehling_screening", "uehling"),
    ):
        shifts = [summary(*ion.shift(command, key)) for ion in ions]
        errors = [(shift.budget or {})["numerical"] for shift in shifts]
        residuals = shift_residuals(LITHIUM_AND_UP, radii, dirac, [shift.value for shift in shifts], errors)
        places = {f"Z = {Z}": residual for Z, residual in zip(LITHIUM_AND_UP, residuals, strict=True)}
        yield worst(f"finite size: {name} is smooth in Z", places, " of the allowed scatter", 1)
