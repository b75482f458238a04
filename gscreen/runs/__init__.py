"""Runs: tasks on this machine or on a Dask cluster, with a store to resume from and a report of progress."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gscreen.runs.executor import Run

__all__ = ["Run"]


def __getattr__(name: str) -> Any:
    """`Run` loads numpy, and `subprocesses` is needed before that."""
    if name not in __all__:
        raise AttributeError(f"module 'gscreen.runs' has no attribute {name!r}")
    return getattr(importlib.import_module("gscreen.runs.executor"), name)
