"""The budgets, which are put together from the records of other calculations."""

from gscreen.catalogue.declaration import Declaration, Label, Setting, correction
from gscreen.inputs.ions import BY_CHARGE
from nrqed.choices import SCREENING_POTENTIALS

__all__: list[str] = []

# Each effect, with the terms that it is the sum of. One electron lacks some of them.
EFFECTS_OF_G = {
    "dirac": (),
    "finite_size": (),
    "interelectronic": ("zeroth", "one_photon", "two_photon", "more_photons", "size_screening"),
    "self_energy": ("se_one_electron", "se_screening"),
    "vacuum_polarisation": (
        *("vp_uehling", "vp_wichmann_kroll", "vp_magnetic_loop"),
        *("vp_heavy_loops", "vp_screening"),
    ),
    "higher_loops": ("free_loops", "two_loops", "more_loops"),
    "recoil": ("recoil_one_electron", "recoil_screening", "recoil_radiative", "recoil_quadratic"),
    "nuclear": ("nuclear_shape", "nuclear_polarisation"),
}
# The terms of an effect are indented.
TERMS_OF_G = {
    "finite_size": "Nuclear size",
    "interelectronic": "Other electrons",
    "zeroth": "  screening potential",
    "one_photon": "  one photon",
    "two_photon": "  two photons",
    "more_photons": "  more photons",
    "size_screening": "  change with the radius",
    "self_energy": "Self-energy",
    "se_one_electron": "  one electron, with α/π",
    "se_screening": "  screening",
    "vacuum_polarisation": "Vacuum polarisation",
    "vp_uehling": "  Uehling",
    "vp_wichmann_kroll": "  Wichmann–Kroll",
    "vp_magnetic_loop": "  magnetic loop",
    "vp_heavy_loops": "  muons and hadrons",
    "vp_screening": "  screening",
    "higher_loops": "Higher loops",
    "free_loops": "  free electron",
    "two_loops": "  binding, two loops",
    "more_loops": "  binding, more loops",
    "recoil": "Recoil",
    "recoil_one_electron": "  one electron",
    "recoil_screening": "  screening",
    "recoil_radiative": "  with a loop",
    "recoil_quadratic": "  second order in m/M",
    "nuclear": "Nuclear structure",
    "nuclear_shape": "  shape",
    "nuclear_polarisation": "  polarisation",
}

_QED_SCREENING = {
    "total": correction("sum of the above", "total"),
    "se_point": correction("self-energy, point", "SE,pnt"),
    "se_fns": correction("its nuclear-size shift", "SE,fns"),
    "vp": correction("vacuum polarisation", "VP"),
    "higher_order": correction("order 1/Z² and higher", "h.o."),
    "higher_order_paper": correction("by the paper's rule", "h.o.,paper"),
    "total_paper": correction("total by that rule", "total,paper"),
    "higher_order_core_hartree": correction("in core-Hartree", "h.o.,CH"),
    "higher_order_kohn_sham": correction("in Kohn–Sham", "h.o.,KS"),
    "higher_order_dirac_slater": correction("in Dirac–Slater", "h.o.,DS"),
    "spread": correction("half their range", "spread"),
    "H0": Label("remainder H⁽⁰⁾", symbol="H^{(0)}"),
    "H1": Label("remainder H⁽¹⁾", symbol="H^{(1)}"),
    "se_fns_scaled": correction("se_fns, scaled by c1/Z", "SE,scaled"),
    "vp_uehling": correction("Uehling part of vp", "Ueh"),
    "vp_remainder": correction("vp beyond Uehling", "VP,rest"),
    "vp_wichmann_kroll": correction("Wichmann–Kroll loop", "WK"),
    "vp_magnetic_loop": correction("magnetic loop", "ML"),
    "vp_muon": correction("muonic loop, not in vp", "muon"),
    "vp_hadrons": correction("hadrons, not in vp", "had"),
    "second_order_h1": correction("order 1/Z², from H1"),
    "second_order_h0": correction("order 1/Z², from H0"),
    "beyond_second_order": correction("order 1/Z³ and higher"),
}

DECLARATIONS = (
    Declaration(
        "g",
        "the g factor",
        labels={
            "dirac": Label("Dirac value"),
            **{key: correction(meaning) for key, meaning in TERMS_OF_G.items()},
            "total": Label("the g factor"),
            "weight": Label("Weight of the second ion"),
        },
        electrons=BY_CHARGE,
        effects=EFFECTS_OF_G,
        settings={"potential": Setting("kohn-sham", SCREENING_POTENTIALS)},
    ),
    Declaration(
        "trap",
        "the g factor and the electron's mass, from a ratio of frequencies",
        labels={
            "g_measured": Label("from the ratio and CODATA's electron mass"),
            "electron_mass": Label("in u, from the ratio and g_theory"),
            "g_theory": Label("the total of the command g"),
            "ion_mass": Label("in u"),
        },
        electrons=BY_CHARGE,
    ),
    Declaration("qed", "QED screening of the g factor", _QED_SCREENING),
    Declaration("table", "binding corrections g − g_e", {"*": correction("")}),
)
