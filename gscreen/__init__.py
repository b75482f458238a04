"""The QED screening of the g factor of Li-like ions. Each command is a thin call of a function here."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gscreen.calculations import Calculation, hydrogenic, screening
    from gscreen.checks import Check, check
    from gscreen.figure import plot
    from gscreen.fitting import fit
    from gscreen.ground_states import fermi
    from gscreen.qed_screening import qed
    from gscreen.records import Quantity, Record
    from gscreen.regeneration import regenerate
    from gscreen.runs import Run
    from gscreen.tabulation import Table, table

__all__ = [
    "Calculation",
    "Check",
    "Quantity",
    "Record",
    "Run",
    "Table",
    "check",
    "fermi",
    "fit",
    "hydrogenic",
    "plot",
    "qed",
    "regenerate",
    "screening",
    "table",
]

# Names load on first use, so that `gscreen --help` loads no numerical library.
_MODULES = {
    "Calculation": "calculations",
    "hydrogenic": "calculations",
    "screening": "calculations",
    "Check": "checks",
    "check": "checks",
    "plot": "figure",
    "fit": "fitting",
    "fermi": "ground_states",
    "qed": "qed_screening",
    "Quantity": "records",
    "Record": "records",
    "regenerate": "regeneration",
    "Run": "runs",
    "Table": "tabulation",
    "table": "tabulation",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'gscreen' has no attribute {name!r}")
    return getattr(importlib.import_module(f"gscreen.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
