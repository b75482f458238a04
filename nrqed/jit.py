"""The decorator of every numba kernel.

numba keys its cache on a kernel's own file, so a kernel goes stale when a function that it calls changes in
another file. Here the cache folder is named after all the sources that the kernel's module imports.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_dir

from nrqed.sources import source_digest

__all__: list[str] = []

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(**options: Any) -> Callable[[Function], Function]:
    """`numba.njit` with the given options, without the GIL, and cached in the user's cache folder."""

    def decorate(function: Function) -> Function:
        compiled = numba.njit(**{"nogil": True, "error_model": "numpy", **options})(function)
        chosen = numba.config.CACHE_DIR
        root = Path(chosen or user_cache_dir("gscreen"))
        numba.config.CACHE_DIR = str(root / "kernels" / source_digest(function.__module__))
        try:
            compiled.enable_caching()
        except RuntimeError:
            pass  # No folder is writable: the kernel is compiled anew in each process.
        finally:
            numba.config.CACHE_DIR = chosen
        return cast(Function, compiled)

    return decorate
