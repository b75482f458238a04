"""The QED screening of the g factor of Li-like ions. Each command is a thin call of a function here."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gscreen.calculations import Calculation, hydrogenic, screening
    from gscreen.fitting import fit
    from gscreen.records import Quantity, Record
    from gscreen.runs import Run

__all__ = ["Calculation", "Quantity", "Record", "Run", "fit", "hydrogenic", "screening"]

# Names load on first use, so that `gscreen --help` loads no numerical library.
_MODULES = {
    "Calculation": "calculations",
    "hydrogenic": "calculations",
    "screening": "calculations",
    "fit": "fitting",
    "Quantity": "records",
    "Record": "records",
    "Run": "runs",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'gscreen' has no attribute {name!r}")
    return getattr(importlib.import_module(f"gscreen.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
