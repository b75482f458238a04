"""The photons between the electrons."""

from dataclasses import replace

from gscreen.catalogue.declaration import (
    GAUGE,
    LITHIUM_AND_UP,
    POTENTIAL,
    Declaration,
    Label,
    RecordSet,
    correction,
    of_hyperfine,
)
from gscreen.inputs.ions import BORON_LIKE, HELIUM_LIKE, LITHIUM_LIKE

__all__: list[str] = []

_KOHN_SHAM = {"potential": "kohn-sham"}


def _standard_where_light(Z: int) -> str:
    """In heavier ions, the error of a quick run is far below that of the whole g factor."""
    return "standard" if Z <= 14 or Z == 20 else "quick"


_TWO_PHOTONS = Declaration(
    "two_photon_exchange",
    "exchange of photons in {}",
    labels={
        "zeroth": correction("the potential, in the Dirac value"),
        "one_photon": correction("one photon, with its counterterm"),
        "two_photon": correction("two photons, with their counterterms"),
        "more_photons": correction("three and more photons"),
        "total": correction("sum of the above", "total"),
        "two_photon_energy": Label("two photons in the energy, hartree"),
    },
    function="allorder:two_photon_exchange",
    tested_as="two_photon_exchange",
    electrons=(LITHIUM_LIKE, HELIUM_LIKE, BORON_LIKE),
    settings={"gauge": GAUGE, "potential": POTENTIAL},
    required=("zeroth", "one_photon", "two_photon"),
    shipped=(
        RecordSet("two_photon_exchange/kohn-sham.json", LITHIUM_AND_UP, _standard_where_light, 1, _KOHN_SHAM),
        *of_hyperfine("two_photon_exchange"),
    ),
)

DECLARATIONS = (
    _TWO_PHOTONS,
    replace(_TWO_PHOTONS, command="exchange", required=(), shipped=()),  # It adds all further photons.
    Declaration(
        "more_photons",
        "three and more photons in {}",
        labels={"*": correction("")},
        function="allorder.calculations.more_photons:more_photons",
        tested_as="more_photons",
        electrons=_TWO_PHOTONS.electrons,
        settings={"potential": POTENTIAL},
        required=("less_hylleraas",),
        shipped=(RecordSet("more_photons/kohn-sham.json", LITHIUM_AND_UP, "standard", 1, _KOHN_SHAM),),
    ),
)
