"""Compiled kernels on disk. Trouble with the cache is logged, and never stops a run.

numba's own cache will not do. It keys a kernel on its own file, so the kernel goes stale when a function that it
calls changes in another. It has no checksum, processes that fill it at once can corrupt its index, and where it
cannot write it moves to a folder of its own choice. Here a kernel is one checksummed file, which appears whole
or not at all, in a folder named after all the code that the kernel's module imports.

numba has no public hook for this. Its cache locators (NUMBA_CACHE_LOCATOR_CLASSES) choose only the folder and the
stamp, leave the index as it is, and would act on the user's own kernels too. So we replace a dispatcher's `_cache`,
and serialise as its own cache does. With a numba that lacks one of those private names, every run compiles.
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

from nrqed.runtime.checked_files import DamagedFile, kernel_folder, read_checked, write_checked
from nrqed.runtime.sources import source_digest

__all__: list[str] = []

LOG = logging.getLogger(__name__)
LOG.setLevel(logging.INFO)  # for the handler of a run that shows its progress
COMPILING = "the kernels are being compiled, which takes 10 to 30 s; later runs load them from the cache"
_PATIENT_SECONDS = 60.0  # of waiting for another process's compiler, after which we compile beside it
# What a private name raises once it is gone or altered.
_CHANGED_NUMBA = (ImportError, AttributeError, TypeError)

_said: set[str] = set()


def _say_once(topic: str, message: str) -> None:
    if topic not in _said:
        _said.add(topic)
        LOG.warning(message)


def _do_without_cache(error: Exception) -> None:
    _say_once(
        "numba",
        f"the kernel cache does not work with numba {numba.__version__} ({error}); the run goes on, "
        "but each must compile the kernels. An earlier numba or a later gscreen may mend that",
    )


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
            for seconds in (0, _PATIENT_SECONDS):
                with suppress(locket.LockError):
                    self._held.enter_context(locket.lock_file(str(path), timeout=seconds))
                    return
                if not seconds:  # Most often the other process is this run's own worker.
                    LOG.info(COMPILING)
            self._given_up = True
            LOG.warning(f"another process has held {path} for {_PATIENT_SECONDS:g} s; compiling without it")


_turn = _Turn()


def _serialised(thing: Any) -> bytes:
    from numba.core.serialize import dumps

    return dumps(thing)


class _KernelFiles:
    """One kernel's files: one for each signature, processor, and version of Python and numba.

    It stands in for numba's cache of that kernel, which keeps nothing, and gets all calls but loading and saving.
    """

    def __init__(self, dispatcher: Any) -> None:
        self._replaced = dispatcher._cache
        self._function, self._options = dispatcher.py_func, sorted(dispatcher.targetoptions.items())
        self._digest = source_digest(self._function.__module__)  # now, while the files are what was imported

    def __getattr__(self, name: str) -> Any:
        return getattr(self._replaced, name)

    @cached_property
    def _folder(self) -> Path:
        return kernel_folder() / self._digest

    def _path(self, signature: Any, codegen: Any) -> Path:
        function = self._function
        closure = [cell.cell_contents for cell in function.__closure__ or ()]
        versions = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__)
        key = (function.__qualname__, self._options, str(signature), codegen.magic_tuple(), versions)
        content = repr((key, numba.config.BOUNDSCHECK)).encode() + function.__code__.co_code
        name = hashlib.sha256(content + _serialised(closure)).hexdigest()[:24]
        return self._folder / f"{function.__name__.strip('<>')}-{name}.kernel"

    def _read(self, signature: Any, context: Any) -> Any:
        from numba.core.compiler import CompileResult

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
        return CompileResult._rebuild(context, *parts) if saved_signature == signature else None

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            from numba.core.runtime import rtsys

            # Finished code needs only the allocator. numba's own cache loads the whole compiler here, in 0.3 s.
            rtsys.initialize(context)
            if (found := self._read(signature, context)) is not None:
                return found
            _turn.take(self._folder)
            return self._read(signature, context)
        except _CHANGED_NUMBA as error:
            _do_without_cache(error)
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            self._write(signature, result)
        except _CHANGED_NUMBA as error:
            _do_without_cache(error)

    def _write(self, signature: Any, result: Any) -> None:
        if result.lifted or result.library.has_dynamic_globals:
            return  # Its code holds addresses of this process.
        path, payload = self._path(signature, result.codegen), _serialised((signature, result._reduce()))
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
    try:
        from numba.core.compiler_lock import global_compiler_lock

        compile_unlocked = dispatcher.compile
        dispatcher._cache = _KernelFiles(dispatcher)
    except _CHANGED_NUMBA as error:
        _do_without_cache(error)
        return dispatcher

    def compile_in_turn(signature: Any) -> Any:
        with global_compiler_lock, _turn.scope():
            return compile_unlocked(signature)

    dispatcher.compile = compile_in_turn
    return dispatcher
