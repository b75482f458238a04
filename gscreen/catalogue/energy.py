"""The energy of a level, and the two calculations that only it needs."""

from gscreen.catalogue.budgets import EFFECTS_OF_G, TERMS_OF_G
from gscreen.catalogue.declaration import POTENTIAL, STATE, Declaration, Label, Setting, correction
from gscreen.inputs.ions import BORON_LIKE, HELIUM_LIKE, HYDROGEN_LIKE, LITHIUM_LIKE
from nrqed.choices import POTENTIALS

__all__: list[str] = []

_EFFECTS = EFFECTS_OF_G | {
    "self_energy": ("se_one_electron", "se_screening", "se_higher_orders"),
    "vacuum_polarisation": (
        "vp_uehling",
        "vp_wichmann_kroll",
        "vp_heavy_loops",
        "vp_screening",
        "vp_higher_orders",
    ),
    "higher_loops": (),
}
# The terms of an effect are indented.
_TERMS = TERMS_OF_G | {
    "dirac": "Dirac value",
    "se_one_electron": "  one electron",
    "se_higher_orders": "  with more photons",
    "vp_higher_orders": "  with more photons",
    "higher_loops": "Two loops",
    "recoil_screening": "  other electrons",
    "total": "the energy",
}

DECLARATIONS = (
    Declaration(
        "energy",
        "{}",
        labels={key: correction(meaning) for key, meaning in _TERMS.items()}
        | {
            "*": correction(""),
            "weight": Label("Weight of the second ion"),
            "wavelength": Label("in nm, in vacuum"),
        },
        tested_as="energy",
        effects=_EFFECTS,
        electrons=(LITHIUM_LIKE, HYDROGEN_LIKE, HELIUM_LIKE),
        settings={"potential": Setting("kohn-sham", POTENTIALS)},
    ),
    Declaration(
        "level_recoil",
        "the recoil of one electron in {}, in units of m/M",
        labels={"*": correction("")},
        function="allorder.calculations.level_terms:level_recoil",
        tested_as="level_recoil",
        electrons=(HYDROGEN_LIKE,),
        settings={"state": STATE},
    ),
    Declaration(
        "level_elements",
        "the mass polarisation and the density at the nucleus, for {}",
        function="allorder.calculations.level_terms:level_elements",
        tested_as="level_elements",
        electrons=(LITHIUM_LIKE, HELIUM_LIKE, BORON_LIKE),
        settings={"potential": POTENTIAL},
    ),
)
