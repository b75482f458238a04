"""The records of any budget, with its comparison, its differences and the measurements that it is given."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from uncertainties import UFloat

from gscreen.archive.lookup import Archive
from gscreen.budgets.combining import RESTS_ON, Rows, conditioned_rows, independent, weighted_difference
from gscreen.budgets.nuclei import Radii, listed_radii, with_radii
from gscreen.calculations.each_ion import checked_ions, is_list
from gscreen.catalogue import CATALOGUE
from gscreen.catalogue.uncertainties import described
from gscreen.inputs.ions import Ion, Ions, parse_ion
from gscreen.inputs.masses import mass_ratio
from gscreen.inputs.measurements import Given, given_measurements
from gscreen.inputs.numerals import given_number
from gscreen.inputs.radii import default_nucleus, default_radius, mass_number
from gscreen.literature.published import Published
from gscreen.records.deviates import deviate
from gscreen.records.kind import LESS
from gscreen.records.notation import as_printed, concise
from gscreen.records.prose import Number, Prose
from gscreen.records.record import Quantity, Record
from gscreen.records.uncertain import deviation, quantities
from gscreen.solvers.request import Radius, Request
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError

__all__: list[str] = []

NUCLEAR = "nuclear"
STRAINED, INCOMPATIBLE = 3.0, 5.0  # σ between a measurement and theory
_FARTHEST_RADIUS = 3.0  # The power law in the radius is trusted within this factor of the element's default.
_LARGEST_WEIGHT = 1e6
_SEPARATE_RADII = (
    "The errors of the two radii count as independent. Their difference is often known far better: give it with "
    "--radius-difference."
)


class Budget(ABC):
    """An observable, put together from rows whose errors have identities. A subclass has only its physics.

    command: its entry in the catalogue. noun: what its total is called. no_comparison: why its settings allow no
    comparison with measurements, if they do not.
    """

    command: str
    noun: str
    no_comparison = ""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        if archive.alpha_inverse != ALPHA_INVERSE:
            self.no_comparison = "another α does not apply here: the published values are for the physical α"

    @abstractmethod
    def request(self, ion: Ion) -> Request:
        """The checked request for an ion, with its mass number and its isotope's radius."""

    @abstractmethod
    def rows(self, asked: Request) -> Rows: ...

    @abstractmethod
    def published(self, asked: Request) -> Published | None: ...

    @abstractmethod
    def nuclear_effect(self, asked: Request) -> float:
        """The total's response to what the weight "nuclear" cancels, in any unit that two ions of a nucleus share."""

    def of_isotope(self, ion: Ion, **settings: Any) -> Request:
        """The engine runs at the element's default radius, so its limits do not apply to the isotope's."""
        mass_ratio(ion)  # It refuses a nucleus without a mass.
        isotope = replace(ion, mass_number=mass_number(ion))
        asked = self.archive.request(self.command, isotope, **settings, **default_nucleus(Ion(ion.Z)))
        try:
            radius = default_radius(ion).to_dict()
        except InputError:  # `check` says so, unless the user gives one.
            radius = None
        return replace(asked, radius_fm=radius)

    def check(self, asked: Request) -> None:
        """Refuse a request whose radius, which may be the user's, is beyond this budget."""
        radius, usual = (
            asked.radius or default_radius(asked.ion).value,
            default_radius(Ion(asked.ion.Z)).value,
        )
        if not 1 / _FARTHEST_RADIUS < radius / usual < _FARTHEST_RADIUS:
            raise InputError(
                f"the radius {radius:g} fm is not within a factor {_FARTHEST_RADIUS:g} of the element's, {usual:g} fm"
            )

    def inputs(self, asked: Request) -> dict[str, Any]:
        return asked.inputs | {"mass_number": asked.ion.mass_number, "mass_ratio": mass_ratio(asked.ion)}

    def notes(self, asked: Request) -> list[str]:
        return []


@dataclass(frozen=True)
class Question:
    """What is asked beside the ions. `gscreen.g` explains the fields."""

    compare: bool = False
    difference: bool = False
    weight: float | str | None = None
    given: Given = None
    radius: Radii = None
    radius_difference: Radius = None


