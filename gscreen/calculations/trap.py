"""What a Penning trap's ratio of frequencies gives: the g factor, or the electron's mass.

An ion of mass M and charge qe has the cyclotron frequency qeB/M, and its electron's spin precesses at g eB/2m. So

    Γ = ω_L/ω_c = g M/(2qm),    M = M_atom − qm + E/c²,

where E is the energy that takes the q electrons off the atom.
"""

import math
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from uncertainties import UFloat

from gscreen.archive.lookup import Folder
from gscreen.calculations.budget import INCOMPATIBLE
from gscreen.calculations.g import CODATAS_ALPHA, DEFAULT_POTENTIAL, g
from gscreen.inputs.ions import BY_CHARGE, Ion, parse_ion
from gscreen.inputs.masses import ELECTRON_MASS, atomic_mass, ionisation_mass
from gscreen.inputs.measurements import Given, given_measurements
from gscreen.inputs.numerals import given_number
from gscreen.inputs.radii import mass_number
from gscreen.literature.constants import CODATA
from gscreen.records.deviates import deviate
from gscreen.records.prose import Number, Prose
from gscreen.records.record import Quantity, Record, provenance
from gscreen.records.uncertain import Term, quantities
from gscreen.solvers.request import Radius
from nrqed.errors import InputError
from nrqed.expansion.dirac_value import point_g

__all__: list[str] = []

_CARBON = Ion(6, 1, 12)
_CIRCULAR = (
    f"The electron mass of {CODATA} rests in part on this ion's ratio, so g_measured does not test g_theory."
)
# Relative. The loops and the other electrons change Dirac's g by less, and the next isotope's mass is further off.
_ROUGHLY = 0.0035
_SAME_ISOTOPE_U = 0.01


def _measured(given: Any, name: str, example: str, source: str, ion: Ion) -> UFloat:
    value, uncertainty = given_number(given, f"the {name}", f"a positive number, like {example}")
    if not 0 <= (uncertainty or 0) < value < math.inf:
        raise InputError(f"the {name} must be positive and larger than its uncertainty, not {given}")
    return value + (uncertainty or 0.0) * deviate(source, f"{ion}, given as {value!r}")


def _require_plausible(ion: Ion, ratio: float, g_per_ratio: float) -> None:
    expected = point_g(ion.Z / CODATAS_ALPHA, 1 if ion.electrons == 1 else 2) / g_per_ratio
    if not math.isclose(ratio, expected, rel_tol=_ROUGHLY):
        inverted = math.isclose(ratio * expected, 1, rel_tol=_ROUGHLY)
        advice = "give the inverse, Larmor over cyclotron" if inverted else "check the isotope and the charge"
        raise InputError(f"the ratio of {ion} is about {expected:.3g}, not {ratio:.6g}; {advice}")


def _budget_in_words(key: str, result: Quantity) -> str:
    """The sources that matter, the largest first."""
    errors = sorted((result.budget or {}).items(), key=lambda entry: -entry[1])
    listed = [
        (", ", f"{source} ", Number(error, ".1e"))
        for source, error in errors
        if error > result.uncertainty / 100
    ]
    return Prose(f"The uncertainty of {key}: ", *[part for each in listed for part in each][1:], ".")


