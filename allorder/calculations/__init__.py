"""The public calculations: which contributions make up each, and how finely they are computed."""

from typing import TYPE_CHECKING, Any

import allorder

if TYPE_CHECKING:
    from allorder.calculations.one_electron import hydrogenic
    from allorder.calculations.self_energy import screening
    from allorder.calculations.uehling import uehling_screening

__all__ = ["hydrogenic", "screening", "uehling_screening"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(allorder, name)
