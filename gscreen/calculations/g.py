"""The whole g factor of a hydrogen-like or a Li-like ion, as a record."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from gscreen.archive.lookup import Archive, Folder, open_archive
from gscreen.budgets.element_terms import BudgetTerm
from gscreen.budgets.whole_g import Isotope, WholeG
from gscreen.inputs.ions import BY_CHARGE, HYDROGEN_LIKE, Ion, parse_ion
from gscreen.inputs.masses import mass_ratio
from gscreen.inputs.radii import default_nucleus, mass_number
from gscreen.literature.g_factors import G_FACTORS, Published
from gscreen.records.prose import Number, Prose
from gscreen.records.record import Record, provenance
from gscreen.records.uncertain import deviation, summary
from gscreen.solvers.conditions import Radius, checked_conditions, radius_input
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of

__all__: list[str] = []

DEFAULT_POTENTIAL = "kohn-sham"
_OUTLIER = (
    "Dirac–Slater is the outlier of the three potentials, and its total can lie a little more than its uncertainty "
    "from theirs."
)
_FARTHEST_RADIUS = 3.0  # The power law in the radius is trusted within this factor of the element's default.


def _checked(archive: Archive, ion: Ion, radius: Radius, potential: str) -> tuple[Isotope, dict[str, Any]]:
    """The isotope, and the `inputs` of its record."""
    if ion.electrons > ion.Z:
        raise InputError(
            f"a Li-like ion needs Z ≥ 3, not Z = {ion.Z:g}; the charge names the H-like one, as in He+"
        )
    ratio, model, own = mass_ratio(ion), default_nucleus(Ion(ion.Z)), radius_input(ion, radius)
    inputs = checked_conditions(
        ion, precision=archive.precision, alpha_inverse=archive.alpha_inverse, **model
    ).inputs
    if not 1 / _FARTHEST_RADIUS < own["value"] / model["radius"] < _FARTHEST_RADIUS:
        raise InputError(
            f"the radius {own['value']:g} fm is not within a factor {_FARTHEST_RADIUS:g} of the element's, "
            f"{model['radius']:g} fm"
        )
    inputs |= {"radius_fm": own, "mass_number": mass_number(ion), "mass_ratio": ratio}
    if ion.electrons != HYDROGEN_LIKE:
        inputs["potential"] = potential
    isotope = Isotope(replace(ion, mass_number=mass_number(ion)), own["value"], own["uncertainty"], ratio)
    return isotope, inputs


def _record(
    archive: Archive, Z: float, name: str, inputs: dict[str, Any], rows: dict[str, BudgetTerm]
) -> Record:
    results = {key: summary(*term) for key, term in rows.items()}
    errors = results["total"].budget or {}
    largest = max(errors, key=lambda source: errors[source])
    note = Prose(
        f"The largest source of uncertainty is {largest}, with ", Number(errors[largest], ".1e"), "."
    )
    notes = [note, _OUTLIER] if inputs.get("potential") == "dirac-slater" else [note]
    return Record(
        command="g",
        Z=Z,
        ion=name,
        inputs=inputs,
        results=results,
        provenance=provenance(__name__),
        diagnostics={"largest_source": largest, "notes": notes, **archive.origin},
    ).with_values({key: term.value for key, term in rows.items()})


def published_g(ion: Ion) -> Published | None:
    return G_FACTORS.get((int(ion.Z), mass_number(ion), ion.electrons))


def _compared(record: Record, ion: Ion) -> Record:
    """With the measurement and the other theories as further results, and the total's deviation from each."""
    published = published_g(ion)
    if published is None:
        others, notes = {}, [f"gscreen lists no published g factor of {record.ion}."]
    else:
        others = {f"theory_{year}": value for year, value in sorted(published.theories.items())}
        others["experiment"] = published.measured
        notes = [f"On the comparison: {published.caveat}."] if published.caveat else []
    sigmas = {key: deviation(record.results["total"], other) for key, other in others.items()}
    theories = {
        key: value
        for key, value in {"total": record.results["total"], **others}.items()
        if key != "experiment"
    }
    gaps = {key: deviation(value, published.measured) for key, value in theories.items()} if published else {}
    if sigmas:
        listed = [(", ", Number(sigma, "+z.1f"), f"σ from {key}") for key, sigma in sigmas.items()]
        notes.insert(0, Prose("The total lies ", *[part for each in listed for part in each][1:], "."))
    diagnostics = {
        **record.diagnostics,
        "sigma": sigmas,
        "sigma_from_experiment": gaps,
        "notes": [*record.diagnostics["notes"], *notes],
    }
    return replace(record, results=record.results | others, diagnostics=diagnostics).with_values(
        record.values
    )


