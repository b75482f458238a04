"""What the other electrons add to the self-energy, to the vacuum polarisation and to the recoil."""

from gscreen.catalogue.declaration import (
    EVERY_Z,
    GAUGE,
    LITHIUM_AND_UP,
    NEARBY_RADII,
    POTENTIAL,
    Declaration,
    Label,
    RecordSet,
    correction,
    high_where_published,
    of_hyperfine,
)
from gscreen.inputs.ions import BORON_LIKE, HELIUM_LIKE, LITHIUM_LIKE
from nrqed.choices import SCREENING_COLUMNS, SCREENING_POTENTIALS

__all__: list[str] = []

_ONE_PHOTON = correction("one-photon exchange correction", "1ph")


def _shipped(command: str) -> tuple[RecordSet, ...]:
    """What the screening potentials miss is far above the errors of a quick run."""
    in_potentials = {name: (1.0, name) for name in SCREENING_POTENTIALS}
    in_potentials["kohn-sham-larger"] = NEARBY_RADII["larger"], "kohn-sham"
    return (
        RecordSet(f"{command}/point.json", EVERY_Z, "high"),
        RecordSet(f"{command}/fermi.json", LITHIUM_AND_UP, high_where_published, radius=1),
        *(
            RecordSet(f"{command}/{name}.json", LITHIUM_AND_UP, "quick", radius, {"potential": potential})
            for name, (radius, potential) in in_potentials.items()
        ),
        *of_hyperfine(command),
    )


DECLARATIONS = (
    Declaration(
        "screening",
        "self-energy screening of {}",
        labels={
            "po": correction("perturbed orbitals", "po"),
            "vrzee": correction("Zeeman vertex", "vr.Zee"),
            "vrscr": correction("screened vertex", "vr.scr"),
            "d_zee": correction("derivative of the Zeeman vertex", "d.Zee"),
            "d_scr": correction("derivative of the screened vertex", "d.scr"),
            "dd_se": correction("second derivative of the self-energy", "dd.se"),
            "dver": correction("double vertex", "dver"),
            "total": correction("sum of the seven above", "total"),
            "G": Label("total / (α² Zα)", symbol=r"G(Z\alpha)"),
            "one_photon": _ONE_PHOTON,
            "zeroth": correction("valence alone: with U less without"),
            "counterterm": correction("valence alone: first order in −U"),
            "one_photon_zeroth": correction("zeroth, without the loop"),
            "one_photon_counterterm": correction("counterterm, without the loop"),
            "Q1": Label("⟨Q⟩_F to first order, a.u."),
            "delta1": Label("⟨δ⟩_F to first order, a.u."),
            "splitting0": Label("2p less 2s in U, a.u."),
            "splitting1": Label("the same to first order"),
            "through_first_order": correction("zeroth + total + counterterm"),
            "leading_rest": correction("(α³/π) (⟨Q⟩_F − Q1)"),
            "all_orders": correction("sum of the last two"),
        },
        function="allorder:screening",
        tested_as="screening",
        electrons=(LITHIUM_LIKE, HELIUM_LIKE, BORON_LIKE),
        settings={"gauge": GAUGE, "potential": POTENTIAL},
        required=(*SCREENING_COLUMNS, "total", "G", "one_photon"),
        shipped=_shipped("screening"),
    ),
    Declaration(
        "uehling_screening",
        "Uehling screening of {}",
        labels={"uehling": correction("Uehling screening"), "one_photon": _ONE_PHOTON},
        function="allorder:uehling_screening",
        tested_as="uehling_screening",
        electrons=(LITHIUM_LIKE, HELIUM_LIKE, BORON_LIKE),
        settings={"potential": POTENTIAL},
        required=("uehling",),
        subterms=("perturbed_orbitals", "exchanged_photon"),
        shipped=_shipped("uehling_screening"),
    ),
    Declaration(
        "closed_loop_screening",
        "screening of the loops beyond the Uehling term in {}",
        labels={"*": correction("")},
        function="allorder:closed_loop_screening",
        tested_as="closed_loop_screening",
        electrons=(LITHIUM_LIKE, HELIUM_LIKE),
        settings={"potential": POTENTIAL},
        required=("wichmann_kroll", "magnetic_loop", "total", "muon_loop", "hadron_loop"),
        shipped=(
            RecordSet("closed_loop_screening/fermi.json", LITHIUM_AND_UP, "standard", radius=1),
            *of_hyperfine("closed_loop_screening"),
        ),
    ),
    Declaration(
        "recoil_screening",
        "screening of the recoil in {}, in units of m/M",
        function="allorder:recoil_screening",
        settings={"potential": POTENTIAL},
        required=("first_order", "higher_orders", "total"),
        shipped=(
            RecordSet("recoil_screening/fermi.json", LITHIUM_AND_UP, "standard", radius=1),
            RecordSet("recoil_screening/point.json", (14,), "standard"),  # for Table IV
        ),
    ),
)
