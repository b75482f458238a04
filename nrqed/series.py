"""The 1/Z series of energies and matrix elements. See docs/guides/perturbation-theory.md."""

from nrqed.expansion.series import (
    Series,
    c1,
    delta_series,
    energy_series,
    expectation,
    q_series,
    radial_series,
)

__all__ = ["Series", "c1", "delta_series", "energy_series", "expectation", "q_series", "radial_series"]