def ions_and_question(command: str, ion: Ions, difference: Any, **others: Any) -> tuple[list[Ion], Question]:
    """From the arguments of a public function, whose `difference` is a second ion, or True."""
    ions, question = checked_ions(command, ion, None), Question(difference=bool(difference), **others)
    if difference is None or isinstance(difference, bool):
        return ions, question
    if question.compare and not is_list(ion):
        raise InputError("a difference has no published value to compare with")
    return [*ions, parse_ion(difference, CATALOGUE[command].electrons)], replace(question, difference=True)


class _Measurement(NamedTuple):
    asked: Request
    measured: Quantity


def _measurements(budget: Budget, requests: Sequence[Request], given: Given) -> list[_Measurement]:
    """A nucleus that is among the ions has the same radius here."""
    radii, found = {asked.isotope: asked.radius_fm for asked in requests}, dict[Ion, _Measurement]()
    for ion, value in given_measurements(given, CATALOGUE[budget.command].electrons):
        asked = budget.request(ion)
        budget.check(asked := replace(asked, radius_fm=radii.get(asked.isotope, asked.radius_fm)))
        published = budget.published(asked)
        if not (measured := value or (published and published.measured)):
            raise InputError(
                f"gscreen lists no measured {budget.noun} of {asked.ion}; give yours, as {asked.ion}=VALUE"
            )
        if asked.ion in found:
            raise InputError(f"the measurement of {asked.ion} was given twice")
        found[asked.ion] = _Measurement(asked, measured)
    return list(found.values())


def _checked_weight(question: Question, requests: Sequence[Request]) -> float | str | None:
    if question.difference and len(requests) != 2:
        raise InputError(f"a difference takes two different ions, not {len(requests)}")
    if question.weight is None:
        return None
    if not question.difference:
        raise InputError("a weight applies to a difference; add --difference")
    if str(question.weight).lower() == NUCLEAR:
        if requests[0].isotope != requests[1].isotope:
            raise InputError(f"the weight {NUCLEAR} needs two ions of one nucleus, not of two")
        return NUCLEAR
    weight, uncertainty = given_number(question.weight, "the weight", f"a number, or {NUCLEAR}")
    if uncertainty or not abs(weight) <= _LARGEST_WEIGHT:
        raise InputError(
            f"the weight must be an exact number of at most {_LARGEST_WEIGHT:g}, not {question.weight}"
        )
    return weight


class _Knowledge:
    """The measurements on which every record rests."""

    def __init__(self, budget: Budget, measurements: Sequence[_Measurement]) -> None:
        self.ions = [asked.ion for asked, _ in measurements]
        self._remark = f"{RESTS_ON} {' and '.join(map(str, self.ions))}."
        gaps: list[UFloat] = []
        for asked, measured in measurements:
            error = measured.uncertainty * deviate(
                "measurement", f"{budget.noun} of {asked.ion}, {measured.value!r}"
            )
            gaps.append(measured.value + error - budget.rows(asked)["total"].value)
        self._gaps, self.notes = independent(gaps), []
        for index, ((asked, measured), gap) in enumerate(zip(measurements, self._gaps, strict=True)):
            value, sigma = as_printed(measured.value, measured.uncertainty), gap.n / gap.s
            theory = "theory, given the measurements before it" if index else "theory"
            if abs(sigma) > INCOMPATIBLE:
                raise InputError(
                    f"the measurement {value[:40]} of {asked.ion} is {abs(sigma):.3g}σ from {theory}, "
                    f"{concise(measured.value - gap.n, gap.s)[:40]}, so no result can rest on both; "
                    "check the ion and the digits"
                )
            doubt = " That is far, so the uncertainties here may be too small." * (abs(sigma) > STRAINED)
            self.notes.append(
                f"These results rest on a measurement: the {budget.noun} of {asked.ion} is {value} "
                f"({measured.citation}). It lies {sigma:+z.1f}σ from {theory}.{doubt}"
            )
        listed = {str(asked.ion): measured.to_dict() for asked, measured in measurements}
        self.inputs = {"given": listed} if listed else {}

    def applied(self, rows: Rows) -> Rows:
        return conditioned_rows(rows, self._gaps, self._remark)


