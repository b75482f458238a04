"""The ionisation energy of an ion, or the energy of a transition, as a record."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from uncertainties import UFloat

from allorder.orbitals.configuration import parse_state, state_name
from gscreen.archive.lookup import Archive, open_archive
from gscreen.budgets.combining import Rows, with_effects
from gscreen.budgets.level_terms import LevelTerms, outer_state, requests_of
from gscreen.budgets.nuclei import Radii
from gscreen.budgets.whole_g import PARTLY_COMPUTED
from gscreen.calculations.budget import Budget, budget_records, ions_and_question
from gscreen.calculations.each_ion import Report, gathered, one_or_many
from gscreen.catalogue import CATALOGUE
from gscreen.inputs.ions import HELIUM_LIKE, HYDROGEN_LIKE, LITHIUM_LIKE, Ion, Ions
from gscreen.inputs.measurements import Given
from gscreen.inputs.radii import mass_number
from gscreen.literature.energies import ENERGIES
from gscreen.literature.published import Published
from gscreen.records.deviates import deviate
from gscreen.records.kind import LESS
from gscreen.records.record import Record
from gscreen.records.uncertain import Term, made_of
from gscreen.solvers.request import Radius, Request
from nrqed.choices import POTENTIALS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of

__all__: list[str] = []

DEFAULT_POTENTIAL: str = CATALOGUE["energy"].defaults["potential"]
_EFFECTS = CATALOGUE["energy"].effects
_UNIT_ACCURACY = 3e-10  # of α² mc² in eV, from the digits of its two factors
_RADIUS_STEP = 1e-2  # relative


class Energy(Budget):
    """A request's configuration is that of the level, or for a transition the second level's less the first's."""

    command = "energy"

    def __init__(self, archive: Archive, state: str | None, to: str | None, potential: str) -> None:
        super().__init__(archive)
        self._state, self._to, self._potential = state, to, one_of("potential", potential, POTENTIALS)
        self.noun = "ionisation energy" if to is None else "transition energy"

    def _level(self, ion: Ion, state: str | None) -> Request:
        potential = self._potential if ion.electrons >= LITHIUM_LIKE else "coulomb"
        asked = self.of_isotope(ion, observable="energy", potential=potential, state=state)
        if ion.electrons == HYDROGEN_LIKE and state is not None:
            return replace(asked, configuration=state_name(*parse_state(state)))
        return asked

    def _levels(self, asked: Request) -> list[Request]:
        states = [self._state] if self._to is None else [self._state, self._to]
        return [replace(self._level(asked.ion, state), radius_fm=asked.radius_fm) for state in states]

    def request(self, ion: Ion) -> Request:
        if ion.electrons > ion.Z:
            raise InputError(
                f"an ion with {ion.electrons} electrons needs Z ≥ {ion.electrons}, not Z = {ion.Z:g}; "
                "the charge names the others, as in He+ and He0+"
            )
        first = self._level(ion, self._state)
        names = [level.kind.configuration for level in self._levels(first)]
        if len(set(names)) < len(names):
            raise InputError(f"a transition needs two levels, but both are {names[0]}")
        return replace(first, configuration=LESS.join(names[::-1]))

    def rows(self, asked: Request) -> Rows:
        """The ionisation energy is minus the level's, so a transition has the second level less the first."""
        levels = self._levels(asked)
        # All are asked for at once, so that the missing ones are computed side by side.
        list(self.archive.get_all([each for level in levels for each in requests_of(self.archive, level)]))
        first, *others = (LevelTerms(self.archive, level).terms for level in levels)
        terms = {}
        for key, term in first.items():
            value = sum(other[key].value for other in others) - term.value
            terms[key] = made_of(value, term, *(other[key] for other in others), citation=term.citation)
        rows = with_effects(_EFFECTS, terms)
        total: UFloat = sum(rows[effect].value for effect in _EFFECTS)
        unit_error = _UNIT_ACCURACY * total.nominal_value * deviate("alpha", "α² mc² of CODATA 2018")
        return rows | {"total": Term(total + unit_error, "estimate", PARTLY_COMPUTED)}

    def published(self, asked: Request) -> Published | None:
        """They are for the natural element, or for the isotope that is its default here."""
        if asked.ion.mass_number != mass_number(Ion(asked.ion.Z)):
            return None
        return ENERGIES.get((int(asked.ion.Z), asked.kind.configuration))

    def nuclear_effect(self, asked: Request) -> float:
        smaller, larger = (
            self.rows(asked.with_radius(asked.radius * (1 + step))) for step in (-_RADIUS_STEP, _RADIUS_STEP)
        )
        sized = [key for key in ("finite_size", "size_screening") if key in larger]
        return float(sum(larger[key].value.n - smaller[key].value.n for key in sized))

    def inputs(self, asked: Request) -> dict[str, Any]:
        inputs = super().inputs(asked)
        inputs |= dict(zip(("state", "to"), map(outer_state, self._levels(asked)), strict=False))
        if asked.ion.electrons <= HELIUM_LIKE:
            inputs.pop("potential", None)
        return inputs

    def notes(self, asked: Request) -> list[str]:
        levels = [level.kind.configuration for level in self._levels(asked)]
        if self._to is None:
            return [
                f"The total is the energy that takes one electron out of {levels[0]}, without hyperfine structure."
            ]
        return [
            f"The total is the level {levels[1]} less the level {levels[0]}, without hyperfine structure."
        ]


@one_or_many
def energy(
    ion: Ions,
    *,
    state: str | None = None,
    to: str | None = None,
    difference: str | float | bool | None = None,
    weight: float | str | None = None,
    given: Given = None,
    compare: bool = False,
    potential: str = DEFAULT_POTENTIAL,
    radius: Radii = None,
    radius_difference: Radius = None,
    precision: str = "standard",
    alpha_inverse: float = ALPHA_INVERSE,
    fresh: bool = False,
    executor: Executor | None = None,
    report: Report = None,
) -> Record | list[Record]:
    """The ionisation energy of a hydrogen-like, He-like or Li-like ion, or the energy of a transition, in eV.

    ion: a name such as "U91+", "Fe24+" or "20Ne7+", or a list of them. Without a charge an ion is Li-like.
    state: that of the outer electron; by default the lowest. One electron may be in any s, p or d state up to n = 5,
        and that of a Li-like ion in "2s", "2p1/2" or "2p3/2". A He-like ion is in its ground state.
    to: a second state. The total is then that level less the first.
    potential: "coulomb", "core-hartree", "kohn-sham" or "dirac-slater", in which a Li-like ion's terms are taken.

    The other arguments, and the keys of the results, are those of `g`. Each row is what its effect adds to the total.

    >>> gscreen.energy("U89+", to="2p1/2").values["total"]  # doctest: +SKIP
    """
    nuclei = {"radius": radius, "radius_difference": radius_difference}
    ions, question = ions_and_question(
        "energy", ion, difference, weight=weight, given=given, compare=compare, **nuclei
    )
    with open_archive(precision, alpha_inverse, fresh, executor=executor) as archive:
        found = archive.carry_out(
            lambda each: budget_records(Energy(each, state, to, potential), ions, question)
        )
        return gathered(ion, found, report)
