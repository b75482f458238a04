"""The decorator of every numba kernel.

numba keys its cache on a kernel's own file, so a kernel goes stale when a function that it calls changes in
another file. Here the cache folder is named after all the sources that the kernel's module imports. Processes
that fill one cache at once can corrupt it, so one compiles while the others wait, and then they load its work.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import locket
import numba
from numba.core.compiler_lock import global_compiler_lock
from platformdirs import user_cache_dir

from nrqed.runtime.sources import source_digest

__all__: list[str] = []

Function = TypeVar("Function", bound=Callable[..., Any])


_locked_folders: set[Path] = set()


@contextmanager
def _sole_compiler(folder: Path) -> Iterator[None]:
    """numba's lock among threads, and a file lock among processes. Compiling a kernel enters it for its callees."""
    with global_compiler_lock, ExitStack() as held:
        if folder not in _locked_folders:
            with suppress(OSError):  # A folder that cannot hold a lock holds no cache either.
                folder.mkdir(parents=True, exist_ok=True)
                held.enter_context(locket.lock_file(str(folder / "compiler.lock")))
            _locked_folders.add(folder)
            held.callback(_locked_folders.remove, folder)
        yield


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
        unlocked = compiled.compile

        def compile_alone(signature: Any) -> Any:
            with _sole_compiler(root):
                return unlocked(signature)

        compiled.compile = compile_alone
        return cast(Function, compiled)

    return decorate
