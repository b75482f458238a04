"""The published inputs that were not read in their own source. Every citation of one takes its words from here.

docs/reference/inputs.md lists them with the tests that they do pass.
"""

from typing import NamedTuple

__all__: list[str] = []

SECOND_HAND = "seen at second hand"  # read in another work, which quotes the source
RECALLED = "recalled, not seen in print"  # written down from memory, so by itself it confirms nothing


class Unchecked(NamedTuple):
    source: str
    standing: str


_MORGNER = "Morgner et al., Nature 622, 53 (2023)"
UNCHECKED = {
    "free_loops": Unchecked("the coefficients of the CODATA adjustments", SECOND_HAND),
    "free_g": Unchecked("CODATA 2022", RECALLED),
    "two_loops": Unchecked("Pachucki et al., Phys. Rev. A 72, 022108 (2005)", RECALLED),
    "light_by_light": Unchecked("Czarnecki and Szafron (2016)", RECALLED),
    "higher_recoil": Unchecked("published expansions in Zα", RECALLED),
    "hadrons": Unchecked("Friar, Martorell and Sprung, Phys. Rev. A 59, 4061 (1999)", RECALLED),
    "nuclear_shape": Unchecked("Shabaev, J. Phys. B 26, 1103 (1993)", RECALLED),
    "nuclear_polarisation": Unchecked("published results for heavy nuclei", RECALLED),
    "carbon_theory": Unchecked("CODATA 2018", RECALLED),
    "oxygen": Unchecked("Verdú et al., Phys. Rev. Lett. 92, 093002 (2004)", SECOND_HAND),
    "tin_measured": Unchecked(_MORGNER, SECOND_HAND),
    "two_loop_shift": Unchecked("the two-loop Lamb shift of the CODATA adjustments", RECALLED),
    "nist_levels": Unchecked("measured levels in NIST's Atomic Spectra Database", SECOND_HAND),
    "heavy_lines": Unchecked("measured lines of Li-like bismuth and uranium", SECOND_HAND),
    "other_lines": Unchecked("measured 2p3/2 lines of Li-like xenon and uranium", RECALLED),
    "tin_theory": Unchecked(_MORGNER, RECALLED),
    "lithium_like_tin": Unchecked("Morgner et al. (2025), arXiv:2505.24286", RECALLED),
    "silicon_ratio": Unchecked("Sturm et al. (2013)", RECALLED),
    "light_splittings": Unchecked("the measurements on H, ³He⁺ and ⁷Li", SECOND_HAND),
    "bismuth_splittings": Unchecked("Ullmann et al., Nat. Commun. 8, 15484 (2017)", RECALLED),
    "beryllium_theory": Unchecked("Dickopf et al. (2024), arXiv:2409.06306", SECOND_HAND),
}


def cite(*keys: str) -> str:
    """The sources of one or more inputs, and how they were seen."""
    sources: dict[str, list[str]] = {}
    for source, standing in map(UNCHECKED.__getitem__, keys):
        sources.setdefault(standing, []).append(source)
    return "; ".join(f"{', and '.join(names)}; {standing}" for standing, names in sources.items())
