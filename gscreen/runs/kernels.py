"""What a process that runs kernels needs: one BLAS thread, and a word on compilation and on its cache."""

import importlib
import io
import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr

from numba.core import event
from threadpoolctl import threadpool_limits

from nrqed.runtime import kernel_cache

__all__: list[str] = []


class _CompilationNotice(event.Listener):
    """numba sends `numba:compile` only after it has missed its cache."""

    def __init__(self, report: Callable[[str], None]) -> None:
        self._report = report
        self._said = False

    def on_start(self, compilation: event.Event) -> None:
        if not self._said and not compilation.data["dispatcher"].py_func.__module__.startswith("numba."):
            self._said = True
            self._report(kernel_cache.COMPILING)

    def on_end(self, compilation: event.Event) -> None:
        pass


class _CacheNotice(logging.Handler):
    def __init__(self, report: Callable[[str], None]) -> None:
        super().__init__()
        self._report = report

    def emit(self, record: logging.LogRecord) -> None:
        self._report(record.getMessage())


@contextmanager
def announce_compilation(report: Callable[[str], None]) -> Iterator[None]:
    kernel_cache.LOG.addHandler(handler := _CacheNotice(report))
    try:
        with event.install_listener("numba:compile", _CompilationNotice(report)):
            yield
    finally:
        kernel_cache.LOG.removeHandler(handler)


def one_blas_thread() -> threadpool_limits:
    """Limit BLAS from now on. Leaving the returned context restores it."""
    with redirect_stderr(sys.stderr or io.StringIO()):  # With numpy 2.0.0, SciPy cannot load without one.
        importlib.import_module(
            "scipy.linalg"
        )  # It brings the BLAS of numba's kernels, which must be loaded.
    return threadpool_limits(1)
