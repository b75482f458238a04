"""The decorator of every numba kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from nrqed.runtime.kernel_cache import keep_on_disk

__all__: list[str] = []

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(**options: Any) -> Callable[[Function], Function]:
    """`numba.njit` with the given options, without the GIL, and cached in the user's cache folder."""

    def decorate(function: Function) -> Function:
        return cast(
            Function, keep_on_disk(numba.njit(**{"nogil": True, "error_model": "numpy", **options})(function))
        )

    return decorate
