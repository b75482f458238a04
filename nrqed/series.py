"""The public names of `nrqed.expansion.series`."""

from nrqed.expansion.series import Series, c1, delta_series, q_series, radial_series

__all__ = ["Series", "c1", "delta_series", "q_series", "radial_series"]
