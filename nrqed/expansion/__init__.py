"""The expansions in Zα and 1/Z. `one_loop` states the formula that the public functions evaluate.

They use the paper's coefficients unless they are given `complete=True`.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nrqed.expansion.bethe import bethe_logarithms
    from nrqed.expansion.cited import HydrogenicInputs, a40, hydrogenic_inputs
    from nrqed.expansion.closed_forms import ORDERS
    from nrqed.expansion.one_loop import (
        G,
        G_expression,
        RadiativeCorrection,
        coefficients,
        hydrogenic_g,
        radiative_correction,
    )

__all__ = [
    "ORDERS",
    "G",
    "G_expression",
    "HydrogenicInputs",
    "RadiativeCorrection",
    "a40",
    "bethe_logarithms",
    "coefficients",
    "hydrogenic_g",
    "hydrogenic_inputs",
    "radiative_correction",
]


def __getattr__(name: str) -> Any:
    """The names load on first use, so that the numeric modules of this package need no SymPy."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from nrqed.expansion import cited, one_loop

    return (vars(cited) | vars(one_loop))[name]


def __dir__() -> list[str]:
    return __all__
