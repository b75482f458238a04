"""Measured root-mean-square charge radii of nuclei, in fm, by (Z, A)."""

import re

from periodictable import elements

from gscreen.literature.data_files import rows_of
from gscreen.literature.published import literature
from gscreen.records import Quantity

__all__: list[str] = []

_ANGELI = "Angeli and Marinova, At. Data Nucl. Data Tables 99, 69 (2013)"
# The isotope that an element's name means. The shipped records are for its radius.
_DEFAULTS = """
    1H 4He 7Li 9Be 11B 12C 14N 16O 19F 20Ne 23Na 24Mg 27Al 28Si 31P 32S 35Cl 40Ar 39K 40Ca 45Sc 48Ti 51V 52Cr
    55Mn 56Fe 59Co 58Ni 63Cu 64Zn 69Ga 74Ge 75As 80Se 79Br 84Kr 85Rb 88Sr 89Y 90Zr 93Nb 98Mo 102Ru 103Rh 106Pd
    107Ag 114Cd 115In 118Sn 121Sb 130Te 127I 132Xe 133Cs 138Ba 139La 140Ce 141Pr 142Nd 152Sm 153Eu 158Gd 159Tb
    164Dy 165Ho 166Er 169Tm 174Yb 175Lu 180Hf 181Ta 184W 187Re 192Os 193Ir 195Pt 197Au 202Hg 205Tl 208Pb 209Bi
    209Po 222Rn 223Fr 226Ra 232Th 238U 244Pu 243Am
"""
DEFAULT_MASS_NUMBERS = {
    elements.symbol(symbol).number: int(A) for A, symbol in re.findall(r"(\d+)([A-Za-z]+)", _DEFAULTS)
}
# The uncertainty of ²⁰⁹Bi is as the IAEA lists it, and that of the printed table may be smaller.
MEASURED_RADII = {
    (int(Z), int(A)): Quantity(radius, uncertainty, "literature", _ANGELI)
    for Z, A, radius, uncertainty in rows_of("radii.csv")
} | {(1, 1): literature("0.8414(19)", "CODATA 2018"), (1, 2): literature("2.12799(74)", "CODATA 2018")}
