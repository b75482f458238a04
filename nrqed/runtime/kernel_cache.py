"""Compiled kernels on disk. Trouble with the cache is logged, and never stops a run.

numba's own cache will not do. It keys a kernel on its own file, so the kernel goes stale when a function that it
calls changes in another. It has no checksum, processes that fill it at once can corrupt its index, and where it
cannot write it moves to a folder of its own choice. Here a kernel is one checksummed file, which appears whole
or not at all, in a folder named after all the code that the kernel's module imports.

numba has no public hook for this. We replace a dispatcher's `_cache`, and serialise as its own cache does.
"""

import hashlib
import logging
import pickle
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import llvmlite
import locket
import numba
from numba.core import caching, compiler, serialize
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from nrqed.runtime.checked_files import DamagedFile, kernel_folder, read_checked, write_checked
from nrqed.runtime.sources import source_digest

__all__: list[str] = []

LOG = logging.getLogger(__name__)
_SILENT_SECONDS = 3.0  # of waiting for another process's compiler
_PATIENT_SECONDS = 60.0  # after which we compile beside it

_said: set[str] = set()


def _say_once(topic: str, message: str) -> None:
    if topic not in _said:
        _said.add(topic)
        LOG.warning(message)


class _Turn:
    """A lock among processes, so that one compiles while the others wait and then load its work.

    It only saves effort, so we can do without it. numba's own lock keeps all but one thread out of here.
    """

    def __init__(self) -> None:
        self._held: ExitStack | None = None
        self._asked = self._given_up = False

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Compiling a kernel enters this again for its callees. The outermost scope releases the lock."""
        if self._held is not None:
            yield
            return
        try:
            with ExitStack() as self._held:
                yield
        finally:
            self._held, self._asked = None, False

    def take(self, folder: Path) -> None:
        if self._held is None or self._asked or self._given_up:
            return
        self._asked, path = True, folder / "compiler.lock"
        with suppress(OSError):  # A folder that cannot hold a lock holds no cache either.
            folder.mkdir(parents=True, exist_ok=True)
            for seconds in (_SILENT_SECONDS, _PATIENT_SECONDS):
                with suppress(locket.LockError):
                    self._held.enter_context(locket.lock_file(str(path), timeout=seconds))
                    return
                _say_once(
                    "waiting",
                    f"waiting up to {_PATIENT_SECONDS:g} s for another process that compiles the kernels, "
                    f"and holds {path}",
                )
            self._given_up = True
            LOG.warning("the other process still holds its lock; going on without it")


_turn = _Turn()


class _KernelFiles(caching.NullCache):
    """One kernel's files: one for each signature, processor, and version of Python and numba."""

    def __init__(self, dispatcher: Any) -> None:
        self._function, self._options = dispatcher.py_func, sorted(dispatcher.targetoptions.items())
        self._digest = source_digest(self._function.__module__)  # now, while the files are what was imported

    @cached_property
    def _folder(self) -> Path:
        return kernel_folder() / self._digest

    def _path(self, signature: Any, codegen: Any) -> Path:
        function = self._function
        closure = [cell.cell_contents for cell in function.__closure__ or ()]
        versions = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__)
        key = (function.__qualname__, self._options, str(signature), codegen.magic_tuple(), versions)
        content = repr((key, numba.config.BOUNDSCHECK)).encode() + function.__code__.co_code
        name = hashlib.sha256(content + serialize.dumps(closure)).hexdigest()[:24]
        return self._folder / f"{function.__name__.strip('<>')}-{name}.kernel"

    def _read(self, signature: Any, context: Any) -> Any:
        path = self._path(signature, context.codegen())
        try:
            payload = read_checked(path)
        except OSError:
            return None
        except DamagedFile:
            _say_once("damaged", f"{path} is damaged; compiling it again")
            return None
        saved_signature, parts = pickle.loads(payload)
        # Two types can have one name.
        return compiler.CompileResult._rebuild(context, *parts) if saved_signature == signature else None

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Finished code needs only the allocator. numba's own cache loads the whole compiler here, in 0.3 s.
        rtsys.initialize(context)
        if (found := self._read(signature, context)) is not None:
            return found
        _turn.take(self._folder)
        return self._read(signature, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.lifted or result.library.has_dynamic_globals:
            return  # Its code holds addresses of this process.
        path, payload = self._path(signature, result.codegen), serialize.dumps((signature, result._reduce()))
        try:
            write_checked(path, payload)
        except OSError as error:
            _say_once(
                "unwritable",
                f"cannot write to the kernel cache {self._folder.parent} ({error.strerror}); the run goes on, "
                "but the next must compile again. NUMBA_CACHE_DIR chooses another folder",
            )


def keep_on_disk(dispatcher: Any) -> Any:
    """Make a numba dispatcher load its code from the cache, and save there what it compiles."""
    if numba.config.DISABLE_JIT:
        return dispatcher
    dispatcher._cache = _KernelFiles(dispatcher)
    compile_unlocked = dispatcher.compile

    def compile_in_turn(signature: Any) -> Any:
        with global_compiler_lock, _turn.scope():
            return compile_unlocked(signature)

    dispatcher.compile = compile_in_turn
    return dispatcher