def _difference(first: dict[str, BudgetTerm], second: dict[str, BudgetTerm]) -> dict[str, BudgetTerm]:
    """A term that one of the ions lacks counts as zero there."""
    rows = max(first, second, key=len)
    return {
        key: term._replace(
            value=(first[key].value if key in first else 0) - (second[key].value if key in second else 0),
            missed_target=None,
        )
        for key, term in rows.items()
    }


def g_records(
    archive: Archive,
    ions: Sequence[Ion],
    *,
    potential: str = DEFAULT_POTENTIAL,
    radius: Radius = None,
    compare: bool = False,
    difference: bool = False,
) -> Iterator[Record]:
    """Check the input for every ion, and then yield their records in turn."""
    if difference and len(ions) != 2:
        raise InputError(f"a difference takes two different ions, not {len(ions)}")
    if radius is not None and len(ions) > 1:
        raise InputError(f"a radius applies to one ion, not to {len(ions)}")
    if compare and archive.alpha_inverse != ALPHA_INVERSE:
        raise InputError("another α does not apply here: the published values are for the physical α")
    one_of("potential of a whole g factor", potential, SCREENING_POTENTIALS)
    checked = [_checked(archive, ion, radius, potential) for ion in ions]
    whole, rows = WholeG(archive, potential), []
    for isotope, inputs in checked:
        rows.append(whole.rows(isotope))
        record = _record(archive, isotope.ion.Z, str(isotope.ion), inputs, rows[-1])
        yield _compared(record, isotope.ion) if compare else record
    if difference:
        (first, inputs), (second, _) = checked
        shared = {name: inputs[name] for name in ("precision", "alpha_inverse")}
        yield _record(archive, first.ion.Z, f"{first.ion} − {second.ion}", shared, _difference(*rows))


def g(
    ion: str | float,
    *,
    difference: str | float | None = None,
    compare: bool = False,
    potential: str = DEFAULT_POTENTIAL,
    radius: Radius = None,
    precision: str = "standard",
    alpha_inverse: float = ALPHA_INVERSE,
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
) -> Record:
    """The g factor of the ground state of a hydrogen-like ion, from Z = 1, or of a Li-like one, from Z = 3.

    ion: a name such as "28Si13+" or "28Si11+". The charge tells the two kinds apart, and none means Li-like.
    difference: a second ion. The result is then the first less the second, with their shared errors cancelled.
    compare: add the measurement and other theories, with the deviations from them in `diagnostics["sigma"]`.
    potential: "core-hartree", "kohn-sham" or "dirac-slater", in which the terms of a Li-like ion are taken.

    The other arguments are those of `qed`. The results are dirac, finite_size, interelectronic, self_energy,
    vacuum_polarisation, higher_loops, recoil and nuclear, each followed by its terms, and total, which is g itself.
    """
    if compare and difference is not None:
        raise InputError("a difference has no published value to compare with")
    ions = [parse_ion(each, BY_CHARGE) for each in ([ion] if difference is None else [ion, difference])]
    settings = {"compare": compare, "difference": difference is not None}
    with open_archive(precision, alpha_inverse, fresh, records, executor) as archive:
        *_, record = g_records(archive, ions, potential=potential, radius=radius, **settings)
    return record