def _record(
    budget: Budget,
    asked: Request,
    rows: Rows,
    known: _Knowledge,
    inputs: dict[str, Any],
    notes: list[str],
    **names: str,
) -> Record:
    results = quantities(known.applied(rows))
    errors = results["total"].budget or {}
    largest = max(errors, key=lambda source: errors[source], default="none")
    notes = (
        [
            Prose(
                f"The largest source of uncertainty is {described(largest)}, with ",
                Number(errors[largest], ".1e"),
                ".",
            ),
            *notes,
        ]
        if errors
        else [*notes]
    )
    if known.ions:
        alone = rows["total"].value
        notes += [*known.notes, Prose("Theory alone gives ", Number(concise(alone.n, alone.s)), ".")]
    diagnostics = {"largest_source": largest, "notes": notes, **budget.archive.origin}
    return asked.record(
        results, type(budget).__module__, inputs=inputs | known.inputs, diagnostics=diagnostics, **names
    )


def _compared(budget: Budget, asked: Request, record: Record, is_given: bool) -> Record:
    """With the measurement and the other theories as further results, and the total's deviation from each."""
    measured, theories, caveat = published = budget.published(asked) or Published(None, {})
    total, others = (
        record.results["total"],
        {f"theory_{year}": each for year, each in sorted(theories.items())},
    )
    notes = [caveat] if caveat else []
    if not any(published):
        notes.append(f"gscreen lists no published {budget.noun} of {record.ion}.")
    gaps = {}
    if measured and is_given:
        notes.append(
            f"The total is not compared with experiment, since a measurement of {record.ion} is in it."
        )
    elif measured:
        gaps = {key: deviation(each, measured) for key, each in {"total": total, **others}.items()}
        others["experiment"] = measured
    if sigmas := {key: deviation(total, other) for key, other in others.items()}:
        listed = [(", ", Number(sigma, "+z.1f"), f"σ from {key}") for key, sigma in sigmas.items()]
        notes.insert(0, Prose("The total lies ", *[part for each in listed for part in each][1:], "."))
    added = {"sigma": sigmas, "sigma_from_experiment": gaps, "notes": [*record.diagnostics["notes"], *notes]}
    return replace(record, results=record.results | others, diagnostics=record.diagnostics | added)


def _difference(
    budget: Budget, pair: Sequence[Request], known: _Knowledge, weight: float | str | None
) -> Record:
    first, second = pair
    factor = 1.0 if weight is None else weight
    if isinstance(factor, str):
        factor = budget.nuclear_effect(first) / budget.nuclear_effect(second)
    rows = weighted_difference(budget.rows(first), budget.rows(second), factor)
    inputs = {name: first.inputs[name] for name in ("precision", "alpha_inverse")}
    listed = all(asked.radius_fm and asked.radius_fm["source"] != "given" for asked in pair)
    notes = [_SEPARATE_RADII] * (listed and first.ion.Z == second.ion.Z and first.isotope != second.isotope)
    ion = f"{first.ion}{LESS}{'' if weight is None else f'{factor:.6g} × '}{second.ion}"
    configuration = LESS.join(dict.fromkeys(asked.kind.configuration for asked in pair))
    record = _record(budget, first, rows, known, inputs, notes, ion=ion, configuration=configuration)
    if weight is None:
        return record
    origin = (
        "This weight cancels the effect of the nucleus." if weight == NUCLEAR else "This weight was given."
    )
    results = {"weight": Quantity(factor, 0.0, "computed", origin), **record.results}
    return replace(record, inputs=record.inputs | {"weight": weight}, results=results)


def budget_records(budget: Budget, ions: Sequence[Ion], question: Question) -> Iterator[Record]:
    """Check all the input, and then yield the record of each ion in turn, and last their difference."""
    requests = [budget.request(ion) for ion in ions]
    requests = with_radii(requests, listed_radii(question.radius), question.radius_difference)
    for asked in requests:
        budget.check(asked)
    weight, measurements = (
        _checked_weight(question, requests),
        _measurements(budget, requests, question.given),
    )
    if budget.no_comparison and (question.compare or measurements):
        raise InputError(budget.no_comparison)
    known = _Knowledge(budget, measurements)
    for asked in requests:
        record = _record(budget, asked, budget.rows(asked), known, budget.inputs(asked), budget.notes(asked))
        yield _compared(budget, asked, record, asked.ion in known.ions) if question.compare else record
    if question.difference:
        yield _difference(budget, requests, known, weight)
