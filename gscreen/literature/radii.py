"""Measured root-mean-square charge radii of nuclei, in fm, by (Z, A)."""

import re

from periodictable import elements

from gscreen.literature.published import literature

__all__: list[str] = []

_ANGELI = "Angeli and Marinova, At. Data Nucl. Data Tables 99, 69 (2013)"
# The first isotope of an element here is its default. The uncertainty of ²⁰⁹Bi is as the IAEA lists it, and that of
# the printed table may be smaller.
_RADII = """
    4He 1.6755(28)       3He 1.9661(30)       7Li 2.444(42)        6Li 2.5890(390)      9Be 2.519(12)
    11B 2.4060(294)      12C 2.4702(22)       13C 2.4614(34)       14N 2.5582(70)       16O 2.6991(52)
    18O 2.7726(56)       19F 2.8976(25)       20Ne 3.0055(21)      22Ne 2.9525(40)      23Na 2.9936(21)
    24Mg 3.0570(16)      27Al 3.0610(31)      28Si 3.1224(24)      29Si 3.1176(52)      30Si 3.1336(40)
    31P 3.1889(19)       32S 3.2611(18)       35Cl 3.3654(191)     40Ar 3.4274(26)      36Ar 3.3905(23)
    39K 3.4349(19)       40Ca 3.4776(19)      48Ca 3.4771(20)      45Sc 3.5459(25)      48Ti 3.5921(17)
    51V 3.6002(22)       52Cr 3.6452(42)      55Mn 3.7057(22)      56Fe 3.7377(16)      59Co 3.7875(21)
    58Ni 3.7757(20)      63Cu 3.8823(15)      64Zn 3.9283(15)      69Ga 3.9973(17)      74Ge 4.0742(12)
    75As 4.0968(20)      80Se 4.1400(18)      79Br 4.1629(21)      84Kr 4.1884(22)      85Rb 4.2036(24)
    88Sr 4.2240(18)      89Y 4.2430(21)       90Zr 4.2694(10)      93Nb 4.3240(17)      98Mo 4.4091(18)
    102Ru 4.4809(18)     103Rh 4.4945(23)     106Pd 4.5318(29)     107Ag 4.5454(31)     114Cd 4.6087(23)
    115In 4.6156(26)     118Sn 4.6393(19)     120Sn 4.6519(21)     121Sb 4.6802(26)     130Te 4.7423(25)
    127I 4.7500(81)      132Xe 4.7859(48)     129Xe 4.7775(50)     133Cs 4.8041(46)     138Ba 4.8378(46)
    139La 4.8550(49)     140Ce 4.8771(18)     141Pr 4.8919(50)     142Nd 4.9123(25)     152Sm 5.0819(60)
    153Eu 5.1115(62)     158Gd 5.1569(43)     159Tb 5.0600(1500)   164Dy 5.2218(106)    165Ho 5.2022(312)
    166Er 5.2516(31)     169Tm 5.2256(35)     174Yb 5.3108(60)     175Lu 5.3700(304)    180Hf 5.3470(32)
    181Ta 5.3507(34)     184W 5.3658(23)      187Re 5.3698(173)    192Os 5.4126(15)     193Ir 5.4032(1061)
    195Pt 5.4270(26)     197Au 5.4371(38)     202Hg 5.4648(33)     205Tl 5.4759(26)     208Pb 5.5012(13)
    207Pb 5.4943(14)     209Bi 5.5211(906)    209Po 5.5628(176)    222Rn 5.6915(203)    223Fr 5.6951(178)
    226Ra 5.7211(288)    232Th 5.7848(124)    238U 5.8571(33)      235U 5.8337(41)      244Pu 5.8948(382)
    243Am 5.9048(35)
"""
MEASURED_RADII = {
    (1, 1): literature("0.8414(19)", "CODATA 2018"),
    (1, 2): literature("2.12799(74)", "CODATA 2018"),
} | {
    (elements.symbol(symbol).number, int(mass_number)): literature(radius, _ANGELI)
    for mass_number, symbol, radius in re.findall(r"(\d+)([A-Za-z]+) (\S+)", _RADII)
}
