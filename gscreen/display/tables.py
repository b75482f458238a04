"""The titles, columns and notes of Tables I to IV. A new column or note is one entry of `LAYOUTS`.

A column's symbol and unit are in `gscreen.catalogue`.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from gscreen.budgets.qed_screening import OTHER_LOOPS
from gscreen.display.text import stored_origin
from gscreen.literature.published import EARLIER_TOTALS
from gscreen.records import Record
from gscreen.records.notation import concise, spans
from gscreen.records.prose import MILLIONTH, Number, Prose
from nrqed.choices import SCREENING_COLUMNS
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []

# A sentence, or a function of the records that gives one. An empty one is left out.
Note = str | Callable[[Sequence[Record]], str]


class About(NamedTuple):
    """A note that is given only if one of these results is shown."""

    keys: tuple[str, ...]
    note: Note


class PaperStyle(NamedTuple):
    """A table as the paper prints it.

    headers: its columns, each with its header in LaTeX's math mode.
    grouped: whether the decimals stand in groups of three.
    narrow: whether it takes one column of the page.
    """

    headers: dict[str, str]
    digits: int
    grouped: bool = True
    narrow: bool = False


class Layout(NamedTuple):
    """shown: the results that are columns by default. One that the records lack is left out.
    on_request: results that are columns only in CSV, or when they are asked for.
    csv_notes: further columns of the CSV form, with a caveat in every row.
    compared: what the note on the comparison with the paper adds.
    """

    name: str
    title: str
    shown: tuple[str, ...]
    notes: tuple[Note | About, ...]
    paper: PaperStyle
    on_request: tuple[str, ...] = ()
    csv_notes: Mapping[str, str] = {}
    compared: str = ""


def where(sentence: str, holds: Callable[[Record], bool]) -> Note:
    """A note for the ions of which something holds, if there are any. Their Z replace {Z} in the sentence."""

    def note(records: Sequence[Record]) -> str:
        found = [record for record in records if holds(record)]
        if not found:
            return ""
        before, has_origin, after = sentence.replace("{Z}", spans([r.Z for r in found])).partition("{origin}")
        return Prose(before, stored_origin(found[0]) if has_origin else "", after)

    return note


def in_millionths(title: str) -> str:
    return Prose(title, ", in units of ", MILLIONTH)


def other_alpha(records: Sequence[Record]) -> str:
    alpha_inverse = records[0].inputs.get("alpha_inverse", ALPHA_INVERSE)
    return Prose("1/α = ", Number(alpha_inverse), ".") if alpha_inverse != ALPHA_INVERSE else ""


def _sources(record: Record) -> set[str]:
    sources = {str(result.source) for result in record.results.values()} & {"stored", "computed"}
    return sources | {"stored"} if record.diagnostics.get("in_part_stored") else sources


def _radii(records: Sequence[Record]) -> str:
    if "radius_fm" not in records[0].inputs:
        return ""
    radius = records[0].inputs["radius_fm"]
    if radius["source"] == "given":
        return Prose(
            "The rms nuclear radius is ", Number(concise(radius["value"], radius["uncertainty"])), " fm."
        )
    return ""


# A note sees only the results that are shown.
_ORIGIN = (
    where("From {origin}: Z = {Z}.", lambda record: _sources(record) == {"stored"}),
    where("In part from {origin}: Z = {Z}.", lambda record: len(_sources(record)) == 2),
    where(
        "Computed, or resumed from stored tasks: Z = {Z}.", lambda record: _sources(record) == {"computed"}
    ),
    other_alpha,
    _radii,
)
_ESTIMATED_RADIUS = where(
    "The nuclear radius is an estimate at Z = {Z}.",
    lambda record: record.inputs.get("radius_fm", {}).get("source") == "estimate",
)
NUCLEI = {"point": "point nucleus", "sphere": "homogeneous sphere as the nucleus", "fermi": "Fermi nucleus"}


def _upright(**headers: str) -> dict[str, str]:
    return {key: r"\mathrm{" + header.replace(" ", r"\ ") + "}" for key, header in headers.items()}


_MEAN_OF_POTENTIALS = (
    "higher_order is the mean over three screening potentials. Its uncertainty is in part an estimate."
)
_PAPERS_RULE = (
    "higher_order_paper and total_paper follow the paper's rule, which misses the lifting of the 2s–2p degeneracy: "
    "their uncertainty is too small."
)

LAYOUTS = {
    1: Layout(
        "Table I",
        "Energy and Fermi matrix elements of the ground state of Li-like ions, in atomic units",
        shown=("delta", "q3", "energy"),
        notes=_ORIGIN,
        paper=PaperStyle({"delta": r"\langle \sum_a \delta^3(\mathbf{r}_a) \rangle_F"}, 9, narrow=True),
    ),
    2: Layout(
        "Table II",
        "Self-energy screening of the g factor of Li-like ions",
        shown=(*SCREENING_COLUMNS, "total"),
        on_request=("G", "one_photon"),
        notes=(
            *_ORIGIN,
            _ESTIMATED_RADIUS,
            where(
                "The uncertainties leave out that of the nuclear radius.",
                lambda record: "radius_fm" in record.inputs,
            ),
        ),
        paper=PaperStyle(
            _upright(po="po", vrzee="vrzee", vrscr="vrscr", d_zee="d.Zee", d_scr="d.scr", dd_se="dd.se")
            | _upright(dver="dver", total="Total"),
            4,
            grouped=False,
        ),
        compared=", with the paper's uncertainty of the row's sum",
    ),
    3: Layout(
        "Table III",
        "QED screening of the g factor of Li-like ions",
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
            *_ORIGIN,
            About(("total",), "total is the sum se_point + se_fns + vp + higher_order, before rounding."),
            About(
                ("se_fns",),
                lambda records: (
                    f"se_fns is computed directly, with a {NUCLEI[records[0].inputs['nucleus']]}."
                ),
            ),
            About(("se_fns_scaled",), "se_fns_scaled is the paper's estimate of the nuclear size's effect."),
            About(("higher_order", "total"), _MEAN_OF_POTENTIALS),
            About(("spread",), "spread is half the range of the three screening potentials."),
            About(("higher_order_paper", "total_paper"), _PAPERS_RULE),
            About(
                ("vp",),
                "vp is the electron's loop: the Uehling term, the Wichmann–Kroll and magnetic loops, and the bound "
                "loop in the exchanged photon.",
            ),
            About(("vp_remainder",), "vp_remainder is the electron's loop beyond the Uehling term."),
            About(("vp_hadrons",), "vp_hadrons is an estimate."),
            *(
                About((key,), f"{key} is the published result of {whose}.")
                for key, whose in EARLIER_TOTALS.items()
            ),
            _ESTIMATED_RADIUS,
        ),
        paper=PaperStyle(
            _upright(se_point="SE (pnt)", se_fns="SE (fns)", vp="VP", higher_order="h.o.", total="Total")
            | _upright(total_2019="Total (2019)", total_2014="Total (2014)"),
            4,
        ),
        csv_notes={
            "vp_remainder_note": OTHER_LOOPS,
            "higher_order_note": f"{_MEAN_OF_POTENTIALS} {_PAPERS_RULE}",
        },
    ),
    # Here a result is a row, which gscreen.budgets.silicon names, and the columns are its properties.
    4: Layout(
        "Table IV",
        in_millionths("Binding corrections g − g_e to the g factor of 28Si11+"),
        shown=("value", "sigma_from_experiment", "source"),
        paper=PaperStyle({"value": r"\Delta g", "source": ""}, 6),
        notes=(
            where(
                "These are the paper's rows. Our best value, with every term in one potential, is that of --whole.",
                lambda record: record.command == "table",
            ),
            where(
                "Stored results are from {origin}.",
                lambda record: any(result.source == "stored" for result in record.results.values()),
            ),
        ),
    ),
}
