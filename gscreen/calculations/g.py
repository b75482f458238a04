"""The whole g factor of a hydrogen-like or a Li-like ion, as a record."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from gscreen.archive.lookup import Archive, Folder, open_archive
from gscreen.budgets.alpha_slopes import is_near_records
from gscreen.budgets.combining import Rows
from gscreen.budgets.nuclei import Radii
from gscreen.budgets.whole_g import TERMS, WholeG
from gscreen.calculations.budget import Budget, Question, budget_records, ions_and_question
from gscreen.calculations.each_ion import Report, gathered, one_or_many
from gscreen.catalogue import CATALOGUE
from gscreen.inputs.ions import HYDROGEN_LIKE, Ion, Ions
from gscreen.inputs.measurements import Given
from gscreen.inputs.moments import has_spin
from gscreen.inputs.numerals import Unstated
from gscreen.inputs.radii import mass_number
from gscreen.literature.constants import CURRENT_ALPHA_INVERSE
from gscreen.literature.g_factors import G_FACTORS
from gscreen.literature.published import Published
from gscreen.records.record import Record
from gscreen.solvers.request import Radius, Request
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of

__all__: list[str] = []

DEFAULT_POTENTIAL: str = CATALOGUE["g"].defaults["potential"]
CODATAS_ALPHA = Unstated(ALPHA_INVERSE)  # The terms are computed at this 1/α, and moved to CODATA's.
_RADIUS_STEP = 1e-2  # relative


def published_g(ion: Ion) -> Published | None:
    return G_FACTORS.get((int(ion.Z), mass_number(ion), ion.electrons))


class GFactor(Budget):
    """With `exact_alpha`, the total is for the archive's α even if that is the records' own, and not for CODATA's."""

    command, noun = "g", "g factor"

    def __init__(
        self, archive: Archive, potential: str = DEFAULT_POTENTIAL, exact_alpha: bool = False
    ) -> None:
        is_codatas = archive.alpha_inverse == ALPHA_INVERSE and not exact_alpha
        self._alpha_inverse = CURRENT_ALPHA_INVERSE.value if is_codatas else archive.alpha_inverse
        if is_near_records(self._alpha_inverse):
            archive = archive.at_default_alpha()
        super().__init__(archive)
        self._potential = one_of("potential of a whole g factor", potential, SCREENING_POTENTIALS)
        self._whole = WholeG(archive, is_codatas)

    def request(self, ion: Ion) -> Request:
        if ion.electrons > ion.Z:
            raise InputError(
                f"a Li-like ion needs Z ≥ 3, not Z = {ion.Z:g}; the charge names the H-like one, as in He+"
            )
        return replace(self.of_isotope(ion, potential=self._potential), alpha_inverse=self._alpha_inverse)

    def rows(self, asked: Request) -> Rows:
        return self._whole.rows(asked)

    def published(self, asked: Request) -> Published | None:
        return published_g(asked.ion)

    def nuclear_effect(self, asked: Request) -> float:
        """The change with the radius. It is summed over the small terms, since the total would round it away."""
        smaller, larger = (
            self.rows(asked.with_radius(asked.radius * (1 + step))) for step in (-_RADIUS_STEP, _RADIUS_STEP)
        )
        return float(sum(larger[key].value.n - smaller[key].value.n for key in TERMS if key in larger))

    def inputs(self, asked: Request) -> dict[str, Any]:
        inputs = super().inputs(asked)
        potential = inputs.pop("potential")
        return inputs if asked.ion.electrons == HYDROGEN_LIKE else inputs | {"potential": potential}

    def notes(self, asked: Request) -> list[str]:
        return ["This is the electrons' g_J, without the spin of the nucleus."] * has_spin(asked.ion)


def g_records(archive: Archive, ions: Sequence[Ion], **question: Any) -> Iterator[Record]:
    return budget_records(GFactor(archive), ions, Question(**question))


@one_or_many
def g(
    ion: Ions,
    *,
    difference: str | float | bool | None = None,
    weight: float | str | None = None,
    given: Given = None,
    compare: bool = False,
    potential: str = DEFAULT_POTENTIAL,
    radius: Radii = None,
    radius_difference: Radius = None,
    precision: str = "standard",
    alpha_inverse: float = CODATAS_ALPHA,
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
    report: Report = None,
) -> Record | list[Record]:
    """The g factor of the ground state of a hydrogen-like ion, from Z = 1, or of a Li-like one, from Z = 3.

    ion: a name such as "28Si13+" or "28Si11+". The charge tells the two kinds apart, and none means Li-like. A list of
        ions gives a list of records.
    difference: a second ion. The result is then the first less the second, with their shared errors cancelled. For a
        list of two ions, True adds that difference to their records.
    weight: a factor on the second ion of a difference, or "nuclear" for the one that cancels the nuclear radius.
    given: measurements on which every result is conditioned: an ion for its listed one, "118Sn49+=1.910562059(1)", a
        list of those, or a dict of ions and values. By default the results are theory alone.
    compare: add the measurement and other theories, with the deviations from them in `diagnostics["sigma"]`.
    potential: "core-hartree", "kohn-sham" or "dirac-slater", in which the terms of a Li-like ion are taken.
    radius: the rms charge radius in fm, such as "3.1224(24)", or a list with one for each ion.
    radius_difference: for two nuclei, the first radius less the second. They then share the error of the first.
    alpha_inverse: if it is not given, the result is for 137.035999177(21) of CODATA 2022; the default that is shown
        is where the terms are computed. One that is given is exact. Within 1e-7 of itself it needs no new records.

    The other arguments are those of `qed`. The results are dirac, finite_size, interelectronic, self_energy,
    vacuum_polarisation, higher_loops, recoil and nuclear, each followed by its terms, and total, which is g itself.

    >>> gscreen.g("40Ca17+").values["total"] - gscreen.g("48Ca17+").values["total"]  # doctest: +SKIP
    """
    nuclei = {"radius": radius, "radius_difference": radius_difference}
    ions, question = ions_and_question(
        "g", ion, difference, weight=weight, given=given, compare=compare, **nuclei
    )
    exact_alpha = alpha_inverse is not CODATAS_ALPHA
    with open_archive(precision, alpha_inverse, fresh, records, executor) as archive:
        found = archive.carry_out(
            lambda each: budget_records(GFactor(each, potential, exact_alpha), ions, question)
        )
        return gathered(ion, found, report)
