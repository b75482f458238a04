"""Fits that join the all-order results to the Zα and 1/Z expansions. All take their numbers as arguments."""

from fits.expansions import fit_delta, fit_inverse_z, fit_q, fit_z_alpha
from fits.remainders import (
    beyond_second_order,
    higher_order,
    remainder_h0,
    remainder_h1,
    scaled_screening,
    second_order,
)
from fits.series import Fit

__all__ = [
    "Fit",
    "beyond_second_order",
    "fit_delta",
    "fit_inverse_z",
    "fit_q",
    "fit_z_alpha",
    "higher_order",
    "remainder_h0",
    "remainder_h1",
    "scaled_screening",
    "second_order",
]
