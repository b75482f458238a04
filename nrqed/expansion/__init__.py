"""The expansions in Zα and 1/Z. `one_loop` states the formula that the public functions evaluate."""

from nrqed.expansion.one_loop import (
    ORDERS,
    G,
    G_expression,
    HydrogenicInputs,
    RadiativeCorrection,
    coefficients,
    hydrogenic_g,
    hydrogenic_inputs,
    radiative_correction,
)

__all__ = [
    "ORDERS",
    "G",
    "G_expression",
    "HydrogenicInputs",
    "RadiativeCorrection",
    "coefficients",
    "hydrogenic_g",
    "hydrogenic_inputs",
    "radiative_correction",
]
