"""The g factor of H-like and Li-like ions, and its QED screening. Each command is a thin call of a function here."""

import importlib
import sys
from typing import TYPE_CHECKING, Any

from gscreen import shadowing, views

shadowing.require_own_packages()

from nrqed.errors import InputError, NumericalError  # noqa: E402

if TYPE_CHECKING:
    from gscreen.calculations.check import Check, check
    from gscreen.calculations.energy import energy
    from gscreen.calculations.exchange import exchange
    from gscreen.calculations.fermi import fermi
    from gscreen.calculations.fit import fit
    from gscreen.calculations.g import g
    from gscreen.calculations.hydrogenic import hydrogenic
    from gscreen.calculations.hyperfine import hyperfine
    from gscreen.calculations.plot import plot
    from gscreen.calculations.qed import qed
    from gscreen.calculations.regenerate import regenerate
    from gscreen.calculations.screening import screening
    from gscreen.calculations.table import Table, table
    from gscreen.calculations.trap import trap
    from gscreen.records import Quantity, Record
    from gscreen.runs import Run
    from gscreen.runs.caches import cache
    from gscreen.solvers.all_order import Calculation

    __version__: str

__all__ = [
    "Calculation",
    "Check",
    "InputError",
    "NumericalError",
    "Quantity",
    "Record",
    "Run",
    "Table",
    "cache",
    "check",
    "energy",
    "exchange",
    "fermi",
    "fit",
    "g",
    "hydrogenic",
    "hyperfine",
    "plot",
    "qed",
    "regenerate",
    "screening",
    "table",
    "trap",
]

# Names load on first use, so that `gscreen --help` loads no numerical library.
_MODULES = {
    "Calculation": "solvers.all_order",
    "Check": "calculations.check",
    "Quantity": "records",
    "Record": "records",
    "Run": "runs",
    "Table": "calculations.table",
    "cache": "runs.caches",
    "check": "calculations.check",
    "energy": "calculations.energy",
    "exchange": "calculations.exchange",
    "fermi": "calculations.fermi",
    "fit": "calculations.fit",
    "g": "calculations.g",
    "hydrogenic": "calculations.hydrogenic",
    "hyperfine": "calculations.hyperfine",
    "plot": "calculations.plot",
    "qed": "calculations.qed",
    "regenerate": "calculations.regenerate",
    "screening": "calculations.screening",
    "table": "calculations.table",
    "trap": "calculations.trap",
}


def _loaded(module: str, name: str) -> Any:
    if f"gscreen.{module}" not in sys.modules:
        shadowing.require_own_packages(f"gscreen.{module}")
    return getattr(importlib.import_module(f"gscreen.{module}"), name)


views.VIEWS.update(
    html=lambda record: _loaded("display.notebook", "record_html")(record),
    text=lambda record: _loaded("display.text", "render")(record),
)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from importlib.metadata import version

        return version("gscreen")
    if name not in _MODULES:
        raise AttributeError(f"module 'gscreen' has no attribute {name!r}")
    return _loaded(_MODULES[name], name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
