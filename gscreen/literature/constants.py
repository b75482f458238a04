"""CODATA 2022, which the whole g factor and the masses use. The records and the paper's tables keep the α of 2018."""

from gscreen.literature.published import literature

__all__: list[str] = []

CODATA = "CODATA 2022"
CURRENT_ALPHA_INVERSE = literature("137.035999177(21)", CODATA)
ELECTRON_MASS_U = literature("5.485799090441(97)", CODATA, power=-4)
ATOMIC_MASS_UNIT_EV = 931.49410372e6
PROTON_MASS_RATIO = 1836.152673426  # m_p/m
