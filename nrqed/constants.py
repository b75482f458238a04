"""Physical constants, CODATA 2018. They are defaults of arguments; no kernel reads them.

ALPHA is the fine-structure constant, ALPHA_INVERSE is 1/α, and COMPTON_WAVELENGTH_FM is the electron's ħ/mc in fm.
"""

__all__ = ["ALPHA", "ALPHA_INVERSE", "COMPTON_WAVELENGTH_FM"]

ALPHA_INVERSE = 137.035999084
ALPHA = 1 / ALPHA_INVERSE
COMPTON_WAVELENGTH_FM = 386.15926796  # ħ/mc, the unit of length
ELECTRON_ENERGY_EV = 510998.95  # mc², the unit of energy
MEGAHERTZ_PER_EV = 1.602176634e-19 / 6.62607015e-28  # e/h, exact in the SI
