"""The whole g factor of a hydrogen-like or a Li-like ion, as a record."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

from gscreen.archive.lookup import Archive, Folder, open_archive
from gscreen.budgets.whole_g import WholeG
from gscreen.calculations.each_ion import Report, checked_ions, gathered, is_list, one_or_many
from gscreen.catalogue import CATALOGUE
from gscreen.catalogue.uncertainties import described
from gscreen.inputs.ions import BY_CHARGE, HYDROGEN_LIKE, Ion, Ions, parse_ion
from gscreen.inputs.masses import mass_ratio
from gscreen.inputs.radii import default_nucleus, mass_number
from gscreen.literature.g_factors import G_FACTORS, Published
from gscreen.records.kind import LESS
from gscreen.records.prose import Number, Prose
from gscreen.records.record import Record
from gscreen.records.uncertain import Term, deviation, quantities
from gscreen.solvers.request import Radius, Request, radius_input
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.constants import ALPHA_INVERSE
from nrqed.errors import InputError, one_of

__all__: list[str] = []

DEFAULT_POTENTIAL: str = CATALOGUE["g"].defaults["potential"]
_OUTLIER = (
    "Dirac–Slater is the outlier of the three potentials, and its total can lie a little more than its uncertainty "
    "from theirs."
)
_FARTHEST_RADIUS = 3.0  # The power law in the radius is trusted within this factor of the element's default.


def _request(archive: Archive, ion: Ion, radius: Radius, potential: str) -> Request:
    """The engine runs at the element's default radius, so its limits do not apply to the isotope's."""
    if ion.electrons > ion.Z:
        raise InputError(
            f"a Li-like ion needs Z ≥ 3, not Z = {ion.Z:g}; the charge names the H-like one, as in He+"
        )
    mass_ratio(ion)  # It refuses a nucleus without a mass.
    model, own = default_nucleus(Ion(ion.Z)), radius_input(ion, radius)
    asked = archive.request("g", replace(ion, mass_number=mass_number(ion)), potential=potential, **model)
    if not 1 / _FARTHEST_RADIUS < own["value"] / model["radius"] < _FARTHEST_RADIUS:
        raise InputError(
            f"the radius {own['value']:g} fm is not within a factor {_FARTHEST_RADIUS:g} of the element's, "
            f"{model['radius']:g} fm"
        )
    return replace(asked, radius_fm=own)


def _inputs(asked: Request) -> dict[str, Any]:
    inputs = asked.inputs | {"mass_number": asked.ion.mass_number, "mass_ratio": mass_ratio(asked.ion)}
    potential = inputs.pop("potential")
    return inputs if asked.ion.electrons == HYDROGEN_LIKE else inputs | {"potential": potential}


def _record(
    archive: Archive, asked: Request, rows: dict[str, Term], inputs: dict[str, Any], **names: str
) -> Record:
    results = quantities(rows)
    errors = results["total"].budget or {}
    largest = max(errors, key=lambda source: errors[source])
    note = Prose(
        f"The largest source of uncertainty is {described(largest)}, with ",
        Number(errors[largest], ".1e"),
        ".",
    )
    notes = [note, _OUTLIER] if inputs.get("potential") == "dirac-slater" else [note]
    diagnostics = {"largest_source": largest, "notes": notes, **archive.origin}
    return asked.record(results, __name__, inputs=inputs, diagnostics=diagnostics, **names)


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
        notes = [published.caveat] if published.caveat else []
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
    return replace(record, results=record.results | others, diagnostics=diagnostics)


def _difference(first: dict[str, Term], second: dict[str, Term]) -> dict[str, Term]:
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
    if compare and archive.alpha_inverse != ALPHA_INVERSE:
        raise InputError("another α does not apply here: the published values are for the physical α")
    one_of("potential of a whole g factor", potential, SCREENING_POTENTIALS)
    requests = [_request(archive, ion, radius, potential) for ion in ions]
    whole, rows = WholeG(archive), []
    for asked in requests:
        rows.append(whole.rows(asked))
        record = _record(archive, asked, rows[-1], _inputs(asked))
        yield _compared(record, asked.ion) if compare else record
    if difference:
        shared = {name: requests[0].inputs[name] for name in ("precision", "alpha_inverse")}
        ion = LESS.join(str(asked.ion) for asked in requests)
        configuration = LESS.join(dict.fromkeys(asked.kind.configuration for asked in requests))
        yield _record(archive, requests[0], _difference(*rows), shared, ion=ion, configuration=configuration)


@one_or_many
def g(
    ion: Ions,
    *,
    difference: str | float | bool | None = None,
    compare: bool = False,
    potential: str = DEFAULT_POTENTIAL,
    radius: Radius = None,
    precision: str = "standard",
    alpha_inverse: float = ALPHA_INVERSE,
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
    compare: add the measurement and other theories, with the deviations from them in `diagnostics["sigma"]`.
    potential: "core-hartree", "kohn-sham" or "dirac-slater", in which the terms of a Li-like ion are taken.

    The other arguments are those of `qed`. The results are dirac, finite_size, interelectronic, self_energy,
    vacuum_polarisation, higher_loops, recoil and nuclear, each followed by its terms, and total, which is g itself.

    >>> gscreen.g("40Ca17+").values["total"] - gscreen.g("48Ca17+").values["total"]  # doctest: +SKIP
    """
    ions = checked_ions("g", ion, radius)
    if difference is not None and not isinstance(difference, bool):
        if compare and not is_list(ion):
            raise InputError("a difference has no published value to compare with")
        if radius is not None:
            raise InputError("a radius applies to one ion, not to 2")
        ions, difference = [*ions, parse_ion(difference, BY_CHARGE)], True
    settings: dict[str, Any] = {"compare": compare, "difference": bool(difference)}
    with open_archive(precision, alpha_inverse, fresh, records, executor) as archive:
        work = partial(g_records, ions=ions, potential=potential, radius=radius, **settings)
        return gathered(ion, archive.carry_out(work), report)
