"""What each source of uncertainty of a budget stands for, by its key in a `budget`."""

__all__: list[str] = []

UNCERTAINTIES = {
    "alpha": "the fine-structure constant",
    "alpha_slope": "the move of the terms to another α",
    "contact": "the density of the electrons at the nucleus",
    "correlation": "what screening potentials miss",
    "fit": "the 1/Z series through the Hylleraas results",
    "hadrons": "the hadronic loop",
    "hylleraas": "the convergence of the Hylleraas basis",
    "measurement": "the measurement that was given",
    "missing_qed": "the QED of three and more photons",
    "magnetisation": "how the moment is spread over the nucleus",
    "more_loops": "binding, three and more loops",
    "more_photons": "three and more photons",
    "nuclear_moment": "the nuclear magnetic moment",
    "nuclear_polarisation": "the nuclear polarisation",
    "nuclear_radius": "the nuclear radius",
    "nuclear_shape": "the nuclear shape",
    "numerical": "the numerical integration",
    "potential": "the choice of screening potential",
    "qed_screening": "the screening of the loops by two and more photons",
    "radius_scaling": "the scaling to another nuclear radius",
    "recoil": "the recoil at first order in m/M",
    "recoil_quadratic": "the recoil at second order in m/M",
    "recoil_radiative": "the recoil with a loop",
    "se_higher_orders": "the screening of the self-energy by two and more photons",
    "soft_photons": "the soft photons between 2s and 2p",
    "two_loops": "binding terms of two loops",
    "vp_higher_orders": "the screening of the vacuum polarisation by two and more photons",
    "vp_higher_order": "the screening of the Wichmann–Kroll and magnetic loops",
}


def described(source: str) -> str:
    """The key of a source, followed by what it stands for."""
    return f"{source} ({UNCERTAINTIES[source]})" if source in UNCERTAINTIES else source
