"""Runs: tasks on this machine or on a Dask cluster, with a store to resume from and a report of progress."""

from gscreen.runs.executor import Run

__all__ = ["Run"]
