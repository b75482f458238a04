"""What a process that runs kernels needs: one BLAS thread, and a word when numba compiles."""

import importlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from numba.core import event
from threadpoolctl import threadpool_limits

__all__: list[str] = []


class _CompilationNotice(event.Listener):
    """numba sends `numba:compile` only after it has missed its cache."""

    def __init__(self, report: Callable[[str], None]) -> None:
        self._report = report
        self._said = False

    def on_start(self, compilation: event.Event) -> None:
        if not self._said and not compilation.data["dispatcher"].py_func.__module__.startswith("numba."):
            self._said = True
            self._report("compiling the kernels; later runs load them from the cache")

    def on_end(self, compilation: event.Event) -> None:
        pass


@contextmanager
def announce_compilation(report: Callable[[str], None]) -> Iterator[None]:
    with event.install_listener("numba:compile", _CompilationNotice(report)):
        yield


def one_blas_thread() -> threadpool_limits:
    """Limit BLAS from now on. Leaving the returned context restores it."""
    importlib.import_module("scipy.linalg")  # It brings the BLAS of numba's kernels, which must be loaded.
    return threadpool_limits(1)