def trap(
    ion: str | float,
    *,
    ratio: float | str | UFloat,
    mass: float | str | UFloat | None = None,
    given: Given = None,
    potential: str = DEFAULT_POTENTIAL,
    radius: Radius = None,
    precision: str = "standard",
    alpha_inverse: float = CODATAS_ALPHA,
    fresh: bool = False,
    records: Folder | None = None,
    executor: Executor | None = None,
) -> Record:
    """The g factor from a measured ratio of frequencies, and the electron's mass from that ratio and theory.

    ion: an H-like or a Li-like ion, such as "12C5+".
    ratio: the Larmor frequency over the cyclotron frequency, such as "4376.21050087(12)".
    mass: that of the neutral atom in u, in place of the one of AME2020.

    The other arguments are those of `g`. The results are g_measured, electron_mass in u, and what they are made of:
    g_theory and ion_mass. Each has its `budget`. `diagnostics["sigma"]` has the deviation of theory from g_measured.

    >>> gscreen.trap("12C5+", ratio="4376.21050087(12)").values["electron_mass"]  # doctest: +SKIP
    """
    trapped = parse_ion(ion, BY_CHARGE)
    atom, trapped = atomic_mass(trapped), replace(trapped, mass_number=mass_number(trapped))
    if (charge := trapped.Z - trapped.electrons) < 1:
        raise InputError(f"{trapped} is not a positive ion, whose cyclotron frequency the ratio needs")
    measured = _measured(ratio, "ratio", "4376.21050087(12)", "ratio", trapped)
    if mass is not None:
        listed, atom = atom.n, _measured(mass, "atomic mass", "27.9769265344(6)", "atomic_mass", trapped)
        if abs(atom.n - listed) > _SAME_ISOTOPE_U:
            raise InputError(
                f"the neutral atom of {trapped} has a mass of about {listed:.4f} u, not {atom.n:.6g}"
            )
    parts = atom + ionisation_mass(trapped.Z, trapped.electrons)  # the ion and its free electrons
    ion_mass = parts - charge * ELECTRON_MASS
    _require_plausible(trapped, measured.n, (2 * charge * ELECTRON_MASS / ion_mass).n)
    if any(
        replace(other, mass_number=mass_number(other)) == trapped
        for other, _ in given_measurements(given, BY_CHARGE)
    ):
        raise InputError(
            f"a measured g factor of {trapped} holds the electron's mass already; give that of another ion"
        )

    settings: dict[str, Any] = {
        "precision": precision,
        "alpha_inverse": alpha_inverse,
        "fresh": fresh,
        "records": records,
    }
    whole = g(trapped, given=given, potential=potential, radius=radius, executor=executor, **settings)
    theory, total = whole.values["total"], whole.results["total"]
    masses = (
        f"the atomic mass {'of AME2020' if mass is None else 'that was given'}, NIST's ionisation energies"
    )
    terms = {
        "g_measured": Term(
            2 * charge * measured * ELECTRON_MASS / ion_mass,
            "literature",
            "This rests on the measured ratio and on ion_mass.",
        ),
        "electron_mass": Term(
            parts / (charge * (1 + 2 * measured / theory)),
            total.source,
            "This rests on the measured ratio, the masses and g_theory.",
        ),
        "g_theory": Term(theory, total.source, total.citation),
        "ion_mass": Term(ion_mass, "literature", f"This is from {masses} and the electron mass of {CODATA}."),
    }
    results, gap = quantities(terms), theory - terms["g_measured"].value
    notes = [_budget_in_words(key, results[key]) for key in ("g_measured", "electron_mass")]
    notes += ["The ratio has no uncertainty, and is taken as exact."] * (not measured.s)
    sigma = gap.n / gap.s
    if trapped == _CARBON:
        notes.append(_CIRCULAR)
    else:
        notes.append(Prose("g_theory lies ", Number(sigma, "+z.1f"), "σ from g_measured."))
    if abs(sigma) > INCOMPATIBLE:
        notes.append(
            Prose(
                "Warning: the ratio is ",
                Number(abs(sigma), ".0f"),
                "σ from theory, so electron_mass means little; check its digits.",
            )
        )
    notes += [note for note in whole.diagnostics["notes"] if given and not isinstance(note, Prose)]
    inputs = whole.inputs | {"ratio": {"value": measured.n, "uncertainty": measured.s}}
    inputs["atomic_mass_u"] = {"value": atom.n, "uncertainty": atom.s}
    diagnostics = {"sigma": {} if trapped == _CARBON else {"g_measured": sigma}, "notes": notes}
    diagnostics |= {name: entry for name, entry in whole.diagnostics.items() if name == "records_folder"}
    return replace(
        whole,
        command="trap",
        inputs=inputs,
        results=results,
        diagnostics=diagnostics,
        provenance=provenance(__name__),
    )
