"""The hyperfine splitting of the ground state of a hydrogen-like or a Li-like ion, as a record."""

import math
from concurrent.futures import Executor
from fractions import Fraction
from typing import Any

from gscreen.archive.lookup import Archive, open_archive
from gscreen.budgets.combining import Rows
from gscreen.budgets.hyperfine_terms import HyperfineRows
from gscreen.budgets.nuclei import Radii
from gscreen.calculations.budget import Budget, budget_records, ions_and_question
from gscreen.calculations.each_ion import Report, gathered, one_or_many
from gscreen.catalogue import CATALOGUE
from gscreen.inputs.ions import Ion, Ions
from gscreen.inputs.measurements import Given
from gscreen.inputs.moments import Magnet, magnet
from gscreen.inputs.radii import mass_number
from gscreen.literature.hyperfine import SPLITTINGS
from gscreen.literature.published import Published
from gscreen.records.notation import concise
from gscreen.records.record import Record
from gscreen.solvers.request import Radius, Request
from nrqed.constants import ALPHA_INVERSE, COMPTON_WAVELENGTH_FM, ELECTRON_ENERGY_EV, MEGAHERTZ_PER_EV
from nrqed.errors import InputError

__all__: list[str] = []

DEFAULT_MODEL: str = CATALOGUE["hyperfine"].defaults["magnetisation"]
_NANOMETRE_EV = 2e-6 * math.pi * COMPTON_WAVELENGTH_FM * ELECTRON_ENERGY_EV  # hc
_LONGEST_WAVE_NM = 1e5  # Longer ones are sought by their frequency.


class Splitting(Budget):
    """A `spin` or a `moment` that is given belongs to the nucleus of the ion `owner`."""

    command, noun = "hyperfine", "hyperfine splitting"

    def __init__(self, archive: Archive, magnetisation: str, owner: Ion, spin: Any, moment: Any) -> None:
        super().__init__(archive)
        self._magnetisation, self._rows = magnetisation, HyperfineRows(archive)
        self._given = {(owner.Z, mass_number(owner)): (spin, moment)}

    def _magnet(self, ion: Ion) -> Magnet:
        return magnet(ion, *self._given.get((ion.Z, mass_number(ion)), ()))

    def request(self, ion: Ion) -> Request:
        if ion.electrons > ion.Z:
            raise InputError(
                f"a Li-like ion needs Z ≥ 3, not Z = {ion.Z:g}; the charge names the H-like one, as in 3He+"
            )
        self._magnet(ion)
        return self.of_isotope(ion, observable="hyperfine", magnetisation=self._magnetisation)

    def rows(self, asked: Request) -> Rows:
        return self._rows.rows(asked, self._magnet(asked.ion))

    def published(self, asked: Request) -> Published | None:
        return SPLITTINGS.get((int(asked.ion.Z), mass_number(asked.ion), asked.ion.electrons))

    def nuclear_effect(self, asked: Request) -> float:
        return self._rows.ball_effect(asked)

    def inputs(self, asked: Request) -> dict[str, Any]:
        spin, _, moment = self._magnet(asked.ion)
        return super().inputs(asked) | {"spin": spin, "moment": moment.to_dict()}

    def notes(self, asked: Request) -> list[str]:
        (spin, _, moment), total = self._magnet(asked.ion), self.rows(asked)["total"].value
        line, unit = _NANOMETRE_EV / (total * (1 if total.n > 0 else -1)), "nm in vacuum"
        if line.n > _LONGEST_WAVE_NM:
            line, unit = _NANOMETRE_EV / line * MEGAHERTZ_PER_EV, "MHz"
        return [
            f"The total is the level F = {Fraction(spin + 0.5)} less F = {Fraction(spin - 0.5)}. "
            f"Theory puts the line at {concise(line.n, line.s)} {unit}.",
            f"The nuclear moment is {concise(moment.value, moment.uncertainty)} μ_N ({moment.citation}).",
        ]


@one_or_many
def hyperfine(
    ion: Ions,
    *,
    spin: float | str | None = None,
    moment: Radius = None,
    magnetisation: str = DEFAULT_MODEL,
    difference: str | float | bool | None = None,
    weight: float | str | None = None,
    given: Given = None,
    compare: bool = False,
    radius: Radii = None,
    radius_difference: Radius = None,
    precision: str = "standard",
    alpha_inverse: float = ALPHA_INVERSE,
    fresh: bool = False,
    executor: Executor | None = None,
    report: Report = None,
) -> Record | list[Record]:
    """The hyperfine splitting of the ground state of a hydrogen-like or a Li-like ion, in eV.

    ion: a name such as "209Bi82+" or "7Li", or a list of them. Without a charge an ion is Li-like.
    spin, moment: the nuclear spin I, as 4.5 or "9/2", and the moment in nuclear magnetons, as "4.092(2)". By default
        they are the listed ones.
    magnetisation: "point", "ball" or "single-particle", the model of how the moment is spread over the nucleus.
    weight: a factor on the second ion of a difference, or "nuclear" for the one that cancels the magnetisation.

    The other arguments, and the keys of the results, are those of `g`, with magnetisation. total is the level
    F = I + ½ less F = I − ½.

    >>> gscreen.hyperfine("209Bi80+", difference="209Bi82+", weight="nuclear").values["total"]
    """
    nuclei = {"radius": radius, "radius_difference": radius_difference}
    ions, question = ions_and_question(
        "hyperfine", ion, difference, weight=weight, given=given, compare=compare, **nuclei
    )
    if (spin is not None or moment is not None) and len({(each.Z, mass_number(each)) for each in ions}) > 1:
        raise InputError("a spin or a moment applies to one nucleus, not to several")
    with open_archive(precision, alpha_inverse, fresh, executor=executor) as archive:
        found = archive.carry_out(
            lambda each: budget_records(Splitting(each, magnetisation, ions[0], spin, moment), ions, question)
        )
        return gathered(ion, found, report)
