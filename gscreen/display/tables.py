"""The titles, columns and notes of Tables I to IV. A new column or note is one entry of `LAYOUTS`.

A column's symbol and unit are in `labels`.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from gscreen.display.text import stored_origin
from gscreen.records import Record
from gscreen.records.prose import MILLIONTH, Number, Prose
from nrqed.choices import SCREENING_COLUMNS
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []

# A sentence, or a function of the records that gives one. An empty one is left out.
Note = str | Callable[[Sequence[Record]], str]


class Layout(NamedTuple):
    """shown: the results that are columns by default. One that the records lack is left out.
    on_request: results that are columns only in CSV, or when they are asked for.
    csv_only: further columns of the CSV form, each a function of the row's record.
    compared: what the note on the comparison with the paper adds.
    """

    name: str
    title: str
    shown: tuple[str, ...]
    notes: tuple[Note, ...]
    on_request: tuple[str, ...] = ()
    csv_only: tuple[tuple[str, Callable[[Record], Any]], ...] = ()
    compared: str = ""


def _span(charges: Sequence[Any]) -> str:
    runs: list[list[Any]] = []
    for Z in sorted(set(charges)):
        if runs and runs[-1][-1] + 1 == Z:
            runs[-1].append(Z)
        else:
            runs.append([Z])
    return ", ".join(f"{run[0]:g}" + (f"–{run[-1]:g}" if len(run) > 1 else "") for run in runs)


def where(sentence: str, holds: Callable[[Record], bool]) -> Note:
    """A note for the ions of which something holds, if there are any. Their Z replace {Z} in the sentence."""

    def note(records: Sequence[Record]) -> str:
        found = [record for record in records if holds(record)]
        if not found:
            return ""
        before, has_origin, after = sentence.replace("{Z}", _span([r.Z for r in found])).partition("{origin}")
        return Prose(before, stored_origin(found[0]) if has_origin else "", after)

    return note


def in_millionths(title: str) -> str:
    return Prose(title, ", in units of ", MILLIONTH)


def other_alpha(records: Sequence[Record]) -> str:
    alpha_inverse = records[0].inputs.get("alpha_inverse", ALPHA_INVERSE)
    return Prose("1/α = ", Number(alpha_inverse), ".") if alpha_inverse != ALPHA_INVERSE else ""


def _origin(key: str) -> tuple[Note, ...]:
    return (
        where("From {origin}: Z = {Z}.", lambda record: record.results[key].source == "stored"),
        where("Computed in this run: Z = {Z}.", lambda record: record.results[key].source == "computed"),
        other_alpha,
    )


_TWO_HIGHER_ORDERS = (
    "higher_order is the mean over three screening potentials, and spread is half their range. higher_order_paper "
    "and total_paper follow the paper's rule, which misses the lifting of the 2s–2p degeneracy: their uncertainty "
    "is too small."
)

LAYOUTS = {
    1: Layout(
        "Table I",
        "Energy and Fermi matrix elements of the ground state of Li-like ions, in atomic units",
        shown=("delta", "q3", "energy"),
        notes=_origin("delta"),
    ),
    2: Layout(
        "Table II",
        in_millionths("Self-energy screening of the g factor of Li-like ions, point nucleus"),
        shown=(*SCREENING_COLUMNS, "total"),
        on_request=("G", "one_photon"),
        notes=_origin("po"),
        compared=", with the paper's uncertainty of the row's sum",
    ),
    3: Layout(
        "Table III",
        in_millionths("QED screening of the g factor of Li-like ions"),
        shown=(
            *("se_point", "se_fns", "se_fns_scaled"),
            *("vp_uehling", "vp_remainder", "vp"),
            *("higher_order_paper", "total_paper"),
            *("higher_order", "spread", "total"),
        ),
        on_request=(
            *("H0", "H1", "vp_wichmann_kroll", "vp_magnetic_loop", "vp_muon", "vp_hadrons"),
            *("higher_order_core_hartree", "higher_order_kohn_sham", "higher_order_dirac_slater"),
        ),
        notes=(
            *_origin("se_fns"),
            "total = se_point + se_fns + vp + higher_order. se_fns is computed directly, for a Fermi nucleus.",
            "se_fns_scaled is the paper's estimate of it.",
            _TWO_HIGHER_ORDERS,
            "vp = vp_uehling + vp_remainder is the electron's loop. vp_remainder holds the Wichmann–Kroll and magnetic "
            "loops, and the bound loop in the exchanged photon.",
            where(
                "The nuclear radius is an estimate at Z = {Z}.",
                lambda record: record.inputs["radius_fm"]["source"] == "estimate",
            ),
        ),
        csv_only=(
            ("radius_fm", lambda record: record.inputs["radius_fm"]["value"]),
            ("radius_fm_uncertainty", lambda record: record.inputs["radius_fm"]["uncertainty"]),
            ("radius_fm_source", lambda record: record.inputs["radius_fm"]["source"]),
            ("vp_remainder_note", lambda record: record.results["vp_remainder"].citation),
            ("higher_order_note", lambda record: _TWO_HIGHER_ORDERS),
        ),
    ),
    # Here a result is a row, which gscreen.budgets.silicon names, and the columns are its properties.
    4: Layout(
        "Table IV",
        in_millionths("Binding corrections g − g_e to the g factor of 28Si11+"),
        shown=("value", "sigma_from_experiment", "source"),
        notes=(
            where(
                "These are the paper's rows. Our best value, with every term in one potential, is that of --whole.",
                lambda record: record.command == "table",
            ),
            where(
                "stored: from {origin}.",
                lambda record: any(result.source == "stored" for result in record.results.values()),
            ),
        ),
    ),
}
