"""The corrections of one electron."""

from gscreen.catalogue.declaration import (
    EVERY_Z,
    LITHIUM_AND_UP,
    NEARBY_RADII,
    STATE,
    Declaration,
    Label,
    RecordSet,
    correction,
    high_where_published,
    of_hyperfine,
)
from gscreen.inputs.ions import HYDROGEN_LIKE

__all__: list[str] = []

_CLOSED_LOOP = {
    "F_wichmann_kroll": Label("Wichmann–Kroll shift, as F_se"),
    "g_wichmann_kroll": correction("Wichmann–Kroll correction to g"),
    "g_magnetic_loop": correction("magnetic loop"),
    "g_muon_loop": correction("Uehling loop of the muon"),
    "g_hadron_loop": correction("Uehling loop of hadrons"),
}
_RECOIL = {"P_recoil": Label("recoil, δg = (m/M) (Zα)⁵ P/n³")}


def _ground_states(command: str) -> tuple[RecordSet, ...]:
    return (
        RecordSet(f"{command}/sphere-1s.json", (1, 2), "standard", 1, {"state": "1s"}),
        RecordSet(f"{command}/fermi-1s.json", LITHIUM_AND_UP, "standard", 1, {"state": "1s"}),
    )


def _nearby_radii(command: str) -> tuple[RecordSet, ...]:
    return tuple(
        RecordSet(f"{command}/{state}-{name}.json", charges, "quick", radius, {"state": state})
        for state, charges in (("1s", EVERY_Z), ("2s", LITHIUM_AND_UP))
        for name, radius in NEARBY_RADII.items()
    )


DECLARATIONS = (
    Declaration(
        "hydrogenic",
        "one electron",
        labels={
            "F_se": Label("self-energy, ΔE = (α/π) (Zα)⁴ F/n³"),
            "g_dirac": Label("Dirac g factor"),
            "g_se": correction("self-energy correction to g, with the anomaly"),
            "g_uehling": correction("Uehling correction to g"),
            **_CLOSED_LOOP,
            **_RECOIL,
            "dirac": correction("from the Dirac equation"),
            "self_energy": correction("its self-energy correction"),
            "uehling": correction("its Uehling correction"),
        },
        function="allorder:hydrogenic",
        tested_as="hydrogenic",
        electrons=(HYDROGEN_LIKE,),
        settings={"state": STATE},
        required=("F_se", "g_dirac", "g_se", "g_uehling"),
        shipped=(
            RecordSet("hydrogenic/point.json", EVERY_Z, "high"),
            RecordSet("hydrogenic/fermi.json", LITHIUM_AND_UP, high_where_published, radius=1),
            *_ground_states("hydrogenic"),
            *_nearby_radii("hydrogenic"),
            *of_hyperfine("hydrogenic", "1s", "2s"),
        ),
    ),
    Declaration(
        "closed_loop",
        "the loops of one electron beyond the Uehling term",
        labels=_CLOSED_LOOP,
        function="allorder:closed_loop",
        tested_as="closed_loop",
        electrons=(HYDROGEN_LIKE,),
        settings={"state": STATE},
        required=tuple(_CLOSED_LOOP),
        shipped=(
            *_ground_states("closed_loop"),
            RecordSet("closed_loop/fermi-2s.json", LITHIUM_AND_UP, "standard", radius=1),
            *_nearby_radii("closed_loop"),
            *of_hyperfine("closed_loop", "1s", "2s"),
        ),
    ),
    Declaration(
        "hydrogenic_recoil",
        "the recoil of one electron, in units of m/M",
        labels=_RECOIL,
        function="allorder:hydrogenic_recoil",
        electrons=(HYDROGEN_LIKE,),
        settings={"state": STATE},
        required=("P_recoil", "recoil"),
        shipped=(
            *_ground_states("hydrogenic_recoil"),
            RecordSet("hydrogenic_recoil/fermi-2s.json", LITHIUM_AND_UP, "standard", radius=1),
            RecordSet("hydrogenic_recoil/point.json", (14,), "standard"),  # for Table IV
        ),
    ),
)
