"""The hyperfine splitting."""

from gscreen.catalogue.budgets import TERMS_OF_G
from gscreen.catalogue.declaration import Declaration, Label, Setting, correction
from gscreen.inputs.ions import BY_CHARGE

__all__: list[str] = []

MODELS = ("point", "ball", "single-particle")
EFFECTS = {
    "dirac": (),
    "finite_size": (),
    "magnetisation": (),
    "interelectronic": ("one_photon", "two_photon", "more_photons", "size_screening"),
    "self_energy": ("se_one_electron", "se_screening"),
    "vacuum_polarisation": (
        "vp_uehling",
        "vp_wichmann_kroll",
        "vp_magnetic_loop",
        "vp_heavy_loops",
        "vp_screening",
    ),
    "higher_loops": ("free_loops", "two_loops"),
    "recoil": (),
    "nuclear": ("nuclear_shape", "nuclear_polarisation"),
}
_MEANINGS = TERMS_OF_G | {
    "dirac": "Dirac value",
    "finite_size": "Nuclear charge",
    "magnetisation": "Nuclear magnetisation",
    "se_one_electron": "  one electron",
    "vp_magnetic_loop": "  magnetic loop beyond Uehling",
    "total": "the splitting",
}

DECLARATIONS = (
    Declaration(
        "hyperfine",
        "{}",
        labels={key: correction(meaning) for key, meaning in _MEANINGS.items()}
        | {
            "*": correction(""),
            "weight": Label("Weight of the second ion"),
            "wavelength": Label("in nm, in vacuum"),
        },
        tested_as="hyperfine",
        unit="eV",
        effects=EFFECTS,
        electrons=BY_CHARGE,
        settings={"magnetisation": Setting("single-particle", MODELS)},
    ),
)
