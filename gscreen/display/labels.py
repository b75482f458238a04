"""What each command, setting and result is called in text, notebooks and LaTeX. A new one is one entry here."""

from typing import NamedTuple

__all__: list[str] = []

PPM = "1e-6"


class Label(NamedTuple):
    meaning: str
    unit: str = ""
    symbol: str = ""  # in LaTeX's math mode; needed only by the column of a table


TITLES = {
    "screening": "self-energy screening of the g factor",
    "uehling_screening": "Uehling screening of the g factor",
    "hydrogenic": "one electron",
    "exchange": "exchange of photons in the g factor",
    "g": "the g factor",
    "fermi": "nonrelativistic ground state, atomic units",
    "qed": "QED screening of the g factor",
    "fit": "Zα expansion of the screening",
    "table": "binding corrections g − g_e",
}

# The inputs that a heading names.
SETTINGS = {
    "state": "{} state",
    "nucleus": "{} nucleus",
    "potential": "{} potential",
    "gauge": "{} gauge",
    "precision": "{} precision",
}


def _part_of_g(meaning: str, subscript: str = "") -> Label:
    return Label(meaning, PPM, subscript and rf"\Delta g_\mathrm{{{subscript}}}")


# The terms of an effect are indented.
_TERMS_OF_G = {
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

# By the result's key. "command.key" holds for one command alone, and "command.*" for its unlisted results.
LABELS = {
    "po": _part_of_g("perturbed orbitals", "po"),
    "vrzee": _part_of_g("Zeeman vertex", "vr.Zee"),
    "vrscr": _part_of_g("screened vertex", "vr.scr"),
    "d_zee": _part_of_g("derivative of the Zeeman vertex", "d.Zee"),
    "d_scr": _part_of_g("derivative of the screened vertex", "d.scr"),
    "dd_se": _part_of_g("second derivative of the self-energy", "dd.se"),
    "dver": _part_of_g("double vertex", "dver"),
    "total": _part_of_g("sum of the above", "total"),
    "G": Label("total / (α² Zα)", symbol=r"G(Z\alpha)"),
    "one_photon": _part_of_g("one-photon exchange correction to g", "1ph"),
    "screening.total": _part_of_g("sum of the seven above", "total"),
    "screening.zeroth": _part_of_g("2s alone: with U less without"),
    "screening.counterterm": _part_of_g("2s alone: first order in −U"),
    "one_photon_zeroth": _part_of_g("zeroth, without the loop"),
    "one_photon_counterterm": _part_of_g("counterterm, without the loop"),
    "Q1": Label("⟨Q⟩_F to first order, a.u."),
    "delta1": Label("⟨δ⟩_F to first order, a.u."),
    "splitting0": Label("2p less 2s in U, a.u."),
    "splitting1": Label("the same to first order"),
    "through_first_order": _part_of_g("zeroth + total + counterterm"),
    "screening.leading_rest": _part_of_g("(α³/π) (⟨Q⟩_F − Q1)"),
    "screening.all_orders": _part_of_g("sum of the last two"),
    "F_se": Label("self-energy, ΔE = (α/π) (Zα)⁴ F/n³"),
    "g_dirac": Label("Dirac g factor"),
    "g_se": _part_of_g("self-energy correction to g, with α/π"),
    "g_uehling": _part_of_g("Uehling correction to g"),
    "F_wichmann_kroll": Label("Wichmann–Kroll shift, as F_se"),
    "g_wichmann_kroll": _part_of_g("Wichmann–Kroll correction to g"),
    "g_magnetic_loop": _part_of_g("magnetic loop"),
    "g_muon_loop": _part_of_g("Uehling loop of the muon"),
    "g_hadron_loop": _part_of_g("Uehling loop of hadrons"),
    "P_recoil": Label("recoil, δg = (m/M) (Zα)⁵ P/n³"),
    "uehling": _part_of_g("Uehling screening"),
    "energy": Label("energy", symbol="E"),
    "delta": Label("⟨Σ δ³(r)⟩_F", symbol=r"\langle\sum_a \delta^3(\mathbf{r}_a)\rangle_F"),
    "q3": Label("⟨Σ Q⁽³⁾⟩_F", symbol=r"\langle\sum_a Q_a^{(3)}\rangle_F"),
    "g2": Label("the term of order α² in g, over α²", symbol="g^{(2)}"),
    "se_point": _part_of_g("self-energy, point nucleus", "SE,pnt"),
    "se_fns": _part_of_g("self-energy, nuclear size", "SE,fns"),
    "vp": _part_of_g("vacuum polarisation", "VP"),
    "higher_order": _part_of_g("order 1/Z² and higher", "h.o."),
    "higher_order_paper": _part_of_g("the paper's rule for those", "h.o.,paper"),
    "total_paper": _part_of_g("total by the paper's rule", "total,paper"),
    "higher_order_core_hartree": _part_of_g("in core-Hartree", "h.o.,CH"),
    "higher_order_kohn_sham": _part_of_g("in Kohn–Sham", "h.o.,KS"),
    "higher_order_dirac_slater": _part_of_g("in Dirac–Slater", "h.o.,DS"),
    "spread": _part_of_g("half the range of those three", "spread"),
    "H0": Label("remainder H⁽⁰⁾", symbol="H^{(0)}"),
    "H1": Label("remainder H⁽¹⁾", symbol="H^{(1)}"),
    "se_fns_scaled": _part_of_g("se_fns by scaling with c1/Z", "SE,scaled"),
    "vp_uehling": _part_of_g("Uehling part of vp", "Ueh"),
    "vp_remainder": _part_of_g("the rest of vp", "VP,rest"),
    "vp_wichmann_kroll": _part_of_g("Wichmann–Kroll part of vp", "WK"),
    "vp_magnetic_loop": _part_of_g("magnetic-loop part of vp", "ML"),
    "vp_muon": _part_of_g("the muon's loop, not in vp", "muon"),
    "vp_hadrons": _part_of_g("the hadrons' loop, not in vp", "had"),
    "second_order_h1": _part_of_g("order 1/Z², from H1"),
    "second_order_h0": _part_of_g("order 1/Z², from H0"),
    "beyond_second_order": _part_of_g("order 1/Z³ and higher"),
    "exchange.zeroth": _part_of_g("the potential, in the Dirac value"),
    "exchange.one_photon": _part_of_g("one photon, with its counterterm"),
    "two_photon": _part_of_g("two photons, with their counterterms"),
    "more_photons": _part_of_g("three and more photons"),
    "two_photon_energy": Label("two photons in the energy of 2s, hartree"),
    "fit.G": Label("Δg / (α² Zα)"),
    "g30": Label("the constant of G"),
    "g51": Label("the factor of (Zα)² ln(Zα)⁻²"),
    "g50": Label("the factor of (Zα)²"),
    "g60": Label("the factor of (Zα)³"),
    "delta_g50": Label("g50 less the paper's approximation"),
    **{f"g.{key}": Label(meaning) for key, meaning in (("dirac", "Dirac value"), ("total", "the g factor"))},
    **{f"g.{key}": _part_of_g(meaning) for key, meaning in _TERMS_OF_G.items()},
    "g.*": Label(""),
    "table.*": _part_of_g(""),
}


def label(command: str, key: str) -> Label:
    """A result without an entry is shown in plain numbers."""
    names = (f"{command}.{key}", key, f"{command}.*")
    return next((LABELS[name] for name in names if name in LABELS), Label(""))
